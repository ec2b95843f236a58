import inspect
import re

import pytest
from lxml import html

from curation.services.publishing.uris import BASE
from people.linked import writing
from people.linked.context import CONTEXT
from tests.people.helpers import SCTA, edit, found, graph, name, new_person, statements
from tests.places.helpers import applied, fetch, new_place

pytestmark = pytest.mark.django_db


@pytest.fixture
def people():
    applied(
        new_place("1"),
        new_person("Greek", birth="-0299/-0200", type="individual", person_types=["classical"]),
        new_person(
            "Maimonides",
            birth="1138",
            death="1204-12",
            gender="male",
            birth_place="1",
            names=[name("מֹשֶׁה", "he"), name("مُوسَى", "ar"), name("Moïse", "fr", "variation")],
            same_as=["https://www.wikidata.org/wiki/Special:EntityData/Q127398.json"],
        ),
        new_person(
            "Friars",
            type="collective",
            clerical_statuses=["dominican"],
            active="1216/1300",
            events=[{"role": "visit", "place": "1", "place_uri": "http://example.org/paris"}],
        ),
        new_person("Draft", status="draft", gender="male", birth="1138"),
    )


@pytest.mark.parametrize(
    ("query", "keys"),
    [
        ({}, ["Friars", "Greek", "Maimonides"]),
        ({"q": "משה"}, ["Maimonides"]),
        ({"q": "موسى"}, ["Maimonides"]),
        ({"q": "MOISE"}, ["Maimonides"]),
        ({"type": "2"}, ["Friars"]),
        ({"type": "individual,collective"}, ["Friars", "Greek"]),
        ({"gender": "M"}, ["Maimonides"]),
        ({"person_type": "classical"}, ["Greek"]),
        ({"clerical_status": "dominican"}, ["Friars"]),
        ({"alive": -250}, ["Greek"]),
        ({"alive": 250}, []),
        ({"alive": 1204}, ["Maimonides"]),
        ({"year": 1250}, ["Friars"]),
        ({"place": "1"}, ["Friars", "Maimonides"]),
        ({"place": "https://example.org/paris"}, ["Friars"]),
        ({"match": "wd:Q127398"}, ["Maimonides"]),
    ],
)
def test_filters_find_published_people(client, people, query, keys):
    assert found(client, **query) == keys


def test_a_list_is_a_graph_that_pyld_reads(client, people):
    page = fetch(client, "/api/people/", page_size=2)
    assert page.keys() == {"@context", "@graph", "next", "previous"}
    assert any('"Greek"' in line for line in statements(page))


def test_a_match_is_not_published_as_the_same(client):
    applied(new_person(matches=["wd:Q9438"]))
    assert graph(client)["skos:closeMatch"] == ["http://www.wikidata.org/entity/Q9438"]
    assert "owl:sameAs" not in graph(client)


def test_a_relationship_is_published_from_both_sides_while_both_are_public(client):
    tie = {"role": "teacher", "person": "Albert", "source": "Tocco", "certainty": "certain"}
    applied(new_person("Albert"), new_person(uri=f"{SCTA}Aquinas", relationships=[tie]))
    assert graph(client, "Albert")["curation:relationship"] == [
        {
            "curation:role": "student",
            "curation:person": {"@id": f"{SCTA}Aquinas", "foaf:name": "Aquinas"},
            "dc:source": "Tocco",
            "curation:certainty": "certain",
            "curation:inverse": True,
        }
    ]
    edit("Albert", status="draft")
    assert "Albert" not in str(graph(client))


def test_a_new_outside_id_reaches_those_who_know_the_person(client):
    applied(new_person("Albert"), new_person(relationships=[{"role": "kin", "person": "Albert"}]))
    edit("Albert", uri=f"{SCTA}Albert")
    assert graph(client)["foaf:knows"][0]["@id"] == f"{SCTA}Albert"


def test_a_draft_place_is_neither_shown_nor_found(client):
    applied(new_place("1", title="Secret", status="draft"))
    applied(new_person(birth="1225", birth_place="1", events=[{"role": "visit", "place": "1"}]))
    assert "Secret" not in str(graph(client))
    assert "/places/" not in str(graph(client))
    assert found(client, place="1") == []


def test_each_property_of_our_own_has_an_address_that_explains_it(client, db):
    namespace = CONTEXT[1]["curation"].replace(BASE, "")
    page = client.get(namespace.removesuffix("#")).content.decode()
    written = set(re.findall(r'"curation:(\w+)"', inspect.getsource(writing)))
    assert written == set(re.findall(r'<div id="(\w+)"><dt>', page)) != set()


def test_the_page_draws_relationships_as_links_beside_their_list(client):
    ties = [{"role": "teacher", "person": "Albert", "certainty": "uncertain"}]
    ties += [{"role": "knows", "label": f"Friar {number}"} for number in range(13)]
    applied(new_person("Albert"), new_person("Thomas", relationships=ties))
    [diagram] = html.fromstring(client.get("/people/Thomas").text).xpath("//svg")
    assert (
        diagram.xpath(".//a/@href") == ["/people/Albert"] and "and 3 more" in diagram.text_content()
    )
    assert len(diagram.xpath("path")) == 12 and len(diagram.xpath("path[@class='doubtful']")) == 1
    assert "Friar 12" in diagram.getnext().text_content()
    assert ">student</text>" in client.get("/people/Albert").text
