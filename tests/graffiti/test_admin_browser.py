import re

import pytest
from playwright.sync_api import expect

from tests.browsing import follow
from tests.graffiti.samples import EVERY_FIELD

KEY = "PROVA_01-0001"
ROW = {
    "ID": KEY,
    "SESTIERE": "Castello",
    "FUNZIONE ATTUALE": "Religiosa",
    "TIPOLOGIA STRUTTURA": "Chiesa",
    "INTERNO/ESTERNO": "Esterno",
    "SUPPORTO": "Stipite",
    "MATERIALE": "Litico",
    "MISURE": "12X9",
    "EDIZIONE": "(1) ZUANE MARINER FECE (2)1683",
    "DATA PRIMO RILIEVO": "04\\03\\2021",
}


@pytest.fixture
def editor(page, log_in, admin_user):
    log_in(page, admin_user)
    return page


def open_tab(page, name):
    page.get_by_role("tab", name=name).click()


def drag_over(page, letters):
    """Selects letters of the shown text with the mouse."""
    page.locator(".annotated-text").scroll_into_view_if_needed()
    box = page.locator(".annotated-text").evaluate(
        """(view, letters) => {
          const walker = document.createTreeWalker(view, NodeFilter.SHOW_TEXT);
          while (!walker.nextNode().data.includes(letters));
          const [range, start] = [new Range(), walker.currentNode.data.indexOf(letters)];
          range.setStart(walker.currentNode, start);
          range.setEnd(walker.currentNode, start + letters.length);
          return range.getBoundingClientRect().toJSON();
        }""",
        letters,
    )
    middle = box["top"] + box["height"] / 2
    page.mouse.move(box["left"] + 1, middle)
    page.mouse.down()
    page.mouse.move(box["right"] - 1, middle, steps=3)
    page.mouse.up()


def choose(page, field, term):
    field.locator(".select2-selection").click()
    page.get_by_role("option", name=term).click()


def save(page):
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator(".messagelist")).to_be_visible()


def test_a_sheet_row_is_completed_annotated_published_and_read_from_the_api(site, editor):
    editor.goto("/admin/graffiti/graffito/")
    follow(editor, "Import", exact=True)
    editor.set_input_files("[name=file]", site.sheet(ROW))
    editor.get_by_role("button", name="Preview", exact=True).click()
    editor.get_by_role("button", name="Confirm").click()
    expect(editor.get_by_role("heading", name="Applied as changeset")).to_be_visible()

    editor.goto("/admin/graffiti/graffito/")
    follow(editor, KEY, "#result_list")
    expect(editor.locator(".gaps li")).to_have_text(["State 1 (type, reporter)"])
    choose(editor, editor.locator("#section-states .field-type"), "leggibile")
    editor.locator("#section-states").get_by_label("Reporter").fill("Surveyor 1")

    open_tab(editor, "Details")
    editor.locator("#section-historical_date").get_by_label("Date", exact=True).fill("c. xvii ?")
    expect(editor.locator("#section-historical_date output")).to_have_text(
        "perhaps about the 17th century"
    )

    open_tab(editor, "Text")
    drag_over(editor, "MARINER FECE")
    editor.get_by_role("button", name="Comment", exact=True).click()
    editor.keyboard.type("A sailor made it.")
    expect(editor.locator("mark.comment_fragments")).to_have_text("MARINER FECE")
    save(editor)

    editor.get_by_role("textbox", name="Lines").press("Control+Home")
    editor.keyboard.type("MI ")
    expect(editor.locator("[name=comment_fragments-0-location]")).to_have_value("1.3-1.4")
    expect(editor.locator("mark.comment_fragments")).to_have_text("MARINER FECE")
    open_tab(editor, "Summary")
    editor.get_by_label("Status").select_option("published")
    save(editor)
    expect(editor.locator(".about .badge").first).to_have_text("published")

    item = editor.request.get(f"/api/graffiti/{KEY}/").json()
    parts = {part["roleId"]: part for part in item["parts"]}
    assert parts["base-text"]["lines"][0]["text"] == "MI ZUANE MARINER FECE"
    [fragment] = parts["fr.it.vedph.comment"]["fragments"]
    assert (fragment["location"], fragment["text"]) == ("1.3-1.4", "A sailor made it.")


def test_a_full_item_saves_unchanged_and_its_nested_lists_and_letters_can_be_edited(site, editor):
    site.add(KEY, EVERY_FIELD)
    editor.goto(f"/admin/graffiti/graffito/{KEY}/change/")
    save(editor)
    assert site.stored(KEY).version == 1

    open_tab(editor, "Comment")
    ids = editor.locator("#section-comment .field-external_ids")
    ids.get_by_role("button", name="Remove this external id").click()
    ids.get_by_role("button", name="Add external id").click()
    editor.keyboard.type("46C21")
    ids.get_by_text("Assertion").click()
    ids.get_by_role("button", name="Add reference").click()
    editor.keyboard.type("Prova 1950")

    open_tab(editor, "Text")
    lines, ligature = (
        editor.get_by_role("textbox", name="Lines"),
        editor.locator("#section-ligature_fragments"),
    )
    lines.fill("AVE GRATIA PLENA\n1683")
    expect(ligature.locator(".item")).to_have_class(re.compile("lost"))
    # A Gothic letter takes two of JavaScript's units, and one of Cadmus'.
    lines.fill("AVE 𐌰NNA GRATIA PLENA\n1683")
    expect(editor.locator("[name=comment_fragments-0-location]")).to_have_value("1.3-1.4")
    drag_over(editor, "NN")
    ligature.get_by_role("button", name="Use the selection").click()
    expect(editor.locator("mark.ligature_fragments")).to_have_text("NN")
    # Saved at once, before the page has asked where the fragments went.
    lines.evaluate(
        """(textarea) => {
          textarea.value = `O ${textarea.value}`;
          textarea.dispatchEvent(new Event("input", { bubbles: true }));
          textarea.form.elements._continue.click();
        }"""
    )
    expect(editor.locator(".about")).to_contain_text("Version 2")

    stored = site.document(KEY)
    assert stored["comment"]["external_ids"] == [
        {"value": "46C21", "assertion": {"references": [{"citation": "Prova 1950"}]}}
    ]
    assert stored["ligature_fragments"][0]["location"] == "1.3@2x2"
    assert stored["comment_fragments"][0]["location"] == "1.4-1.5"
