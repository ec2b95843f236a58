"""`gpkg` and `geojson`: out to a GIS, and back."""

import io
import zipfile

import numpy
import orjson
import pyogrio
import pyproj
import pytest
import shapely

from curation.ground.geometry import parse_geometry
from curation.services.exchange.formats import ReadOptions
from places.models import Location, Name, Place
from tests.curation.mapping.files import layer
from tests.places.helpers import (
    applied,
    edit,
    exported,
    new_location,
    new_name,
    new_place,
    problems,
    run_import,
    stored,
)

CLOCKWISE = "POLYGON((10 44, 10 45, 11 45, 11 44, 10 44))"
REDRAWN = "POLYGON((10 44, 12 44, 11 45, 10 44))"


@pytest.fixture(autouse=True)
def places(db):
    applied(
        new_place("1", types=["settlement"]),
        new_name(attested="Roma; Urbs"),
        new_name("1/rome", title="Rome", romanized="Rome"),
        new_name("1/rome-fr", title="Rome", romanized="Rome", language="fr"),
        new_location(at=(12.5, 41.9, 21), types=["temple"]),
        new_location("1/walls", geometry=parse_geometry("LINESTRING(12 42, 13 42)")),
        new_place("2"),
        new_location("2/land", geometry=parse_geometry(CLOCKWISE)),
        new_place("3", rough_longitude=5, rough_latitude=45),
        new_place("4"),
        new_location("4/lost", at=None),
    )


@pytest.fixture
def package(tmp_path):
    (path := tmp_path / "places.gpkg").write_bytes(exported("gpkg"))
    return path


def read_by_gdal(path, name):
    about, _, shapes, columns = pyogrio.raw.read(path, layer=name)
    rows = zip(*(column.tolist() for column in columns), strict=True)
    return [
        {n: None if v != v else v for n, v in zip(about["fields"], row, strict=True)} | {"shape": s}
        for row, s in zip(rows, shapely.from_wkb(shapes), strict=True)
    ]


def save_by_gdal(path, name, rows, crs="EPSG:4326"):
    fields = [field for field in rows[0] if field != "shape"]
    pyogrio.raw.write(
        str(path),
        shapely.to_wkb([row["shape"] for row in rows]),
        [numpy.array([row.get(field) for row in rows], dtype=object) for field in fields],
        fields,
        layer=name,
        geometry_type="Unknown",
        crs=crs,
    )


def change(path, name, key, shape=None, **attributes):
    """Edits the feature with this id, or adds one."""
    rows = read_by_gdal(path, name)
    if key is None:
        rows.append({"id": None, "shape": None})
    row = next(row for row in rows if row["id"] == key)
    row |= attributes | ({"shape": shapely.from_wkt(shape)} if shape else {})
    save_by_gdal(path, name, rows)


def imported(path, **options):
    report = run_import(path, **options)
    assert (report.errors, report.conflicts) == ([], [])
    return report


def drawn(key):
    return shapely.geometry.shape(stored(key, "location").document["geometry"]).wkt


def test_gdal_finds_two_layers_with_typed_attributes(package):
    assert pyogrio.list_layers(package).tolist() == [["places", "Point"], ["locations", "Unknown"]]
    about = pyogrio.read_info(package, layer="places")
    assert about["crs"] == "EPSG:4326"
    assert dict(zip(about["fields"], about["dtypes"], strict=True))["first_year"] == "int32"
    points = [row["shape"] and row["shape"].wkt for row in read_by_gdal(package, "places")]
    assert points == ["POINT (12.5 41.9)", "POINT (10.5 44.5)", "POINT (5 45)", None]
    assert [row["place"] for row in read_by_gdal(package, "locations")] == ["1", "1", "2", "4"]


@pytest.mark.parametrize(
    ("name", "file_type"), [("gpkg", "gpkg"), ("geojson", "geojson"), ("geojson", "zip")]
)
def test_untouched_it_changes_nothing_whatever_was_edited_since(tmp_path, name, file_type):
    applied(new_name("1/draft", title="Urbs", romanized="Urbs", status="draft"))
    (path := tmp_path / f"x.{file_type}").write_bytes(exported(name, file_type=file_type))
    assert imported(path).changeset is None
    edit(title="Rome", types=["port"])
    edit("1/forum", "location", geometry=parse_geometry("POINT(23.7 38)"), types=[])
    edit("1/rome", "name", romanized="Rom")
    applied(new_location("3/found"), new_name("2/new"))
    report = imported(path)
    assert (report.changeset, report.warnings) == (None, [])


def test_saving_in_another_system_or_as_multiple_parts_is_no_edit(package):
    project = pyproj.Transformer.from_crs(4326, 3857, always_xy=True).transform
    for name in ("places", "locations"):
        rows = read_by_gdal(package, name)
        for row in (row for row in rows if row["shape"]):
            shape = shapely.transform(row["shape"], project, interleaved=False)
            row["shape"] = shapely.MultiPolygon([shape]) if shape.area else shape
        save_by_gdal(package, name, rows, "EPSG:3857")
    assert imported(package).changeset is None


def test_an_edit_through_gdal_and_another_to_the_same_place_are_both_kept(package):
    edit("2", title="Aemilia")
    edit("2/land", "location", description="Checked")
    change(package, "locations", "2/land", REDRAWN)
    change(package, "places", "2", types="region")
    preview = imported(package, dry_run=True)
    [entry] = [e for e in preview.records if e.key == "2/land"]
    assert [difference.path for difference in entry.differences] == [("geometry",)]
    assert imported(package).counts["merged"] == 2
    place, location = stored("2").document, stored("2/land", "location").document
    assert (place["title"], place["types"], location["description"]) == (
        "Aemilia",
        ["region"],
        "Checked",
    )
    assert drawn("2/land") == shapely.from_wkt(REDRAWN).wkt
    assert imported(package).changeset is None


