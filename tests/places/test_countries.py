"""The country that follows from a position."""

import orjson
import pytest
from django.core.management import call_command
from django.db import connection

from curation.ground.country_outlines import countries_of
from curation.ground.geometry import parse_geometry
from curation.records.documents.record_types import record_type
from curation.services.exchange.formats import ReadOptions
from curation.services.matching.profiles import Profile
from curation.services.matching.scoring import _place_reasons
from curation.services.publishing.publishers import Viewpoint
from places.linked.visible import best_geometries
from places.models import Place
from tests.places.helpers import (
    applied,
    edit,
    exported,
    feature,
    found,
    new_location,
    new_place,
    run_import,
    stored,
)

ATHENS, SMYRNA = (23.72, 37.97), (27.14, 38.42)


@pytest.mark.parametrize(
    ("shapes", "codes"),
    [
        pytest.param(["POINT(34.85 32.5)"], ["IL"], id="a harbour off the coast"),
        pytest.param(["POINT(18 35)"], [], id="the open sea"),
        pytest.param(["LINESTRING(-8.6 41.1, -6.9 41, -2.5 41.6)"], ["ES", "PT"], id="a river"),
        pytest.param(
            ["LINESTRING(-8.6 41.1, -7.5 41, -6.3 41)"], ["PT", "ES"], id="its lower part"
        ),
        pytest.param(["LINESTRING(-8.8 41.2, -8.5 42, -7.9 42.3, -5 42.3, -5 40)"], ["ES", "PT"]),
        pytest.param(["LINESTRING(-8 42.4, -6 42.2, -6 41)"], ["ES"], id="round Portugal's corner"),
        pytest.param(["POLYGON((-8 38, -4 38, -4 40, -8 40, -8 38))"], ["ES", "PT"], id="a region"),
        pytest.param(
            ["POLYGON((-8 38, -4 40, -4 38, -8 40, -8 38))"], ["ES", "PT"], id="a bow tie"
        ),
        pytest.param(
            ["POINT(2 48)", "POINT(9 49)", "POINT(10 49)"], ["DE", "FR"], id="most points"
        ),
        pytest.param(["MULTIPOINT Z(12.5 41.9 20, 12.6 41.9 30)"], ["IT"], id="with heights"),
    ],
)
def test_the_principal_country_comes_first(shapes, codes):
    assert countries_of([list(map(parse_geometry, shapes)), []]) == [codes, []]


def test_it_is_published_and_found_but_yields_to_an_editor(client, db):
    applied(new_place(), new_location(at=ATHENS))
    assert feature(client)["properties"]["ccode"] == "GR" and found(client, ccode="GR") == ["1"]
    assert "from its position" in client.get("/places/1").text
    assert "Greece" in client.get("/?kind=place").text
    edit("1/forum", "location", geometry={"type": "Point", "coordinates": list(SMYRNA)})
    assert found(client, ccode="TR") == ["1"]
    edit(countries=["CY"])
    assert feature(client)["properties"]["ccode"] == "CY" and found(client, ccode="TR") == []
    assert "derivedCcodes" not in feature(client)["record"]
    assert "from its position" not in client.get("/places/1").text


def test_neither_a_draft_nor_a_square_of_the_map_beside_a_point_gives_one(client, db):
    square = parse_geometry("POLYGON((23 37, 28 37, 28 39, 23 39, 23 37))")
    applied(new_place(), new_location(at=SMYRNA, status="draft"))
    assert "ccode" not in feature(client)["properties"]
    applied(new_location("1/square", geometry=square, precision="rough"))
    assert sorted(feature(client)["properties"]["ccodes"]) == ["GR", "TR"]
    applied(new_location("1/agora", at=ATHENS))
    assert feature(client)["properties"] == {"title": "Place 1", "ccode": "GR"}


@pytest.mark.parametrize("name", ["lpif", "lpf", "lp-tsv", "geojson", "gpkg"])
def test_no_export_stores_it_here_or_on_another_site(db, tmp_path, settings, name):
    applied(new_place(), new_location(at=ATHENS))
    (path := tmp_path / "export").write_bytes(exported(name))
    edit("1/forum", "location", geometry={"type": "Point", "coordinates": list(SMYRNA)})
    assert run_import(path).changeset is None
    settings.CURATION_BASE_URL = "https://other.example"
    assert run_import(path).errors == []
    assert list(Place.objects.values_list("countries", flat=True)) == [[], []]


def test_one_that_was_edited_in_an_export_is_stored(db, tmp_path):
    applied(new_place(), new_location(at=ATHENS))
    collection = orjson.loads(exported("lpf"))
    collection["features"][0]["properties"]["ccodes"].append("TR")
    (path := tmp_path / "edited.json").write_bytes(orjson.dumps(collection))
    assert run_import(path).errors == [] and stored().document["countries"] == ["GR", "TR"]


def test_matching_uses_it_where_the_other_has_no_position():
    ours = Profile(point=ATHENS, countries=("GR",), are_countries_derived=True)
    kinds = [
        [reason.feature for reason in _place_reasons(ours, Profile(point=point, countries=("TR",)))]
        for point in (None, SMYRNA)
    ]
    assert kinds == [["country"], ["distance"]]


def test_an_older_site_gets_it_on_upgrade(client, transactional_db):
    applied(new_place(), new_location(at=ATHENS))
    with connection.cursor() as cursor:
        cursor.execute("UPDATE publishing_listing SET facets = '{}'")
    call_command("migrate", "places", "0003", verbosity=0)
    assert found(client, ccode="GR") == []
    call_command("migrate", verbosity=0)
    assert found(client, ccode="GR") == ["1"]


def test_it_agrees_with_the_countries_that_real_gazetteers_state(db, real_data):
    for path in sorted((real_data / "linked-places").iterdir()):
        run_import(path, options=ReadOptions(source=path.name), skip_invalid=True)
    viewpoint = Viewpoint()
    keys = list(Place.objects.exclude(countries=[]).values_list("pk", flat=True))
    bundles = viewpoint.bundles(record_type("place"), keys)
    shapes = [best_geometries(bundle, viewpoint) for bundle in bundles]
    agree = [
        bool(derived) and derived[0] in bundle.root.document["countries"]
        for bundle, drawn, derived in zip(bundles, shapes, countries_of(shapes), strict=True)
        if drawn
    ]
    assert len(agree) > 500 and sum(agree) >= 0.98 * len(agree), (sum(agree), len(agree))
