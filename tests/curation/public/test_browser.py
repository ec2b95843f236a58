"""The public pages as a reader uses them. The `page` fixture fails a test on any console error."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browsing import follow
from tests.curation.public.reading import new_graffito, new_person
from tests.places.helpers import applied, new_location, new_name, new_place

PAGES = ("/", "/places/1000000004", "/people/maimonides", "/graffiti/DEMO_01-0001")


def wait_for_dots(page):
    expect(page.locator("#map")).to_have_attribute("data-drawn", re.compile(r"\d"))


def serious_findings(page):
    violations = Axe().run(page).response["violations"]
    return [
        (found["id"], found["nodes"][0]["html"])
        for found in violations
        if found["impact"] in ("serious", "critical")
    ]


@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", 360)])
def test_pages_pass_axe_fit_the_screen_and_ask_no_other_host(
    page, demo, live_server, scheme, width
):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.emulate_media(color_scheme=scheme)
    page.set_viewport_size({"width": width, "height": 800})
    for path in PAGES:
        page.goto(path)
        wait_for_dots(page)
        page.locator("details").evaluate_all("all => all.forEach(one => one.open = true)")
        assert serious_findings(page) == [], path
        assert page.evaluate("document.documentElement.scrollWidth") <= width, path
    assert [url for url in asked if not url.startswith((live_server.url, "data:"))] == []


def test_search_works_without_javascript(page, demo, browser, live_server):
    with browser.new_context(java_script_enabled=False) as context:
        plain = context.new_page()
        plain.goto(live_server.url)
        plain.get_by_label("From year").fill("400 BCE")
        plain.get_by_label("To year").fill("300 BCE")
        plain.get_by_role("button", name="Search", exact=True).click()
        follow(plain, re.compile("^settlement"))
        plain.get_by_label("Name, words or id").fill("αθηναι")
        plain.keyboard.press("Enter")
        expect(plain.locator(".results h3")).to_have_text(["Athens"])
        expect(plain.locator(".chosen li")).to_have_count(2)
        expect(plain.locator("#map")).to_be_hidden()


def test_keyboard_leads_from_the_search_to_a_copied_citation(page, demo):
    def tab_to(name):
        for _ in range(60):
            page.keyboard.press("Tab")
            if page.evaluate("document.activeElement.textContent") == name:
                return page.keyboard.press("Enter")
        return pytest.fail(f"The keyboard never reached {name}")

    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto("/")
    tab_to("Skip to the content")
    page.keyboard.press("Tab")
    page.keyboard.type("rambam\n")
    page.wait_for_url(re.compile("q=rambam"))
    tab_to("Maimonides")
    page.wait_for_url("/people/maimonides")
    assert page.locator(".other-names [lang=he]").evaluate("name => name.matches(':dir(rtl)')")
    tab_to("Copy the citation")
    expect(page.locator("#copied")).to_have_text("Copied.")
    assert page.evaluate("navigator.clipboard.readText()").startswith("“Maimonides”. Curation.")


def test_map_leads_to_a_record_and_narrows_the_search_to_its_view(page, demo):
    page.goto("/?q=1000000001&kind=place")
    wait_for_dots(page)
    page.locator("#map").click()
    expect(page.locator(".leaflet-popup-content a")).to_have_attribute("href", "/places/1000000001")
    page.goto("/places/1000000001")
    page.get_by_role("button", name="Search this area").click()
    expect(page.locator(".results h3")).to_have_text(["Athens", "Attica", "Piraeus"])


def test_markup_that_editors_type_stays_text_in_pages_and_popups(page):
    typed = "<u>Rome</u> </script>"
    applied(
        new_place(title=typed, description=typed),
        new_name(attested=typed),
        new_location(title=typed),
        new_person(title=typed, birth_place="1"),
        new_graffito(place="1", text={"lines": typed}),
    )
    for path in ("/?kind=place", "/places/1", "/people/anna", "/graffiti/G 1"):
        page.goto(path)
        wait_for_dots(page)
        page.locator("#map").click()
        expect(page.locator(".leaflet-popup-content")).to_contain_text(typed)
        expect(page.locator("u")).to_have_count(0)
