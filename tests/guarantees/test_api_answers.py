"""Departures from the OpenAPI schema that schemathesis once found, for runs without it."""

import jsonschema
import pytest

from curation.services.demo import load_demo

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize("address", ["places/?type", "people/?gender", "graffiti/dump/?tool"])
def test_a_percent_sign_in_a_refused_filter_is_quoted_back(address, client):
    response = client.get(f"/api/{address}=100%25")
    assert response.status_code == 400
    assert "100%" in response.text


def test_an_unknown_address_in_the_api_is_json(client):
    response = client.get("/api/imports/none/")
    assert (response.status_code, list(response.json())) == (404, ["detail"])


def test_pages_and_terms_are_as_the_schema_describes_them(client):
    load_demo()
    schema = client.get("/api/schema/", headers={"Accept": "application/json"}).json()
    for route in ("places", "people", "graffiti"):
        answers = schema["paths"][f"/api/{route}/"]["get"]["responses"]
        assert answers["200"]["content"]["application/json"]["schema"]["type"] == "object"
    key = schema["components"]["schemas"]["Term"]["properties"]["key"]
    jsonschema.validate(client.get("/api/vocabularies/place-types/fort/").json()["key"], key)
