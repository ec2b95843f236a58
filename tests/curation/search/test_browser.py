"""Suggestions, as a reader and an editor meet them."""

import re

import pytest
from playwright.sync_api import expect

from tests.curation.public.test_browser import serious_findings
from tests.places.helpers import applied, new_name, new_place

pytestmark = pytest.mark.usefixtures("transactional_db", "records")


def test_a_reader_chooses_a_suggestion_by_keyboard(page):
    page.goto("/")
    box, options = page.get_by_role("combobox"), page.get_by_role("option")
    box.press_sequentially("Fust")
    expect(options).to_have_text([re.compile("^Fustat"), re.compile("^Anna of Fustat")])
    expect(page.locator(".announcer")).to_have_text("2 suggestions")
    box.press("Escape")
    expect(box).to_have_attribute("aria-expanded", "false")
    expect(box).to_have_value("Fust")
    box.press("ArrowDown")
    expect(options).to_have_count(2)
    for key, position in (("ArrowUp", 1), ("ArrowUp", 0), ("ArrowDown", 1)):
        box.press(key)
        chosen = page.get_by_role("option", selected=True).get_attribute("id")
        assert chosen == options.nth(position).get_attribute("id")
        assert chosen == box.get_attribute("aria-activedescendant")
    assert serious_findings(page) == []
    box.press("Enter")
    page.wait_for_url("**/people/anna")

    # With none chosen, Enter searches.
    box.fill("Fostat")
    expect(options.first).to_contain_text("Fustat near spelling")
    box.press("Enter")
    page.wait_for_url("**/?q=Fostat")
    expect(page.locator("main .mark").first).to_have_text("near spelling")


def test_an_editor_clicks_a_draft_whose_markup_stays_text(page, log_in, admin_user):
    markup = "<img src=x onerror=alert(1)>"
    applied(
        new_place("9", title=markup, description=markup, status="draft"),
        new_name("9/a", romanized=f"Zela {markup}"),
    )
    log_in(page, admin_user)
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto("/admin/")
    page.get_by_role("combobox", name="Find any record").fill("zela")
    option = page.get_by_role("option")
    expect(option).to_have_text(f"{markup} Zela {markup} place Draft {markup}")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    option.click()
    page.wait_for_url("**/admin/places/place/9/change/")
