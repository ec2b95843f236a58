import pytest
from django.urls import resolve
from django.utils import timezone

from curation.records.vocabularies.models import Term
from places.when import parse_timespans
from tests.places.helpers import (
    applied,
    edit,
    feature,
    fetch,
    found,
    new_location,
    new_name,
    new_place,
)

pytestmark = pytest.mark.django_db

ATHENS, TEHRAN, FIJI, SAMOA = "1234"


@pytest.fixture
def places():
    link = {"type": "close_match", "uri": "http://www.wikidata.org/entity/Q1524"}
    applied(
        new_place(ATHENS, types=["settlement"], countries=["GR"], tags=["Polis"], links=[link]),
        new_name("1/athenai", attested="Ἀθῆναι", periods=["archaic", "roman"]),
        new_location("1/acropolis", (23.7263, 37.9715)),
        new_place(TEHRAN, title="Tehrān", when={"timespans": parse_timespans("from 1500")}),
        new_place(FIJI, parents=[{"place": TEHRAN}]),
        new_location("3/suva", (179.9, -18.1)),
        new_place(SAMOA),
        new_location("4/apia", (-171.8, -13.8)),
    )


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ({"q": "Tehran"}, [TEHRAN]),
        ({"q": "αθηναι"}, [ATHENS]),
        ({"q": "%"}, []),
        ({"bbox": "20,30,30,40"}, [ATHENS]),
        ({"bbox": "170,-20,-170,20"}, [FIJI, SAMOA]),
        ({"near": "23.635,37.942"}, [ATHENS]),
        ({"near": "23.635,37.942", "radius": 8.5}, []),
        ({"near": "23.635,37.942", "radius": 8.8}, [ATHENS]),
        ({"near": "-179.9,-18.1", "radius": 30}, [FIJI]),
        ({"near": "0,90", "radius": 30000}, [ATHENS, FIJI, SAMOA]),
        ({"year": -600}, [ATHENS]),
        ({"year": -400}, []),
        ({"year": 2020}, [TEHRAN]),
        ({"period": "Roman"}, [ATHENS]),
        ({"type": "fort,settlement"}, [ATHENS]),
        ({"ccode": "gr"}, [ATHENS]),
        ({"tag": "polis"}, [ATHENS]),
        ({"parent": TEHRAN}, [FIJI]),
        ({"parent": "http://127.0.0.1:8000/places/2"}, [FIJI]),
        ({"match": "https://www.wikidata.org/wiki/Q1524"}, [ATHENS]),
        ({"match": "wd:Q1524", "q": "Tehran"}, []),
    ],
)
def test_filters(places, client, query, expected):
    assert found(client, **query) == expected
    assert len(fetch(client, "/api/places/dump/", **query)["features"]) == len(expected)


@pytest.mark.parametrize("crowd", [1, 2, 3])
def test_a_box_finds_the_same_however_crowded(places, client, monkeypatch, crowd):
    monkeypatch.setattr("curation.services.publishing.queries._CROWD", crowd)
    assert found(client, bbox="170,-20,-170,20") == [FIJI, SAMOA]
    assert found(client, bbox="-180,-90,180,90", q="αθηναι") == [ATHENS]


def test_cursor_walks_every_place_both_ways(places, client):
    first = fetch(client, "/api/places/", page_size=3)
    second = client.get(first["next"]).json()
    assert (first["previous"], second["next"], len(second["features"])) == (None, None, 1)
    assert client.get(second["previous"]).json()["features"] == first["features"]


def test_modified_since_sees_a_change_to_a_name(places, client):
    moment = timezone.now().isoformat()
    edit("1/athenai", "name", romanized="Athenai")
    assert found(client, modified_since=moment) == [ATHENS]


def test_etag_holds_until_a_name_changes(places, client):
    for path in ("/api/places/1/", "/api/places/", "/api/places/dump/"):
        tag = client.get(path)["ETag"]
        unchanged = client.get(path, headers={"If-None-Match": tag})
        assert (unchanged.status_code, unchanged["Access-Control-Allow-Origin"]) == (304, "*")
        edit("1/athenai", "name", romanized=path)
        assert client.get(path, headers={"If-None-Match": tag}).status_code == 200


def test_withdrawn_is_410_merged_is_301_and_never_public_is_404(places, client):
    edit(FIJI, status="withdrawn")
    edit(SAMOA, status="withdrawn", merged_into=ATHENS)
    applied(new_place("5", status="draft"), new_place("6", status="draft"))
    edit("6", status="withdrawn")
    assert [client.get(f"/api/places/{n}/").status_code for n in "34567"] == [
        410,
        301,
        404,
        404,
        404,
    ]
    assert client.get("/api/places/4/?format=lpif")["Location"] == "/api/places/1/?format=lpif"
    assert found(client) == [ATHENS, TEHRAN]


def test_at_gives_the_feature_as_it_stood(client):
    before = timezone.now().isoformat()
    applied(new_place("2", title="Old parent"), new_place(parents=[{"place": "2"}]), new_name())
    then, moment = feature(client), timezone.now().isoformat()
    edit("2", title="New parent")
    edit("1/roma", "name", romanized="Rome")
    applied(new_location())
    assert fetch(client, "/api/places/1/", at=moment) == then != feature(client)
    assert client.get("/api/places/1/", {"at": before}).status_code == 404
    assert list(client.get("/api/places/1/", {"at": "then"}).json()) == ["at"]


def test_versions_list_what_was_public_and_nothing_of_the_draft(client):
    applied(new_place(title="Secret", status="draft"), new_name())
    edit(title="Roma", status="published")
    edit("1/roma", "name", periods=["roman"])
    edit("1/roma", "name", status="withdrawn", title="Secret")
    results = fetch(client, "/api/places/1/versions/")["results"]
    assert [(r["type"], r["version"], r["action"], r["fields"]) for r in results] == [
        ("name", 3, "withdrawn", []),
        ("name", 2, "updated", ["periods"]),
        ("name", 1, "published", []),
        ("place", 2, "published", []),
    ]
    assert {result["title"] for result in results} == {"Roma"}


def test_term_that_only_a_draft_uses_is_not_listed(client):
    def listed():
        terms = fetch(client, "/api/vocabularies/place-types/")["terms"]
        return "secret" in [term["key"] for term in terms]

    Term.objects.create(vocabulary_id="place-types", key="secret", label="x", reviewed=False)
    applied(new_place(types=["secret"], status="draft"))
    assert not listed()
    edit(status="published")
    assert listed()


def test_openapi_describes_the_filters(client):
    schema = client.get("/api/schema/", headers={"Accept": "application/json"}).json()
    names = {
        parameter["name"] for parameter in schema["paths"]["/api/places/"]["get"]["parameters"]
    }
    assert names >= {"q", "bbox", "near", "radius", "year", "period", "type", "ccode", "tag"}


def test_a_dump_that_is_broken_off_leaves_the_connection_usable(places, rf, monkeypatch):
    monkeypatch.setattr("curation.services.publishing.collections._SENT_TOGETHER", 1)
    request = rf.get("/api/places/dump/")
    chunks = resolve(request.path).func(request)._iterator
    assert b'"@id"' in next(chunks) + next(chunks)
    chunks.close()
    assert Term.objects.exists()
