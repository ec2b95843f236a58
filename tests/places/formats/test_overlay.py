import json

import pytest
from django.core.management import call_command
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from curation.records.models import Changeset, Revision
from curation.records.vocabularies.models import Term
from curation.services.files import clean_text
from places.models import Name, Place
from tests.places.helpers import (
    applied,
    edit,
    ends,
    exported,
    exported_rows,
    feature,
    new_location,
    new_name,
    new_place,
    problems,
    run_import,
    stored,
    write_csv,
)

pytestmark = pytest.mark.django_db

NEW = {
    "id": "-1",
    "version": "",
    "creators": "ed",
    "title": "York, Eboracum",
    "description": "A fortress.",
    "initialProvenance": "BAtlas 9",
}
NEW_NAME = NEW | {
    "pid": "1",
    "timePeriodsKeys": "roman",
    "nameAttested": "Eboracum",
    "nameLanguage": "la",
    "nameTransliterated": "Eboracum",
}
POINT = '{"type": "Point", "coordinates": [-1.08, 53.96]}'
NEW_LOCATION = NEW | {"pid": "1", "timePeriodsKeys": "roman", "geometry": POINT}


def update(version=3, **cells):
    return {"id": "1", "version": version, "creators": "ed", **cells}


@pytest.fixture
def place():
    applied(new_place(version=3, title="Roma", description="Old.", tags=["y"], creators=["first"]))


def test_stale_overlay_keeps_the_other_editors_title(place, import_rows):
    [row] = exported_rows("overlay-places")
    edit(title="Rome")
    report = import_rows(row | {"description": "New."})
    assert report.counts == {"created": 0, "updated": 1, "merged": 1, "unchanged": 0, "skipped": 0}
    now = stored()
    assert (now.version, now.document["title"], now.document["description"]) == (5, "Rome", "New.")


def test_two_titles_conflict_and_show_all_three_values(place, import_rows):
    edit(title="Rome")
    report = import_rows(update(title="Urbs", description="New.")).as_json()
    assert (report["status"], report["changeset"]) == ("refused", None)
    assert report["conflicts"] == [
        {"file": "rows1.csv", "row": 2, "column": "title"}
        | {"base": "Roma", "current": "Rome", "proposed": "Urbs"}
    ]
    assert stored().document["description"] == "Old."


def test_tags_merge_by_item(place, import_rows):
    edit(tags=["y", "x"])
    import_rows(update(tags="[clear]"))
    assert stored().document["tags"] == ["x"]


def test_base_that_we_do_not_hold_conflicts_on_every_differing_field(place, import_rows):
    report = import_rows(update(version=1, title="Roma", description="New.", tags="z"))
    assert [(c.column, c.base) for c in report.conflicts] == [("description", None), ("tags", None)]


def test_base_from_the_future_is_an_error(place, import_rows):
    assert problems(import_rows(update(version=4, title="Urbs"))) == [(2, "version")]


def test_two_new_places_get_two_ids_each_against_its_row(import_rows):
    records = import_rows(NEW, NEW | {"version": "anything"}).as_json()["records"]
    assert [(r["row"], r["id"], r["action"], r["version"]) for r in records] == [
        (2, "1000000001", "created", 1),
        (3, "1000000002", "created", 1),
    ]


def test_dry_run_stores_nothing_and_uses_up_no_id(import_rows):
    assert import_rows(NEW, dry_run=True).status == "previewed"
    assert not Changeset.objects.exists()
    assert [entry.id for entry in import_rows(NEW).records] == ["1000000001"]


def test_new_names_get_short_names_from_their_titles(place, import_rows):
    report = import_rows(NEW_NAME, NEW_NAME, NEW_NAME | {"title": "Ἀθῆναι", "pid": "/places/1"})
    assert [entry.id for entry in report.records] == ["york", "york-1", "athinai"]
    assert [entry.id for entry in import_rows(NEW_NAME).records] == ["york-2"]


def test_one_file_mixes_kinds_and_refers_to_its_own_new_places(import_rows):
    report = import_rows(
        NEW_LOCATION | {"id": "_fort location", "pid": "_1"},
        NEW | {"id": "_2", "connectsWith": "_1"},
        NEW | {"id": "_1"},
        NEW_NAME | {"id": "_", "pid": "_2"},
    )
    assert sorted(entry.key for entry in report.records) == [
        "1000000001",
        "1000000001/york",
        "1000000002",
        "1000000002/fort-location",
    ]
    assert ends("1000000001") == ["1000000002"]


def test_stand_in_reaches_a_new_place_in_another_file(tmp_path):
    names = write_csv(tmp_path / "names.csv", [NEW_NAME | {"pid": "_1"}])
    run_import(names, write_csv(tmp_path / "places.csv", [NEW | {"id": "_1"}]))
    assert Name.objects.get().place_id == "1000000001"


