"""Positions that look wrong: in previews, reports and forms, and on the data quality page."""

import pytest

from curation.ground.database import sql
from curation.records.documents.changes import Change
from curation.records.writing.apply import plan
from curation.records.writing.report import grouped
from curation.services.quality.checks import checks_of
from places.models import Place
from tests.curation.editing.posting import form_data
from tests.places.helpers import EDIT, applied, edit, new_location, new_place, run_import, write_csv

pytestmark = pytest.mark.django_db

ROME, OSTIA, MILAN, ATHENS = (12.5, 41.9), (12.29, 41.75), (9.19, 45.46), (23.72, 37.97)
LATIUM = {"type": "Polygon", "coordinates": [[[12, 41], [14, 41], [14, 42], [12, 42], [12, 41]]]}


def warned(*changes):
    """Applies them, and checks that the preview had said the same."""
    foreseen = [note for note in plan(changes, EDIT).warnings if note.path != ("title",)]
    assert applied(*changes).warnings == foreseen
    return [(note.column, note.message) for note in foreseen]


def move(key, to):
    return Change("location", key, {"geometry": {"type": "Point", "coordinates": list(to)}})


def counted(check):
    return sorted(
        checks_of("place")[check].failing(Place.objects.all()).values_list("pk", flat=True)
    )


@pytest.mark.parametrize("dry_run", [True, False])
def test_a_file_loads_with_warnings_at_its_rows(tmp_path, dry_run):
    path = tmp_path / "swapped.csv"
    path.write_text(
        "id,title,title_source,ccodes,lat,lon\n"
        "1,Plaston Hieron,Invented,GR,21.80,39.60\n"
        "2,Nusquam,Invented,IT,0,0\n"
        "3,Alicubi,Invented,IT,41.9,12.5\n"
    )
    report = run_import(path, dry_run=dry_run)
    assert (report.refused, Place.objects.count()) == (False, 0 if dry_run else 3)
    assert [(note.file, note.row, note.message) for note in report.warnings if note.row] == [
        (
            "swapped.csv",
            2,
            'The position "21.8°N 39.6°E" lies in Saudi Arabia, '
            "but would lie in Greece with its coordinates swapped.",
        ),
        (
            "swapped.csv",
            3,
            "The position is 0, 0, in the Atlantic. If it is unknown, leave it empty.",
        ),
    ]
    assert dry_run or not any(note.row for note in run_import(path).warnings)


@pytest.mark.parametrize(
    ("country", "at", "verdict"),
    [
        ("PT", (8.5, 40.1), "in Italy, but would lie in Portugal with the sign of its longitude"),
        ("ZW", (30.9, 20.3), "in Sudan, but would lie in Zimbabwe with the sign of its latitude"),
        ("PE", (72, 13.5), "at sea, but would lie in Peru with both its signs changed."),
        ("GR", ROME, "lies in Italy, not in Greece. Check"),
        ("IT", (139.7, 35.7), "lies in Japan, not in Italy. Check"),
    ],
)
def test_outside_the_country_says_what_would_mend_it(country, at, verdict):
    [(column, message)] = warned(new_place(countries=[country]), new_location(at=at))
    assert (column, verdict in message) == ("geometry", True), message
    assert counted("outside-country") == ["1"]


def test_a_shape_need_only_reach_its_country():
    danube = {"type": "LineString", "coordinates": [[8.2, 48.1], [16.4, 48.2]]}
    assert warned(new_place(countries=["AT"]), new_location(geometry=danube)) == []
    [(column, message)] = warned(Change("place", "1", {"countries": ["GR"]}))
    assert (column, message.startswith("The shape at")) == ("countries", True)


def test_only_the_edit_that_causes_a_doubt_is_warned_of_it():
    assert warned(new_place(countries=["IT"]), new_location(at=ROME, status="draft")) == []
    assert len(warned(move("1/forum", ATHENS))) == 1
    assert warned(Change("place", "1", {"title": "Athens"})) == []
    assert warned(Change("location", "1/forum", {"title": "Agora", "status": "published"})) == []
    assert counted("outside-country") == ["1"]
    assert warned(Change("place", "1", {"countries": ["FR"]}), move("1/forum", (2.35, 48.85))) == []
    assert counted("outside-country") == []


@pytest.mark.parametrize(("kind", "key"), [("place", "1"), ("location", "1/forum")])
def test_the_withdrawn_is_not_judged_until_it_comes_back(kind, key):
    applied(new_place(countries=["GR"]), new_location(at=ROME))
    assert warned(Change(kind, key, {"status": "withdrawn"})) == []
    assert counted("outside-country") == []
    assert len(warned(Change(kind, key, {"status": "published"}))) == 1


