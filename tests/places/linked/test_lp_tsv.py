import csv
import io
import math

import pytest

from places.models import Place
from tests.places.helpers import applied, edit, new_name, new_place, problems, stored
from tests.places.linked.helpers import (
    BASE_URL,
    accepted,
    altered,
    export,
    features,
    lpf,
    said,
    span,
    then_emptied,
)

FIRST = "1000000001"
ROMA = {"id": "1", "title": "Roma", "title_source": "Atlas", "start": "-753", "fclasses": "P"}
FULL = ROMA | {
    "title_uri": "https://atlas.example.org/",
    "attestation_year": "1635",
    "end": "1400/1500",
    "types": "urbs;port",
    "aat_types": "300008389",
    "ccodes": "IT;VA",
    "matches": "wd:Q220",
    "variants": r"Roma@la;Ῥώμη@grc;Rome\; the city",
    "parent_name": "Latium",
    "parent_id": "wd:Q1282",
    "lon": "12.5",
    "lat": "41.9",
    "geo_source": "GeoNames",
    "geo_id": "gn:3169070",
    "approximation": "2.5",
    "description": "A city.",
    "checked": "yes",
}


def rows(**options):
    text = export("lp-tsv", **options)[0].decode()
    return list(csv.DictReader(io.StringIO(text, newline=""), delimiter="\t"))


def test_every_column_is_read_and_written_back(load_rows):
    accepted(load_rows(FULL))
    ours = {"id": FIRST, "source": BASE_URL, "version": "1", "source_id": "1", "geowkt": ""}
    assert rows() == [FULL | ours | {"start": "-0753"}]
    assert list(rows()[0])[-2:] == ["source", "version"]
    [feature] = features()
    cited = {"label": "Atlas", "@id": "https://atlas.example.org/", "year": "1635"}
    assert (feature["names"][0]["lang"], feature["names"][0]["citations"]) == ("la", [cited])
    assert feature["names"][2]["toponym"] == "Rome; the city"
    assert feature["types"][0]["sourceLabels"] == [{"label": "urbs"}]
    assert feature["geometry"]["approximation"]["tolerance"] == 2.5
    again = accepted(load_rows(FULL))
    assert (again.changeset, [note.column for note in again.warnings]) == (None, ["checked"])


def test_geowkt_of_40000_characters_loads_and_wins_over_a_point(load_rows):
    ring = [f"{math.cos(n / 200)!r} {math.sin(n / 200)!r}" for n in (*range(1200), 0)]
    wkt = f"POLYGON(({','.join(ring)}))"
    assert len(wkt) > 40_000
    accepted(load_rows(ROMA | {"geowkt": wkt, "lon": "5", "lat": "5"}))
    assert rows()[0]["geowkt"] == wkt


def test_every_bad_cell_is_named_by_row_and_column(load_rows):
    faults = [
        {"geowkt": "POLYGON((0 0,1 1"},
        {"lon": "41.9", "lat": "120"},
        {"lon": "12.5"},
        {"start": "long ago"},
        {"title": ""},
    ]
    report = load_rows(
        *(ROMA | {"id": n} | cells for n, cells in enumerate(faults)), ROMA | {"id": ""}
    )
    assert problems(report) == list(enumerate(["geowkt", "lat", "lat", "start", "title", "id"], 2))


def test_parent_name_loads_without_parent_id(load_rows):
    accepted(load_rows(ROMA | {"parent_name": "Latium"}))
    assert rows()[0]["parent_name"] == features()[0]["parthood"][0]["label"] == "Latium"
    assert export("lpf")[1] == []


def test_aat_types_load_without_fclasses(load_rows):
    accepted(load_rows(ROMA | {"fclasses": "", "aat_types": "300008347"}))
    assert stored(FIRST).document["types"] == ["settlement"]
    assert features()[0]["properties"]["fclasses"] == ["P"]


def test_parent_id_may_name_another_row(load_rows):
    accepted(load_rows(ROMA | {"parent_id": "#2"}, ROMA | {"id": "2", "title": "Latium"}))
    assert (rows()[0]["parent_name"], rows()[0]["parent_id"]) == (
        *("Latium", f"{BASE_URL}/places/1000000002"),
    )


def test_start_alone_goes_on(load_rows):
    accepted(load_rows(ROMA))
    assert features("lpif")[0]["when"] == span("-0753")


def test_gaps_are_warned_of_in_both_directions(load_rows):
    report = accepted(load_rows({"id": "1", "title": "Roma", "lon": "12.5", "lat": "41.9"}))
    assert [note.column for note in report.warnings] == ["title_source", "start", "fclasses"]
    assert len(export("lp-tsv")[1]) == 3


def test_colons_separate_variants_only_where_the_whole_column_shows_it(load_rows):
    with then_emptied():
        accepted(load_rows(*(ROMA | {"id": n, "variants": "Rom:Rome"} for n in range(3))))
        assert rows()[0]["variants"] == "Rom;Rome"
    accepted(load_rows(ROMA | {"variants": "Roma: the city"}))
    assert rows()[0]["variants"] == "Roma: the city"


def test_one_id_twice_is_an_error_even_if_only_a_variant_differs(load_rows):
    report = load_rows(ROMA | {"variants": "Rom"}, ROMA | {"variants": "Rome"})
    assert "row 2 and row 3" in said(report.errors)


def test_another_projects_ids_are_refused_without_a_source(load_rows):
    accepted(load_rows(FULL))
    other = FULL | {"title": "Veii", "variants": "Veio"}
    assert "--source" in said(load_rows(other).errors)
    accepted(load_rows(other, source="Etruria"))
    assert Place.objects.count() == 2


