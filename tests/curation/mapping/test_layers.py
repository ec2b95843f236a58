"""Shapefiles, GeoPackages, KML, GPX, and GeoJSON's properties."""

import http.server
import random
import sqlite3
import threading
from contextlib import closing

import orjson
import pytest

from places.models import Place
from tests.curation.exchange.reading.samples import zipped
from tests.curation.mapping.files import features, layer, load, loaded, position, saved
from tests.guarantees.depth import THOROUGH

pytestmark = pytest.mark.django_db
WELLS = ["POINT(12.336 45.434)", "POINT(12.34 45.44)"]
NAMES = {"name": ["Pozzo Vano", "Pozzo di Città"]}
GRID = ["POINT(412200 142200)"]
BARROW = pytest.approx([-1.8268, 51.1789], abs=1e-4)
KML = '<?xml version="1.0"?>{}<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{}</Document></kml>'
MARK = "<Placemark><name>{}</name>{}<Point><coordinates>1,2,0</coordinates></Point></Placemark>"


def geojson(folder, *pairs, **head):
    items = [
        {"type": "Feature", "properties": given, "geometry": {"type": "Point", "coordinates": at}}
        for given, at in pairs
    ]
    collection = {"type": "FeatureCollection", **head, "features": items}
    return saved(folder, orjson.dumps(collection).decode(), "sites.geojson")


@pytest.mark.parametrize("suffix", ["shp", "gpkg", "kml", "gpx"])
def test_each_kind_of_layer(tmp_path, suffix):
    path = layer(tmp_path / f"wells.{suffix}", WELLS, columns=NAMES)
    assert loaded(path).warnings == []
    assert {t: position(f) for t, f in features().items()} == {
        "Pozzo Vano": [12.336, 45.434],
        "Pozzo di Città": [12.34, 45.44],
    }


def test_a_shapefile_loose_in_a_folder_or_zipped_is_the_same_source(tmp_path):
    (folder := tmp_path / "gis").mkdir()
    layer(folder / "barrows.shp", GRID, "EPSG:27700", {"SITE_NAME": ["Mock"]})
    parts = sorted(folder.iterdir())
    (archive := tmp_path / "b.zip").write_bytes(
        zipped({f"x/{p.name}": p.read_bytes() for p in parts})
    )
    assert loaded(archive).warnings == [] and position(features()["Mock"]) == BARROW
    assert loaded(folder).changeset is loaded(*parts).changeset is None
    assert "one part of a shapefile" in load(folder / "barrows.dbf").errors[0].message


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_a_shapefile_that_has_lost_its_lesser_files(tmp_path, encoding):
    path = layer(tmp_path / "a.shp", GRID, "EPSG:27700", {"name": ["Città"]}, encoding=encoding)
    for suffix in (".prj", ".cpg", ".shx"):
        path.with_suffix(suffix).unlink(missing_ok=True)
    assert "--crs" in load(path).errors[0].message
    loaded(path, crs="EPSG:27700")
    assert position(features()["Città"]) == BARROW


def test_untitled_lines_are_numbered_and_keep_their_records_when_one_is_put_first(tmp_path):
    lines = [f"LINESTRING(12.3 {y}, 12.4 {y})" for y in (45.1, 45.2)]
    [warning] = loaded(layer(tmp_path / "ditches.gpkg", lines)).warnings
    assert "no name" in warning.message and list(features()) == ["ditches 1", "ditches 2"]
    (tmp_path / "ditches.gpkg").unlink()
    loaded(layer(tmp_path / "ditches.gpkg", ["LINESTRING(7 8, 9 10)", *lines]))
    assert Place.objects.count() == 3
    assert position(next(iter(features().values())))[0] == [12.3, 45.1]


def test_a_kmz_with_folders_and_extended_data(tmp_path):
    data = '<ExtendedData><Data name="Founded"><value>c. 1200</value></Data></ExtendedData>'
    folders = [f"<Folder><name>F{n}</name>{MARK.format(n, data)}</Folder>" for n in "AB"]
    members = {
        "doc.kml": KML.format("", "".join(folders)),
        "files/icon.png": b"\x89PNG\r\n\x1a\n\0",
    }
    (path := tmp_path / "map.kmz").write_bytes(zipped(members))
    loaded(path)
    assert [(position(f), f["when"]["label"]) for f in features().values()] == [
        ([1, 2], "from c. 1200")
    ] * 2


