import pytest
from playwright.sync_api import expect

from places.when import parse_timespans
from tests.browsing import press
from tests.curation.public.reading import titles
from tests.people.helpers import new_person
from tests.places.helpers import applied, fetch, found, new_name, new_place, stored

pytestmark = pytest.mark.django_db


def test_the_api_says_how_a_text_is_read(client):
    assert fetch(client, "/api/dates/", text="circa 330 BC") == {
        "text": "circa 330 BC",
        "earliest": "-0330",
        "latest": "-0330",
        "approximate": True,
        "uncertain": False,
        "edtf": "-0329~",
        "reading": "about 330 BCE",
    }


@pytest.mark.parametrize(
    ("text", "notation", "reading", "latest"),
    [
        ("n.d.", "date", "no date", None),
        ("1650/1651", "cadmus", "1650/1651", "1651"),
        (
            "c. 1200-13th c.; 1400-1450",
            "timespans",
            "about 1200 to between 1201 and 1300; 1400 to 1450",
            "1450",
        ),
        ("fl. 1787", "activity", "1787", "1787"),
        ("under Saladin", "activity", "kept as words, which no year finds", None),
    ],
)
def test_each_field_is_echoed_as_it_will_be_read(client, text, notation, reading, latest):
    answer = fetch(client, "/api/dates/", text=text, notation=notation)
    assert (answer["reading"], answer["latest"]) == (reading, latest)


@pytest.mark.parametrize(
    "query",
    [
        "text=1200s",
        "text=%00",
        f"text={'1' * 201}",
        "text=1&notation=other",
        "notation=date&text=x",
        "other=1",
    ],
)
def test_what_is_no_date_is_a_400_with_the_reason(client, query):
    response = client.get(f"/api/dates/?{query}")
    assert response.status_code == 400
    assert response.json().keys() <= {"text", "notation"}


def test_filters_and_year_boxes_take_any_date(client):
    applied(new_place(when={"timespans": parse_timespans("late 13th c.")}))
    assert [found(client, year=year) for year in ("s. xiii", "early 13th c.", "after 1290")] == [
        ["1"],
        [],
        ["1"],
    ]
    assert titles(client, **{"from": "XIII secolo", "to": "13. Jh."}) == ["Place 1"]
    assert titles(client, **{"from": "14th century"}) == []


def test_pages_show_the_words_and_draw_doubt(client):
    applied(new_person("a", birth="um 1215", death="after 1280"), new_place())
    applied(new_name(when={"timespans": parse_timespans("before 1300 to c. 1400")}))
    person, place = client.get("/people/a").text, client.get("/places/1").text
    assert "um 1215 – after 1280" in person
    assert 'class="bar open-end rough-start"' in person
    assert "1300</span>" not in person and "1280</span>" in person  # The axis does not run on.
    assert "before 1300 to c. 1400" in place
    assert 'class="bar open-start rough-end"' in place


def test_boxes_say_as_one_types_how_they_are_read(page, log_in, admin_user):
    applied(new_person("a"), new_place())
    log_in(page, admin_user)

    def typed(box, text):
        box.fill(text)
        return expect(page.locator(".historical-date:focus-within output"))

    page.goto("/")
    typed(page.get_by_label("From year"), "13th century").to_have_text("1201 to 1300")
    page.goto("/admin/places/place/1/change/")
    typed(page.locator("[name=when_timespans]"), "c. 1215-1300").to_have_text("about 1215 to 1300")
    press(page, "Save")
    assert stored().document["when"]["timespans"][0]["text"] == "c. 1215-1300"
    page.goto("/admin/people/person/a/change/")
    page.get_by_role("tab", name="Life").click()
    typed(page.get_by_label("Born"), "vers 1180").to_have_text("about 1180")
    press(page, "Save")
    assert stored("a", "person").document["birth"] == "vers 1180"
