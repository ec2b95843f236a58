import orjson
import pytest
import shapely
from playwright.sync_api import expect

from curation.ground.rfc7946 import crosses_antimeridian, cut_at_antimeridian
from tests.browsing import press
from tests.places.helpers import (
    applied,
    edit,
    exported,
    exported_rows,
    fetch,
    found,
    new_location,
    new_place,
    run_import,
    stored,
)

pytestmark = pytest.mark.django_db


def ring(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


BACKWARDS = {"type": "Polygon", "coordinates": [ring(0, 0, 9, 9)[::-1], ring(1, 1, 2, 2)]}
RIGHT = [ring(0, 0, 9, 9), ring(1, 1, 2, 2)[::-1]]
ACROSS = {"type": "LineString", "coordinates": [[178, 0], [-179, 3]]}


def test_every_output_follows_the_right_hand_rule(client):
    applied(new_place(), new_location(geometry=BACKWARDS))
    assert fetch(client, "/api/places/1/")["geometry"]["geometries"][0]["coordinates"] == RIGHT
    assert str(RIGHT) in str(fetch(client, "/api/places/1/", format="lpf")["geometry"])
    assert orjson.loads(exported_rows("overlay-locations")[0]["geometry"])["coordinates"] == RIGHT
    assert shapely.from_wkt(exported_rows("lp-tsv")[0]["geowkt"]).exterior.is_ccw


@pytest.mark.parametrize("name", ["lpif", "lpf", "lp-tsv", "overlay-locations"])
def test_a_rewound_ring_is_no_edit_and_no_conflict(name, tmp_path):
    applied(new_place(), new_location(geometry=BACKWARDS))
    (path := tmp_path / "export").write_bytes(exported(name))
    assert run_import(path).changeset is None
    edit("1/forum", "location", geometry={"type": "Point", "coordinates": [1, 1]})
    report = run_import(path)
    assert (report.refused, report.changeset) == (False, None)


def test_a_segment_over_half_the_globe_is_warned_of_and_can_be_cut(client):
    [warning] = applied(new_place(), new_location(geometry=ACROSS)).warnings
    assert "antimeridian" in warning.message
    cut = cut_at_antimeridian(ACROSS)
    assert cut["coordinates"] == [[[178, 0], [180, 2]], [[-180, 2], [-179, 3]]]
    assert edit("1/forum", "location", geometry=cut).warnings == []
    assert (found(client, bbox="-20,0,-10,5"), found(client, bbox="179,0,180,5")) == ([], ["1"])


def test_a_polygon_is_cut_with_its_hole():
    across = {"type": "Polygon", "coordinates": [ring(170, 0, -170, 10), ring(-175, 1, -174, 2)]}
    shape = shapely.geometry.shape(cut_at_antimeridian(across))
    assert (shape.area, len(shape.geoms), shape.is_valid) == (199, 2, True)


def test_the_whole_world_is_not_across_and_a_ring_round_a_pole_is_not_cut():
    assert not crosses_antimeridian({"type": "Polygon", "coordinates": [ring(-180, -90, 180, 90)]})
    polar = [[0, 80], [120, 80], [-120, 81], [0, 80]]
    with pytest.raises(ValueError, match="pole"):
        cut_at_antimeridian({"type": "Polygon", "coordinates": [polar]})


def test_a_rectangle_drawn_over_the_antimeridian_wraps_and_is_cut(page, log_in, admin_user):
    applied(new_place(), new_location(at=(180, -17)))
    log_in(page, admin_user)
    page.goto("/admin/places/place/1/change/")
    page.get_by_role("tab", name="Locations").click()
    editor = page.locator(".geometry-editor").first
    if not editor.is_visible():
        page.locator("summary", has_text="Forum").click()
    expect(editor.locator(".leaflet-marker-pane img")).to_be_visible()
    editor.get_by_title("Draw a rectangle").click()
    box = editor.locator(".map").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x - 80, y - 60)
    page.mouse.down()
    page.mouse.move(x + 80, y + 30, steps=3)
    page.mouse.up()
    editor.get_by_role("button", name="Cut it at the antimeridian").click()
    expect(editor.locator(".crossing")).to_be_hidden()
    press(page, "Save")
    _, rectangle = stored("1/forum", "location").document["geometry"]["geometries"]
    assert (len(rectangle["coordinates"]), shapely.geometry.shape(rectangle).area < 1) == (2, True)