def test_table_that_fits_people_too_asks_for_the_format(load_rows):
    row = {"id": "1", "title": "Roma", "title_source": "Atlas"}
    assert "--format lp-tsv" in said(load_rows(row).errors)
    accepted(load_rows(row, format="lp-tsv"))


def test_empty_cells_leave_values_and_clear_empties_them(load_rows):
    accepted(load_rows(FULL))
    before = rows()[0]
    bare = dict.fromkeys(FULL, "") | {"id": "1", "title": "Roma"}
    report = accepted(load_rows(bare, format="lp-tsv"))
    assert report.changeset is None
    assert "[clear]" in said(report.warnings)
    cleared = ("end", "matches", "description", "title_uri", "approximation")
    accepted(
        load_rows({"id": "1", "title": "Roma", "lat": "42"} | dict.fromkeys(cleared, "[clear]"))
    )
    assert rows()[0] == before | dict.fromkeys(cleared, "") | {"lat": "42.0", "version": "2"}
    accepted(load_rows(ROMA | {"checked": "[clear]"}))
    assert "checked" not in rows()[0]


@pytest.mark.parametrize("file_type", ["tsv", "csv", "xlsx"])
def test_export_changes_nothing_and_gives_itself_in_an_empty_database(athens, load, file_type):
    with then_emptied():
        athens()
        content, before = export("lp-tsv", file_type=file_type)[0], rows()
        assert accepted(load(content)).changeset is None
    accepted(load(content))
    assert rows() == before


def test_correcting_a_variant_changes_that_name(athens, load_rows):
    athens()
    before, row = stored("1/athenai", "name").document, rows()[0]
    row["variants"] = row["variants"].replace("Athēnai", "Athēnē")
    assert altered(accepted(load_rows(row))) == [("name", "1/athenai")]
    assert stored("1/athenai", "name").document == before | {"romanized": "Athenai, Athēnē"}


def test_stale_row_reverts_nothing_and_removes_nothing_newer(athens, load_rows):
    athens()
    edit("1/setines", "name", romanized="Satines")
    row = rows()[0]
    edit("1/setines", "name", romanized="Sethines")
    edit("1/agora", "location", periods=["modern"])
    applied(new_name("1/later"))
    before = stored().document
    report = accepted(load_rows(row | {"title": "Athens", "matches": "pl:579885;wd:Q1524"}))
    assert altered(report) == [("place", "1")]
    link = {"type": "close_match", "uri": "wd:Q1524", "extras": {}}
    assert stored().document == before | {"title": "Athens", "links": [*before["links"], link]}


def test_point_beside_geowkt_is_not_silently_ignored(athens, load_rows):
    athens()
    report = accepted(load_rows(rows()[0] | {"lon": "20"}))
    assert (report.changeset, [note.column for note in report.warnings]) == (None, ["lon"])


def test_row_added_to_our_export_is_a_new_place(db, load_rows):
    applied(new_place())
    accepted(load_rows(rows()[0], ROMA))
    assert [row["title"] for row in rows()] == ["Place 1", "Roma"]


def test_drafts_are_left_out_and_stay_drafts_when_asked_for(athens, load):
    with then_emptied():
        athens()
        assert b"Unsure" not in export("lp-tsv")[0]
        content = export("lp-tsv", drafts=True)[0]
        assert accepted(load(content)).changeset is None
    accepted(load(content))
    assert [row["title"] for row in rows()] == ["Attica"]


def test_small_number_among_a_spreadsheets_numbers_for_days_is_not_a_year(load_rows):
    starts = ["18264", "1500", "20090", "31048"]
    dated = [ROMA | {"id": n, "start": start} for n, start in enumerate(starts)]
    assert problems(load_rows(*dated)) == [(row, "start") for row in (2, 3, 4, 5)]
    assert problems(load_rows(*dated[:2])) == [(2, "start")]


def test_first_version_of_the_format_is_read_by_its_own_headers(load_rows):
    old = {"id": "1", "title": "Roma", "name_src": "Atlas", "variants": "Rom, Rome"}
    old |= {"parent": "Latium", "close_match": "wd:Q220", "min": "-753", "max": "1500"}
    accepted(load_rows(old))
    new = {"title_source": "Atlas", "variants": "Rom;Rome", "parent_name": "Latium"}
    assert rows()[0].items() >= (new | {"matches": "wd:Q220", "end": "1500"}).items()


def test_other_name_for_a_column_is_an_extra_column_beside_the_column_itself(load_rows):
    point = {"longitude": "12.5", "lng": "east", "representative_latitude": "41.9"}
    accepted(load_rows(ROMA | {"type": "11", "types": "port"} | point))
    read = {"type": "11", "types": "port", "lon": "12.5", "lng": "east", "lat": "41.9"}
    assert rows()[0].items() >= read.items()


def test_table_of_titles_and_descriptions_is_not_taken_for_people(load_rows):
    row = {"id": "1", "title": "Roma", "description": "A city."}
    assert "places, people or works" in said(load_rows(row).errors)
    accepted(load_rows(row, format="lp-tsv"))


def test_year_that_cannot_be_read_is_reported_in_its_own_column(load_rows):
    report = accepted(load_rows(ROMA | {"attestation_year": "undated"}))
    assert [note.column for note in report.warnings] == ["attestation_year"]


def test_export_names_the_properties_that_clash_with_its_columns(load_features):
    accepted(load_features(lpf(properties={"start": "spring"})))
    assert 'Left out the properties "start"' in export("lp-tsv")[1][0]
