"""A program that copies the features of a GIS file to plain files, as rows.

GDAL runs here, in a process of its own under a cap on memory, and with one driver: others can open
further files and addresses. It imports nothing of the project, so that it starts quickly.
"""

import ctypes
import json
import math
import sys
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

_BATCH = 20_000
# Folders, waypoints and tracks are one collection of places, with the same few fields.
_JOINED = ("LIBKML", "GPX")
_POINTS_OF_LINES = ("route_points", "track_points")
_STYLING = {"tessellate", "extrude", "visibility", "drawOrder", "altitudeMode", "icon"}

Feature = tuple[dict[str, str], str]


def keep_only(driver: str) -> None:
    import pyogrio

    gdal = ctypes.CDLL(pyogrio._ogr.__file__)
    gdal.GDALGetDriver.restype = ctypes.c_void_p
    gdal.GDALGetDriverShortName.restype = ctypes.c_char_p
    for index in reversed(range(gdal.GDALGetDriverCount())):
        found = ctypes.c_void_p(gdal.GDALGetDriver(index))
        if gdal.GDALGetDriverShortName(found).decode() != driver:
            gdal.GDALDeregisterDriver(found)
    pyogrio.set_gdal_config_options({"SHAPE_RESTORE_SHX": True, "LIBKML_EXTERNAL_STYLE": False})


def text_of(value: Any) -> str:
    if value is None or isinstance(value, bytes):
        return ""
    if isinstance(value, float):
        finite = math.isfinite(value)
        return format(Decimal(repr(value or 0)), "f").removesuffix(".0") if finite else ""
    return str(value).upper() if isinstance(value, bool) else str(value)


def shape_text(wkb: bytes | None) -> str:
    import shapely

    shape = shapely.from_wkb(wkb, on_invalid="fix")
    if shape is None or shape.is_empty:
        return "" if shape is not None or wkb is None else "a damaged geometry"
    # KML gives every position a height, which is mostly 0.
    if shape.has_z and not (abs(shapely.get_coordinates(shape, include_z=True)[:, 2]) > 0).any():
        shape = shapely.force_2d(shape)
    return str(shapely.to_geojson(shape))


def features(path: str, layer: int, batch: int | None, encoding: str) -> Iterator[Feature]:
    from pyogrio import raw

    done = 0
    while True:
        about, _, shapes, columns = raw.read(
            path,
            layer=layer,
            skip_features=done,
            max_features=batch,
            datetime_as_string=True,
            encoding=encoding or None,
        )
        texts = [map(text_of, column.tolist()) for column in columns]
        for wkb, *cells in zip(shapes, *texts, strict=True):
            yield dict(zip(about["fields"], cells, strict=True)), shape_text(wkb)
        done += len(shapes)
        if len(shapes) != batch:
            return


def joined(path: str, layers: dict[int, str]) -> tuple[list[str], list[Feature]]:
    found = [
        (cells | {"folder": name} if len(layers) > 1 and path.endswith("kml") else cells, shape)
        for index, name in layers.items()
        if name not in _POINTS_OF_LINES
        for cells, shape in features(path, index, None, "")
    ]
    filled = (name for cells, _ in found for name, cell in cells.items() if cell)
    return [name for name in dict.fromkeys(filled) if name not in _STYLING], found


def copy(fields: list[str], found: Any, target: Path, most: int) -> dict[str, Any]:
    count = 0
    with target.open("w", encoding="ascii") as file:
        for count, (cells, shape) in enumerate(found, start=1):
            file.write(json.dumps([*(cells.get(name, "") for name in fields), shape]) + "\n")
            if count > most:
                break
    return {"fields": fields, "path": str(target), "rows": count}


def extract(path: str, folder: Path, driver: str, encoding: str, most: int) -> list[dict[str, Any]]:
    import pyogrio

    keep_only(driver)
    layers = {i: str(name) for i, (name, kind) in enumerate(pyogrio.list_layers(path)) if kind}
    if driver in _JOINED:
        return [copy(*joined(path, layers), folder / "0", most) | {"name": "", "crs": ""}]
    copied = []
    for index, name in layers.items():
        about = pyogrio.read_info(path, layer=index, encoding=encoding or None)
        rows = features(path, index, _BATCH, encoding)
        copied.append(
            copy(list(about["fields"]), rows, folder / str(index), most)
            | {"name": name, "crs": about["crs"] or ""}
        )
    return copied


def main(path: str, folder: str, driver: str, encoding: str, most: str) -> Any:
    try:
        return {"layers": extract(path, Path(folder), driver, encoding, int(most))}
    except MemoryError:
        return {"fault": "memory"}
    except (UnicodeError, LookupError):
        return {"fault": "encoding"}


if __name__ == "__main__":
    json.dump(main(*json.load(sys.stdin)), sys.stdout)
