"""A survey from its files to its public page, and a photograph dropped on a record."""

from playwright.sync_api import expect

from graffiti.models import Graffito
from tests.browsing import follow, press
from tests.curation.desk.staff import user_with
from tests.curation.photographs.images import invented
from tests.graffiti.samples import PUBLISHABLE, survey_row
from tests.places.helpers import applied, new_place, stored

DROP = """async ([name, bytes]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
}"""


def expect_loaded(images):
    images.first.scroll_into_view_if_needed()
    expect(images.first).not_to_have_js_property("naturalWidth", 0)


def test_a_sheet_and_a_folder_become_published_graffiti_with_no_record_opened(
    page, log_in, admin_user, site, folder
):
    rows = [survey_row(f"CASTELLO_01-000{n}", AUTORE="Survey" * (n == 1)) for n in (1, 2, 3)]
    for name in ("CASTELLO_01-0001_b.JPG", "castello_01-0002.png", "CASTELLO_01-0003.tif", "x.jpg"):
        invented(folder / name, 1300, 90)
    visited = []
    page.on("framenavigated", lambda frame: visited.append(frame.url))
    log_in(page, admin_user)
    page.goto("/admin/")
    page.get_by_label("Files to import").set_input_files([site.sheet(*rows), *folder.iterdir()])
    page.get_by_label("Publish the rows that are complete").check()
    press(page, "Preview")
    expect(page.locator(".outcome")).to_contain_text("x.jpg: Not added. It found no record")
    expect(page.locator(".report-entry img")).to_have_count(3)
    expect_loaded(page.locator(".report-entry img"))
    press(page, "Confirm")

    follow(page, "Draft graffiti")
    follow(page, "2 lack a reporter")
    page.get_by_label("Reporter").fill("Second survey")
    page.get_by_label("Publish those that this completes").check()
    press(page, "Fill in for all 2")
    press(page, "Confirm")

    follow(page, "Draft graffiti")
    follow(page, "Link them to their buildings")
    page.get_by_label("Position of Chiesa").fill("45.434 N, 12.339 E")
    press(page, "Preview")
    press(page, "Confirm")
    assert not [url for url in visited if url.endswith("/change/")]
    done = Graffito.objects.filter(status="published", photographs__position=0, place__isnull=False)
    assert done.count() == 3

    page.context.clear_cookies()
    page.goto("/?kind=graffito")
    expect(page.locator("#map-note")).to_contain_text("3 on the map")
    expect(page.locator(".results img")).to_have_count(3)
    expect_loaded(page.locator(".results img"))
    follow(page, "CASTELLO_01-0002")
    expect_loaded(page.locator(".viewer img"))
    viewer, text = (page.locator(name).bounding_box() for name in (".viewer", ".inscription"))
    assert (viewer["y"], viewer["x"] + viewer["width"] < text["x"]) == (text["y"], True)
    with page.expect_response("**/512,0,512,90/512,90/0/default.jpg"):
        for _ in range(2):
            page.locator(".viewer").press("+")
            page.wait_for_timeout(350)


def test_a_dropped_wall_serves_two_records_and_one_gets_a_region_and_signs(
    page, log_in, site, folder
):
    applied(new_place("1"))
    site.add("G-1", PUBLISHABLE, text={"lines": "FECIT"})
    digest = invented(folder / "wall.jpg", 800, 400)
    log_in(page, user_with("Editor"))
    page.goto("/admin/places/place/1/change/")
    page.evaluate(DROP, ["wall.jpg", list((folder / "wall.jpg").read_bytes())])
    page.get_by_label("Photographer").fill("Survey")
    press(page, "Save")
    assert [row["image"] for row in stored().document["photographs"]] == [digest]

    page.goto("/admin/graffiti/graffito/G-1/change/")
    page.get_by_role("tab", name="Photographs").click()
    page.get_by_text("Use a photograph that another record has").click()
    page.get_by_label("The other record’s id").fill("wall")
    page.get_by_role("button", name="wall.jpg (1)").click()
    page.get_by_role("button", name="Draw the region").click()
    expect_loaded(page.locator(".drawing img"))
    frame = page.locator(".drawing").bounding_box()
    page.mouse.move(frame["x"] + frame["width"] / 2, frame["y"] + frame["height"] / 2)
    page.mouse.down()
    page.mouse.move(frame["x"] + frame["width"] + 5, frame["y"] + frame["height"] + 5, steps=3)
    page.mouse.up()
    press(page, "Save")
    [row] = site.document("G-1")["photographs"]
    x, y, width, height = map(int, row["region"].split(","))
    assert (abs(x - 400) < 4, abs(y - 200) < 4, x + width, y + height) == (True, True, 800, 400)
    assert (row["image"], row["photographer"]) == (digest, "Survey")

    page.get_by_role("tab", name="Text").click()
    expect_loaded(page.locator("#section-text .viewer img"))
    text = page.locator("[name=text-lines]")
    text.evaluate("box => box.setSelectionRange(3, 5)")
    page.get_by_role("button", name="Lost, and restored").click()
    text.evaluate("box => box.setSelectionRange(2, 2)")
    page.get_by_role("button", name="Unclear").click()
    expect(text).to_have_value("FẸC[IT]")
    text.press("End")
    text.press("Backspace")
    expect(page.locator(".sign-problems")).to_contain_text('Line 1, character 4: "[" is not closed')
