"""The file that `curation.ground.country_outlines` reads: an outline for each ISO code."""

from collections import defaultdict
from pathlib import Path

import numpy as np
import pycountry
import shapely

from curation.ground.country_outlines import STEPS_A_DEGREE
from scripts.natural_earth.topojson import Topology, polygons_of

_TOLERANCE_DEGREES = 0.004
# Natural Earth gives these no code. A few reefs are left without one.
_CODES_BY_NAME = {
    "Akrotiri": "CY",
    "Baikonur": "KZ",
    "Clipperton I.": "FR",
    "Coral Sea Is.": "AU",
    "Cyprus U.N. Buffer Zone": "CY",
    "Dhekelia": "CY",
    "Indian Ocean Ter.": "AU",
    "Kosovo": "XK",
    "N. Cyprus": "CY",
    "Siachen Glacier": "IN PK",
    "Somaliland": "SO",
    "USNB Guantanamo Bay": "CU",
}
# Land that Natural Earth draws as part of the first, and ISO 3166 lists under the second.
# It is kept in both.
_PARTS = (
    ("AU", "CC", (96, -13, 98, -11)),
    ("AU", "CX", (105, -11, 106, -10)),
    ("FR", "GF", (-55, 2, -51, 6)),
    ("FR", "GP", (-62, 15.7, -60.8, 16.6)),
    ("FR", "MQ", (-61.4, 14.3, -60.7, 15)),
    ("FR", "RE", (55, -22, 56, -20)),
    ("FR", "YT", (44.9, -13.1, 45.4, -12.5)),
    ("IL", "SY", (35.64, 32.68, 36, 33.45)),
    ("MA", "EH", (-17.2, 20.7, -8.66, 27.66)),
    ("NL", "BQ", (-69, 11, -62, 18)),
    ("NO", "BV", (3, -55, 4, -54)),
    ("NO", "SJ", (-10, 70, -7, 72)),
    ("NO", "SJ", (9, 74, 35, 81)),
    ("NZ", "TK", (-173, -10, -171, -8)),
    ("RU", "UA", (32.3, 44.3, 36.66, 46.3)),
)


def write_outlines(atlas: Topology, target: Path) -> None:
    outlines = _outlines(atlas)
    codes = sorted(outlines)
    _, positions, (rings, polygons, countries) = shapely.to_ragged_array(
        [_simplified(outlines[code]) for code in codes]
    )
    # Differences between neighbours are small numbers, which compress well.
    steps = np.diff(np.rint(positions * STEPS_A_DEGREE).astype("<i4").T, prepend=0).astype("<i4")
    np.savez_compressed(
        target,
        codes=codes,
        steps=np.ascontiguousarray(steps),
        rings=rings,
        polygons=polygons,
        countries=countries,
    )


def _outlines(atlas: Topology) -> dict[str, shapely.Geometry]:
    areas = defaultdict(list)
    for feature in atlas.features("countries"):
        country = pycountry.countries.get(numeric=feature.get("id", ""))
        codes = country.alpha_2 if country else _CODES_BY_NAME.get(feature["properties"]["name"])
        for code in (codes or "").split():
            areas[code].append(atlas.area(feature) or _speck(atlas, feature))
    for holder, code, box in _PARTS:
        areas[code].append(shapely.union_all(areas[holder]) & shapely.box(*box))
    return {code: shapely.union_all(parts) for code, parts in areas.items()}


def _speck(atlas: Topology, feature: dict) -> shapely.Geometry:
    """The Vatican is smaller than the source's grid, and has no area there."""
    rings = feature["arcs"] if feature["type"] == "Polygon" else feature["arcs"][0]
    [line] = atlas.lines({"type": "LineString", "arcs": rings[0]})
    return shapely.Point(line.coords[0]).buffer(_TOLERANCE_DEGREES, cap_style="square")


def _simplified(outline: shapely.Geometry) -> shapely.MultiPolygon:
    simple = polygons_of(outline).simplify(_TOLERANCE_DEGREES)
    return polygons_of(shapely.set_precision(shapely.make_valid(simple), 1 / STEPS_A_DEGREE))
