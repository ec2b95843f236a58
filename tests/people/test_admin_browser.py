import orjson
from playwright.sync_api import expect

from tests.browsing import follow
from tests.people.aggregation.helpers import scta_feed
from tests.people.helpers import AQUINAS, graph, name, new_person, person, statements, text
from tests.places.helpers import applied


def aggregate(page, feed):
    page.goto("/admin/")
    follow(page, "Aggregate names")
    file = {"name": "feed.json", "mimeType": "application/json", "buffer": orjson.dumps(feed)}
    page.get_by_label("Files").set_input_files(file)
    page.get_by_role("button", name="Preview", exact=True).click()


def test_the_story_of_the_guidelines(page, log_in, admin_user, client, import_json):
    import_json(AQUINAS)
    feed = scta_feed(text("Saint Thomas Aquinas"), uri="sctar:Aquinas")
    log_in(page, admin_user)

    aggregate(page, feed)
    with page.expect_navigation():
        page.get_by_role("button", name="Confirm").click()
    assert graph(client)["schema:alternateName"] == [
        text("Saint Thomas Aquinas") | {"source": "feed.json"}
    ]

    page.goto("/admin/")
    follow(page, "New names")
    page.get_by_role("button", name="Make it a variation").click()
    expect(page.get_by_text("No new names are waiting")).to_be_visible()

    decided = person()
    aggregate(page, feed)
    expect(page.get_by_text("unchanged").first).to_be_visible()
    with page.expect_navigation():
        page.get_by_role("button", name="Confirm").click()
    assert person() == decided

    published = page.request.get("/api/people/Aquinas/").json()
    assert published["schema:name"] == [
        text("Thomas Aquinas") | {"sctap:nameVaration": "Saint Thomas Aquinas"}
    ]
    assert "schema:alternateName" not in published
    assert any('"Thomas Aquinas"@en' in line for line in statements(published))


def test_a_name_is_added_on_the_page_and_shown_in_its_own_direction(page, log_in, admin_user):
    applied(new_person("Maimonides", names=[name("Rambam", "en")]))
    log_in(page, admin_user)
    page.goto("/admin/people/person/Maimonides/change/")
    page.get_by_role("tab", name="Names").click()
    page.get_by_role("button", name="Add name").click()
    item = page.locator("#section-names .item").last
    item.get_by_label("Name", exact=True).fill("משה (רמב״ם)")
    item.get_by_label("Language", exact=True).fill("he")
    page.get_by_role("button", name="Save", exact=True).click()
    row = page.locator(".names-by-language tr", has_text="Hebrew (he)")
    expect(row.locator("[data-heading='Alternate names'] bdi")).to_have_css("direction", "rtl")
