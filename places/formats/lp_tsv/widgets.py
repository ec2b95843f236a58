"""The cells of LP-TSV."""

import re
from typing import Any

from curation.ground.dates import NO_DATE, HistoricalDate, parse_date
from curation.ground.geometry import Geometry
from curation.services.exchange.widgets import CellWidget, GeometryWidget

_SEPARATOR = re.compile(r"(?<!\\);")


class ItemsWidget(CellWidget):
    r"""Items between semicolons. The format has no escape, so `\;` is ours."""

    cleared: Any = []

    def __init__(self, *, by_position: bool = False) -> None:
        super().__init__()
        self.by_position = by_position

    def clean(self, value: str, row: Any = None, **kwargs: Any) -> list[str]:
        items = [p.strip().replace("\\;", ";") for p in _SEPARATOR.split(super().clean(value))]
        return items if self.by_position else list(filter(None, items))

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> str:
        # The space keeps an item's own last backslash from escaping the separator.
        items = (item.replace(";", "\\;") + " " * item.endswith("\\") for item in value or ())
        return super().render(";".join(items).strip())


class DateWidget(CellWidget):
    """Reads any date, and writes its bounds."""

    cleared = NO_DATE
    repeats = True

    def clean(self, value: str, row: Any = None, **kwargs: Any) -> HistoricalDate:
        return parse_date(str(value))

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> str:
        return value.standard if value else ""


class WktWidget(GeometryWidget):
    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> str:
        return _wkt(value) if value else ""


def _wkt(geometry: Geometry) -> str:
    """With every digit, which shapely does not write, so that it reads back as the same."""
    kind = geometry["type"].upper()
    if "geometries" in geometry:
        return f"{kind}({','.join(map(_wkt, geometry['geometries']))})"
    position = coordinates = geometry["coordinates"]
    while isinstance(position[0], list):
        position = position[0]
    if kind.endswith("POINT"):
        coordinates = [coordinates] if kind == "POINT" else [[point] for point in coordinates]
    return kind + " Z " * (len(position) == 3) + _nested(coordinates)


def _nested(value: list[Any]) -> str:
    if isinstance(value[0], list):
        return f"({','.join(map(_nested, value))})"
    return " ".join(repr(float(number)) for number in value)