def test_update_with_a_pid_finds_whichever_has_the_id(place, import_rows):
    applied(new_name("1/Roma.1"), new_location("1/forum"))
    rows = [update(1, id=name, pid="1", title="Changed") for name in ("Roma.1", "forum")]
    assert [entry.type for entry in import_rows(*rows).records] == ["name", "location"]
    assert problems(import_rows(update(1, id="roma.1", pid="1", title="x"))) == [(2, "id")]


def test_preview_shows_a_change_of_periods_alone(place, import_rows):
    applied(new_name(periods=["roman"]))
    row = update(1, id="roma", pid="1", timePeriodsKeys="roman,modern", creators="")
    [entry] = import_rows(row | {"creators": "ed"}, dry_run=True).records
    assert (("periods",), ["roman"], ["roman", "modern"]) in entry.differences


def test_creators_are_appended_only_by_a_row_that_changes_something(place, import_rows):
    assert import_rows(update(title="Roma")).changeset is None
    import_rows(update(title="Rome", creators="A. Person, ed,"))
    assert stored().document["creators"] == ["first", "A. Person", "ed"]


def test_row_that_changes_something_needs_creators(place, import_rows):
    assert problems(import_rows(update(title="Rome", creators=""))) == [(2, "creators")]


def test_empty_cell_leaves_the_value_and_one_warning_names_clear(place, import_rows):
    report = import_rows(update(title="Rome", description="", tags=""))
    assert stored().document["description"] == "Old."
    [warning] = report.warnings
    assert "[clear]" in warning.message


def test_required_field_cannot_be_cleared(place, import_rows):
    assert problems(import_rows(update(title="[clear]"))) == [(2, "title")]


def test_later_revision_of_the_specification_is_read(place, import_rows):
    row = NEW_LOCATION | {"timePeriods": "Roman", "paaid": "osm"}
    del row["timePeriodsKeys"]
    import_rows(row | {"references": '["https://a.example/1", "A, 1", "citesAsEvidence"]'})
    import_rows(update(1, id="york", pid="1", references='["https://a.example/2", "B", ""]'))
    location = stored("1/york", "location").document
    assert (location["periods"], location["accuracy"]) == (["roman"], "osm")
    assert [reference["label"] for reference in location["references"]] == ["A, 1", "B"]


def test_file_with_one_bad_row_changes_nothing_and_reports_every_error(place, import_rows):
    report = import_rows(
        NEW_NAME,
        NEW_NAME | {"timePeriodsKeys": "romann", "nameLanguage": "klingon"},
        NEW_NAME | {"pid": "404"},
        NEW_NAME | {"description": ""},
    )
    assert problems(report) == [
        (3, "timePeriodsKeys"),
        (3, "nameLanguage"),
        (4, "pid"),
        (5, "description"),
    ]
    assert 'Did you mean "roman"?' in report.errors[0].message
    assert not Name.objects.exists()
    assert not Term.objects.filter(key="klingon").exists()


def test_skip_invalid_also_leaves_out_what_depended_on_a_bad_row(import_rows):
    report = import_rows(
        NEW | {"id": "_1", "connectsWith": "404"},
        NEW_NAME | {"pid": "_1"},
        NEW | {"title": "Good"},
        skip_invalid=True,
    )
    assert (report.status, report.skipped) == ("applied", 2)
    assert problems(report) == [(2, "connectsWith"), (3, "pid")]
    assert list(Place.objects.values_list("pk", "title")) == [("1000000001", "Good")]


def test_overlay_never_creates_under_an_id_of_its_own(import_rows):
    assert problems(import_rows(NEW | {"id": "55", "version": "1"})) == [(2, "id")]


def test_update_needs_a_version(place, import_rows):
    assert problems(import_rows(update(version="", title="Rome"))) == [(2, "version")]


def test_same_id_twice_with_different_content_names_both_rows(place, import_rows):
    [error] = import_rows(update(title="A"), update(title="B")).errors
    assert "Rows 2 and 3" in error.message


def test_two_files_about_one_record_make_one_version(place, tmp_path):
    one = write_csv(tmp_path / "one.csv", [update(title="Rome")])
    run_import(one, write_csv(tmp_path / "two.csv", [update(description="New.")]))
    now = stored()
    assert (now.version, now.document["title"], now.document["description"]) == (4, "Rome", "New.")


def test_file_that_would_create_its_records_again_is_refused(tmp_path):
    path = write_csv(tmp_path / "new.csv", [NEW])
    changeset = run_import(path).changeset
    assert f"changeset {changeset}" in run_import(path).errors[0].message
    assert run_import(path, again=True).counts["created"] == 1


def test_draft_option_keeps_new_records_from_the_public(import_rows, client):
    import_rows(NEW, draft=True)
    assert client.get("/api/places/1000000001/").status_code == 404


@pytest.mark.parametrize(
    ("geometry", "words"),
    [
        ('{"type":"MultiLineString","coordinates":[]}', "empty"),
        ('{"type":"Circle","coordinates":[1,2]}', "type"),
        ('{"type":"Point","coordinates":[41.9,112.5]}', "longitude comes first"),
        ('{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,1]]]}', "closed"),
        ("POLYGON((0 0,1 1", "WKT"),
    ],
)
def test_bad_geometry_is_refused(place, import_rows, geometry, words):
    [error] = import_rows(NEW_LOCATION | {"geometry": geometry}).errors
    assert (error.column, words in error.message) == ("geometry", True)


