"""What OpenRefine sends, and what it does with our answers."""

from urllib.parse import quote

import pytest

from tests.curation.matching.records import found, location, new, place, reconcile, write

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def records():
    write(
        new("person", "Abélard", title="Peter Abelard", same_as=["wd:Q4295"]),
        place("1", "Hierapolis Bambyke", countries=["TR"]),
        location("1", 29.12, 37.92),
    )


@pytest.mark.parametrize(
    "country", ["Turkey", {"id": "Q43", "name": "Turkey"}, {"id": "TR", "name": "?"}]
)
def test_a_country_is_read_by_its_everyday_name(client, country):
    answer = reconcile(client, "Hierapolis Bambyke", country=country)
    assert "warnings" not in answer
    assert "country" in [feature["id"] for feature in answer["result"][0]["features"]]


def test_a_property_that_cannot_be_read_is_left_out_of_the_decision(client):
    answer = reconcile(client, "Hierapolis Bambyke", coordinates="37.92, 29.12", country="Phrygia")
    assert (answer["result"][0]["match"], len(answer["warnings"])) == (True, 1)


@pytest.mark.parametrize(
    "cell",
    ["Q4295", {"id": "Q4295", "name": "Someone"}, {"id": "people/Abélard", "name": "Someone"}],
)
def test_a_reconciled_cell_is_taken_by_its_id(client, cell):
    assert found(client, type="person", link=cell) == ["people/Abélard"]


def test_a_bare_wikidata_id_is_a_query(client):
    assert found(client, "Q4295", type="person") == ["people/Abélard"]


@pytest.mark.parametrize("given", ["people/Abélard", "people/Ab%C3%A9lard"])
def test_an_id_of_today_or_of_0_1_0_leads_to_its_record_when_a_client_encodes_it(client, given):
    manifest = client.get("/api/reconcile/").json()
    for template in (manifest["view"]["url"], manifest["preview"]["url"]):
        page = client.get(template.replace("{{id}}", quote(given, safe="")), follow=True)
        assert (page.status_code, "Peter Abelard" in page.text) == (200, True)
