"""Geometries as files spell them."""

import math
from collections.abc import Iterator
from typing import Any

from curation.ground.geometry import Geometry, check_geometry, members, parse_geometry
from curation.ground.wording import say
from places.linked.members import Json
from places.linked.parsing import lenient
from places.linked.reading.entries import Remarks

COLUMN = "geometry"
SHAPE_KEYS = ("type", "coordinates", "geometries", "geo_wkt", "geowkt", "bbox")

# How many lists enclose one number.
_DEPTHS = {
    "Point": 1,
    "MultiPoint": 2,
    "LineString": 2,
    "MultiLineString": 3,
    "Polygon": 3,
    "MultiPolygon": 4,
}
_TYPES = {name.lower(): name for name in _DEPTHS}
_SAME_DEGREES = 1e-4  # About ten metres.
_ROUNDING = 1e-6


def read_geometries(given: Any, remarks: Remarks) -> Iterator[tuple[Geometry, Json]]:
    """Each geometry that is not a collection, with its other members and its collection's."""
    for entry in _flattened(given, {}, remarks):
        details = lenient.others(entry, SHAPE_KEYS)
        try:
            geometry = _geometry(entry, remarks)
        except ValueError as error:
            remarks.refuse(COLUMN, str(error))
            continue
        if geometry:
            yield from ((member, details) for member in members(geometry))
        elif details.keys() - {"record"}:
            remarks.set_aside(COLUMN, details, say("A geometry has details but no coordinates."))


def _flattened(given: Any, inherited: Json, remarks: Remarks) -> Iterator[Json]:
    if given == "null" or given is None:
        return
    if isinstance(given, list):
        remarks.warn(COLUMN, say("This is a list. It is read as a GeometryCollection."))
        given = {"geometries": given}
    if isinstance(given, str):
        yield inherited | {"geowkt": given}
    elif not isinstance(given, dict):
        remarks.refuse(
            COLUMN, say("This is not a geometry. Write an object with type and coordinates.")
        )
    elif held := given.get("geometries"):
        shared = inherited | lenient.others(given, SHAPE_KEYS)
        for member in held if isinstance(held, list) else lenient.listed(held, COLUMN, remarks):
            yield from _flattened(member, shared, remarks)
    else:
        yield inherited | given


def _geometry(entry: Json, remarks: Remarks) -> Geometry | None:
    wkt = lenient.text(entry.get("geowkt") or entry.get("geo_wkt"))
    if lenient.is_blank(entry.get("coordinates")):
        return None if wkt.upper().endswith("EMPTY") else parse_geometry(wkt)
    geometry = {"type": entry.get("type"), "coordinates": entry["coordinates"]}
    try:
        check_geometry(geometry)
    except ValueError:
        geometry = _repaired(geometry, remarks)
        check_geometry(geometry)
    if wkt and _differs(wkt, geometry):
        remarks.set_aside(COLUMN, {"geowkt": wkt}, say("The WKT is not what the coordinates say."))
    return geometry


def _differs(wkt: str, geometry: Geometry) -> bool:
    """Whether it is another kind of shape, or a point elsewhere."""
    if geometry["type"].removeprefix("Multi").upper() not in wkt.partition("(")[0].upper():
        return True
    if geometry["type"] != "Point":
        return False
    try:
        numbers = list(map(float, wkt.partition("(")[2].rstrip(") ").split()))
    except ValueError:
        return True
    pairs = zip(numbers, geometry["coordinates"], strict=False)
    return any(abs(one - other) > _SAME_DEGREES for one, other in pairs)


def _repaired(geometry: Geometry, remarks: Remarks) -> Geometry:
    coordinates, given = _numbers(geometry["coordinates"], remarks), geometry["type"]
    kind = "Point" if not given and _depth(coordinates) == 1 else None
    kind = _TYPES.get(lenient.text(given).lower(), kind)
    if not kind:
        return geometry
    if kind != given:
        remarks.warn(
            COLUMN, say('The type is missing or misspelled. It is read as "{kind}".', kind=kind)
        )
    while _depth(coordinates) > _DEPTHS[kind] and len(coordinates) == 1:
        remarks.warn(
            COLUMN, say("A {kind} is nested too deep. The spare brackets are dropped.", kind=kind)
        )
        coordinates = coordinates[0]
    if _depth(coordinates) == _DEPTHS[kind] - 1 and kind not in ("Point", "LineString"):
        remarks.warn(COLUMN, say("A {kind} lacks its outer brackets. They are added.", kind=kind))
        coordinates = [coordinates]
    if kind.endswith("Polygon"):
        coordinates = _closed(coordinates, remarks)
    return {"type": kind, "coordinates": coordinates}


def _depth(value: Any) -> int:
    return 1 + _depth(value[0]) if isinstance(value, list) and value else 0


def _numbers(value: Any, remarks: Remarks) -> Any:
    if isinstance(value, list):
        return [_numbers(inner, remarks) for inner in value]
    if isinstance(value, str) and value.removeprefix("-").replace(".", "", 1).isdecimal():
        remarks.warn(COLUMN, say("A coordinate is a text. It is read as a number."))
        value = float(value)
    for edge in (180, 90) if isinstance(value, float) else ():
        if 0 < abs(value) - edge < _ROUNDING:
            remarks.warn(
                COLUMN,
                say("A coordinate passes {edge} by a rounding error, which is cut.", edge=edge),
            )
            return math.copysign(edge, value)
    return value


def _closed(value: Any, remarks: Remarks) -> Any:
    if _depth(value) > 2:
        return [_closed(inner, remarks) for inner in value]
    if _depth(value) == 2 and len(value) > 2 and value[0] != value[-1]:
        remarks.warn(COLUMN, say("A ring is not closed. Its first position is added at its end."))
        return [*value, value[0]]
    return value
