"""Pleiades' own JSON, and its tables for GIS."""

import gzip
import zipfile

import orjson
import pytest

from curation.services.exchange.formats import ReadOptions
from places.models import Connection, Location, Name, Place
from tests.guarantees.sampling import SAMPLES
from tests.places.helpers import (
    applied,
    edit,
    new_place,
    problems,
    run_import,
    stored,
    write_csv,
)
from tests.works.helpers import CSL, loaded
from works.fields import cite
from works.models import Work

pytestmark = pytest.mark.django_db

KEY, RIVER = "900001", "900002"
ROW = dict.fromkeys(("created", "uri", "provenance"), "x") | {"place_id": KEY}


def place(**members):
    return orjson.loads(SAMPLES["pleiades-json.json"].read_bytes()) | members


def load(folder, content, name="place.json", **options):
    data = orjson.dumps(content)
    (path := folder / name).write_bytes(gzip.compress(data) if name.endswith("gz") else data)
    return run_import(path, **options)


def sound(report):
    assert (report.errors, report.conflicts) == ([], [])
    return report


def package(folder, years=(-30, 640)):
    (folder := folder / "gis").mkdir(exist_ok=True)
    (folder / "places.csv").write_bytes(SAMPLES["pleiades-gis.csv"].read_bytes())
    (folder / "README.md").write_text("# Data\n\nSome words.\n")
    dated = dict(zip(("year_after_which", "year_before_which"), years, strict=True))
    forms = {"romanized_form_1": "Fictum", "romanized_form_2": "Phikton", "language_tag": "la"}
    gate = {
        "id": "gate",
        "title": "Gate",
        "geometry_wkt": "POINT (2.6 47.25)",
        "accuracy_radius": "20.0",
    }
    tie = {
        "id": "r",
        "title": "R",
        "connection_type": "on",
        "connects_to": f"https://pleiades.stoa.org/places/{RIVER}",
    }
    tables = {
        "names": [ROW | {"id": "fictum", "title": "Fictum", "attested_form": ""} | forms | dated],
        "location_points": [ROW | gate],
        "connections": [ROW | tie | {"year_after_which": -30, "year_before_which": 300}],
        "places_place_types": [{"place_id": KEY, "place_type": t} for t in ("fort", "port")],
        "places_accuracy": [{"place_id": KEY, "accuracy_hull": "POINT (2 47)"}],
        "connection_types": [dict.fromkeys(("key", "term", "definition", "same_as", "uri"), "on")],
    }
    for name, rows in tables.items():
        write_csv(folder / f"{name}.csv", rows)
    return folder


def test_one_place_is_one_place_with_all_that_it_has(tmp_path, client):
    assert sound(load(tmp_path, place())).counts["created"] == 5
    own, name = stored(KEY).document, stored(f"{KEY}/fictum", "name").document
    assert own["details"] == "See the plan (https://example.org/a) & more.\n\nNext"
    assert (own["creators"], own["authors"]) == (
        ["A. Fable"],
        "A. Fable, B. Mock, C. Untrue, admin",
    )
    assert own["cites"] == [
        cite("fable-2000", "11 G1", "further reading", "https://example.org/11"),
        cite("mock-1981", "179-80", "further reading", "https://example.org/m.html#Mock-1981-179"),
    ]
    assert name["cites"] == [cite("fable-2000", "12 B3", "evidence")]
    [tie] = own["connections"]
    assert (tie["kind"], tie["label"], tie["uri"][-6:], tie["periods"]) == (
        "on",
        "A river",
        RIVER,
        ["roman"],
    )
    gate, work = Location.objects.get(), Work.objects.get(pk="fable-2000")
    assert (gate.accuracy_radius, gate.precision, gate.certainty) == (20, "precise", "less-certain")
    assert (work.editor, work.publisher, work.title) == ("Fable, Ann", "Fabel", "An Invented Atlas")
    assert "Late Antique (less confident)" in client.get(f"/places/{KEY}").text


def test_the_whole_dump_joins_its_places_and_changes_nothing_a_second_time(tmp_path):
    dump = {"@context": {}, "@graph": [place(), place(id=RIVER, connections=[])]}
    sound(load(tmp_path, dump, "dump.json.gz"))
    assert (Connection.objects.get().place_id, Work.objects.count()) == (RIVER, 2)
    assert sound(load(tmp_path, place())).changeset is None


def test_a_library_and_pleiades_share_a_zotero_item_in_either_order(tmp_path):
    sound(load(tmp_path, place()))
    loaded(tmp_path, CSL[:1])
    assert sound(load(tmp_path, place())).changeset is None
    assert Work.objects.get(pk="fable-2000").title == CSL[0]["title"]


