"""From other coordinate systems to WGS 84."""

import math
import re
from functools import lru_cache
from typing import Any

from curation.ground.text import quoted
from curation.ground.wording import say

_CODE = re.compile(
    r"(?:(?:urn:ogc:def:crs:|https?://www\.opengis\.net/def/crs/)?(EPSG|ESRI)"
    r"(?:[:/][\d.]*[:/]|[: ]*))?(\d{4,6})",
    re.IGNORECASE,
)
_WGS84 = re.compile(r"(.*[:/])?(CRS:?84h?|4326|4979|WGS ?84)", re.IGNORECASE)
_WKT = re.compile(r"(PROJ|GEOG|GEOD|COMPD_|COMPOUND|BOUND)CR?S\[")
# The ways in which a definition can name a file or an address for PROJ to open. Web Mercator's
# "@null" is built in.
NAMES_A_FILE = re.compile(
    r"grids(?!=@null \+)|PARAMETERFILE|GEOIDMODEL|\binit\s*=|\b(file|model)\s*=", re.I
)
_LONGEST_DEFINITION = 20_000


class CoordinateSystem:
    """Raises ValueError unless the definition is a code such as EPSG:27700, or WKT."""

    def __init__(self, definition: str) -> None:
        import pyproj  # Slow to import, and most commands never need it.

        pyproj.network.set_network_enabled(False)
        unknown = ValueError(
            say(
                "{definition} is not a coordinate system that we know. Give its code, such as "
                "EPSG:27700.",
                definition=quoted(definition),
            )
        )
        if code := _CODE.fullmatch(definition):
            definition = f"{code[1] or 'EPSG'}:{code[2]}".upper()
        elif len(definition) > _LONGEST_DEFINITION or not _WKT.match(definition):
            raise unknown
        if NAMES_A_FILE.search(definition):
            raise unknown
        try:
            crs = pyproj.CRS(definition)
            # A .prj file has no shift of datum. Its code in the register does.
            if not code and (number := crs.to_epsg()):
                crs = pyproj.CRS.from_epsg(number)
            self._transformer = pyproj.Transformer.from_crs(crs, 4326, always_xy=True)
        except pyproj.exceptions.ProjError:
            raise unknown from None
        if not (crs.is_projected or crs.is_geographic):
            raise unknown
        self.name, self.is_projected = str(crs.name), bool(crs.is_projected)
        self.is_wgs84 = crs.to_epsg() in (4326, 4979) or crs.name == "WGS 84 (CRS84)"

    def position(self, x: float, y: float) -> list[float]:
        found = self._transformer.transform(x, y)
        if not all(map(math.isfinite, found)):
            raise ValueError(
                say(
                    "{x}, {y} is nowhere in {name}. Check the coordinate system.",
                    x=x,
                    y=y,
                    name=self.name,
                )
            )
        return [round(degrees, 7) for degrees in found]  # A centimetre.

    def converted(self, value: Any) -> Any:
        """A geometry in WGS 84. What is malformed in it is left for its check to report."""
        if isinstance(value, dict):
            held = ("coordinates", "geometries")
            return {
                k: self.converted(v) if k in held else v for k, v in value.items() if k != "bbox"
            }
        if not isinstance(value, list):
            return value
        if len(value) > 1 and all(type(number) in (int, float) for number in value):
            return self.position(*value[:2]) + value[2:3]
        return list(map(self.converted, value))


@lru_cache(maxsize=32)
def coordinate_system(definition: str) -> CoordinateSystem | None:
    """None for WGS 84, which needs no converting."""
    if not (definition := definition.strip()) or _WGS84.fullmatch(definition):
        return None
    found = CoordinateSystem(definition)
    return None if found.is_wgs84 else found
