"""The API routes of places."""

from typing import Any

from django import forms
from django.conf import settings
from django.db.models import QuerySet
from django.urls import include, path
from django_filters import rest_framework as filters

from curation.faces.api import filters as shared
from curation.faces.api.routes import TEXT, context_route, listing_routes
from curation.faces.api.views import ListingViewSet
from curation.ground.countries import country_codes
from curation.ground.geometry import Box
from curation.ground.links import canonical_link
from curation.ground.positions import LONGITUDE_FIRST, parse_shape
from curation.ground.validators import is_uri
from curation.services.publishing import areas, queries
from places.linked.context import CONTEXT
from places.linked.reading.identity import own_place
from places.models import PERIODS, TYPES
from works.api import cites_filter

DEFAULT_RADIUS_KM = 10
LONGEST_AREA = 4000

FEATURE = {
    "type": "object",
    "description": "A Linked Places Feature. Its members are described in docs/api.md.",
    "required": ["@id", "type", "properties"],
    "properties": {
        "@id": TEXT,
        "type": {"type": "string", "enum": ["Feature"]},
        "properties": {"type": "object", "required": ["title"], "properties": {"title": TEXT}},
        "geometry": {"type": "object", "nullable": True},
    },
}


class CountryField(forms.CharField):
    def clean(self, value: Any) -> list[str]:
        try:
            return country_codes(super().clean(value))
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


class ParentField(forms.CharField):
    def clean(self, value: Any) -> list[str]:
        text = super().clean(value).removeprefix(f"{settings.CURATION_BASE_URL}/places/")
        if text and not text.isdecimal() and not is_uri(text):
            raise forms.ValidationError("Give the id or the URI of a place.")
        return [canonical_link(text)] if text else []


class AreaField(forms.CharField):
    """One of our places, or a geometry."""

    def __init__(self, *args: Any, needs_outline: bool = False, **kwargs: Any) -> None:
        self.needs_outline = needs_outline
        super().__init__(*args, max_length=LONGEST_AREA, **kwargs)

    def clean(self, value: Any) -> areas.Area | None:
        if not (text := super().clean(value)):
            return None
        if key := own_place(text) or (text.isdecimal() and text):
            area = areas.area_of("place", key)
        else:
            try:
                geometry = parse_shape(text, LONGITUDE_FIRST)
            except ValueError as error:
                raise forms.ValidationError(str(error)) from None
            area = areas.Area("place", [geometry] if geometry else [])
        if not area.geometries:
            raise forms.ValidationError("Give a geometry, or a published place that has one.")
        if self.needs_outline and not area.has_outline:
            raise forms.ValidationError("This has no outline. For a point, use `near`.")
        return area


class AreaFilter(filters.CharFilter):
    field_class = AreaField


class CountryFilter(shared.TermFilter):
    field_class = CountryField


class ParentFilter(shared.TermFilter):
    field_class = ParentField


class TagFilter(shared.FacetFilter):
    def facet_values(self, value: Any) -> list[str]:
        return [value.casefold()]


class PlaceFilterForm(forms.Form):
    def clean(self) -> None:
        if self.cleaned_data.get("radius") is not None and not self.data.get("near"):
            self.add_error("radius", "A radius needs `near`.")


class PlaceFilters(shared.ListingFilterSet):
    bbox = shared.CoordinatesFilter(
        names=("west", "south", "east", "north"),
        method="filter_box",
        help_text="west,south,east,north. West may lie east of east, to cross the antimeridian.",
    )
    near = shared.CoordinatesFilter(
        names=("longitude", "latitude"), method="filter_near", help_text="longitude,latitude"
    )
    radius = filters.NumberFilter(
        method="read_with_near",
        min_value=0,
        help_text=f"Kilometres round `near`; {DEFAULT_RADIUS_KM} unless given.",
    )
    within = AreaFilter(
        method="filter_area",
        needs_outline=True,
        help_text="Wholly inside this outline: a place's id or URI, WKT or GeoJSON.",
    )
    intersects = AreaFilter(method="filter_area", help_text="Touching this, given as for `within`.")
    year = shared.YearFilter(help_text="Attested in this year. -330 is 330 BCE.")
    period = shared.TermFilter(vocabulary=PERIODS, help_text="Any of these time periods.")
    type = shared.TermFilter(vocabulary=TYPES, help_text="Any of these place types.")
    ccode = CountryFilter(help_text="Any of these countries.")
    tag = TagFilter()
    parent = ParentFilter(help_text="The id or URI of the place that it is part of.")
    cites = cites_filter()
    match = shared.LinkFilter(help_text="A URI of which it is an exact or a close match.")

    class Meta:
        form = PlaceFilterForm

    def filter_box(self, listings: QuerySet, name: str, box: Box) -> QuerySet:
        return listings.filter(queries.in_box_by_key(box))

    def filter_near(self, listings: QuerySet, name: str, point: tuple[float, float]) -> QuerySet:
        radius = self.form.cleaned_data.get("radius")
        kilometres = DEFAULT_RADIUS_KM if radius is None else round(float(radius), 6)
        return listings.filter(queries.near(*point, kilometres))

    def filter_area(self, listings: QuerySet, name: str, area: areas.Area) -> QuerySet:
        return listings.filter((areas.within if name == "within" else areas.intersecting)(area))

    def read_with_near(self, listings: QuerySet, name: str, radius: Any) -> QuerySet:
        return listings


class PlaceViewSet(ListingViewSet):
    kind = "place"
    filterset_class = PlaceFilters


urlpatterns = [
    *listing_routes(PlaceViewSet, FEATURE),
    path("ogc/", include("places.ogc.urls")),
    context_route("lpif", CONTEXT, "The JSON-LD context of our Linked Places"),
]