def test_geojson_is_converted_and_mapped_and_keeps_its_properties_public(tmp_path):
    given = {"SITE_NAME": "Mock", "FROM_DATE": "c. 2500 BC", "soil": "chalk"}
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::27700"}}
    loaded(path := geojson(tmp_path, (given, [412200, 142200]), crs=crs))
    mock = features()["Mock"]
    assert position(mock) == BARROW and "2500 BC" in mock["when"]["label"]
    assert given.items() <= mock["properties"].items()
    loaded(path, mapping={"soil": "private"})
    assert Place.objects.count() == 1 and "soil" not in features()["Mock"]["properties"]


def test_features_that_differ_only_in_nested_properties_or_not_at_all_are_all_kept(tmp_path):
    finds = [
        ({"name": "Cist", "finds": {"pots": n}}, [-1.8, 51.2]) for n in (1, 2, 2, *range(3, 13))
    ]
    assert loaded(path := geojson(tmp_path, *finds)).counts["created"] == 2 * len(finds)
    assert loaded(path).counts["unchanged"] == 2 * len(finds)


@pytest.fixture
def listener():
    """A server of our own, and the requests that reached it."""
    asked = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def parse_request(self):
            asked.append(self.raw_requestline)
            return False

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}", asked
        server.shutdown()


def test_no_file_leads_to_another_file_or_an_address(tmp_path, listener):
    address, asked = listener
    other = layer(tmp_path / "other.gpkg", WELLS, columns=NAMES)
    link = f"<NetworkLink><Link><href>{address}/a.kml</href></Link></NetworkLink>"
    style = f"<styleUrl>{address}/s.kml#s</styleUrl>"
    source = f"<OGRVRTDataSource><OGRVRTLayer name='other'><SrcDataSource>{other}</SrcDataSource>"
    virtual = f"{source}</OGRVRTLayer></OGRVRTDataSource>"
    loaded(
        saved(tmp_path, KML.format(f"<!-- {virtual} -->", link + MARK.format("A", style)), "a.kml")
    )
    assert load(saved(tmp_path, virtual, "a.shp")).refused
    entity = f'<!DOCTYPE kml [<!ENTITY e SYSTEM "{address}/e">]>'
    assert load(saved(tmp_path, KML.format(entity, MARK.format("&e;", "")), "b.kml")).refused
    with closing(sqlite3.connect(other)) as database, database:
        database.execute("CREATE VIRTUAL TABLE more USING fts5(text)")
    assert "refers to other files" in load(other).errors[0].message
    assert (asked, list(features())) == ([], ["A"])


@pytest.mark.parametrize(
    ("limit", "value"), [("ROWS", 1), ("CELL_LENGTH", 5), ("WORKBOOK_MEMORY_BYTES", 2**24)]
)
def test_the_limits_hold_for_a_layer(tmp_path, settings, limit, value):
    path = layer(tmp_path / "wells.gpkg", WELLS, columns=NAMES)
    setattr(settings, f"CURATION_MAX_{limit}", value)
    assert f"CURATION_MAX_{limit}" in load(path).errors[0].message


@pytest.mark.parametrize("suffix", ["shp", "dbf", "prj", "gpkg", "kml", "gpx"])
def test_a_damaged_layer_gives_a_report(tmp_path, suffix):
    whole = tmp_path / f"wells.{'shp' if suffix in ('dbf', 'prj') else suffix}"
    part = layer(whole, WELLS, columns=NAMES).with_suffix(f".{suffix}")
    sound, chance = part.read_bytes(), random.Random(suffix)
    for _ in range(25 if THOROUGH else 1):
        damaged = bytearray(sound[: chance.choice([len(sound), chance.randrange(len(sound))]) or 1])
        for _ in range(len(damaged) // 200 + 1):
            damaged[chance.randrange(len(damaged))] = chance.randrange(256)
        part.write_bytes(damaged)
        report = load(whole, dry_run=True)
        assert report.errors or report.counts["created"]
        assert all(error.file and error.message for error in report.errors)
