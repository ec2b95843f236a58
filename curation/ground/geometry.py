"""GeoJSON geometries: reading them from text, checking them, and finding where they lie."""

import re
from collections.abc import Callable, Iterator
from typing import Any

import orjson

from curation.ground.limits import check_limit
from curation.ground.text import quoted
from curation.ground.wording import say

Geometry = dict[str, Any]
Box = tuple[float, float, float, float]
"""West, south, east, north."""

# How many lists enclose one position.
_DEPTHS = {
    "Point": 0,
    "MultiPoint": 1,
    "LineString": 1,
    "MultiLineString": 2,
    "Polygon": 2,
    "MultiPolygon": 3,
}
_MAX_COLLECTION_DEPTH = 8
_NUMBERS = {int, float}
_SRID = re.compile(r"^SRID=4326;", re.IGNORECASE)


def parse_geometry(text: str, convert: Callable[[Any], Any] | None = None) -> Geometry | None:
    """Reads GeoJSON or WKT; "null" is no geometry. Raises ValueError with a message for editors."""
    text = text.strip()
    if text in ("", "null"):
        return None
    geometry = _from_json(text) if text[0] in "{[" else _from_wkt(text)
    geometry = convert(geometry) if convert else geometry
    check_geometry(geometry)
    return _bare(geometry)


def check_geometry(geometry: Any) -> None:
    """Raises ValueError unless the type is known, nothing is empty, and all is on the globe."""
    if (vertices := _count_checked_vertices(geometry, 0)) > 1:
        check_limit("CURATION_MAX_VERTICES", vertices)


def members(geometry: Geometry) -> Iterator[Geometry]:
    """The geometry itself, or what a collection holds, however deeply."""
    if geometry["type"] == "GeometryCollection":
        for member in geometry["geometries"]:
            yield from members(member)
    else:
        yield geometry


def boxes(geometry: Geometry) -> Iterator[Box]:
    """One box for each separate piece, so that a shape cut at the antimeridian stays small."""
    for member in members(geometry):
        kind = member["type"]
        for piece in member["coordinates"] if kind.startswith("Multi") else [member["coordinates"]]:
            if kind.endswith("Point"):
                yield piece[0], piece[1], piece[0], piece[1]
            else:
                line = piece[0] if kind.endswith("Polygon") else piece
                longitudes, latitudes = [p[0] for p in line], [p[1] for p in line]
                yield min(longitudes), min(latitudes), max(longitudes), max(latitudes)


def representative_point(extents: list[Box]) -> tuple[float, float] | None:
    """The middle of the smallest box: a surveyed point says more than a map square."""
    if not extents:
        return None
    west, south, east, north = min(extents, key=lambda box: box[2] - box[0] + box[3] - box[1])
    return (west + east) / 2, (south + north) / 2


def flat(geometry: Geometry) -> Geometry:
    """Without heights."""
    if geometry["type"] == "GeometryCollection":
        return {"type": geometry["type"], "geometries": list(map(flat, geometry["geometries"]))}
    return {"type": geometry["type"], "coordinates": _flat(geometry["coordinates"])}


def as_shapely(geometry: Geometry) -> Any:
    """Mended if it crosses itself, so that it can be compared with others."""
    import shapely

    return shapely.make_valid(shapely.geometry.shape(flat(geometry)))


def to_wkt(geometry: Geometry) -> str:
    if geometry["type"] == "Point":
        position = geometry["coordinates"]
        return ("POINT Z ({} {} {})" if position[2:] else "POINT({} {})").format(*position)
    import shapely  # Brings numpy with it, so it loads only when needed.

    return str(shapely.to_wkt(shapely.geometry.shape(geometry), rounding_precision=-1))


def _from_json(text: str) -> Any:
    try:
        value = orjson.loads(text)
    except orjson.JSONDecodeError as error:
        raise ValueError(
            say(
                "This is not valid GeoJSON: {msg} at character {pos}.",
                msg=error.msg,
                pos=error.pos + 1,
            )
        ) from None
    if isinstance(value, dict) and value.get("type") == "Feature":
        return value.get("geometry")
    return value


def _from_wkt(text: str) -> Any:
    import shapely

    if text.upper().count("COLLECTION") > 100:
        raise ValueError(say("This geometry holds too many collections. Use one."))
    try:
        shape = shapely.from_wkt(_SRID.sub("", text))
        return orjson.loads(orjson.dumps(shapely.geometry.mapping(shape)))
    except (shapely.errors.ShapelyError, NotImplementedError, TypeError, ValueError) as error:
        reason = str(error).rpartition("Exception: ")[2].strip()
        raise ValueError(
            say(
                "{text} is neither GeoJSON nor WKT ({reason}). Write, for example, POINT(12.48 "
                "41.89).",
                text=quoted(text),
                reason=reason,
            )
        ) from None


def _flat(coordinates: list[Any]) -> list[Any]:
    return list(map(_flat, coordinates)) if isinstance(coordinates[0], list) else coordinates[:2]


def _bare(geometry: Geometry) -> Geometry:
    if geometry["type"] == "GeometryCollection":
        return {"type": geometry["type"], "geometries": [_bare(g) for g in geometry["geometries"]]}
    return {"type": geometry["type"], "coordinates": geometry["coordinates"]}


def _count_checked_vertices(geometry: Any, depth: int) -> int:
    kind = geometry.get("type") if isinstance(geometry, dict) else None
    if kind == "GeometryCollection":
        held = geometry.get("geometries")
        if not isinstance(held, list) or not held:
            raise ValueError(say("This GeometryCollection is empty. Give it a geometry."))
        if depth > _MAX_COLLECTION_DEPTH:
            raise ValueError(say("This geometry nests collections too deeply. Use one collection."))
        return sum(_count_checked_vertices(member, depth + 1) for member in held)
    if not isinstance(kind, str) or kind not in _DEPTHS:
        raise ValueError(
            say('A geometry needs a "type", one of {depths}.', depths=", ".join(_DEPTHS))
        )
    return _count_positions(geometry.get("coordinates"), _DEPTHS[kind], kind)


def _count_positions(value: Any, depth: int, kind: str) -> int:
    if not isinstance(value, list) or not value:
        raise ValueError(
            say("This {kind} has empty or missing coordinates. Fill them in.", kind=kind)
        )
    if depth == 0:
        _check_position(value, kind)
        return 1
    count = sum(_count_positions(item, depth - 1, kind) for item in value)
    if depth == 1 and kind.endswith("LineString") and count < 2:
        raise ValueError(say("A line needs two positions or more."))
    if depth == 1 and kind.endswith("Polygon") and (count < 4 or value[0] != value[-1]):
        raise ValueError(
            say(
                "A polygon's ring must be closed: four positions or more, the last equal to the "
                "first."
            )
        )
    return count


def _check_position(position: list[Any], kind: str) -> None:
    if len(position) not in (2, 3) or not _NUMBERS.issuperset(map(type, position)):
        raise ValueError(
            say(
                "{position} in this {kind} is not a [longitude, latitude] pair.",
                position=quoted(position),
                kind=kind,
            )
        )
    if not -90 <= position[1] <= 90:
        raise ValueError(
            say("Latitude {position} is beyond 90: longitude comes first.", position=position[1])
        )
    if not -180 <= position[0] <= 180:
        raise ValueError(
            say("Longitude {position} is beyond 180. Use WGS 84 degrees.", position=position[0])
        )
