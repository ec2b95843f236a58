import re

import pytest
from playwright.sync_api import expect

from curation.records.models import Changeset
from tests.curation.desk.acting import documents
from tests.curation.merging.helpers import document, merged, new_person
from tests.places.helpers import applied, edit, new_name, new_place

pytestmark = pytest.mark.django_db

LIST, PAGE = "/admin/places/place/", "/admin/places/place/merge/"
BOTH = {"ids": ["1", "2"]}


@pytest.fixture
def two_places():
    applied(new_place("1", title="Roma"), new_name("1/roma"))
    applied(new_place("2", title="Rome"), new_name("2/roma", title="Rhome", romanized="Rhome"))


def confirmation(client):
    return BOTH | {"keep": "1", "state": client.get(PAGE, BOTH).context["pair"].state}


def test_two_places_are_merged_the_old_uri_follows_and_undo_parts_them(
    page, log_in, editor, two_places
):
    log_in(page, editor)
    page.goto(LIST)
    page.locator("#action-toggle").check()
    page.select_option("select[name=action]", "merge_selected")
    page.locator("button[name=index]").click()
    result = page.locator("#merge-result")
    expect(result).to_contain_text("becomes roma-1")
    page.get_by_role("radiogroup", name="Title").get_by_text("Rome").click()
    expect(result.locator("ins")).to_have_text("Rome")
    page.get_by_label("Why they are the same").fill("One city")
    page.get_by_role("button", name="Merge", exact=True).click()
    expect(page.locator(".messagelist")).to_contain_text("are merged")
    undo_page = page.locator(".messagelist a").get_attribute("href")

    arrival = page.goto("/places/2")
    assert arrival.request.redirected_from.response().status == 301
    assert page.url.endswith("/places/1")
    expect(page.locator("h1")).to_contain_text("Rome")
    expect(page.locator("main")).to_contain_text("Rhome")

    page.goto(undo_page)
    expect(page.locator("#content")).to_contain_text("Merged Rome (2) into Roma (1): One city")
    page.get_by_role("button", name="Undo…").click()
    page.get_by_role("button", name="Undo", exact=True).click()
    expect(page.locator("#content")).to_contain_text("Applied as")

    assert page.goto("/places/2").request.redirected_from is None
    expect(page.locator("main")).to_contain_text("Rhome")
    page.goto("/places/1")
    expect(page.locator("h1")).to_contain_text("Roma")
    expect(page.locator("main")).to_contain_text(re.compile("Rhome.* withdrawn"))
    assert "Rhome" not in page.request.get("/api/places/1/").text()


def test_a_preview_stores_nothing(client, editor, two_places):
    client.force_login(editor)
    before = documents()
    response = client.post(PAGE, confirmation(client) | {"take:title": "duplicate", "preview": ""})
    assert [found.after for found in response.context["differences"]] == ["Rome"]
    assert documents() == before


def test_a_stale_page_merges_nothing_and_shows_the_records_as_they_are(client, editor, two_places):
    client.force_login(editor)
    form = confirmation(client) | {"take:title": "duplicate"}
    edit(title="Urbs")
    response = client.post(PAGE, form)
    assert "someone changed" in response.text and "Urbs" in response.text
    assert document("2")["status"] == "published"
    client.post(PAGE, form | {"state": response.context["pair"].state})
    assert document()["title"] == "Rome"


def test_confirming_twice_merges_once(client, editor, two_places):
    client.force_login(editor)
    form = confirmation(client)
    client.post(PAGE, form)
    assert "already been merged" in client.post(PAGE, form, follow=True).text
    assert Changeset.objects.filter(channel="merge").count() == 1


@pytest.mark.parametrize(
    ("ids", "message"),
    [
        ([], "exactly two"),
        (["1", "1"], "exactly two"),
        (["1", "2", "3"], "exactly two"),
        (["1", "9"], "There is no place"),
        (["1", "3"], "is withdrawn"),
        (["1", "4"], "already been merged"),
    ],
)
def test_what_cannot_be_merged_is_explained(client, editor, two_places, ids, message):
    applied(new_place("3", status="withdrawn"), new_place("4"))
    merged("4", "2")
    client.force_login(editor)
    assert message in client.get(PAGE, {"ids": ids}, follow=True).text


def test_a_refusal_names_the_record_and_the_field(client, editor):
    applied(new_person("A", birth="1300"), new_person("B", death="1200"))
    client.force_login(editor)
    response = client.get("/admin/people/person/merge/", {"ids": ["A", "B"]})
    assert response.context["problems"][0].startswith("Person A, Died: The death")


def test_only_editors_are_offered_or_allowed_a_merge(client, contributor, importer, two_places):
    for user in (contributor, importer):
        client.force_login(user)
        assert "merge_selected" not in client.get(LIST).text
        assert client.get(PAGE, BOTH).status_code == client.post(PAGE, BOTH).status_code == 403
