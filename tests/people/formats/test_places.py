"""How the links in either format find our places."""

import pytest

from places.models import Place
from tests.people.helpers import AQUINAS, edit, exported_rows, person, write_json
from tests.places.helpers import applied, new_place, run_import, write_csv

pytestmark = pytest.mark.django_db

PARIS, WIKIDATA = "http://example.org/paris", "http://www.wikidata.org/entity/Q90"
ROW = {"id": "1", "title": "Ann", "title_source": "Invented", "gender": "female"}


def feature(uri=PARIS):
    links = [{"type": "closeMatch", "identifier": WIKIDATA}]
    return {"@id": uri, "type": "Feature", "properties": {"title": "Paris"}, "links": links}


def collection(*features):
    return {"type": "FeatureCollection", "features": list(features)}


def born_in(place):
    return AQUINAS | {"event:agent_in": [{"dc:type": "birth", "event:place": place}]}


@pytest.mark.parametrize("link", [PARIS, WIKIDATA])
def test_a_person_is_linked_to_a_place_that_arrives_in_the_same_import(new_path, link):
    files = (
        write_csv(new_path("csv"), [ROW | {"birth_place_matches": link}]),
        write_json(new_path("json"), born_in({"@id": link})),
        write_json(new_path("json"), collection(feature())),
    )
    assert run_import(*files).errors == []
    paris = Place.objects.get().pk
    assert (person("ann")["birth_place"], person()["birth_place"]) == (paris, paris)
    assert run_import(*files).changeset is None


def test_a_link_that_a_stored_and_an_arriving_place_have_links_neither(new_path):
    applied(new_place(links=[{"type": "close_match", "uri": WIKIDATA}]))
    report = run_import(
        write_csv(new_path("csv"), [ROW | {"birth_place_matches": WIKIDATA}]),
        write_json(new_path("json"), collection(feature())),
    )
    assert person("ann")["birth_place"] is None
    assert any("places 1, example.org/paris, so" in note.message for note in report.warnings)


def test_adding_a_link_to_a_cell_keeps_the_place_that_an_editor_chose(import_rows):
    import_rows(ROW | {"birth_place_matches": PARIS})
    applied(new_place())
    edit("ann", birth_place="1")
    [row] = exported_rows()
    import_rows(row | {"birth_place_matches": f"{PARIS};{WIKIDATA}"})
    assert person("ann")["birth_place"] == "1"


def test_an_export_has_the_place_that_an_editor_put_in_place_of_ours(import_rows, settings):
    applied(new_place("1"), new_place("2"))
    import_rows(ROW | {"birth_place_matches": f"{settings.CURATION_BASE_URL}/places/1"})
    edit("ann", birth_place="2")
    assert exported_rows()[0]["birth_place_matches"].endswith("/places/2")


def test_another_sites_place_keeps_its_title(import_json):
    import_json(born_in({"@id": PARIS, "dc:title": "Paris"}))
    assert (person()["birth_place_name"], person()["birth_place_matches"]) == ("Paris", [PARIS])


def test_importing_a_graph_again_links_a_place_that_came_later(import_json):
    import_json(born_in({"@id": WIKIDATA}))
    applied(new_place(links=[{"type": "close_match", "uri": WIKIDATA}]))
    import_json(born_in({"@id": WIKIDATA}))
    assert person()["birth_place"] == "1"
