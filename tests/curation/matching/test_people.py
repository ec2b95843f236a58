import json

import pytest

from curation.services.exchange.formats import ReadOptions
from curation.services.exchange.importing import import_files
from curation.services.matching import duplicates
from people.models import Person
from tests.curation.matching.records import INTENT, found, new, place, reconcile, write

pytestmark = pytest.mark.django_db


def person(key, title, **values):
    return new("person", key, title=title, **values)


def queued():
    duplicates.scan()
    return {(p.first, p.second): p.likely_wrong_link for p in duplicates.open_pairs()}


def test_a_person_is_found_across_scripts_and_told_from_a_namesake_by_dates(client):
    write(
        person("elder", "אברהם אבן עזרא", birth="1089", death="1167"),
        person("later", "אברהם אבן עזרא", birth="1700"),
    )
    answer = reconcile(client, "Abraham ibn Ezra", type="person", birth="1089-03-01")
    assert [(c["id"], c["match"]) for c in answer["result"]] == [
        ("people/elder", True),
        ("people/later", False),
    ]


def test_a_query_without_a_type_searches_places_and_people(client):
    write(place("1", "Paris"), person("1", "Paris"))
    assert set(found(client, "Paris", type=[])) == {"places/1", "people/1"}
    assert found(client, "Paris", type="person") == ["people/1"]


def test_anonymous_people_are_not_duplicates_of_each_other(client):
    write(*(person(key, "Anonymous", birth="1200", death="1260") for key in "ab"))
    assert queued() == {}
    assert found(client, "Anonymous", type="person", birth="1200", death="1260") == []


def test_relatives_of_one_name_are_not_duplicates():
    write(person("a", "John Adams"), person("b", "John Adams"))
    assert queued() == {("a", "b"): False}
    write(
        person("c", "Cato", relationships=[{"role": "knows", "person": "d"}]), person("d", "Cato")
    )
    assert ("c", "d") not in queued()


def test_a_wrong_link_is_listed_apart_and_people_can_be_linked(admin_client, settings):
    write(
        person("a", "Arcadius", same_as=["wd:Q1"]),
        person("b", "Roger Bacon", same_as=["https://www.wikidata.org/wiki/Q1"]),
        person("c", "Rogerus Bacon"),
    )
    wrong = admin_client.get("/admin/matching/pair/", {"show": "wrong"}).text
    assert "Likely a wrong link" in wrong
    assert "Rogerus" not in wrong
    form = {"kind": "person", "first": "b", "second": "c", "decision": "link"}
    admin_client.post("/admin/matching/pair/decide/", form)
    assert Person.objects.get(pk="b").matches == [f"{settings.CURATION_BASE_URL}/people/c"]
    assert queued() == {("a", "b"): True}


def test_extension_leaves_out_a_birthplace_that_is_a_draft(client):
    write(
        place("1", "Hiddenham", status="draft"), person("a", "Ann", birth="1200", birth_place="1")
    )
    request = {"ids": ["people/a"], "properties": [{"id": "birth"}, {"id": "birth_place"}]}
    rows = client.get("/api/reconcile/", {"extend": json.dumps(request)}).json()["rows"]
    assert rows == {"people/a": {"birth": [{"str": "1200"}], "birth_place": []}}


def test_the_scta_duplicates_rank_above_its_wrong_links(real_data):
    import_files([real_data / "people/scta-graphs.zip"], ReadOptions(), INTENT)
    pairs = queued()
    oresme, wrong = ("NicholasOresme", "NicoleOresme"), ("Arcadius", "RogerBacon")
    andreas = ("AndreOfNeufchateau", "AndreasDeNovoCastro")
    assert [pair for pair in pairs if pair in (oresme, andreas, wrong)] == [oresme, andreas, wrong]
    assert (pairs[oresme], pairs[andreas], pairs[wrong]) == (False, False, True)
