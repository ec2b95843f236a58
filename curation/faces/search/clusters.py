"""The points of a search, gathered into cells a few pixels wide.

However many records there are, an answer has no more dots than the map has room for.
"""

import math
from typing import Any, NamedTuple

from django.db.models import Avg, BigIntegerField, BooleanField, Count, QuerySet
from django.db.models.expressions import RawSQL

from curation.ground.geometry import Box
from curation.services.publishing.models import Listing

MAX_ZOOM = 19
CELLS_A_TILE = 48
"""Across the 256 pixels of a tile."""
MOST_TILES = 60
"""In one view: a large screen's worth."""
_MERCATOR_LIMIT = 85.05


class Cells(NamedTuple):
    """A block of the Web Mercator grid, with its last column and row left out."""

    zoom: int
    left: int
    top: int
    right: int
    bottom: int

    @classmethod
    def covering(cls, view: Box, zoom: int) -> "Cells":
        """Whole tiles, so that nearby views ask the same question. Coarser, if too many."""
        west, south, east, north = view
        if west > east:
            west, east = -180, 180
        count = 2**zoom
        left, right = (min(int((x + 180) / 360 * count), count - 1) for x in (west, east))
        top, bottom = (int(_southing(y) * count) for y in (north, south))
        if (right - left + 1) * (bottom - top + 1) > MOST_TILES:
            return cls.covering(view, zoom - 1)
        return cls(zoom, *(tile * CELLS_A_TILE for tile in (left, top, right + 1, bottom + 1)))

    @property
    def across(self) -> int:
        return int(2**self.zoom * CELLS_A_TILE)

    def of(self, listings: QuerySet[Listing]) -> QuerySet[Listing]:
        """Those whose point is here, each with its `column` and `row`."""
        west, east = (x / self.across * 360 - 180 for x in (self.left, self.right))
        north, south = (_latitude(y / self.across) for y in (self.top, self.bottom))
        # The box only lets the index narrow the search; the cell decides.
        around = f"({west - 1e-6},{south - 1e-6}),({east + 1e-6},{north + 1e-6})"
        column = "least(floor((longitude + 180) / 360 * %s), %s - 1)::bigint"
        latitude = f"least(greatest(latitude, -{_MERCATOR_LIMIT}), {_MERCATOR_LIMIT})"
        row = f"floor((0.5 - asinh(tan(radians({latitude}))) / (2 * pi())) * %s)::bigint"
        placed = listings.annotate(
            column=RawSQL(column, [self.across] * 2, output_field=BigIntegerField()),
            row=RawSQL(row, [self.across], output_field=BigIntegerField()),
        )
        return placed.filter(
            RawSQL("extent && %s::box", [around], output_field=BooleanField()),
            column__range=(self.left, self.right - 1),
            row__range=(self.top, self.bottom - 1),
        )


def dots(listings: QuerySet[Listing], cells: Cells) -> list[tuple[Any, ...]]:
    """For each cell with records: their mean longitude and latitude, their number, the cell."""
    groups = cells.of(listings).values("column", "row")  # type: ignore[misc]
    measured = groups.annotate(x=Avg("longitude"), y=Avg("latitude"), n=Count("*"))
    return [(round(d["x"], 6), round(d["y"], 6), d["n"], d["column"], d["row"]) for d in measured]


def _southing(latitude: float) -> float:
    """From 0 at the top of the map to 1 at its foot."""
    clamped = max(min(latitude, _MERCATOR_LIMIT), -_MERCATOR_LIMIT)
    return 0.5 - math.asinh(math.tan(math.radians(clamped))) / math.tau


def _latitude(southing: float) -> float:
    """The cells at the top and the foot of the map reach on to the poles."""
    latitude = math.degrees(math.atan(math.sinh((0.5 - min(southing, 1)) * math.tau)))
    return math.copysign(90, latitude) if abs(latitude) >= _MERCATOR_LIMIT else latitude
