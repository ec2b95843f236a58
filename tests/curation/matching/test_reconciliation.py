import json

import pytest
from jsonschema import Draft7Validator
from referencing import Registry
from referencing.jsonschema import DRAFT7

from curation.records.documents.changes import Change
from tests.curation.matching.records import found, location, name, place, reconcile, write

pytestmark = pytest.mark.usefixtures("towns")

SERVICE = "/api/reconcile/"
BATCH = {"a": {"query": "Abington"}, "b": {"query": "Untitled"}, "c": {"query": "x", "type": "?"}}


def extend(client, ids, *properties):
    request = {"ids": ids, "properties": [{"id": pid} for pid in properties]}
    return client.post(SERVICE, {"extend": json.dumps(request)})


def suggested(client, what, prefix):
    answer = client.get(f"{SERVICE}suggest/{what}/", {"prefix": prefix}).json()
    return [suggestion["id"] for suggestion in answer["result"]]


def matched(answer):
    return [candidate["id"] for candidate in answer["result"] if candidate["match"]]


def test_abington_finds_abingdon_but_cannot_say_which(client):
    answer = reconcile(client, "Abington")
    assert [candidate["name"] for candidate in answer["result"][:2]] == ["Abingdon", "Abingdon"]
    assert matched(answer) == []


def test_a_limit_of_one_does_not_hide_the_rival_from_the_safety_check(client):
    batch = json.dumps({"q": {"query": "Abingdon", "limit": 1}})
    [only] = client.get(SERVICE, {"queries": batch}).json()["q"]["result"]
    assert only["match"] is False


@pytest.mark.parametrize(
    "properties",
    [
        {"country": "US"},
        {"country": "united states"},
        {"country": {"id": "Q30", "name": "United States"}},
        {"coordinates": "36.7, -81.98"},
        {"coordinates": "36.7° N 81.98° W"},
        {"coordinates": "POINT(-81.98 36.7)"},
        {"latitude": "36,7", "longitude": -81.98},
    ],
)
def test_a_property_settles_which_namesake_is_meant(client, properties):
    assert matched(reconcile(client, "Abingdon", **properties)) == ["places/2"]


@pytest.mark.parametrize(("year", "first"), [(1900, "places/2"), ("20 BCE", "places/1")])
def test_a_year_ranks_namesakes(client, year, first):
    assert found(client, "Abingdon", year=year)[0] == first


def test_an_unreadable_value_is_reported_and_left_out_of_the_decision(client):
    assert matched(reconcile(client, "Damascus")) == ["places/5"]
    answer = reconcile(client, "Damascus", coordinates="north of here", contry="SY")
    assert (answer["result"][0]["id"], matched(answer)) == ("places/5", ["places/5"])
    assert "is not a position" in answer["warnings"][0]
    assert 'Did you mean "country"?' in answer["warnings"][1]


def test_a_link_finds_its_record_in_any_spelling(client, settings):
    assert matched(reconcile(client, "https://www.wikidata.org/wiki/Q321381")) == ["places/3"]
    assert matched(reconcile(client, f"{settings.CURATION_BASE_URL}/places/5")) == ["places/5"]


def test_untitled_matches_nothing_even_at_the_same_point(client):
    assert found(client, "Untitled", coordinates="51.67, -1.28") == []
    assert "places/4" not in found(client, "Abington", coordinates="51.67, -1.28")


def test_a_position_alone_lists_what_is_near(client):
    answer = reconcile(client, coordinates="51.67, -1.28")
    assert {c["id"] for c in answer["result"]} == {"places/1", "places/3", "places/4"}
    assert matched(answer) == []


def test_get_post_and_the_address_without_its_slash_agree(client):
    form = {"queries": json.dumps(BATCH)}
    answers = [
        client.get(SERVICE, form),
        client.post(SERVICE, form),
        client.post(SERVICE[:-1], form),
    ]
    assert answers[0].json() == answers[1].json() == answers[2].json()
    assert {answer["Access-Control-Allow-Origin"] for answer in answers} == {"*"}


def test_drafts_show_in_no_answer(client):
    write(
        place("6", "Hiddenham", status="draft"),
        name("5", "Secretopolis", status="draft"),
        location("5", 36.3, 33.5, status="draft"),
    )
    for text in ("Hiddenham", "Secretopolis"):
        assert found(client, text) == suggested(client, "entity", text) == []
    assert found(client, coordinates="33.5, 36.3") == []
    assert reconcile(client, "Damascus")["result"][0]["description"] == ""
    assert extend(client, ["places/5", "places/6"], "name", "coordinates").json()["rows"] == {
        "places/5": {"name": [{"str": "دمشق"}], "coordinates": []},
        "places/6": {"name": [], "coordinates": []},
    }
    assert client.get(f"{SERVICE}preview/", {"id": "places/6"}).status_code == 404
    assert "Secretopolis" not in client.get(f"{SERVICE}preview/", {"id": "places/5"}).text


