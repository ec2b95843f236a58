"""The base map and its layers, in a real browser. No request leaves it: tiles are made up here."""

import json

import pytest
from django.core.exceptions import ImproperlyConfigured
from playwright.sync_api import expect

from curation.ground.country_outlines import OUTLINES_FILE
from curation.settings.tile_layers import tile_layers
from tests.conftest import ROOT
from tests.places.helpers import applied, new_location, new_place

TILE = '<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>'
OLD_MAP = {"name": "<u>Old</u> map", "url": "https://old.example/{z}/{x}/{y}.png", "max_zoom": 5}
EDITOR = "/admin/places/place/1/change/"
# Keeps each map, which no page makes public.
KEEP_MAPS = """
document.addEventListener("load", ({ target }) => {
  if (target.src?.endsWith("/leaflet.js")) L.Map.addInitHook(function () { window.atlas = this; });
}, true);
"""
# The pixel at the middle of the view. The sea is left clear.
SEEN = """() => {
  const canvas = document.querySelector(".leaflet-land-pane canvas");
  const [frame, view] = [canvas, atlas.getContainer()].map((e) => e.getBoundingClientRect());
  const x = (view.x + view.width / 2 - frame.x) * canvas.width / frame.width;
  const y = (view.y + view.height / 2 - frame.y) * canvas.height / frame.height;
  return [...canvas.getContext("2d").getImageData(x, y, 1, 1).data];
}"""


@pytest.fixture
def tiles(page, live_server):
    """The addresses asked of other hosts."""
    asked = []

    def answer(route):
        asked.append(route.request.url)
        route.fulfill(body=TILE, content_type="image/svg+xml")

    applied(new_place(), new_location())
    page.add_init_script(KEEP_MAPS)
    page.route(lambda url: not url.startswith(live_server.url), answer)
    return asked


def wait_for_land(page):
    expect(page.locator(".map:visible")).to_have_attribute("data-base-map", "drawn")


def visit(page, path="/"):
    page.goto(path)
    wait_for_land(page)


def go_to(page, longitude, latitude, zoom):
    move = "([at, zoom]) => void atlas.setView(at, zoom, { animate: false })"
    page.evaluate(move, [[latitude, longitude], zoom])
    wait_for_land(page)


def ground(page):
    red, _, blue, opacity = page.evaluate(SEEN)
    return "sea" if not opacity else "land" if red > blue else "lake"


def choose(page, name):
    page.locator(".leaflet-control-layers").hover()
    page.get_by_label(name).click()


def test_land_sea_and_lakes_lie_where_they_should_at_every_level(page, tiles):
    places = {"land": (10, 24), "sea": (-35, 30), "lake": (33, -1)}
    visit(page)
    for zoom in (2, 3.5, 6, 9, 19):
        for kind, (longitude, latitude) in places.items():
            go_to(page, longitude, latitude, zoom)
            assert ground(page) == kind, zoom
    # Aegina, the gulf beside it, and Chukotka in the next world to the east.
    for kind, at in [("land", (23.49, 37.73)), ("sea", (23.7, 37.7)), ("land", (183, 67))]:
        go_to(page, *at, 9)
        assert ground(page) == kind, at
    assert tiles == []


def test_it_keeps_to_its_budgets(page, tiles):
    loaded = []
    page.on("response", lambda response: "base-map" in response.url and loaded.append(response))
    applied(
        new_place("2"),
        new_location("2/far", (60, 55)),
        new_place("3"),
        new_location("3/far", (-9, 30)),
    )
    visit(page)
    assert 0 < sum(len(response.body()) for response in loaded) < 300_000
    files = [OUTLINES_FILE, *(ROOT / "static/curation/base-map").rglob("*.*")]
    assert sum(file.stat().st_size for file in files) < 6_000_000


def test_a_cell_that_failed_is_asked_for_again(page, tiles):
    visit(page)
    page.route("**/cells/*", lambda route: route.fulfill(body=b"\x80"))
    with page.expect_request_finished(lambda request: "/cells/" in request.url):
        page.evaluate("void atlas.setView([24, 100], 9, { animate: false })")
    expect(page.locator(".map")).to_have_attribute("data-base-map", "loading")
    page.unroute("**/cells/*")
    page.wait_for_function(
        "() => atlas.fire('moveend').getContainer().dataset.baseMap === 'drawn'", polling=100
    )
    assert ground(page) == "land"


def test_it_follows_the_colour_scheme_and_the_admins_switch(page, tiles, log_in, admin_user):
    def wait_until(comparison):
        page.wait_for_function(f"() => ({SEEN})()[0] {comparison}")

    visit(page)
    go_to(page, 10, 24, 5)
    wait_until("> 200")
    page.emulate_media(color_scheme="dark")
    wait_until("< 100")

    log_in(page, admin_user)
    open_editor(page)
    go_to(page, 10, 24, 5)
    wait_until("< 100")
    page.locator(".theme-toggle").click()
    wait_until("> 200")


