"""Invented tables and layers, and what became of them."""

import numpy
import orjson
import shapely
from pyogrio import raw

from curation.services.exchange.formats import ReadOptions
from tests.places.helpers import exported, run_import

PLACES = """Toponimo;Altri nomi;Coordinate;Secolo;Appunti privati
Borgo Ignoto;Vicus Ignotus, Bourg-Inconnu;45° 26′ 15″ N, 12° 20′ 9″ E;XIII sec.;chiedere al parroco
Rocca Sognata;;44° 30′ N, 0° 45′ W;ca. 1350;
Pieve Vana;Plebs Vana;;;
"""


def saved(folder, text, name="sites.csv"):
    (path := folder / name).write_text(text, encoding="utf-8")
    return path


def load(*paths, dry_run=False, **options):
    return run_import(*paths, dry_run=dry_run, options=ReadOptions(**options))


def loaded(*paths, **options):
    report = load(*paths, **options)
    assert (report.errors, report.conflicts) == ([], [])
    return report


def fields(report):
    return [column.field for column in report.columns]


def features():
    """The published places, by title."""
    found = orjson.loads(exported("lpf"))["features"]
    return {feature["properties"]["title"]: feature for feature in found}


def position(feature):
    shape = feature["geometry"]
    return shape.get("geometries", [shape])[0]["coordinates"]


def layer(path, shapes, crs="EPSG:4326", columns=None, **options):
    columns = columns or {}
    if path.suffix == ".kml":
        options["driver"] = "LIBKML"
    raw.write(
        str(path),
        shapely.to_wkb(shapely.from_wkt(shapes)),
        [numpy.array(values, dtype=object) for values in columns.values()],
        list(columns),
        geometry_type=shapely.from_wkt(shapes[0]).geom_type,
        crs=crs,
        **options,
    )
    return path
