"""The page between an upload and its preview."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.core.files.uploadedfile import SimpleUploadedFile
from playwright.sync_api import expect

from curation.services.jobs.models import Job
from places.models import Place
from tests.curation.desk.staff import user_with
from tests.curation.exchange.reading.samples import zipped
from tests.curation.mapping.files import PLACES, features, layer, position, saved

UPLOAD = "/admin/jobs/job/upload/"


@pytest.fixture
def drop(page, log_in):
    log_in(page, user_with("Editor"))

    def drop(*paths):
        page.goto(UPLOAD)
        page.set_input_files("input[type=file]", paths)
        page.get_by_role("button", name="Preview").click()

    return drop


def settled(page):
    expect(page.locator("form[aria-busy]")).to_have_count(0, timeout=20_000)


def confirm(page):
    settled(page)
    page.get_by_role("button", name="Preview the import").click()
    page.get_by_role("button", name="Confirm").click()
    expect(page.locator(".outcome h2")).to_contain_text("Applied")


def test_a_table_is_dropped_glanced_at_and_confirmed_and_the_next_needs_no_look(
    page, drop, tmp_path
):
    drop(saved(tmp_path, PLACES))
    expect(page.get_by_label("Toponimo", exact=True)).to_have_value("title")
    expect(page.locator(".mapping")).to_contain_text("44.50000° N, 0.75000° W")
    expect(page.locator(".map path.leaflet-interactive")).to_have_count(2)
    assert [found["id"] for found in Axe().run(page, ".columns").response["violations"]] == []
    notes = page.get_by_label("Appunti privati", exact=True)
    notes.focus()
    page.keyboard.press("ArrowDown")
    settled(page)
    expect(notes).to_be_focused()
    expect(notes).to_have_value("public")
    expect(page.locator(".mapping tr").last).to_contain_text("You chose it.")
    confirm(page)
    assert features()["Borgo Ignoto"]["properties"]["Appunti privati"] == "chiedere al parroco"

    drop(saved(tmp_path, PLACES + "Colle Nuovo;;;;\n", "sites 2.csv"))
    expect(page.locator(".counts")).to_contain_text("1 to create")
    page.get_by_role("link", name="Change the columns").click()
    expect(page.get_by_label("Appunti privati", exact=True)).to_have_value("public")


def test_a_layer_in_metres_asks_for_its_system_and_a_word_is_matched_to_a_term(
    page, drop, tmp_path
):
    columns = {"name": ["Mock"], "type": ["hump"]}
    layer(tmp_path / "a.shp", ["POINT(412200 142200)"], "EPSG:27700", columns)
    drop(*(tmp_path / f"a.{suffix}" for suffix in ("shp", "shx", "dbf")))
    expect(page.get_by_role("alert")).to_contain_text("is not in degrees")
    page.get_by_label("Coordinate system").fill("EPSG:27700")
    page.keyboard.press("Tab")
    expect(page.locator(".map path.leaflet-interactive")).to_have_count(1, timeout=20_000)
    page.get_by_label("hump", exact=True).select_option("tumulus")
    confirm(page)
    assert position(features()["Mock"]) == pytest.approx([-1.8268, 51.1789], abs=1e-4)
    assert Place.objects.get().types == ["tumulus"]


def test_the_kind_and_the_title_are_chosen_and_markup_stays_text(page, drop, tmp_path):
    drop(saved(tmp_path, "Foo,<img src=x>\nAa,<img src=y>\n"))
    page.get_by_label("The rows are").select_option("place")
    expect(page.get_by_role("alert")).to_contain_text("holds the name")
    page.get_by_label("<img src=x>", exact=True).select_option("title")
    expect(page.get_by_role("alert")).to_have_text("")
    expect(page.locator(".columns img")).to_have_count(0)
    confirm(page)
    assert list(features()) == ["<img src=y>"]


@pytest.mark.parametrize(
    ("content", "options", "control"),
    [
        (b"id,title\n1,A\n", {"encoding": "klingon"}, "#id_encoding"),
        (b"id,title\n1,A\n", {"format": "lpf"}, "#id_format"),
        (b"id,title,ccodes,start\n1,A,IT,12/03/1850\n", {}, "#id_date_order"),
        (b"id,title,title_source,gender\n1,A,,F\n", {}, "#id_default"),
        (b"id,title,ccodes\n1,A,IT\n", {"map": "Nome=title"}, "/columns/"),
        (b"Name,Notes\nA,B\n", {}, 'name="t0-kind"'),
        (b"Aa,52.1,-1.9\nBb,52.3,-1.7\n", {}, "called A, B, C"),
    ],
)
def test_a_refusal_leads_to_its_control_and_names_no_flag(db, client, content, options, control):
    client.force_login(user_with("Editor"))
    data = {"file": SimpleUploadedFile("a.csv", content), **options}
    text = client.post(UPLOAD, data, follow=True).text
    assert control in text and not re.search(r"[ (]--[a-z]", text)


def test_whatever_is_posted_the_page_answers(db, client):
    client.force_login(user_with("Editor"))
    client.post(UPLOAD, {"file": SimpleUploadedFile("a.csv", PLACES.encode())})
    url = f"{Job.objects.get().get_absolute_url()}columns/"
    sound = {"action": "preview", "t0-kind": "place", "t0-header_row": 1, "t0-layout": "place 1"}
    for name in ("kind", "header_row", "crs", "c0", "c1-names-language", "date_order"):
        for value in ("\0x", "9" * 500, "nonsense here"):
            posted = sound | {"t0-c1": "names", f"t0-{name}": value}
            assert client.post(url, posted).status_code == 200, (name, value)
    assert client.post(url, sound).status_code == 302
    assert Job.objects.get().summary["created"] == 10


def test_a_cell_that_cannot_be_read_is_kept_at_one_click_and_the_map_is_next(page, drop, tmp_path):
    drop(saved(tmp_path, PLACES + "Colle Vago;;45.1, 12.1;boh;\n"))
    page.get_by_role("button", name="Preview the import").click()
    expect(page.locator(".notes.errors")).to_contain_text('"boh" is not a date')
    page.get_by_role("button", name="Keep unreadable cells as notes").click()
    page.get_by_role("button", name="Confirm").click()
    page.get_by_role("link", name="See the places on the map").click()
    expect(page.locator("#map-note")).to_contain_text("3 on the map")


def test_a_sheet_of_notes_beside_the_table_is_left_out_unless_it_is_chosen(page, drop, tmp_path):
    members = {"sites.csv": PLACES.encode(), "readme.txt": "About\nInvented sites\n"}
    (path := tmp_path / "all.zip").write_bytes(zipped(members))
    drop(path)
    expect(page.get_by_label("The rows are").first).to_have_value("none")
    confirm(page)
    assert Place.objects.count() == 3
