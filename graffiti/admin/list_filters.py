from collections.abc import Iterable
from typing import Any, ClassVar

from django.contrib.admin.options import IncorrectLookupParameters
from django.contrib.humanize.templatetags.humanize import ordinal
from django.db.models import Q
from django.http import HttpRequest

from curation.editing.list_filters import ListingFilter
from curation.publishing import queries
from curation.vocabularies.thesaurus import Thesaurus
from graffiti.dates import Datation
from graffiti.facets import COMPLETENESS, TERM_FACETS


class TermFacetFilter(ListingFilter):
    """Unlike the shared filter by terms, it may draw on several vocabularies."""

    vocabularies: ClassVar[list[str]]

    def lookups(self, request: HttpRequest, model_admin: Any) -> Iterable[tuple[str, str]]:
        self.thesaurus = Thesaurus()
        terms = (term for name in self.vocabularies for term in self.thesaurus.terms(name).values())
        return sorted(((t.key, str(t)) for t in terms), key=lambda pair: pair[1].casefold())

    def condition(self, value: str) -> Q:
        keys = (key for v in self.vocabularies for key in self.thesaurus.with_narrower(v, value))
        return queries.with_facet(str(self.parameter_name), keys)


TERM_FILTERS = [
    type(
        "TermFacetFilter",
        (TermFacetFilter,),
        {"parameter_name": facet.name, "title": facet.name, "vocabularies": facet.vocabularies},
    )
    for facet in TERM_FACETS
]


class CenturyFilter(ListingFilter):
    title = parameter_name = "century"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Iterable[tuple[str, str]]:
        return [(str(century), str(ordinal(century))) for century in range(1, 22)]

    def condition(self, value: str) -> Q:
        try:
            return queries.in_years(*Datation(int(value), is_century=True).years)
        except ValueError as error:
            raise IncorrectLookupParameters(error) from None


class CompletenessFilter(ListingFilter):
    title = parameter_name = "completeness"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Iterable[tuple[str, str]]:
        return COMPLETENESS.items()
