"""`within` and `intersects`, on true outlines."""

import pytest

from curation.ground.geometry import parse_geometry
from tests.places.helpers import applied, edit, found, new_location, new_place

# A triangle with a hole. Its box also holds the corner at 14 44.
REGION = "POLYGON((10 40, 14 40, 10 44, 10 40), (10.5 40.5, 10.5 41, 11 41, 11 40.5, 10.5 40.5))"
SHAPES = {
    "1": REGION,
    "2": "POINT(11.5 41.5)",
    "3": "POINT(13.5 43.5)",
    "4": "POINT(10.75 40.75)",
    "5": "LINESTRING(11 42, 15 42)",
    "6": "LINESTRING(12 40.5, 13 40.5)",
    "7": "POINT(10 42)",
    "8": "LINESTRING(9 45, 15 45, 15 39)",
}


@pytest.fixture(autouse=True)
def places(db):
    applied(
        *(new_place(key) for key in SHAPES),
        *(new_location(f"{key}/a", geometry=parse_geometry(wkt)) for key, wkt in SHAPES.items()),
    )


def test_the_outline_decides_and_not_its_box(client):
    assert found(client, bbox="10,40,14,44") == list(SHAPES)
    assert found(client, within="1") == ["2", "6", "7"]
    assert found(client, intersects="1") == ["2", "5", "6", "7"]
    assert found(client, within=REGION) == ["1", "2", "6", "7"]
    assert found(client, intersects="11.5,41.5") == ["1", "2"]
    assert found(client, intersects='{"type": "Point", "coordinates": [14, 42]}') == ["5"]


def test_a_place_may_be_given_by_its_uri_and_with_other_filters(client, settings):
    assert found(client, within=f"{settings.CURATION_BASE_URL}/places/1", q="6") == ["6"]


def test_all_of_a_place_must_be_inside_but_for_drafts_and_rough_locations(client):
    applied(new_location("2/b", at=(20, 20), status="draft"))
    applied(new_location("6/b", at=(20, 20), precision="rough"))
    applied(new_location("7/b", at=(20, 20)))
    assert found(client, within="1") == ["2", "6"]


@pytest.mark.parametrize(
    ("area", "advice"),
    [("2", "near"), ("99", "published"), ("POLYGON((", "WKT"), ("1" * 4001, "4000"), ("٣", "Give")],
)
def test_what_is_no_area_is_explained(client, area, advice):
    response = client.get("/api/places/", {"within": area})
    assert response.status_code == 400 and advice in response.json()["within"][0]


def test_a_regions_page_lists_them_and_leads_to_a_search(client):
    page = client.get("/places/1").text
    assert [key for key in SHAPES if f">Place {key}</bdi></a>" in page] == ["2", "6", "7"]
    assert "3 in all" in page and "/?kind=place&amp;within=1" in page
    search = client.get("/?kind=place&within=1").text
    assert "Inside: Place 1" in search and "Place 6" in search and "Place 3" not in search
    assert "Places within" not in client.get("/places/5").text
    edit(status="draft")
    assert "Place 6" not in client.get("/?kind=place&within=1").text
    assert client.get("/api/places/?within=1").status_code == 400
