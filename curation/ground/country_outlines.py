"""Which modern countries lie where, by outlines derived from Natural Earth.

Each function answers for many boxes at once, which is far quicker than one by one. A point is a box
of no size. numpy and shapely are slow to import, so they load with the outlines, on first use.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import islice
from pathlib import Path
from threading import Lock
from typing import Any, NamedTuple

import orjson

from curation.ground.distances import KM_A_DEGREE
from curation.ground.geometry import Box, Geometry, boxes, flat

OUTLINES_FILE = Path(__file__).with_suffix(".npz")
STEPS_A_DEGREE = 1000
OFFSHORE_KM = 25
"""Harbours, islets and silted bays lie up to this far off the simplified coast."""
BORDER_KM = 10
"""Borders are simplified too, and a town may straddle one."""
WATERS_KM = 100
"""A wreck or a reef is often given the country in whose waters it lies."""

_LEAST_SHARE = 0.1
"""Of a small line or area, for a country that it reaches less far into than BORDER_KM."""

# Territories with a code of their own, which a gazetteer may fairly give under another.
_ALSO_UNDER = {
    "AU": "HM NF",
    "CN": "HK MO TW",
    "DK": "FO GL",
    "FI": "AX",
    "FR": "BL MF NC PF PM TF WF",
    "GB": "AI BM FK GG GI GS IM IO JE KY MS PN SH TC VG",
    "NL": "AW CW SX",
    "NZ": "CK NU",
    "RS": "XK",
    "US": "AS GU MP PR UM VI",
}
# GEOS indexes a prepared shape when it is first asked, and two threads must not both do that.
_asking = Lock()


class _Outlines(NamedTuple):
    codes: list[str]
    """Smallest country first."""
    shapes: Any
    tree: Any


def countries_at(boxes: Sequence[Box], offshore_km: float = OFFSHORE_KM) -> list[list[str]]:
    """For each box, the countries that it touches, smallest first, or else the nearest."""
    found: list[list[str]] = [[] for _ in boxes]
    for reach in sorted({offshore_km * share for share in (0, 0.05, 0.15, 0.4, 1)}):
        at_sea = [index for index, codes in enumerate(found) if not codes]
        for index, codes in zip(at_sea, _touched([boxes[i] for i in at_sea], reach), strict=True):
            found[index] = codes
    return found


def countries_of(shapes: Sequence[Sequence[Geometry]]) -> list[list[str]]:
    """For each list of geometries, the countries in which it lies, the principal one first."""
    placed = [(at, one, list(boxes(one))) for at, some in enumerate(shapes) for one in some]
    touched = iter(countries_at([box for _, _, pieces in placed for box in pieces]))
    shares: list[Counter[str]] = [Counter() for _ in shapes]
    for at, geometry, pieces in placed:
        by_piece = list(islice(touched, len(pieces)))
        firsts = [codes[0] for codes in by_piece if codes]
        if geometry["type"].endswith("Point"):
            shares[at].update(firsts)
        elif len({code for codes in by_piece for code in codes}) < 2:
            shares[at].update(firsts[:1])
        else:
            shares[at].update(_shares(orjson.dumps(flat(geometry))) or firsts[:1])
    return [[code for code, _ in found.most_common()] for found in shares]


def lie_in(boxes: Sequence[Box], countries: Sequence[Sequence[str]]) -> list[bool]:
    """For each box, whether it touches one of its countries, as far as the outlines can tell."""
    inside = _hold_corner(boxes, countries)
    rest = [index for index, is_inside in enumerate(inside) if not is_inside]
    doubtful = [boxes[index] for index in rest]
    reached = (_touched(doubtful, reach) for reach in (0, BORDER_KM, WATERS_KM))
    for index, beneath, beside, offshore in zip(rest, *reached, strict=True):
        accepted = {
            c for code in countries[index] for c in (code, *_ALSO_UNDER.get(code, "").split())
        }
        inside[index] = not accepted.isdisjoint(beside if beneath else offshore)
    return inside


@lru_cache(maxsize=256)  # Many places are known only by the same square of a map.
def _shares(geometry: bytes) -> dict[str, float]:
    """How much of a line or an area each country has, less the slivers along a border."""
    import shapely

    shape = shapely.make_valid(shapely.from_geojson(geometry))
    around = shape.envelope.buffer(0.01).bounds
    with _asking:
        outlines = _outlines()
        near = sorted(outlines.tree.query(shape))
        lands = shapely.make_valid(shapely.clip_by_rect(outlines.shapes[near], *around))
    parts = shapely.intersection(lands, shape)
    sizes = shapely.area(parts) if shape.area else shapely.length(parts)
    return {
        outlines.codes[country]: size / sizes.sum()
        for country, part, size in zip(near, parts, sizes, strict=True)
        if size
        and (
            size >= sizes.sum() * _LEAST_SHARE
            # The length of a line, or about the width of an area.
            or (2 * size / part.length if shape.area else size) * KM_A_DEGREE >= BORDER_KM
        )
    }


def _hold_corner(boxes: Sequence[Box], countries: Sequence[Sequence[str]]) -> list[bool]:
    """Settles the usual case, a point well inside its first country, without making a shape."""
    if not boxes:
        return []
    import shapely

    with _asking:
        outlines = _outlines()
        by_code = dict(zip(outlines.codes, outlines.shapes, strict=True))
        shapes = [by_code.get(codes[0]) for codes in countries]
        west, south, _, _ = zip(*boxes, strict=True)
        return list(shapely.intersects_xy(shapes, west, south).tolist())


def _touched(boxes: Sequence[Box], reach_km: float) -> list[list[str]]:
    if not boxes:
        return []
    import numpy as np
    import shapely

    west, south, east, north = np.array(boxes, dtype=float).T
    upward = max(reach_km / KM_A_DEGREE, 1e-7)
    sideward = upward / np.maximum(np.cos(np.radians((south + north) / 2)), 0.01)
    areas = shapely.box(west - sideward, south - upward, east + sideward, north + upward)
    with _asking:
        outlines = _outlines()
        pairs = outlines.tree.query(areas)
        pairs = pairs[:, shapely.intersects(outlines.shapes[pairs[1]], areas[pairs[0]])]
    found: list[list[str]] = [[] for _ in boxes]
    for index, country in sorted(pairs.T.tolist()):
        found[index].append(outlines.codes[country])
    return found


@cache
def _outlines() -> _Outlines:
    import numpy as np
    import shapely

    with np.load(OUTLINES_FILE) as stored:
        positions = np.ascontiguousarray(stored["steps"].cumsum(axis=1).T) / STEPS_A_DEGREE
        offsets = tuple(stored[name] for name in ("rings", "polygons", "countries"))
        codes = stored["codes"]
    shapes = shapely.from_ragged_array(shapely.GeometryType.MULTIPOLYGON, positions, offsets)
    order = shapely.area(shapes).argsort()
    shapely.prepare(shapes)
    return _Outlines(codes[order].tolist(), shapes[order], shapely.STRtree(shapes[order]))
