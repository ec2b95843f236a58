"""Connections of a kind: one list in the editor, and each from both sides on the pages."""

import orjson
import pytest
from lxml import html

from curation.records.vocabularies.thesaurus import Thesaurus
from places.models import KINDS
from places.when import parse_timespans
from tests.curation.editing.posting import form_data
from tests.places.helpers import (
    applied,
    edit,
    exported,
    fetch,
    new_location,
    new_place,
    run_import,
    stored,
)

URL = "/admin/places/place/1/change/"
PLEIADES = "https://pleiades.stoa.org/vocabularies/relationship-types/"
NEAR = "gvp:tgn3101_near-adjacent_to"


@pytest.fixture(autouse=True)
def places(db):
    port = {"kind": "port_of", "place": "2", "certainty": "less-certain"}
    port["when"] = {"timespans": parse_timespans("c. 300 BCE to 400")}
    applied(
        *(new_place(key) for key in "234"),
        new_place(
            "1",
            connections=[port, {"kind": "near", "place": "2"}, {"place": "3"}],
            relations=[{"type": NEAR, "place": "4", "label": "over the river"}],
        ),
        new_location(),
        new_location("2/a", at=(13, 42)),
    )


def ties(client, key):
    page = html.fromstring(client.get(f"/places/{key}").text)
    return {
        group.findtext("dt"): [dd.text_content() for dd in group.findall("dd")]
        for group in page.xpath("//dl[contains(@class, 'ties')]/div")
    }


def rows(name="connections"):
    return [(row.get("kind", row.get("type")), row["place"]) for row in stored().document[name]]


def test_every_kind_has_an_inverse_whose_inverse_it_is():
    terms = Thesaurus().terms(KINDS)
    assert all(terms[term.inverse].inverse == key for key, term in terms.items())
    assert sum(term.uri == PLEIADES + key for key, term in terms.items()) == 43


def test_each_page_shows_it_from_its_own_side_and_draws_it(client):
    details = "c. 300 BCE to 400 · less certain"
    assert ties(client, "1") == {
        "Port of": [f"Place 2 {details}"],
        "Located near": ["Place 2"],
        "Connected with": ["Place 3"],
        "Near-adjacent to": ["Place 4 over the river"],
    }
    assert ties(client, "2") == {
        "Has as its port": [f"Place 1 {details}"],
        "Located near": ["Place 1"],
    }
    shapes = orjson.loads(
        html.fromstring(client.get("/places/2").text).get_element_by_id("shapes").text
    )
    assert [s["geometry"]["coordinates"] for s in shapes if s["isConnection"]] == [
        [[13, 42], [12.5, 41.9]]
    ]
    edit(status="draft")
    assert ties(client, "2") == {} and "12.5" not in client.get("/places/2").text


def test_the_editor_has_one_list_and_a_term_makes_a_relation_a_connection(admin_client):
    page = admin_client.get(URL)
    data = form_data(page)
    assert (
        data["connections-items"] == ["0", "1", "2", "3"] and "section-relations" not in page.text
    )
    admin_client.post(URL, data | {"connections-3-certainty": "uncertain"})
    assert rows("relations") == [(NEAR, "4")] and len(rows()) == 3
    data = form_data(admin_client.get(URL))
    data["connections-items"].append("new1")
    refused = admin_client.post(URL, data | {"connections-new1-kind": "at"})
    [item] = html.fromstring(refused.text).xpath("//details[.//*[@class='errorlist']/li]")
    assert item.get("data-prefix") == "connections-new1"
    admin_client.post(URL, data | {"connections-3-kind": "near"})
    moved = stored().document["connections"][3]
    assert (rows("relations"), moved["label"], moved["certainty"]) == (
        [],
        "over the river",
        "uncertain",
    )


def test_an_overlay_keeps_the_kinds_of_the_ends_that_stay(import_rows):
    row = {"id": "1", "version": "1", "creators": "Ann"}
    assert b"2, 3" in exported("overlay-places")
    assert import_rows(row | {"connectsWith": "2, 3"}).changeset is None
    import_rows(row | {"connectsWith": "4, 2"})
    assert rows() == [("", "4"), ("port_of", "2"), ("near", "2")] and rows("relations") == [
        (NEAR, "4")
    ]


def test_lpf_has_the_kinds_and_an_edit_to_one_comes_back(client, tmp_path):
    collection = orjson.loads(exported("lpf"))
    relations = collection["features"][0]["relations"]
    kinds = [PLEIADES + "port_of", PLEIADES + "near", "gvp:tgn3000_related_to", NEAR]
    assert [relation["relationType"] for relation in relations] == kinds
    relations[2]["relationType"] = PLEIADES + "succeeds"
    del relations[1]
    (path := tmp_path / "edited.json").write_bytes(orjson.dumps(collection))
    assert run_import(path).errors == []
    assert (rows(), rows("relations")) == ([("port_of", "2"), ("succeeds", "3")], [(NEAR, "4")])
    assert fetch(client, "/api/places/1/", format="lpf")["relations"] == relations
