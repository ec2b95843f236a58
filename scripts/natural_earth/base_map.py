"""The files that static/curation/base-map/cells.js reads.

Each level of detail cuts the Web Mercator square into cells, a file each. A file is a run of
variable-length integers: for each layer, the number of its paths; for each path, the number of its
points; for each point, how far it lies from the layer's last, or from the cell's corner.
"""

import shutil
from collections.abc import Iterable, Iterator
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely
from shapely import affinity

from scripts.natural_earth.topojson import Topology, polygons_of

TILE_PIXELS = 256
STEPS_A_PIXEL = 4
_MARGIN_PIXELS = 16  # Wider than any stroke, so that no cut edge shows.
_LAST_LATITUDE = 85.6
_MOUTH_DEGREES = 0.15


class Level(NamedTuple):
    first_zoom: int
    last_zoom: int
    """Its shapes are true to half a pixel at this zoom."""
    cells_across: int


LEVELS = (Level(0, 2, 1), Level(3, 4, 4), Level(5, 6, 8), Level(7, 9, 16))


class Layers(NamedTuple):
    land: shapely.Geometry
    lakes: shapely.Geometry
    rivers: shapely.Geometry
    borders: shapely.Geometry


def write_base_map(atlas: Topology, waters: Topology, target: Path) -> None:
    layers = Layers(*map(_projected, _layers(atlas, waters)))
    shutil.rmtree(target, ignore_errors=True)
    target.mkdir(parents=True)
    for number, level in enumerate(LEVELS):
        simple = [_simplified(layer, level) for layer in layers]
        for column, row in product(range(level.cells_across), repeat=2):
            numbers = (n for layer in simple for n in _cell(layer, level, column, row))
            (target / f"{number}-{column}-{row}.bin").write_bytes(_packed(numbers))


def _layers(atlas: Topology, waters: Topology) -> Layers:
    land = polygons_of(shapely.union_all([atlas.area(f) for f in atlas.features("land")]))
    shores = shapely.get_parts([waters.area(lake) for lake in waters.features("lakes")])
    lakes = shapely.union_all([_rounded_lake(lake) for lake in shores if lake.area])
    reaches = [line for river in waters.features("rivers") for line in waters.lines(river)]
    rivers = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(reaches)))
    smooth = [_rounded(path) for path in _led_to_the_sea(rivers, land)]
    borders = shapely.line_merge(shapely.MultiLineString(atlas.shared_lines("countries")))
    return Layers(land, lakes, shapely.MultiLineString(smooth), borders)


def _led_to_the_sea(rivers: np.ndarray, land: shapely.Geometry) -> Iterator[np.ndarray]:
    """Rivers were drawn to a coarser coast, and some would stop short of ours."""
    coasts, others = shapely.STRtree(shapely.get_rings(land.geoms)), shapely.STRtree(rivers)
    shapely.prepare(coasts.geometries)

    def mouth(position: np.ndarray) -> np.ndarray:
        end = shapely.Point(position)
        near = coasts.geometries[coasts.query(end.buffer(_MOUTH_DEGREES).envelope)]
        ways = [way for way in shapely.shortest_line(near, end) if way.length < _MOUTH_DEGREES]
        if not ways or len(others.query(end, "dwithin", 0.01)) > 1:
            return np.empty((0, 2))
        return shapely.get_coordinates(min(ways, key=shapely.length))[:1]

    for path in map(shapely.get_coordinates, rivers):
        yield np.concatenate([mouth(path[0]), path, mouth(path[-1])])


def _rounded_lake(lake: shapely.Polygon) -> shapely.Geometry:
    # Without its ends, a rounded ring closes across its last corner as it does across the others.
    shore, *islands = (
        _rounded(shapely.get_coordinates(ring))[3:-3] for ring in shapely.get_rings(lake)
    )
    return polygons_of(shapely.make_valid(shapely.Polygon(shore, islands)))


def _rounded(path: np.ndarray) -> np.ndarray:
    """Cuts corners, by Chaikin's method: the source's coarse grid makes staircases of waters."""
    for _ in range(3):
        cuts = np.stack([3 * path[:-1] + path[1:], path[:-1] + 3 * path[1:]], axis=1) / 4
        path = np.concatenate([path[:1], cuts.reshape(-1, 2), path[-1:]])
    return path


def _projected(layer: shapely.Geometry) -> shapely.Geometry:
    """On the unit square, and a little of the next worlds, lest the antimeridian be a coast."""

    def mercator(positions: np.ndarray) -> np.ndarray:
        y = np.arcsinh(np.tan(np.radians(positions[:, 1])))
        return np.column_stack([0.5 + positions[:, 0] / 360, 0.5 - y / (2 * np.pi)])

    frame = shapely.box(-210, -_LAST_LATITUDE, 210, 89)
    worlds = [affinity.translate(layer, turn) & frame for turn in (-360, 0, 360)]
    if layer.area:
        return shapely.transform(shapely.union_all(list(map(polygons_of, worlds))), mercator)
    lines = [line for line in shapely.get_parts(worlds) if line.length]
    return shapely.transform(shapely.MultiLineString(lines), mercator)


def _simplified(layer: shapely.Geometry, level: Level) -> shapely.STRtree:
    pixel = 1 / (TILE_PIXELS * 2**level.last_zoom)
    parts = shapely.get_parts(layer)
    if layer.area:
        parts = parts[shapely.area(parts) > pixel**2 / 2]
    return shapely.STRtree(shapely.make_valid(shapely.simplify(parts, pixel / 2)))


def _cell(layer: shapely.STRtree, level: Level, column: int, row: int) -> Iterator[int]:
    corner, side = np.array([column, row]) / level.cells_across, 1 / level.cells_across
    margin = _MARGIN_PIXELS / (TILE_PIXELS * 2**level.first_zoom)
    frame = shapely.box(*(corner - margin), *(corner + side + margin))
    inside = shapely.intersection(layer.geometries[np.sort(layer.query(frame))], frame)
    steps = TILE_PIXELS * 2**level.last_zoom * STEPS_A_PIXEL
    paths = [
        np.rint((shapely.get_coordinates(line) - corner) * steps).astype(int)
        for part in shapely.get_parts(shapely.get_parts(inside))
        if part.length
        for line in (shapely.get_rings(part) if part.area else [part])
    ]
    yield len(paths)
    last = np.zeros((1, 2), int)
    for path in paths:
        yield len(path)
        yield from np.diff(path, axis=0, prepend=last).ravel().tolist()
        last = path[-1:]


def _packed(numbers: Iterable[int]) -> bytes:
    """Seven bits a byte, the lowest first, with the sign in the lowest bit of all."""
    packed = bytearray()
    for number in numbers:
        rest = 2 * number if number >= 0 else -2 * number - 1
        while rest > 127:
            packed.append(rest & 127 | 128)
            rest >>= 7
        packed.append(rest)
    return bytes(packed)
