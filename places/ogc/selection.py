"""Which features a request asks for."""

import math
import re
from collections.abc import Iterator
from typing import Any

from django import forms
from django.conf import settings
from django.db.models import Q, QuerySet

from curation.faces.api.filters import CoordinatesField
from curation.faces.search.criteria import BOX_SIDES
from curation.ground.dates import Years
from curation.ground.geometry import as_shapely
from curation.records.documents import store
from curation.records.documents.models import Status
from curation.records.documents.record_types import record_type
from curation.services.publishing import queries
from curation.services.publishing.publishers import Viewpoint
from places.formats.layers.features import PLACES, Feature, FlatLayer
from places.linked.visible import visible_places
from places.models import Location

DEFAULT_LIMIT = 100
# RFC 3339, and the signed years of ISO 8601 for what is older.
_INSTANT = re.compile(
    r"([-+]?\d{4,6})(-(0[1-9]|1[0-2])(-(0[1-9]|[12]\d|3[01])"
    r"(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[-+ ]\d\d:\d\d)?)?)?)?",
    re.ASCII | re.IGNORECASE,
)


class BoxField(CoordinatesField):
    def clean(self, value: Any) -> tuple[float, ...] | None:
        numbers = (value or "").split(",")
        # Of six, the third and the last are heights.
        return super().clean(",".join(numbers[:2] + numbers[3:5]) if len(numbers) == 6 else value)


class IntervalField(forms.CharField):
    def clean(self, value: Any) -> Years | None:
        if not (text := super().clean(value)):
            return None
        ends = [None if end in ("", "..") else _year(end) for end in text.split("/", 1)]
        first, last = ends[0], ends[-1]
        if first is None and last is None:
            raise forms.ValidationError("An interval can be open at one end only.")
        if first is not None and last is not None and first > last:
            raise forms.ValidationError("The interval ends before it starts.")
        return first, last


class Parameters(forms.Form):
    f = forms.ChoiceField(required=False, choices=[("json", ""), ("geojson", "")])

    def clean(self) -> None:
        if unknown := sorted(self.data.keys() - self.fields.keys()):
            self.add_error(
                None, f"Unknown parameter {unknown[0][:60]}. Use {', '.join(self.fields)}."
            )


class Selection(Parameters):
    """As the standard asks, a filter passes the features that have no position, or no dates."""

    bbox = BoxField(names=BOX_SIDES, required=False)
    datetime = IntervalField(required=False, max_length=100)
    limit = forms.IntegerField(required=False, min_value=1)
    after = forms.CharField(required=False, max_length=500)

    @property
    def page_size(self) -> int:
        return min(self.cleaned_data["limit"] or DEFAULT_LIMIT, settings.CURATION_MAX_PAGE_SIZE)

    def count(self, layer: FlatLayer) -> int | None:
        """None where it would take reading them all."""
        if self.cleaned_data["bbox"] or self.cleaned_data["datetime"]:
            return None
        return _records(layer).count()

    def features(self, layer: FlatLayer) -> Iterator[Feature]:
        """In the order of their ids."""
        box, years, after = (self.cleaned_data[name] for name in ("bbox", "datetime", "after"))
        places = queries.published("place").filter(key__gte=after.partition("/")[0])
        if box:
            nowhere = Q(longitude=None)
            if layer is not PLACES:
                nowhere = Q(key__in=_records(layer).filter(geometry__isnull=True).values("place"))
            places = places.filter(queries.in_box(box) | nowhere)
        if years and layer is PLACES:  # A dated place may have undated locations.
            places = places.filter(queries.in_years(*years) | Q(years__isnull=True))
        keys, size = places.order_by("key").values_list("key", flat=True), self.page_size + 2
        batch = list(keys[:size])
        while batch:
            for feature in features_of(layer, batch):
                is_later = _order(feature.attributes["id"]) > _order(after)
                if is_later and _is_in_box(feature, box) and _is_in_years(feature, years):
                    yield feature
            size = min(2 * size, settings.CURATION_MAX_PAGE_SIZE)
            batch = list(keys.filter(key__gt=batch[-1])[:size])


def features_of(layer: FlatLayer, keys: list[str]) -> Iterator[Feature]:
    """Those of these published places."""
    viewpoint, kind = Viewpoint(), record_type("place")
    for some in store.key_batches(kind, keys):
        for place in visible_places(viewpoint.bundles(kind, some), viewpoint):
            yield from sorted(layer.features(place), key=lambda found: found.attributes["id"])


def _records(layer: FlatLayer) -> QuerySet:
    if layer is PLACES:
        return queries.published("place")
    return Location.objects.filter(status=Status.PUBLISHED, place__status=Status.PUBLISHED)


def _order(key: str) -> tuple[str, ...]:
    return key.partition("/")


def _year(instant: str) -> int:
    if not (match := _INSTANT.fullmatch(instant)):
        raise forms.ValidationError(
            "Give a time like 1200-01-01T00:00:00Z, or two with a / between them. "
            "For an open end write two dots, and for 330 BCE, -0330."
        )
    return int(match[1])


def _is_in_box(feature: Feature, box: tuple[float, ...] | None) -> bool:
    if not (box and feature.geometry):
        return True
    import shapely

    west, south, east, north = box
    halves = [(west, east)] if west <= east else [(west, 180), (-180, east)]
    shape = as_shapely(feature.geometry)
    return any(
        shape.intersects(shapely.MultiPoint([(left, south), (right, north)]).envelope)
        for left, right in halves
    )


def _is_in_years(feature: Feature, years: Years | None) -> bool:
    if not (years and feature.years):
        return True
    first, last = _closed(years)
    return any(start <= last and first <= end for start, end in map(_closed, feature.years))


def _closed(years: Years) -> tuple[float, float]:
    first, last = years
    return -math.inf if first is None else first, math.inf if last is None else last
