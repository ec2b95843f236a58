"""A contributor and an editor at work, each in a browser session of their own."""

import pytest
from playwright.sync_api import expect

from curation.records.models import Changeset
from places.models import Name, Place
from tests.browsing import follow, press
from tests.curation.desk.acting import documents
from tests.curation.jobs.helpers import creation, update
from tests.places.helpers import applied, feature, new_name, new_place, stored, write_csv

PLACE = "/admin/places/place/1/change/"


@pytest.fixture
def editing(page, log_in, editor):
    log_in(page, editor)
    return page


@pytest.fixture
def contributing(page, browser, live_server, log_in, contributor, browser_errors):
    context = browser.new_context(base_url=live_server.url)
    context.on("weberror", lambda failure: browser_errors.append(str(failure.error)))
    log_in(own := context.new_page(), contributor)
    yield own
    context.close()


def save(page, button="Save", **typed):
    page.goto(PLACE)
    for name, text in typed.items():
        page.fill(f"#id_{name}", text)
    press(page, button)


def upload(page, file):
    page.goto("/admin/places/place/import/")
    page.set_input_files("input[type=file]", file)
    press(page, "Preview")
    with page.expect_navigation():
        page.locator("button[value=confirm]").click()


def test_an_overlay_is_proposed_reviewed_and_partly_accepted(contributing, editing, tmp_path):
    applied(new_place("1"), new_place("2"))
    name = {"nameAttested": "Dubia", "nameLanguage": "la", "nameTransliterated": "Dubia"}
    rows = [
        update("1", title="Roma"),
        update("2", title="Wrong"),
        creation("Atlantis", id="_1"),
        creation("Dubia", pid="_1", timePeriodsKeys="roman", **name),
    ]
    before = documents()
    upload(contributing, write_csv(tmp_path / "survey.csv", rows))
    assert documents() == before

    editing.goto("/admin/")
    follow(editing, "Roma and 3 more", "#review-queue")
    expect(editing.locator(".entry ins").first).to_have_text("Roma")
    editing.get_by_label("Accept place Wrong").uncheck()
    editing.get_by_label("Accept place Atlantis").uncheck()
    editing.get_by_label("Comment for").fill("Only Roma is attested.")
    press(editing, "Accept the ticked")
    expect(editing.get_by_label("Accept name Dubia")).not_to_be_checked()
    press(editing, "Accept the ticked")

    assert sorted(Place.objects.values_list("title", flat=True)) == ["Place 2", "Roma"]
    assert not Name.objects.exists()
    assert Changeset.objects.first().author.username == "contributor"
    contributing.goto("/admin/")
    expect(contributing.locator("#my-proposals")).to_contain_text("Only Roma is attested.")
    follow(contributing, "Roma and 3 more", "#my-proposals")
    expect(contributing.locator(".entry .badge")).to_have_text(["accepted", *["declined"] * 3])


def test_conflicts_are_settled_singly_and_for_all(contributing, editing, client):
    applied(new_place(description="Old"))
    save(contributing, "Propose", title="Roma", description="Theirs", tags="proposed")
    assert feature(client)["properties"]["title"] == "Place 1"
    save(editing, title="Rome", description="Mine")

    editing.goto("/admin/desk/proposal/")
    follow(editing, "Proposal", "#result_list tbody")
    title = editing.get_by_role("group", name="Title")
    expect(title.locator(".value")).to_have_text(["Place 1", "Rome", "Roma"])
    title.get_by_role("textbox").fill("Roma (Rome)")
    editing.get_by_label("Keep all current values").check()
    press(editing, "Accept")

    place = stored().document
    assert (place["title"], place["description"]) == ("Roma (Rome)", "Mine")
    assert place["tags"] == ["proposed"]


def test_a_revert_by_a_contributor_is_proposed_and_by_an_editor_applied(contributing, editing):
    applied(new_place())
    save(editing, title="Mistake")
    applied(new_name())
    for page, title in [(contributing, "Mistake"), (editing, "Place 1")]:
        page.goto(PLACE)
        follow(page, "History", "#content")
        page.get_by_role("button", name="Revert to this").last.click()
        expect(page.locator("#report del").first).to_have_text("Mistake")
        with page.expect_navigation():
            page.locator("button[value=confirm]").click()
        assert stored().document["title"] == title
    assert Name.objects.get().status == "withdrawn"


def test_an_import_is_undone_around_another_users_edits(contributing, editing, tmp_path):
    applied(new_place("1"), new_place("2"))
    rows = [update("1", title="One"), update("2", title="Two"), creation("Three")]
    upload(editing, write_csv(tmp_path / "overlay.csv", rows))
    imported = Changeset.objects.first()
    save(contributing, "Propose", title="Uno", description="Kept")
    editing.goto("/admin/")
    follow(editing, "Uno", "#review-queue")
    press(editing, "Accept")

    editing.goto("/admin/")
    follow(editing, str(imported), "#recent-changes")
    press(editing, "Undo")
    editing.get_by_role("group", name="Title").get_by_role("radio", name="Current").check()
    press(editing, "Preview with these answers")
    press(editing, "Undo")

    assert list(Place.objects.order_by("title").values_list("title", "description", "status")) == [
        ("Place 2", "", "published"),
        ("Three", "Invented", "withdrawn"),
        ("Uno", "Kept", "published"),
    ]


def test_a_term_is_added_to_the_ticked_records(editing):
    applied(new_place("1"), new_place("2"))
    editing.goto("/admin/places/place/")
    editing.locator("#action-toggle").check()
    editing.select_option("[name=action]", "bulk_edit")
    press(editing, "Go")
    with editing.expect_navigation():
        editing.get_by_label("What to do").select_option(label="Add to feature types")
    editing.locator(".select2-selection").click()
    editing.keyboard.type("lighthouse")
    editing.locator(".select2-results__option--highlighted", has_text="lighthouse").click()
    press(editing, "Preview")
    press(editing, "Confirm")
    assert list(Place.objects.values_list("types", flat=True)) == [["lighthouse"]] * 2


def test_lists_fit_a_phone(editing):
    applied(new_place(title="Praedia/Zocliana " * 9, description="Long. " * 50))
    editing.set_viewport_size({"width": 390, "height": 800})
    for address in ("places/place", "history/changeset"):
        editing.goto(f"/admin/{address}/")
        assert editing.locator(".results").evaluate("list => list.scrollWidth <= list.clientWidth")
