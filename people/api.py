"""The API routes of people."""

from typing import Any

from django import forms

from curation.faces.api import filters as shared
from curation.faces.api.routes import TEXT, listing_routes
from curation.faces.api.views import ListingViewSet
from curation.services.matching.links import identity
from people.formats.widgets import TypeWidget
from people.models import CLERICAL_STATUSES, GENDERS, PERSON_TYPES
from places.api import ParentFilter
from works.api import cites_filter

GRAPH = {
    "type": "object",
    "description": "An SCTA graph. Its members are described in docs/people.md.",
    "required": ["@id", "@type", "dc:title", "sctap:shortId", "schema:name"],
    "properties": {
        "@id": TEXT,
        "@type": {},
        "dc:title": {},
        "sctap:shortId": TEXT,
        "schema:name": {"type": "array", "items": {}},
    },
}


class TypesField(forms.CharField):
    def clean(self, value: Any) -> list[str]:
        texts = filter(None, map(str.strip, super().clean(value).split(",")))
        try:
            return [TypeWidget().clean(text) for text in texts]
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


class TypeFilter(shared.TermFilter):
    field_class = TypesField


class MatchFilter(shared.FacetFilter):
    def facet_values(self, value: Any) -> list[str]:
        return [identity(value)]


class PersonFilters(shared.ListingFilterSet):
    type = TypeFilter(help_text="Any of individual (1), collective (2) and family (3).")
    gender = shared.TermFilter(vocabulary=GENDERS, help_text="Any of these genders.")
    person_type = shared.TermFilter(vocabulary=PERSON_TYPES, help_text="Any of these.")
    clerical_status = shared.TermFilter(vocabulary=CLERICAL_STATUSES, help_text="Any of these.")
    alive = shared.YearFilter(help_text="May have been alive in this year. -250 is 250 BCE.")
    year = shared.YearFilter(help_text="The same as `alive`, under the name that places use.")
    place = ParentFilter(help_text="The id or URI of a place of their birth, death or events.")
    cites = cites_filter()
    match = MatchFilter(help_text="Their @id, or a URI that they are the same as or match.")


class PersonViewSet(ListingViewSet):
    kind = "person"
    filterset_class = PersonFilters


urlpatterns = listing_routes(PersonViewSet, GRAPH)
