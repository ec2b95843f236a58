"""What GeoJSON asks of a valid geometry: the right-hand rule, and a cut at the antimeridian."""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any

from curation.ground.geometry import Geometry, members
from curation.ground.wording import say

Line = list[list[float]]
CROSSING = say(
    "A segment spans over 180 degrees of longitude, so maps and searches take it the long way "
    "round the globe."
)


def right_handed(geometry: Geometry) -> Geometry:
    """Outer rings run counterclockwise, and holes clockwise."""
    kind = geometry["type"]
    if kind == "GeometryCollection":
        return geometry | {"geometries": list(map(right_handed, geometry["geometries"]))}
    if kind == "Polygon":
        return geometry | {"coordinates": _rewound(geometry["coordinates"])}
    if kind == "MultiPolygon":
        return geometry | {"coordinates": list(map(_rewound, geometry["coordinates"]))}
    return geometry


def crosses_antimeridian(geometry: Geometry) -> bool:
    """Whether it seems meant to: a segment is shorter that way."""
    if geometry["type"] == "Point":
        return False
    lines = (line for piece in _pieces(geometry) for line in piece)
    return any(_turns(one[0], other[0]) for line in lines for one, other in pairwise(line))


def cut_at_antimeridian(geometry: Geometry) -> Geometry:
    """Each segment goes the short way round, in a piece on either side. Raises ValueError."""
    if geometry["type"] == "GeometryCollection":
        return geometry | {"geometries": list(map(cut_at_antimeridian, geometry["geometries"]))}
    if not crosses_antimeridian(geometry):
        return geometry
    cut: Callable[[list[Line]], Iterator[Any]]
    kind = geometry["type"].removeprefix("Multi")
    cut = _cut_polygon if kind == "Polygon" else _cut_line
    pieces = [part for piece in _pieces(geometry) for part in cut(piece)]
    return right_handed({"type": f"Multi{kind}", "coordinates": pieces})


def _rewound(rings: list[Line]) -> list[Line]:
    def is_backwards(ring: Line, is_hole: bool) -> bool:
        x, y = ring[0][:2]  # From here, or a small ring's area would be lost in rounding.
        area = sum((a[0] - x) * (b[1] - y) - (b[0] - x) * (a[1] - y) for a, b in pairwise(ring))
        return area > 0 if is_hole else area < 0

    return [ring[::-1] if is_backwards(ring, at > 0) else ring for at, ring in enumerate(rings)]


def _pieces(geometry: Geometry) -> Iterator[list[Line]]:
    """The rings of each polygon, and each line as a list of one."""
    for member in members(geometry):
        kind, coordinates = member["type"], member["coordinates"]
        for piece in coordinates if kind.startswith("Multi") else [coordinates]:
            if not kind.endswith("Point"):
                yield piece if kind.endswith("Polygon") else [piece]


def _turns(one: float, other: float) -> int:
    """The whole turns to add for the short way. An edge from -180 to 180 is meant as it stands."""
    if abs(other - one) <= 180 or abs(one) == abs(other) == 180:
        return 0
    return 1 if other < one else -1


def _cut_line(lines: list[Line]) -> Iterator[Line]:
    piece = lines[0][:1]
    for one, other in pairwise(lines[0]):
        if turns := _turns(one[0], other[0]):
            edge = 180.0 * turns
            share = (edge - one[0]) / (other[0] + 360 * turns - one[0])
            rest = [a + share * (b - a) for a, b in zip(one[1:], other[1:], strict=False)]
            yield [*piece, [edge, *rest]]
            piece = [[-edge, *rest]]
        piece.append(other)
    yield piece


def _cut_polygon(rings: list[Line]) -> Iterator[list[Line]]:
    import shapely  # Brings numpy with it, so it loads only when needed.

    outer, *holes = map(_unwrapped, rings)
    if outer[0] != outer[-1]:
        raise ValueError(
            say("This outline goes round a pole. Draw it along the antimeridian instead.")
        )
    west = min(x for x, _ in outer)
    holes = [
        [[x + 360 * math.ceil((west - hole[0][0]) / 360), y] for x, y in hole] for hole in holes
    ]
    whole = shapely.make_valid(shapely.Polygon(outer, holes))
    for shift in (-360, 0, 360):
        inside = whole.intersection(shapely.box(shift - 180, -90, shift + 180, 90))
        for part in shapely.get_parts(inside):
            if part.geom_type == "Polygon" and not part.is_empty:
                yield [
                    [[round(x - shift, 9), y] for x, y in ring.coords]
                    for ring in (part.exterior, *part.interiors)
                ]


def _unwrapped(ring: Line) -> Line:
    line, turns = [ring[0][:2]], 0
    for one, other in pairwise(ring):
        turns += _turns(one[0], other[0])
        line.append([other[0] + 360 * turns, other[1]])
    return line
