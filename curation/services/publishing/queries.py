"""Conditions on the listing, shared by the API, the admin and the public pages."""

import math
from collections.abc import Iterable, Sequence

from django.db.models import BooleanField, FloatField, Q, QuerySet
from django.db.models.expressions import RawSQL

from curation.ground.dates import MAX_YEAR
from curation.ground.geometry import Box
from curation.ground.text import fold
from curation.records.documents.models import Status
from curation.services.publishing.listing import facet
from curation.services.publishing.models import Listing

EARTH_RADIUS_KM = 6371.0088
MAX_SEARCH_WORDS = 12
_CROWD = 15_000
EXTENT = [
    RawSQL(f"(extent[{corner}])[{axis}]", [], output_field=FloatField())
    for corner in (1, 0)
    for axis in (0, 1)
]
"""West, south, east and north of all that a listing holds."""

# Haversine, from the point to the nearest edge of each of a record's boxes.
_WITHIN_DISTANCE = """EXISTS (
    SELECT FROM unnest(boxes) box, (SELECT %s::float8 AS x, %s::float8 AS y) here,
        LATERAL (SELECT least(greatest(x, (box[1])[0]), (box[0])[0]) AS inside,
            least(greatest(y, (box[1])[1]), (box[0])[1]) AS nearest_y) clamped,
        unnest(ARRAY[inside, (box[1])[0], (box[0])[0]]) nearest_x
    WHERE sind((nearest_y - y) / 2) ^ 2
        + cosd(y) * cosd(nearest_y) * sind((nearest_x - x) / 2) ^ 2 <= %s)"""


def published(kind: str | None = None) -> QuerySet[Listing]:
    """Where every public query begins."""
    listings = Listing.objects.filter(status=Status.PUBLISHED)
    return listings.filter(kind=kind) if kind else listings


def named(text: str) -> Q:
    """The filter `q`: every word occurs in some name, whatever its case and accents."""
    words = fold(text).split()[:MAX_SEARCH_WORDS]
    return Q(*(Q(search__contains=word) for word in words)) if words else Q(key__in=[])


def with_facet(name: str, values: Iterable[str]) -> Q:
    """Has any of these values."""
    return Q(facets__overlap=[facet(name, value) for value in values])


def in_years(first: int | None, last: int | None) -> Q:
    bounds = [-MAX_YEAR if first is None else first, MAX_YEAR if last is None else last]
    if bounds[0] > bounds[1]:
        return Q(key__in=[])
    return _condition("years && int4range(%s, %s, '[]')", bounds)


def in_box(box: Box) -> Q:
    return _overlapping("extent", box) & _overlapping("ANY(boxes)", box)


def in_box_by_key(box: Box) -> Q:
    """As `in_box`, for a page in the order of keys.

    PostgreSQL cannot tell how much a box holds, and would read all of it to sort out a page.
    """
    keys = Listing.objects.filter(_overlapping("extent", box)).values("key")
    exact = _overlapping("ANY(boxes)", box)
    if keys[:_CROWD].count() == _CROWD:
        return exact  # Going through the records in order soon fills a page.
    query, parameters = keys.query.sql_with_params()
    return _condition(f"key = ANY(ARRAY({query}))", parameters) & exact


def near(longitude: float, latitude: float, radius_km: float) -> Q:
    angle = min(radius_km / EARTH_RADIUS_KM, math.pi)
    south, north = latitude - math.degrees(angle), latitude + math.degrees(angle)
    west, east = -180.0, 180.0
    if south > -90 and north < 90:
        reach = math.degrees(math.asin(math.sin(angle) / math.cos(math.radians(latitude))))
        west, east = ((longitude + side + 180) % 360 - 180 for side in (-reach, reach))
    # Rounded, because PostgreSQL refuses to square a number too small for a float.
    point = [round(longitude, 9), round(latitude, 9), math.sin(angle / 2) ** 2 + 1e-18]
    return in_box((west - 1e-9, south - 1e-9, east + 1e-9, north + 1e-9)) & _condition(
        _WITHIN_DISTANCE, point
    )


def _overlapping(column: str, box: Box) -> Q:
    """A box whose west lies east of its east crosses the antimeridian."""
    west, south, east, north = box
    if west > east:
        halves = (west, south, 180, north), (-180, south, east, north)
        return _overlapping(column, halves[0]) | _overlapping(column, halves[1])
    return _condition(f"%s::box && {column}", [f"({west},{south}),({east},{north})"])


def _condition(text: str, parameters: Sequence[object]) -> Q:
    return Q(RawSQL(text, parameters, output_field=BooleanField()))
