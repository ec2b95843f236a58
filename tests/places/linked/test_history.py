"""Linked Places imports beside the rest of the product: undo, the admin, people and graffiti."""

import pytest
from django.core.management import call_command

from curation.records.models import Changeset
from places.models import CitationsField, Name, Place
from tests.curation.editing.posting import form_data
from tests.places.linked.helpers import BASE_URL, accepted, export, features, lpf, walk
from tests.places.linked.test_lp_tsv import FULL


def undo():
    call_command("undo", Changeset.objects.latest("id").pk)


def toponyms():
    return [name["toponym"] for feature in features() for name in feature["names"]]


def test_undo_takes_back_an_import_and_importing_again_restores_it(load_rows):
    accepted(load_rows(FULL))
    before = toponyms()
    undo()
    assert features() == []
    accepted(load_rows(FULL))
    assert (toponyms(), Place.objects.count()) == (before, 1)


def test_undone_correction_can_be_imported_again(load_features):
    first, second = (lpf(names=names) for names in (["Roma", "Urbs", "Rom"], ["Roma", "Urbis"]))
    for given in (first, second):
        accepted(load_features(given))
    undo()
    assert toponyms() == ["Roma", "Urbs", "Rom"]
    accepted(load_features(second))
    assert toponyms() == ["Roma", "Urbis"]


@pytest.mark.parametrize("name", ["lpif", "lpf", "lp-tsv"])
def test_our_export_restores_what_an_undo_withdrew(load_rows, load, name):
    accepted(load_rows(FULL))
    content, before = export(name)[0], toponyms()
    undo()
    accepted(load(content))
    assert toponyms() == before


def test_people_and_graffiti_are_among_a_places_links_and_do_not_come_back(db, load):
    call_command("load_demo")
    links = {value for key, value in walk(features()) if key == "identifier"}
    for route in ("people", "graffiti"):
        assert any(link.startswith(f"{BASE_URL}/{route}/") for link in links)
    for name in ("lpif", "lpf", "lp-tsv"):
        assert accepted(load(export(name)[0])).changeset is None


def test_imported_citations_are_mended_in_the_admin_box_by_box(load_rows, admin_client):
    accepted(load_rows(FULL))
    url = "/admin/places/place/1000000001/change/"
    page = admin_client.get(url)
    assert 'value="urbs"' in page.text
    data = form_data(page)
    [box] = [name for name, value in data.items() if value == ["1635"]]
    assert "is not a date" in admin_client.post(url, data | {box: "then"}).text
    admin_client.post(url, data | {box: "320 BCE"})
    [citation] = Name.objects.exclude(citations=[]).get().citations
    assert CitationsField().describe(citation) == "Atlas, https://atlas.example.org/, -0320"