@pytest.mark.parametrize(("name", "key"), [("places", "1"), ("locations", "1/forum")])
def test_a_point_moved_on_both_sides_is_a_conflict(package, name, key):
    edit("1/forum", "location", geometry=parse_geometry("POINT(12.1 41.1)"))
    change(package, name, key, "POINT(12.2 41.2)")
    assert len(run_import(package).conflicts) == 1 and drawn("1/forum") == "POINT (12.1 41.1)"


def test_moving_a_places_point_moves_its_location_and_spares_an_outline(package):
    for key in "1234":
        change(package, "places", key, f"POINT(1{key} 45)")
    imported(package)
    assert (
        drawn("1/forum") == "POINT (11 45)" and drawn("2/land") == shapely.from_wkt(CLOCKWISE).wkt
    )
    assert [drawn(f"{key}/location") for key in "234"] == [f"POINT (1{k} 45)" for k in "234"]
    assert imported(package).changeset is None


def test_titles_names_types_and_countries_come_back_and_years_are_explained(package):
    change(package, "places", "1", names="Roma; Urbs; Romma; Rome; Rzym", country="IT; VA")
    change(package, "places", "1", title="Urbs", types="temple; Port", first_year=-753)
    report = imported(package)
    assert [note.column for note in report.warnings] == ["first_year"]
    place = stored().document
    assert (place["title"], place["types"], place["countries"]) == ("Urbs", ["port"], ["IT", "VA"])
    names = Name.objects.filter(status="published").values_list("pk", "attested", "romanized")
    assert sorted(names) == [
        ("1/roma", "Roma; Urbs", "Romma"),
        ("1/rome", "", "Rome"),
        ("1/rome-fr", "", "Rome"),
        ("1/rzym", "Rzym", ""),
    ]


def test_new_features_are_added_once_and_deleted_ones_stay(package):
    save_by_gdal(package, "places", read_by_gdal(package, "places")[1:])
    change(package, "places", None, "POINT(9 45)", title="Nova")
    change(package, "locations", None, REDRAWN, place="3", title="Fields")
    change(package, "locations", "4/lost", "POINT(8 45)")
    assert imported(package).counts["created"] == 3
    assert drawn("4/lost") == "POINT (8 45)" and stored().document["status"] == "published"
    assert Location.objects.get(place="3").title == "Fields"
    change(package, "places", None, "POINT(9 46)", title="Altera")
    assert imported(package).counts["created"] == 2


def test_faults_name_their_row_and_column(package):
    change(package, "places", "1", types="setlement")
    change(package, "places", "2", version="two")
    change(package, "places", None, "POINT(9 45)")
    change(package, "locations", "1/forum", "POINT(12 95)")
    change(package, "locations", "2/land", version=7)
    change(package, "locations", None, "POINT(9 45)")
    assert problems(run_import(package)) == [
        *[(1, "types"), (2, "version"), (5, "title")],
        *[(1, "geometry"), (3, "id"), (5, "place")],
    ]


def test_one_geojson_file_has_the_outlines_and_a_zip_both_layers(tmp_path):
    collection = orjson.loads(exported("geojson", file_type="geojson"))
    collection["features"][1]["geometry"] = parse_geometry(REDRAWN)
    (path := tmp_path / "edited.geojson").write_bytes(orjson.dumps(collection))
    assert (
        imported(path).counts["updated"] == 1 and drawn("2/land") == shapely.from_wkt(REDRAWN).wkt
    )
    archive = zipfile.ZipFile(io.BytesIO(exported("geojson", file_type="zip")))
    assert archive.namelist() == ["places.geojson", "locations.geojson"]


def test_another_sites_export_makes_each_place_once_with_its_locations(tmp_path, settings):
    applied(new_place("5", status="draft"), new_location("2/new", status="draft"))
    (path := tmp_path / "theirs.gpkg").write_bytes(exported("gpkg", drafts=True))
    settings.CURATION_BASE_URL = "https://other.example"
    imported(path)
    assert imported(path).changeset is None
    assert Location.objects.filter(place__title="Place 1").count() == 4
    assert (Place.objects.count(), Place.objects.filter(status="draft").count()) == (10, 2)
    assert Location.objects.filter(status="draft").count() == 2


@pytest.mark.filterwarnings("ignore:Normalized")
def test_a_shapefile_of_it_is_refused_and_any_other_layer_is_ones_own(package, tmp_path):
    save_by_gdal(tmp_path / "cut.shp", "cut", read_by_gdal(package, "places"))
    assert "GeoPackage" in run_import(tmp_path / "cut.shp").errors[0].message
    for name, file in (("gpkg", "wells.gpkg"), ("geojson", "springs.geojson")):
        path = layer(tmp_path / file, ["POINT(1 51)"], columns={"name": [file]})
        assert imported(path, options=ReadOptions(format=name)).counts["created"] == 2


def test_the_preview_in_the_admin_draws_both_shapes_and_lists_faults(package, admin_client):
    change(package, "locations", "2/land", REDRAWN)
    change(package, "places", "1", types="setlement")
    with package.open("rb") as file:
        page = admin_client.post("/admin/jobs/job/upload/", {"file": file}, follow=True).text
    assert "data-shapes" in page and "Did you mean" in page
