"""The API routes of graffiti."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpResponse, HttpResponseBase
from django.utils.http import content_disposition_header
from django_filters import rest_framework as filters
from rest_framework.request import Request

from curation.faces.api import filters as shared
from curation.faces.api.base import with_etag
from curation.faces.api.lookup import public_listing
from curation.faces.api.routes import TEXT, context_route, listing_routes
from curation.faces.api.views import ListingViewSet
from curation.ground.dates.words import FROM_ROMAN
from curation.ground.text import quoted
from curation.services.publishing import queries
from curation.services.publishing.publishers import Viewpoint
from graffiti.dates import Datation
from graffiti.facets import TERM_FACETS
from graffiti.formats.epidoc.format import EpiDoc, documents, file_stem
from graffiti.linked.context import CONTEXT
from works.api import cites_filter

ITEM = {
    "type": "object",
    "description": "A Cadmus item with its parts. Its members are described in docs/graffiti.md.",
    "required": ["uri", "id", "title", "facetId", "parts"],
    "properties": {
        **dict.fromkeys(("uri", "id", "title", "description", "facetId", "placeId"), TEXT),
        **{name: {"type": "integer"} for name in ("flags", "version")},
        "parts": {
            "type": "array",
            "items": {
                "type": "object",
                "required": ["typeId"],
                "properties": {"typeId": TEXT, "roleId": {"type": "string", "nullable": True}},
            },
        },
    },
}


class CenturyField(forms.CharField):
    def clean(self, value: Any) -> Datation | None:
        if not (text := super().clean(value)):
            return None
        try:
            return Datation(FROM_ROMAN.get(text.upper()) or int(text), is_century=True)
        except ValueError:
            raise forms.ValidationError(
                f"{quoted(text)} is not a century, like 17 or XVII."
            ) from None


class CompletenessFilter(shared.FacetFilter):
    field_class = forms.ChoiceField


class CenturyFilter(filters.CharFilter):
    field_class = CenturyField

    def filter(self, qs: QuerySet, value: Any) -> QuerySet:
        return qs.filter(queries.in_years(*value.years)) if value else qs


def _by_terms(name: str) -> shared.TermFilter:
    vocabularies = next(facet for facet in TERM_FACETS if facet.name == name).vocabularies
    return shared.TermFilter(
        vocabulary=vocabularies, help_text=f"Any of these terms of {' or '.join(vocabularies)}."
    )


class GraffitoFilters(shared.ListingFilterSet):
    q = filters.CharFilter(
        method="filter_names",
        max_length=200,
        help_text="Words of the id, text, location, description or comment.",
    )
    sestiere = _by_terms("sestiere")
    support = _by_terms("support")
    material = _by_terms("material")
    technique = _by_terms("technique")
    tool = _by_terms("tool")
    language = _by_terms("language")
    category = _by_terms("category")
    figure = _by_terms("figure")
    century = CenturyFilter(help_text="May date from this century: 17 or XVII; -4 is the 4th BC.")
    year = shared.YearFilter(help_text="May date from this year.")
    place = shared.FacetFilter(help_text="The id of the place that it is linked to.")
    person = shared.FacetFilter(help_text="The id of a person who wrote it or is named in it.")
    cites = cites_filter()
    completeness = CompletenessFilter(
        choices=[("complete", "complete"), ("incomplete", "incomplete")],
        help_text="As in the editors' list. Only a complete graffito can be published.",
    )


class GraffitoViewSet(ListingViewSet):
    kind = "graffito"
    filterset_class = GraffitoFilters
    other_formats = (EpiDoc.name,)

    def retrieve(self, request: Request, id: str) -> HttpResponseBase:
        if request.query_params.get("format") != EpiDoc.name:
            return super().retrieve(request, id)
        viewpoint = Viewpoint(at=self.parameter("at", shared.TimeField(required=False)))
        public_listing(self.kind, id)
        [body] = documents([self.bundle(id, viewpoint).root], viewpoint)
        name = {"Content-Disposition": content_disposition_header(False, f"{file_stem(id)}.xml")}
        response = HttpResponse(body, content_type="application/xml; charset=utf-8", headers=name)
        return with_etag(request, response, body)


urlpatterns = [
    *listing_routes(GraffitoViewSet, ITEM),
    context_route("graffiti", CONTEXT, "The JSON-LD context of our graffiti"),
]
