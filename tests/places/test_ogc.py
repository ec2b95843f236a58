"""OGC API Features."""

import subprocess
import sys

import orjson
import pytest

from curation.ground.geometry import parse_geometry
from places.when import parse_timespans
from tests.places.helpers import applied, fetch, new_location, new_name, new_place

ITEMS = "/api/ogc/collections/{}/items"
READ_BY_GDAL = """
import json, sys, pyogrio
read = {}
for layer, _ in pyogrio.list_layers(sys.argv[1]):
    about, _, shapes, columns = pyogrio.raw.read(sys.argv[1], layer=layer)
    read[layer] = dict(zip(about["fields"], (column.tolist() for column in columns)))
    read[layer]["drawn"] = sum(shape is not None for shape in shapes)
json.dump(read, sys.stdout)
"""


def dated(text):
    return {"timespans": parse_timespans(text)}


@pytest.fixture(autouse=True)
def places(db):
    applied(
        new_place("1", types=["settlement", "port"], when=dated("753 BCE to 476")),
        new_name(attested="Ῥώμη"),
        new_location(),
        new_location(
            "1/via", geometry=parse_geometry("LINESTRING(12 42, 16 40)"), when=dated("100")
        ),
        new_location("1/secret", status="draft"),
        new_place("10", when=dated("1200 to 1300")),
        new_location("10/a", at=(179.5, -17)),
        new_place("2"),
        new_place("3", status="draft"),
        new_location("3/a"),
    )


def ids(client, layer="places", **query):
    return [found["id"] for found in fetch(client, ITEMS.format(layer), **query)["features"]]


def linked(document, rel):
    return next((link["href"] for link in document["links"] if link["rel"] == rel), None)


def test_links_lead_from_the_landing_page_to_every_feature(client):
    landing = fetch(client, "/api/ogc/")
    classes = fetch(client, linked(landing, "conformance"))["conformsTo"]
    assert [uri.rpartition("/")[2] for uri in classes] == ["core", "geojson", "oas30"]
    seen = {}
    for collection in fetch(client, linked(landing, "data"))["collections"]:
        assert fetch(client, linked(collection, "self")) == collection
        assert collection["extent"]["spatial"]["bbox"] == [[12, -17, 179.5, 42]]
        address = linked(collection, "items") + "?limit=1"
        while address:
            page = client.get(address).json()
            assert (page["numberMatched"], page["numberReturned"]) == (3, 1)
            seen.setdefault(collection["id"], []).append(page["features"][0]["id"])
            address = linked(page, "next")
    assert seen == {"places": ["1", "10", "2"], "locations": ["1/forum", "1/via", "10/a"]}


def test_the_definition_is_valid_openapi_and_names_each_route(client):
    from drf_spectacular.validation import validate_schema

    definition = fetch(client, "/api/ogc/api")
    validate_schema(definition)
    for path, item in definition["paths"].items():
        key = "1%2Fforum" if "locations" in path else "1"
        response = client.get("/api/ogc" + path.replace("{featureId}", key))
        assert list(item["get"]["responses"]["200"]["content"]) == [response["Content-Type"]]


def test_attributes_are_flat(client, settings):
    place = fetch(client, ITEMS.format("places") + "/1")
    assert place["geometry"] == {"type": "Point", "coordinates": [12.5, 41.9]}
    assert place["properties"] == {
        "id": "1",
        "uri": f"{settings.CURATION_BASE_URL}/places/1",
        "title": "Place 1",
        "names": "Ῥώμη; Roma",
        "types": "settlement; port",
        "first_year": -753,
        "last_year": 476,
        "country": "IT",
        "country_is_derived": True,
        "version": 1,
        "holds": "name/roma@1; location/forum@1; location/via@1",
    }


@pytest.mark.parametrize(
    ("layer", "query", "expected"),
    [
        ("places", {"bbox": "12,41,13,42"}, ["1", "2"]),
        ("places", {"bbox": "179,-20,0,-179,0,9"}, ["10", "2"]),
        ("places", {"bbox": "12.5,41.9,12.5,41.9"}, ["1", "2"]),
        ("locations", {"bbox": "13.9,40.9,14.1,41.1"}, ["1/via"]),
        ("locations", {"bbox": "12,40,12.5,40.5"}, []),
        ("places", {"datetime": "1250-06-01T00:00:00Z"}, ["10", "2"]),
        ("places", {"datetime": "../-0500-01-01T00:00:00Z"}, ["1", "2"]),
        ("places", {"datetime": "0476-01-01/"}, ["1", "10", "2"]),
        ("locations", {"datetime": "0200/0300"}, ["1/forum", "10/a"]),
        ("places", {"limit": "99999999", "f": "json"}, ["1", "10", "2"]),
    ],
)
def test_filters_also_pass_what_has_no_position_or_no_dates(client, layer, query, expected):
    assert ids(client, layer, **query) == expected


@pytest.mark.parametrize(
    "query",
    [
        "colour=red",
        "limit=0",
        "limit=x",
        "bbox=1,2,3",
        "datetime=soon",
        "datetime=../..",
    ],
)
def test_a_wrong_parameter_is_named(client, query):
    response = client.get(f"{ITEMS.format('places')}?{query}")
    assert response.status_code == 400 and query.partition("=")[0] in response.json()["description"]


@pytest.mark.parametrize(
    "path", ["places/items/3", "locations/items/1/secret", "locations/items/3/a", "x"]
)
def test_drafts_are_not_there(client, path):
    assert client.get(f"/api/ogc/collections/{path}").status_code == 404


def test_gdal_reads_every_feature(live_server, settings):
    settings.CURATION_MAX_PAGE_SIZE = 40
    keys = [str(key) for key in range(100, 230)]
    applied(*map(new_place, keys), *(new_location(f"{key}/a") for key in keys))
    command = [sys.executable, "-c", READ_BY_GDAL, f"OAPIF:{live_server.url}/api/ogc/"]
    answer = subprocess.run(command, capture_output=True, env={"NO_PROXY": "*"}, timeout=120)
    assert answer.stderr == b""
    read = orjson.loads(answer.stdout.replace(b"NaN", b"null"))
    assert sorted(read["places"]["id"]) == sorted(["1", "10", "2", *keys])
    assert (read["places"]["drawn"], read["locations"]["drawn"]) == (132, 133)
    assert read["places"]["first_year"][0] == -753