def test_over_a_dump_it_keeps_editors_work_and_withdraws_what_pleiades_dropped(
    tmp_path, import_rows
):
    dump = {"currentVersion": "4", "path": "/", "modified": "2018-01-01T00:00:00Z"}
    import_rows(
        dump | {"id": KEY, "title": "Old", "connectsWith": RIVER},
        dump | {"id": RIVER, "title": "R"},
    )
    names = ({"id": key, "pid": KEY, "title": key, "nameTransliterated": key} for key in "ab")
    import_rows(*(dump | name for name in names))
    applied(new_place("7"))
    edit(KEY, tags=["ours"], connections=[{"place": RIVER}, {"place": "7"}])
    edit(f"{KEY}/b", "name", description="Ours")
    sound(load(tmp_path, place()))
    own = stored(KEY).document
    assert (own["title"], own["tags"]) == ("Château-Fictif", ["ours", "mock"])
    assert {(row["kind"], row["place"]) for row in own["connections"]} == {("on", RIVER), ("", "7")}
    statuses = dict(Name.objects.values_list("title", "status"))
    assert statuses == {"a": "withdrawn", "b": "published", "Fictum": "published"}
    older = place(title="Older", names=[], history=[{"modified": "2019-01-01T00:00:00Z"}])
    assert sound(load(tmp_path, older)).changeset is None


def test_the_tables_for_gis_are_joined(tmp_path):
    assert sound(run_import(package(tmp_path))).counts["created"] == 4
    own, name = stored(KEY).document, Name.objects.get()
    assert (own["types"], own["details"], own["connections"][0]["place"]) == (
        ["fort", "port"],
        "Its walls",
        RIVER,
    )
    assert name.romanized == "Fictum, Phikton"
    assert name.when == {"timespans": [{"start": {"in": "-0030"}, "end": {"in": "0640"}}]}
    assert sound(run_import(package(tmp_path))).changeset is None


def test_the_tables_update_what_the_json_gave_and_keep_its_citations(tmp_path):
    sound(load(tmp_path, [place(), place(id=RIVER, connections=[], names=[], locations=[])]))
    edit(f"{KEY}/gate", "location", title="Our gate")
    assert sound(run_import(package(tmp_path))).counts["created"] == 0
    gate, tie, name = Location.objects.get(), Connection.objects.get(), Name.objects.get()
    assert (gate.title, gate.geometry["coordinates"]) == ("Our gate", [2.6, 47.25])
    assert (name.when, tie.when, len(name.cites), len(tie.cites)) == (None, None, 1, 1)


def test_faults_name_their_member(tmp_path):
    off = place()["locations"][0] | {"geometry": {"type": "Point", "coordinates": [2, 99]}}
    given = [place(id="x"), place(locations=[off]), place(names="Roma"), place(id=RIVER)]
    report = load(tmp_path, given, skip_invalid=True)
    assert problems(report) == [(1, "id"), (2, "locations"), (3, "names")]
    assert Place.objects.get().pk == RIVER


@pytest.mark.parametrize("named", [None, "lpf"])
def test_a_subject_in_a_format_that_we_do_not_know_is_not_dropped(tmp_path, named):
    unknown = {name: value for name, value in place().items() if name != "placeTypes"}
    options = ReadOptions(format=named)
    assert "names of its own" in load(tmp_path, unknown, options=options).errors[0].message
    assert sound(load(tmp_path, unknown | {"names": []}, options=options)).counts["created"] == 2


def test_real_places(real_data):
    path = real_data / "pleiades/json/places.zip"
    sound(run_import(path))
    models = (Place, Name, Location, Connection)
    assert [model.objects.count() for model in models] == [696, 881, 785, 178]
    assert not Connection.objects.filter(kind="").exists()
    with zipfile.ZipFile(path) as archive:
        references = sum(
            archive.read(name).count(b'"citationTypeURI"') for name in archive.namelist()
        )
    cites = [
        c for model in models for row in model.objects.values_list("cites", flat=True) for c in row
    ]
    assert len(cites) == references == 4001
    atlases = Work.objects.filter(title__regex="^(BAtlas|Barrington Atlas)").values_list(
        "pk", flat=True
    )
    # The atlas under three catalogue entries, one of them by a slip of Pleiades, and its directory.
    assert len(atlases) == 4 and sum(c["work"] in atlases for c in cites) > 700
    assert sound(run_import(path)).changeset is None
