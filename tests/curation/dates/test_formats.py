"""Dates through files: hedges, the order of a column, and what 0.1.0 stored."""

import json
import re
import zipfile
from pathlib import Path

import pytest

from curation.records.documents import store
from curation.records.documents.record_types import record_type
from curation.services.backup.restoring import restore_backup
from curation.services.desk.models import Proposal
from curation.services.desk.reviewing import Acceptance
from curation.services.exchange.exporting import export_chunks
from curation.services.exchange.formats import Export, ReadOptions, writable_formats
from people.models import Person
from places.linked.whg import refusals
from places.when import parse_timespans
from tests.curation.desk.acting import documents
from tests.people.helpers import new_person
from tests.places.helpers import (
    applied,
    fetch,
    new_name,
    new_place,
    problems,
    run_import,
    stored,
    write_csv,
)

pytestmark = pytest.mark.django_db
WHEN = {"timespans": parse_timespans("c. 1215 to 15th century; from 1700"), "label": "Rebuilt"}


def export(name, folder):
    chosen = writable_formats()[name]
    path, records = (
        folder / f"{name}.{chosen.file_types[0]}",
        record_type(chosen.kind).model.objects,
    )
    path.write_bytes(
        b"".join(export_chunks(chosen, Export(records.all(), True, chosen.file_types[0])))
    )
    return path


def births(folder, *cells, skip_invalid=False, **options):
    rows = [
        {"id": n, "title": f"P{n}", "title_source": "s", "birth_date": cell}
        for n, cell in enumerate(cells)
    ]
    path = write_csv(folder / "people.csv", rows)
    report = run_import(path, options=ReadOptions(**options), skip_invalid=skip_invalid)
    return report, list(Person.objects.order_by("title").values_list("birth", flat=True))


@pytest.fixture
def hedged():
    life = {"birth": "c. 1215", "death": "after 1280?", "active": "late 13th c."}
    applied(
        new_place(when=WHEN, types=["settlement"], countries=["IT"]),
        new_name(when={"timespans": parse_timespans("before 1300?")}),
        new_place("2", when={"timespans": parse_timespans("+1000/1591")}),
        new_person("a", title_source="s", events=[{"role": "visit", "date": "AH 650"}], **life),
        new_person("b", title_source="s", birth="1111/1699"),
    )


@pytest.mark.parametrize("name", ["lpif", "lpf", "lp-tsv", "scta", "lpeople"])
def test_an_untouched_export_changes_nothing(hedged, name, tmp_path):
    report = run_import(export(name, tmp_path))
    assert (report.errors, report.changeset, report.counts["unchanged"] > 1) == ([], None, True)


@pytest.mark.parametrize("name", ["lpif", "lpf", "lp-tsv", "scta", "lpeople"])
def test_an_edit_to_another_value_of_an_export_keeps_the_words(hedged, name, tmp_path):
    before, path = documents(), export(name, tmp_path)
    path.write_text(
        path.read_text().replace("IT", "FR").replace("\ts\t", "\tt\t").replace('"s"', '"t"')
    )
    assert run_import(path).counts["updated"]
    for key, document in documents().items():
        changed = {field for field in document if document[field] != before[key][field]}
        assert changed <= {"countries", "title_source"}


def test_lpf_has_the_bounds_the_words_and_the_certainty(hedged, tmp_path):
    feature = json.loads(export("lpf", tmp_path).read_text())["features"][0]
    assert feature["when"] == {
        "timespans": [
            {"start": {"in": "1215"}, "end": {"earliest": "1401", "latest": "1500"}},
            {"start": {"in": "1700"}, "end": {"earliest": "1700"}},
        ],
        "label": "c. 1215 to 15th century; from 1700; Rebuilt",
        "certainty": "less-certain",
    }
    assert feature["names"][0]["when"]["certainty"] == "uncertain"
    assert refusals(feature) == []


@pytest.mark.parametrize("name", ["lpif", "lpf"])
def test_words_reach_a_place_that_is_made_from_our_export(hedged, name, tmp_path):
    path = export(name, tmp_path)
    first = json.loads(path.read_text().replace("/places/1", "/places/9"))["features"][0]
    first["record"]["identifier"] = "9"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": [first]}))
    assert run_import(path).errors == []
    assert stored("9").document["when"] == WHEN


def test_linked_people_has_only_bounds_and_scta_has_the_words_too(hedged, client, tmp_path):
    assert "\t1215\t\tlate 13th c.\t" in export("lpeople", tmp_path).read_text()
    times = [event["event:time"] for event in fetch(client, "/api/people/a/")["event:agent_in"]]
    assert times[:2] == [
        {"@type": "tl:Instant", "tl:at": "1215", "rdfs:label": "c. 1215"},
        {"@type": "tl:Interval", "tl:start": "1280", "rdfs:label": "after 1280?"},
    ]


