import pytest
from pyld import jsonld

from curation.records.documents.changes import Change
from curation.records.writing.apply import apply
from curation.services.demo import load_demo
from places.when import parse_timespans
from tests.places.helpers import (
    EDIT,
    applied,
    edit,
    exported,
    feature,
    fetch,
    new_location,
    new_name,
    new_place,
)

pytestmark = pytest.mark.django_db


def during(text):
    return {"timespans": parse_timespans(text)}


def test_bare_place_has_what_lpif_requires_and_no_empty_member(client):
    applied(new_place(title="Thule"))
    assert feature(client) == {
        "@context": "http://127.0.0.1:8000/api/contexts/lpif.jsonld",
        "@id": "http://127.0.0.1:8000/places/1",
        "type": "Feature",
        "properties": {"title": "Thule"},
        "namings": [{"toponym": "Thule"}],
        "placetypes": [
            {
                "@id": "http://127.0.0.1:8000/api/vocabularies/place-types/unknown/",
                "label": "unknown",
            }
        ],
        "geometry": {
            "type": "GeometryCollection",
            "geometries": [{"type": "MultiPoint", "coordinates": []}],
        },
        "record": {"identifier": "1", "version": 1},
    }


def test_unlocated_place_after_a_located_one_has_no_coordinates(client):
    applied(new_place("1"), new_location("1/forum"), new_place("2"), new_location("2/none", None))
    second = fetch(client, "/api/places/dump/")["features"][1]
    assert [member["coordinates"] for member in second["geometry"]["geometries"]] == [[]]


@pytest.mark.parametrize(
    ("language", "tags"),
    [
        ("grc", ["grc", "grc-Latn", "grc-Latn"]),
        ("la", ["la", "la", "la"]),
        ("baby", ["akk", "akk-Latn", "akk-Latn"]),
        ("None", [None, None, None]),
    ],
)
def test_attested_form_and_each_romanization_are_namings(client, language, tags):
    name = new_name(attested="Ἀθῆναι", romanized="Athenai, Athēnai", language=language)
    applied(new_place(), name)
    namings = feature(client)["namings"]
    assert [naming["toponym"] for naming in namings] == ["Ἀθῆναι", "Athenai", "Athēnai"]
    assert [naming.get("lang") for naming in namings] == tags


def test_periods_with_a_gap_stay_separate_spans(client):
    applied(new_place(), new_name(periods=["hellenistic-republican", "roman", "modern"]))
    when = feature(client)["namings"][0]["when"]
    assert when["timespans"] == [
        {"start": {"in": "-0330"}, "end": {"in": "0300"}},
        {"start": {"in": "1700"}, "end": {"in": "2100"}},
    ]
    assert len(when["periods"]) == 3


def test_place_is_not_given_periods_that_would_hide_an_older_dated_name(client):
    applied(new_place(), new_name(periods=["modern"]))
    assert feature(client)["when"]["timespans"][0]["start"] == {"in": "1700"}
    applied(new_name("1/older", when=during("-0660 to 0330")))
    assert "when" not in feature(client)


def test_type_has_its_aat_id_or_else_a_uri_that_answers(client):
    applied(new_place(types=["settlement", "unlocated"]))
    with_aat, without = feature(client)["placetypes"]
    assert with_aat == {"@id": "aat:300008347", "label": "settlement"}
    assert fetch(client, without["@id"])["key"] == "unlocated"


def test_collection_is_never_nested(client):
    point = {"type": "Point", "coordinates": [1, 2]}
    inner = {"type": "GeometryCollection", "geometries": [point]}
    outer = {"type": "GeometryCollection", "geometries": [point, inner]}
    applied(new_place(), new_location(geometry=outer))
    assert [g["type"] for g in feature(client)["geometry"]["geometries"]] == ["Point", "Point"]


def test_draft_location_leaves_no_trace(client):
    applied(new_place())
    before = client.get("/api/places/1/")
    secret = {"status": "draft", "creators": ["secret author"], "periods": ["roman"]}
    applied(new_location(types=["temple-2"], **secret), new_name(romanized="Secret", **secret))
    after = client.get("/api/places/1/")
    assert (after.content, after["ETag"]) == (before.content, before["ETag"])
    for query in ({"type": "temple-2"}, {"q": "secret"}, {"year": 1}, {"bbox": "0,0,50,50"}):
        assert fetch(client, "/api/places/", **query)["features"] == []
    assert len(fetch(client, "/api/places/1/versions/")["results"]) == 1
    assert b"secret" not in (exported("lpif") + exported("overlay-locations")).lower()


def test_parent_label_follows_the_parents_title_and_status(client):
    applied(new_place("2", title="Berkshire"), new_place(parents=[{"place": "2"}]))
    edit("2", title="Oxfordshire")
    assert feature(client)["parthood"] == [
        {"parent": "http://127.0.0.1:8000/places/2"}
        | {"parentLabel": "Oxfordshire", "label": "Oxfordshire"}
    ]
    edit("2", status="draft")
    assert "parthood" not in feature(client)


@pytest.mark.parametrize(
    ("dates", "refused"),
    [("1650 to 1750", True), ("from 1700", False), ("1699", True), ("until 1500", False)],
)
def test_two_places_cannot_be_parts_of_each_other_at_one_time(dates, refused):
    applied(new_place("2"), new_place(parents=[{"place": "2", "when": during("1600 to 1700")}]))
    change = Change("place", "2", {"parents": [{"place": "1", "when": during(dates)}]})
    assert apply([change], EDIT).refused == refused


def test_circle_through_several_new_places_is_refused():
    circle = [new_place(a, parents=[{"place": b}]) for a, b in ("12", "23", "31")]
    assert "1 in 2 in 3 in 1" in apply(circle, EDIT).errors[0].message


def test_uris_follow_the_base_url_without_rendering_again(client, settings):
    applied(new_place())
    settings.CURATION_BASE_URL = "https://places.example.org"
    assert feature(client)["@id"] == "https://places.example.org/places/1"


def keys_within(value):
    if isinstance(value, dict):
        return {*value, *keys_within(list(value.values()))}
    return (
        {key for item in value for key in keys_within(item)} if isinstance(value, list) else set()
    )


def test_pyld_expands_every_key_that_we_write(client):
    load_demo()
    when = during("1590/1600 to 1699") | {
        "label": "then",
        "duration": "10Y",
        "certainty": "certain",
    }
    when |= {
        "follows": "https://a.example/0",
        "periods": [{"name": "P", "uri": "https://a.example"}],
    }
    kinds = ("exact_match", "close_match", "primary_topic_of", "subject_of", "see_also")
    applied(
        new_place(
            when=when,
            tags=["tag"],
            authors="Author",
            links=[{"type": kind, "uri": "https://a.example/1"} for kind in kinds],
            depictions=[{"uri": "https://a.example/i", "title": "Image", "license": "cc:by/4.0/"}],
            descriptions=[{"value": "Text", "language": "en", "source": "https://a.example/s"}],
        ),
        new_name(publisher="https://a.example/", evidence="https://a.example/e"),
    )
    context = fetch(client, "/api/contexts/lpif.jsonld")
    page = fetch(client, "/api/places/", page_size=10)

    def load(url, options):
        return {"contextUrl": None, "documentUrl": url, "document": fetch(client, url)}

    dropped = []
    jsonld.expand(page, {"documentLoader": load}, on_property_dropped=dropped.append)
    assert dropped == []
    assert keys_within(page) - {"@id", "@context"} <= context["@context"].keys()
