"""Reading TopoJSON that was drawn on the sphere, as shapes on the plane."""

import tarfile
from collections.abc import Iterator
from functools import reduce
from pathlib import Path
from typing import Any

import numpy as np
import orjson
import shapely
from shapely import affinity

WORLD = shapely.box(-180, -90, 180, 90)


class Topology:
    def __init__(self, archive: Path, member: str) -> None:
        with tarfile.open(archive) as files:
            file = files.extractfile(f"package/{member}")
            if file is None:
                raise ValueError(f"{member} in {archive} is not a file.")
            content = orjson.loads(file.read())
        scale, shift = content["transform"]["scale"], content["transform"]["translate"]
        self._arcs = [np.cumsum(arc, axis=0) * scale + shift for arc in content["arcs"]]
        self._objects = content["objects"]

    def features(self, name: str) -> list[dict[str, Any]]:
        return [found for found in self._objects[name]["geometries"] if found["type"]]

    def area(self, feature: dict[str, Any]) -> shapely.Geometry:
        polygons = [map(self._enclosed, rings) for rings in _pieces(feature)]
        return shapely.union_all([reduce(shapely.symmetric_difference, p) for p in polygons])

    def lines(self, feature: dict[str, Any]) -> list[shapely.LineString]:
        return [shapely.LineString(self._path(arcs)) for arcs in _pieces(feature)]

    def shared_lines(self, name: str) -> list[shapely.LineString]:
        """Where two areas meet."""
        users: dict[int, set[int]] = {}
        for number, feature in enumerate(self.features(name)):
            for arc in _arc_numbers(feature["arcs"]):
                users.setdefault(arc, set()).add(number)
        return [shapely.LineString(self._path([arc])) for arc in users if len(users[arc]) > 1]

    def _path(self, arcs: list[int]) -> np.ndarray:
        """Its longitudes run on past the antimeridian."""
        path = np.concatenate([self._arcs[n] if n >= 0 else self._arcs[~n][::-1] for n in arcs])
        path[:, 0] = np.unwrap(path[:, 0], period=360)
        return path.round(6)

    def _enclosed(self, arcs: list[int]) -> shapely.Geometry:
        ring = self._path(arcs)
        if abs(ring[0, 0] - ring[-1, 0]) > 180:  # Antarctica's coast goes round the pole.
            ring = np.concatenate([ring, [[ring[-1, 0], -90], [ring[0, 0], -90]]])
        if len(ring) < 4:
            return shapely.Polygon()
        area = shapely.make_valid(shapely.Polygon(ring), method="structure", keep_collapsed=False)
        if WORLD.covers(area):
            return area
        turned = (affinity.translate(area, turn) & WORLD for turn in (-360, 0, 360))
        return shapely.union_all([polygons_of(part) for part in turned], grid_size=1e-6)


def polygons_of(shape: shapely.Geometry) -> shapely.MultiPolygon:
    """Without the stray points and lines that cutting leaves."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return shapely.MultiPolygon([part for part in parts if part.area])


def _pieces(feature: dict[str, Any]) -> list[Any]:
    return list(feature["arcs"]) if feature["type"].startswith("Multi") else [feature["arcs"]]


def _arc_numbers(nested: Any) -> Iterator[int]:
    if isinstance(nested, int):
        yield nested if nested >= 0 else ~nested
    else:
        for item in nested:
            yield from _arc_numbers(item)
