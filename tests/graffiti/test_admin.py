import json
from html.parser import HTMLParser

import pytest
from django.contrib.admin.utils import quote
from django.urls import reverse

from tests.graffiti.samples import EVERY_FIELD, PUBLISHABLE, document

KEY = "PROVA_01-0003 BIS"
LIST = "/admin/graffiti/graffito/"


class FormValues(HTMLParser):
    """What a browser without scripts would send for the editor's form."""

    def __init__(self, html):
        super().__init__()
        self.values, self._open, self._templates = {}, None, 0
        self.feed(html.partition('id="record-form"')[2].partition("</form>")[0])

    def handle_starttag(self, tag, attributes):
        attrs = dict(attributes)
        self._templates += tag == "template"
        is_unnamed = tag != "option" and "name" not in attrs
        if self._templates or is_unnamed or attrs.get("type") == "submit":
            return
        if tag in ("select", "textarea"):
            self._open = (tag, attrs["name"])
        elif tag == "option" and "selected" in attrs:
            self._add(self._open[1], attrs["value"])
        elif tag == "input" and (attrs["type"] != "checkbox" or "checked" in attrs):
            self._add(attrs["name"], attrs.get("value", "on" * (attrs["type"] == "checkbox")))

    def handle_data(self, data):
        if self._open and self._open[0] == "textarea":
            self._add(self._open[1], data.removeprefix("\n").replace("\n", "\r\n"))

    def handle_endtag(self, tag):
        self._templates -= tag == "template"
        self._open = None if tag in ("select", "textarea") else self._open

    def _add(self, name, value):
        self.values.setdefault(name, []).append(value)


@pytest.fixture
def submit(admin_client):
    def submit(changes, key=KEY):
        url = reverse("admin:graffiti_graffito_change", args=[quote(key)]) if key else f"{LIST}add/"
        values = FormValues(admin_client.get(url).content.decode()).values
        return admin_client.post(url, values | changes)

    return submit


def test_every_field_goes_through_the_form_unchanged_and_makes_no_version(site, submit):
    site.add(KEY, EVERY_FIELD, flags=6 | 64)
    assert submit({}).status_code == 302
    assert site.stored(KEY).version == 1


def test_every_field_can_be_typed_into_the_add_page(site, admin_client):
    site.add("MODEL", EVERY_FIELD)
    page = admin_client.get(f"{LIST}MODEL/change/").content.decode()
    values = FormValues(page).values
    lists = [name.removesuffix("-items") for name in values if name.endswith("-items")]
    typed = {"id": KEY}
    for name, value in values.items():
        part, _, rest = name.partition("-")
        if part in lists and rest == "items":
            typed[name] = [f"new{token}" for token in value]
        else:
            typed[f"{part}-new{rest}" if part in lists else name] = value
    assert admin_client.post(f"{LIST}add/", typed).status_code == 302
    assert site.document(KEY) == document(EVERY_FIELD) | {"sheet_cells": {}}


def test_a_date_is_stored_in_its_standard_spelling(site, submit):
    submit({"id": KEY, "historical_date-date": "c.xvii?"}, key=None)
    assert site.document(KEY) == document(historical_date={"date": "c. XVII AD ?"})


@pytest.mark.parametrize(
    ("changes", "tab", "message"),
    [
        ({"historical_date-date": "175..."}, "details", "is not a date"),
        ({"writing-counts-0-value": "two"}, "details", "is not a whole number"),
        ({"comment_fragments-0-location": "9.9"}, "text", "no word 9 in line 9"),
        ({"comment-keywords-0-indexId": "a b"}, "comment", "Keyword 1, index"),
        ({"bibliography-0-edition": "101"}, "references", "100"),
        ({"frame-width": "-1"}, "summary", "from 0 to"),
        ({"support-material": ""}, "summary", "still needs: Support (material)"),
    ],
)
def test_an_error_marks_its_tab(site, submit, changes, tab, message):
    site.add(KEY, EVERY_FIELD)
    response = submit(changes)
    assert [found.slug for found in response.context["editor"].tabs if found.has_errors] == [tab]
    assert message in response.content.decode()


def test_without_scripts_fragments_still_follow_or_are_flagged(site, submit, admin_client):
    site.add(KEY, EVERY_FIELD)
    changes = {"text-lines": "O AVE ANNA GRATIA PLENA\r\n1683", "comment_fragments-0-tag": "new"}
    submit(changes)
    stored = site.document(KEY)
    assert [(f["location"], f["tag"]) for f in stored["comment_fragments"]] == [("1.4-1.5", "new")]
    assert [(f["location"], f["words"]) for f in stored["ligature_fragments"]] == [("", "MA")]
    assert admin_client.get(f"{LIST}?completeness=flagged").context["cl"].result_count == 1
    submit({"ligature_fragments-0-location": "1.3@2x2"})
    assert site.document(KEY)["ligature_fragments"][0]["words"] == "NN"


def test_the_list_filters_searches_and_sorts_by_date(site, admin_client):
    site.add("FULL", EVERY_FIELD)
    site.add("PLAIN", PUBLISHABLE, historical_date={"date": "-- 1450 AD"})
    site.add("SKETCH", support={"type": "wall", "material": "brick"})
    columns = admin_client.get(LIST).context["cl"].list_display
    expected = {
        ("FULL", "PLAIN"): "sestiere=s.cs completeness=complete q=gratia",
        ("FULL",): "technique=engraving language=lat century=17 category=votive category=prayer",
        ("SKETCH",): "support=wall material=brick completeness=incomplete",
        ("PLAIN", "FULL", "SKETCH"): f"o={columns.index('date')}",
    }
    for keys, queries in expected.items():
        for query in queries.split():
            listed = admin_client.get(f"{LIST}?{query}").context["cl"].result_list
            assert tuple(graffito.pk for graffito in listed) == keys, query
    assert admin_client.get(f"{LIST}?century=x").status_code == 302


@pytest.mark.parametrize("body", ["", "[]", '{"text": 1}', '{"text": "A", "groups": [1]}'])
def test_a_malformed_question_about_fragments_is_refused(admin_client, body):
    response = admin_client.post(f"{LIST}follow-fragments/", body, "application/json")
    assert response.status_code == 400


def test_only_staff_may_ask_about_fragments(db, client):
    question = json.dumps({"text": "A", "groups": []})
    assert client.post(f"{LIST}follow-fragments/", question, "application/json").status_code == 302
