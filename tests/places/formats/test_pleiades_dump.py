import gzip
from itertools import islice

import pytest
import shapely

from curation.records.vocabularies.models import Term
from places.models import Name
from tests.places.helpers import (
    applied,
    edit,
    ends,
    feature,
    fetch,
    new_place,
    problems,
    run_import,
    stored,
    write_csv,
)

pytestmark = pytest.mark.django_db


def place(key="1", version="3", **cells):
    return {"id": key, "currentVersion": version, "path": f"/places/{key}", "title": "Roma"} | cells


def name(key="roma", **cells):
    return place(key, "", pid="/places/1", nameTransliterated="Roma") | cells


def test_records_keep_their_ids_versions_and_credit(import_rows, client):
    import_rows(place(authors="Spann, P., T. Elliott", creators="P.O. Spann"))
    import_rows(name())
    assert (stored().version, stored("1/roma", "name").version) == (3, 0)
    published = feature(client)
    assert published["related"] == [{"exact_match": "https://pleiades.stoa.org/places/1"}]
    assert published["record"]["authors"] == "Spann, P., T. Elliott"


def test_overlay_written_against_pleiades_applies(import_rows):
    import_rows(place())
    import_rows({"id": "1", "version": "3", "creators": "ed", "title": "Rome"})
    assert (stored().version, stored().document["title"]) == (4, "Rome")


def test_newer_dump_merges_with_local_edits_and_the_same_dump_changes_nothing(import_rows):
    import_rows(place(description="Old."))
    edit(title="Rome")
    assert import_rows(place(description="Old.")).changeset is None
    assert import_rows(place(version="9", description="New.")).counts["merged"] == 1
    now = stored()
    assert (now.version, now.document["title"], now.document["description"]) == (9, "Rome", "New.")


def test_our_version_never_goes_down(import_rows):
    import_rows(place())
    for title in "ABC":
        edit(title=title)
    import_rows(place(version="4", description="New."))
    assert stored().version == 7


def test_source_that_comes_round_to_our_value_is_remembered(import_rows):
    import_rows(place())
    edit(title="Rome")
    assert import_rows(place(version="4", title="Rome")).changeset is None
    edit(title="Urbs")
    report = import_rows(place(version="4", title="Rome"))
    assert (report.conflicts, stored().document["title"]) == ([], "Urbs")


def test_older_row_is_skipped_with_a_warning(import_rows):
    import_rows(place())
    report = import_rows(place(version="2", title="Older"))
    assert (report.skipped, len(report.warnings), stored().document["title"]) == (1, 1, "Roma")


def test_dump_updates_only_records_that_a_dump_created(import_rows):
    applied(new_place(title="Ours"))
    assert (import_rows(place()).skipped, stored().document["title"]) == (1, "Ours")


def test_unknown_term_is_added_as_unreviewed_with_one_warning(import_rows):
    report = import_rows(*(place(key, featureTypes="levee,") for key in "12"))
    assert len(report.warnings) == 1
    assert not Term.objects.get(key="levee").reviewed


def test_connection_to_an_absent_place_is_kept_as_a_link(import_rows):
    report = import_rows(place(connectsWith="2,4040"), place("2"))
    assert ends() == ["2", "https://pleiades.stoa.org/places/4040"]
    assert [(note.row, note.column) for note in report.warnings] == [(2, "connectsWith")]


@pytest.mark.parametrize("cell", ["1,043", "981,503"])
def test_id_with_thousands_separators_is_not_read_as_two(import_rows, cell):
    assert problems(import_rows(place(connectsWith=cell), place("981503"))) == [(2, "connectsWith")]


def test_repeated_id_keeps_both_without_taking_another_rows_id(import_rows):
    import_rows(place())
    rows = [name(), name(title="Second"), name("roma-1", title="Third")]
    import_rows(*rows)
    assert dict(Name.objects.values_list("pk", "title")) == {
        "1/roma": "Roma",
        "1/roma-1": "Third",
        "1/roma-2": "Second",
    }
    assert import_rows(*rows).changeset is None


def test_place_shows_its_representative_point_until_it_has_a_location(import_rows, client):
    def points():
        return [member["coordinates"] for member in feature(client)["geometry"]["geometries"]]

    import_rows(place(reprLat="41.9", reprLong="12.5"))
    assert points() == [[12.5, 41.9]]
    import_rows(place("unknown", pid="1", geometry="null"))
    assert points() == [[12.5, 41.9]]
    import_rows(place("forum", pid="1", geometry='{"type":"Point","coordinates":[12.4,41.8]}'))
    assert points() == [[12.4, 41.8]]


def test_files_load_in_any_order(tmp_path):
    names = write_csv(tmp_path / "a.csv", [name()])
    assert run_import(names, write_csv(tmp_path / "b.csv", [place()])).counts["created"] == 2


def test_2014_files_load_and_the_2018_ones_update_them(real_data, tmp_path, client):
    assert run_import(real_data / "pleiades/2014").counts["created"] == 5
    for source in (real_data / "pleiades/2018").iterdir():
        with gzip.open(source, "rt", newline="") as file:
            lines = [*islice(file, 1), *(line for line in file if "/places/265876" in line)]
        (tmp_path / source.stem).write_text("".join(lines))
    assert run_import(tmp_path).counts["updated"] == 5
    assert run_import(tmp_path).changeset is None
    assert feature(client, "265876")["properties"]["title"] == "Consabura/Consabrum"


def test_all_of_pleiades_loads_and_is_published(real_data, client):
    report = run_import(real_data / "pleiades/2018")
    assert (report.errors, report.counts["created"]) == ([], 106_971)
    # Pleiades' vocabularies lack 23 keys that its dump uses, and ours know 4 of those.
    assert Term.objects.filter(reviewed=False).count() == 19
    features = fetch(client, "/api/places/dump/")["features"]
    assert len(features) == 35_737
    for entry in features:
        assert all(entry[member] for member in ("@id", "properties", "namings", "placetypes"))
        assert shapely.geometry.shape(entry["geometry"]).geom_type == "GeometryCollection"


def test_unlocated_place_does_not_take_the_point_of_the_row_before(import_rows):
    point = {"reprLong": "12.5", "reprLat": "41.9", "locationPrecision": "unlocated"}
    import_rows(place(bbox="12, 41, 13, 42", **point), place("2", bbox="", **point))
    assert [stored(key).document["rough_latitude"] for key in "12"] == [41.9, None]


def test_columns_of_later_dumps_are_kept_without_a_warning(import_rows):
    later = {"nameType": "geographic", "associationCertainty": "certain"}
    import_rows(place())
    assert import_rows(name(**later)).warnings == []
    assert stored("1/roma", "name").document["extras"] == later