def test_extension_gives_typed_values_and_follows_a_merge(client):
    write(Change("place", "3", {"status": "withdrawn", "merged_into": "1"}, literal=True))
    rows = extend(client, ["places/1", "places/3", "1"], "country", "latitude").json()["rows"]
    assert list(rows.values()) == [{"country": [{"str": "GB"}], "latitude": [{"float": 51.67}]}] * 3


def test_suggestions_complete_a_name_or_else_sound_it_out(client):
    assert suggested(client, "entity", "abin") == ["places/1", "places/2"]
    assert suggested(client, "entity", "Дамаск") == ["places/5"]
    assert suggested(client, "property", "coord") == ["coordinates"]
    assert suggested(client, "type", "pla") == ["place"]


def test_the_preview_may_be_framed_and_shows_markup_as_text(client):
    write(place("7", "<b>Bold</b>"))
    url = client.get(SERVICE).json()["preview"]["url"].replace("{{id}}", "places%2F7")
    response = client.get(url)
    assert "&lt;b&gt;Bold" in response.text
    assert "X-Frame-Options" not in response
    assert "frame-ancestors" not in response["Content-Security-Policy"]


@pytest.mark.parametrize(
    ("field", "text", "complaint"),
    [
        ("queries", "{", "is not JSON"),
        ("queries", "[]", "must be an object"),
        ("queries", '{"q": {}}', 'Query "q": it must be an object with'),
        ("queries", '{"q": {"query": 1}}', "must be text"),
        ("queries", '{"q": {"query": "a", "limit": "3"}}', "must be a number"),
        ("queries", '{"q": {"query": "a", "type": [{}]}}', "must be text"),
        ("queries", '{"q": {"properties": [{"v": 1}]}}', "must be a list"),
        (
            "queries",
            json.dumps({n: {"query": "a"} for n in range(501)}),
            "CURATION_MAX_QUERY_BATCH",
        ),
        ("extend", '{"ids": [1], "properties": []}', "must look like"),
        ("extend", '{"ids": [], "properties": [{"id": "latitud"}]}', 'Did you mean "latitude"'),
        ("other", "", "Send a form"),
    ],
    ids=lambda value: value[:20],
)
def test_a_malformed_request_is_refused_with_a_reason(client, field, text, complaint):
    response = client.post(SERVICE, {field: text})
    assert response.status_code == 400
    assert complaint in response.json()["detail"]


@pytest.mark.parametrize("text", ["\0", "a\0b", "%00", "a " * 5000, "nan", "1e999", "((("], ids=len)
def test_odd_text_finds_nothing_and_breaks_nothing(client, text):
    properties = dict.fromkeys(["name", "link", "coordinates", "latitude", "year", "country"], text)
    assert found(client, text, **properties) == []
    assert extend(client, [text], "title").json()["rows"] == {text: {"title": []}}
    suggestions = client.get(f"{SERVICE}suggest/entity/", {"prefix": text})
    preview = client.get(f"{SERVICE}preview/", {"id": text})
    # The site refuses a NUL in any address.
    expected = (400, 400) if "\0" in text else (200, 404)
    assert (suggestions.status_code, preview.status_code) == expected


def test_every_response_passes_the_w3c_schemas(client, real_data):
    paths = (real_data / "schemas/reconciliation").glob("*.json")
    schemas = {path.stem: json.loads(path.read_text()) for path in paths}
    registry = Registry().with_resources(
        (schema.get("$id") or schema["id"], DRAFT7.create_resource(schema))
        for schema in schemas.values()
    )
    manifest = client.get(SERVICE).json()

    def ask(service, **parameters):
        return client.get(service["service_url"] + service["service_path"], parameters).json()

    proposal = ask(manifest["extend"]["propose_properties"], type="place", limit=50)
    every_property = [known["id"] for known in proposal["properties"]]
    responses = {
        "manifest": manifest,
        "reconciliation-result-batch": client.get(SERVICE, {"queries": json.dumps(BATCH)}).json(),
        "suggest-entities-response": ask(manifest["suggest"]["entity"], prefix="ab"),
        "suggest-properties-response": ask(manifest["suggest"]["property"], prefix=""),
        "suggest-types-response": ask(manifest["suggest"]["type"], prefix=""),
        "data-extension-property-proposal": proposal,
        "data-extension-response": extend(client, ["places/1", "none"], *every_property).json(),
    }
    for schema, response in responses.items():
        Draft7Validator(schemas[schema], registry=registry).validate(response)


def test_the_service_is_in_the_openapi_schema(client):
    paths = client.get("/api/schema/", HTTP_ACCEPT="application/json").json()["paths"]
    assert set(paths[SERVICE]) == {"get", "post"}
    assert SERVICE[:-1] not in paths
