"""The API routes of graffiti."""

from typing import Any

import orjson
from django import forms
from django.db.models import QuerySet
from django.http import HttpResponse, HttpResponseBase
from django.urls import path
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from curation.publishing import queries
from curation.publishing.api import filters as shared
from curation.publishing.api.base import PublicView, with_etag
from curation.publishing.api.routes import NOT_MODIFIED, TEXT, listing_routes
from curation.publishing.api.views import ListingViewSet
from curation.publishing.uris import with_base_url
from curation.text import quoted
from curation.vocabularies.thesaurus import Thesaurus
from graffiti.dates import FROM_ROMAN, Datation
from graffiti.facets import TERM_FACETS, TermFacet
from graffiti.linked.context import CONTEXT, CONTEXT_PATH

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


class FacetTermsField(shared.TermsField):
    """Terms separated by commas, from any of a facet's vocabularies, and those beneath them."""

    def __init__(self, *args: Any, facet: TermFacet, **kwargs: Any) -> None:
        self.vocabularies = facet.vocabularies
        super().__init__(*args, vocabulary=self.vocabularies[-1], **kwargs)

    def clean(self, value: Any) -> list[str]:
        thesaurus, keys = Thesaurus(), []
        for text in filter(None, map(str.strip, (self.to_python(value) or "").split(","))):
            found = [(v, key) for v in self.vocabularies if (key := thesaurus.find(v, text))]
            if not found:
                raise forms.ValidationError(thesaurus.explain_unknown(self.vocabulary, text))
            keys += [key for term in found for key in thesaurus.with_narrower(*term)]
        return keys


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


class FacetTermsFilter(shared.TermFilter):
    field_class = FacetTermsField


class CompletenessFilter(shared.FacetFilter):
    field_class = forms.ChoiceField


class CenturyFilter(filters.CharFilter):
    field_class = CenturyField

    def filter(self, qs: QuerySet, value: Any) -> QuerySet:
        return qs.filter(queries.in_years(*value.years)) if value else qs


def _by_terms(name: str) -> FacetTermsFilter:
    facet = next(facet for facet in TERM_FACETS if facet.name == name)
    return FacetTermsFilter(
        facet=facet, help_text=f"Any of these terms of {' or '.join(facet.vocabularies)}."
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
    completeness = CompletenessFilter(
        choices=[("complete", "complete"), ("incomplete", "incomplete")],
        help_text="As in the editors' list. Only a complete graffito can be published.",
    )


class GraffitoViewSet(ListingViewSet):
    kind = "graffito"
    filterset_class = GraffitoFilters


class ContextView(PublicView):
    @extend_schema(
        operation_id="graffiti_context_retrieve",
        summary="The JSON-LD context of our graffiti",
        tags=["contexts"],
        responses={(200, "application/ld+json"): {"type": "object"}, 304: NOT_MODIFIED},
    )
    def get(self, request: Request) -> HttpResponseBase:
        body = with_base_url(orjson.dumps({"@context": CONTEXT}, option=orjson.OPT_INDENT_2))
        return with_etag(request, HttpResponse(body, content_type="application/ld+json"), body)


urlpatterns = [
    *listing_routes(GraffitoViewSet, ITEM),
    path(CONTEXT_PATH, ContextView.as_view(), name="api-graffiti-context"),
]