def test_wkt_is_accepted_and_keeps_its_height(place, import_rows):
    import_rows(NEW_LOCATION | {"geometry": "POINT Z (1.5 2 30)"})
    assert stored("1/york", "location").document["geometry"]["coordinates"] == [1.5, 2, 30]


def test_id_rounded_by_a_spreadsheet_is_an_error(import_rows):
    [error] = import_rows(update(id="1.23457E+15", title="x")).errors
    assert "rounded" in error.message


def test_changing_one_cell_of_1000_exported_places_makes_one_version(import_rows, client):
    applied(*(new_place(str(n), creators=["first"], types=["fort"]) for n in range(1, 1001)))
    rows = exported_rows("overlay-places")
    rows[500]["title"] = "Changed"
    report = import_rows(*rows)
    assert (report.counts["updated"], report.counts["unchanged"]) == (1, 999)
    assert Revision.objects.count() == 1001
    assert feature(client, rows[500]["id"])["properties"]["title"] == "Changed"


def test_queries_do_not_grow_with_rows(import_rows, django_assert_max_num_queries):
    rows = [NEW | {"id": f"_{n}"} for n in range(300)]
    rows += [row | {"pid": f"_{n}"} for n in range(300) for row in (NEW_NAME, NEW_LOCATION)]
    with django_assert_max_num_queries(70):
        assert import_rows(*rows).counts["created"] == 900


awkward = st.sampled_from(["=1+1", "-x", "@a", "'", "[clear]", "None", '"', "a\nb", "007", "שָׁלוֹם‏!"])
texts = (awkward | st.text(max_size=12)).map(clean_text)
items = st.lists(texts.filter(lambda t: t and "," not in t), max_size=3, unique=True)
degrees = st.floats(-90, 90)


@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    title=texts.filter(bool),
    details=texts,
    tags=items,
    label=texts.filter(bool),
    point=st.tuples(degrees, degrees),
    file_type=st.sampled_from(["csv", "tsv", "xlsx"]),
)
def test_export_then_import_changes_nothing(
    tmp_path, title, details, tags, label, point, file_type
):
    key = str(9_999_999_999_999_000 + Place.objects.count())
    values = {"title": title, "details": details, "tags": tags}
    values["references"] = [{"link": "", "label": label, "type": ""}]
    applied(
        new_place(key, connections=[{"uri": "https://a.example/x,y"}], **values),
        new_name(f"{key}/n.1", attested=title, language="None", periods=["roman"], **values),
        new_location(f"{key}/007", point, **values),
    )
    paths = [tmp_path / f"overlay-{kind}" for kind in ("places", "names", "locations")]
    for path in paths:
        path.write_bytes(exported(path.name, file_type=file_type))
    report = run_import(*paths)
    assert (report.errors, report.warnings, report.changeset) == ([], [], None)
    assert report.counts["unchanged"] == 3 * Place.objects.count()


def test_command_prints_only_the_report_and_its_status_says_refused(run_curation, tmp_path):
    good = run_curation("import", write_csv(tmp_path / "a.csv", [NEW]), "--json", "-m", "Why")
    assert (good.returncode, json.loads(good.stdout)) == (
        0,
        {"status": "applied", "changeset": Changeset.objects.get(comment="Why").pk}
        | {"created": 1, "updated": 0, "merged": 0, "unchanged": 0, "skipped": 0}
        | {"errors": [], "conflicts": [], "warnings": []}
        | {
            "records": [
                {"file": "a.csv", "row": 2, "type": "place", "id": "1000000001"}
                | {"action": "created", "version": 1}
            ]
        },
    )
    bad = run_curation("import", write_csv(tmp_path / "b.csv", [NEW | {"title": ""}] * 3))
    assert bad.returncode == 1
    assert "b.csv row 2, title: A new place needs this. Fill it in. (and 2 more rows" in bad.stdout
    assert run_curation("import", tmp_path / "a.csv", "--map", "nonsense").returncode == 2


def test_export_command_says_how_many_drafts_it_left_out(run_curation, tmp_path):
    applied(new_place("1"), new_place("2", status="draft"))
    result = run_curation("export", "overlay-places", "-o", tmp_path / "out.xlsx")
    assert (result.returncode, result.stderr) == (0, "Left out 1 draft place.\n")
    assert run_import(tmp_path / "out.xlsx").counts["unchanged"] == 1
    assert len(json.loads(run_curation("export", "lpif", "--drafts").stdout)["features"]) == 2


def test_dry_run_prints_what_would_change_in_words(place, tmp_path, capsys):
    path = write_csv(tmp_path / "a.csv", [update(tags="z", featureTypes="temple-2")])
    call_command("import", path, "--dry-run")
    printed = capsys.readouterr().out
    assert '  Tags\n    - "y"\n    + "z"\n  Feature types\n    + "temple"\n' in printed