def open_editor(page):
    page.goto(EDITOR)
    page.get_by_role("tab", name="Locations").click()
    page.locator("summary", has_text="Forum").click()
    wait_for_land(page)


def test_choosing_a_layer_in_the_editor_is_no_edit(page, tiles, log_in, admin_user):
    log_in(page, admin_user)
    open_editor(page)
    choose(page, "Modern borders")
    page.get_by_role("button", name="More detail").click()
    expect(page.locator(".leaflet-tile-loaded").first).to_be_attached()
    leave = "dispatchEvent(new Event('beforeunload', { cancelable: true }))"
    assert (page.url.split("#")[0].endswith(EDITOR), page.evaluate(leave)) == (True, True)


def test_borders_are_off_until_chosen_and_then_remembered(page, tiles):
    lines = page.locator(".leaflet-borders-pane canvas")
    has_ink = "c => c.getContext('2d').getImageData(0, 0, c.width, c.height).data.some(Boolean)"
    visit(page)
    expect(lines).to_have_count(0)
    choose(page, "Modern borders")
    visit(page, "/places/1")
    go_to(page, 7.7, 48.6, 9)
    assert lines.evaluate(has_ink)
    go_to(page, 2, 47, 9)
    assert not lines.evaluate(has_ink)
    choose(page, "Modern borders")
    visit(page)
    expect(lines).to_have_count(0)
    assert tiles == []


def test_streets_are_offered_past_the_detail_and_asked_for_only_when_taken(page, tiles):
    offer = page.get_by_role("button", name="More detail: show OpenStreetMap")
    visit(page)
    expect(offer).to_be_hidden()
    go_to(page, 12.5, 41.9, 12)
    expect(offer).to_be_visible()
    assert tiles == []
    with page.expect_request("https://tile.openstreetmap.org/12/**"):
        offer.click()
    expect(offer).to_be_hidden()
    with page.expect_request("https://tile.openstreetmap.org/8/**"):
        visit(page, "/places/1")
    choose(page, "Land and water")
    visit(page)
    expect(page.locator(".leaflet-tile")).to_have_count(0)


def test_a_sites_layer_waits_to_be_chosen_and_is_remembered_by_address(page, tiles, settings):
    settings.CURATION_TILE_LAYERS = [OLD_MAP]
    visit(page)
    assert tiles == []
    choose(page, OLD_MAP["name"])
    with page.expect_request("https://old.example/5/**"):
        visit(page, "/places/1")
    settings.CURATION_TILE_LAYERS = [OLD_MAP | {"url": "https://new.example/{z}/{x}/{y}.png"}]
    visit(page)
    expect(page.locator(".leaflet-tile")).to_have_count(0)


def test_the_sites_street_tiles_are_shown_until_a_reader_declines(page, tiles, settings):
    settings.CURATION_TILE_URL = "https://own.example/{z}/{x}/{y}.png"
    with page.expect_request("https://own.example/**"):
        visit(page)
    expect(page.get_by_label("OpenStreetMap")).to_have_count(0)
    choose(page, "Land and water")
    visit(page)
    expect(page.locator(".leaflet-tile")).to_have_count(0)


def test_it_works_where_storage_is_blocked(page, tiles):
    page.add_init_script("Object.defineProperty(window, 'localStorage', { get() { throw 1; } })")
    visit(page)
    choose(page, "Modern borders")
    expect(page.locator(".leaflet-borders-pane canvas")).to_have_count(1)


def test_layers_are_read_from_the_environment(monkeypatch):
    monkeypatch.setenv("LAYERS", json.dumps([{"name": "A", "url": "/t/{z}/{x}/{-y}.png"}]))
    assert tile_layers("LAYERS") == [
        {"name": "A", "url": "/t/{z}/{x}/{-y}.png", "attribution": "", "max_zoom": 19}
    ]


@pytest.mark.parametrize(
    ("given", "complaint"),
    [
        ("Old map", "must be a JSON list"),
        (json.dumps(OLD_MAP), "must be a JSON list"),
        (json.dumps([OLD_MAP, OLD_MAP | {"name": " "}]), "Layer 2 of LAYERS needs a name"),
        (json.dumps([OLD_MAP | {"maxZoom": 3}]), 'has "maxZoom"'),
        (json.dumps([OLD_MAP | {"max_zoom": "3"}]), "a whole number"),
        (json.dumps([OLD_MAP | {"max_zoom": 99}]), "from 0 to 24"),
        (json.dumps([OLD_MAP | {"url": "https://old.example/"}]), "needs a url"),
        (json.dumps([OLD_MAP | {"url": OLD_MAP["url"] + "?k={key}"}]), "needs a url"),
    ],
)
def test_a_mistaken_layer_is_explained(monkeypatch, given, complaint):
    monkeypatch.setenv("LAYERS", given)
    with pytest.raises(ImproperlyConfigured, match=complaint):
        tile_layers("LAYERS")