def test_a_rough_position_is_judged_until_there_is_a_location():
    [(column, _)] = warned(new_place(rough_longitude=0.0, rough_latitude=0.0))
    assert (column, counted("at-zero")) == ("rough_longitude", ["1"])
    assert warned(new_location(at=(0, 51.5))) == []
    assert counted("at-zero") == []
    assert len(warned(move("1/forum", (0.0, 0.0)))) == 1
    assert counted("at-zero") == ["1"]


def test_a_location_far_from_the_others_is_named_once():
    pair = new_location("1/a", ROME), new_location("1/b", MILAN)
    [(_, message)] = warned(new_place(types=["settlement"]), *pair)
    assert '"45.46°N 9.19°E" lies 477 km from the place\'s other locations.' in message
    assert warned(new_location("1/c", OSTIA)) == []
    assert counted("far-off") == ["1"]
    edit("1/b", "location", status="withdrawn")
    assert counted("far-off") == []


def test_a_wrong_position_casts_no_doubt_on_the_right_one():
    pair = new_location("1/a", ROME[::-1]), new_location("1/b", ROME)
    [(_, message)] = warned(new_place(countries=["IT"]), *pair)
    assert "would lie in Italy" in message
    assert counted("far-off") == []


def test_a_river_may_be_long_but_not_swapped():
    ends = new_location("1/source", (8.2, 48.1)), new_location("1/mouth", (28.7, 45.2))
    assert warned(new_place(types=["river"]), *ends) == []
    [(_, message)] = warned(new_location("1/delta", (45.3, 29.1)))
    assert "would lie within 34 km with its coordinates swapped" in message


@pytest.mark.parametrize(
    ("types", "geometry", "at", "is_far"),
    [
        (["region"], LATIUM, (14.25, 40.85), False),
        (["region"], LATIUM, ATHENS, True),
        (["settlement"], None, OSTIA, False),
        (["settlement"], None, MILAN, True),
        (["empire"], None, (36.16, 36.2), False),
        (["empire"], None, (-8.6, 41.1), False),
        (["empire"], None, (116.4, 39.9), True),
        ([], None, (-12.29, 41.75), True),
    ],
)
def test_how_far_a_part_may_lie_depends_on_its_parent(types, geometry, at, is_far):
    where = {"geometry": geometry} if geometry else {"at": ROME}
    parent = new_place("1", types=types), new_location("1/whole", **where)
    part = new_place("2", parents=[{"place": "1"}]), new_location("2/part", at)
    found = warned(*part, *parent)
    assert ['from its parent, place "1"' in message for _, message in found] == [True] * is_far
    assert counted("far-off") == ["2"] * is_far


def test_choosing_a_distant_parent_is_warned_of_at_that_field():
    applied(new_place("1"), new_location("1/whole", geometry=LATIUM))
    applied(new_place("2"), new_location("2/part", ATHENS))
    [(column, _)] = warned(Change("place", "2", {"parents": [{"place": "1"}]}))
    assert column == "parents"


def test_the_form_warns_in_its_preview_and_after_saving(admin_client):
    applied(new_place(), new_location(at=ROME))
    url, warning = "/admin/places/place/1/change/", "lies in Italy, not in Greece"
    data = form_data(admin_client.get(url)) | {"countries": "GR"}
    assert warning in admin_client.post(url, data | {"_preview": "1"}).text
    assert counted("outside-country") == []
    assert warning in admin_client.post(url, data, follow=True).text
    listed = admin_client.get("/admin/places/place/?quality=outside-country").context["cl"]
    assert [place.pk for place in listed.result_list] == ["1"]


def test_a_long_file_is_judged_across_batches_and_its_warnings_fold(tmp_path):
    rows = [
        {"id": n, "title": f"P{n}", "title_source": "x", "ccodes": "GR", "lat": 39.6, "lon": 21.8}
        for n in range(sql.BATCH_SIZE + 50)
    ]
    for row in rows[::50]:
        row["lat"], row["lon"] = 21.8 + row["id"] / 10_000, 39.6
    report = run_import(write_csv(tmp_path / "long.csv", rows), dry_run=True)
    doubts = [note for note in report.warnings if "swapped" in note.message]
    assert [note.row for note in doubts] == list(range(2, len(rows) + 2, 50))
    assert len(grouped(doubts, few=3)) == 3