@pytest.mark.parametrize(("at", "birth"), [("1215", "c. 1215"), ("1216", "1216")])
def test_a_label_counts_only_while_it_means_its_bounds(at, birth, tmp_path):
    event = {"dc:type": "birth", "event:time": {"tl:at": at, "rdfs:label": "c. 1215"}}
    graph = {"@id": "http://example.org/a", "dc:title": "A", "event:agent_in": [event]}
    (path := tmp_path / "a.json").write_text(json.dumps(graph))
    run_import(path)
    assert Person.objects.get().birth == birth


@pytest.mark.parametrize(
    ("start", "end", "text"),
    [
        ("c. 1215", "XV secolo", "c. 1215 to XV secolo"),
        ("1200-1210?", "1300", "perhaps between 1200 and 1210 to 1300"),
        ("before 1300", "", "from before 1300"),
        ("1200", "unknown", None),
    ],
)
def test_a_table_of_places_keeps_the_words_of_its_two_cells(start, end, text, tmp_path):
    row = {
        "id": "a",
        "title": "A",
        "title_source": "s",
        "fclasses": "P",
        "start": start,
        "end": end,
    }
    [entry, *_] = run_import(write_csv(tmp_path / "places.csv", [row])).records
    assert stored(entry.key).document["when"]["timespans"][0].get("text") == text


@pytest.mark.parametrize(
    ("other", "order", "birth"),
    [
        ("30/03/1850", None, "c. 1850-03-12"),
        ("03/30/1850", None, "c. 1850-12-03"),
        ("1850", "dmy", "c. 1850-03-12"),
        ("1850", "mdy", "c. 1850-12-03"),
    ],
)
def test_the_order_of_a_column_comes_from_its_other_cells_or_the_option(
    other, order, birth, tmp_path
):
    assert births(tmp_path, "c. 12/03/1850", other, date_order=order)[1][0] == birth


@pytest.mark.parametrize("others", [[], ["30/03/1850", "03/30/1850"]])
def test_an_order_that_nothing_settles_is_asked_for_once(others, tmp_path):
    report, _ = births(tmp_path, "12/03/1850", "11/03/1850", *others)
    assert problems(report) == [(2, "birth_date")]
    assert "--date-order" in report.errors[0].message


def test_each_row_that_is_left_out_for_its_order_is_named(tmp_path):
    report, stored_births = births(tmp_path, "12/03/1850", "11/03/1850", "1850", skip_invalid=True)
    assert ([row for row, _ in problems(report)], stored_births) == ([2, 3], ["1850"])


def test_a_cell_against_the_given_order_is_an_error(tmp_path):
    assert problems(births(tmp_path, "03/30/1850", date_order="dmy")[0]) == [(2, "birth_date")]


def test_a_hijri_year_in_a_cell_is_warned_of(tmp_path, client):
    report, stored_births = births(tmp_path, "595/1198")
    assert (stored_births, "Hijri" in report.warnings[0].message) == (["595/1198"], True)
    assert fetch(client, "/api/people/", alive=900)["@graph"] == []


@pytest.mark.django_db(transaction=True)
def test_all_that_the_first_release_stored_and_exported_keeps_its_meaning(
    tmp_path, client, admin_user
):
    """The archive has invented files, the backup of a 0.1.0 site made of them, and its exports."""
    zipfile.ZipFile(Path(__file__).with_name("release-0.1.0.zip")).extractall(tmp_path)
    restore_backup(tmp_path / "site.backup", overwrite=True)

    def alive(year):
        return [
            found["dc:title"][-1] for found in fetch(client, "/api/people/", alive=year)["@graph"]
        ]

    assert (alive(900), alive(1250), alive(1790)) == (["0", "7"], ["1", "4", "7"], ["5"])
    for path in tmp_path.glob("export-*"):
        name = path.stem.removeprefix("export-")
        report = run_import(path)
        assert (report.errors, report.changeset) == ([], None), name
        then = re.sub(r"(\d{4})/\1", r"\1", path.read_text())
        assert name == "scta" or export(name, tmp_path).read_text() == then, name
    assert (
        run_import(tmp_path / "graffiti.csv", options=ReadOptions(format="vela")).changeset is None
    )
    admin_user.pk = None
    admin_user.save()
    assert not Acceptance(Proposal.objects.get(), admin_user).apply().refused
    assert (
        store.current(record_type("person"), ["proposed"])["proposed"].document["birth"]
        == "1111/1699"
    )
