"""Filters for the admin's lists. They ask the listing, just as the API's filters do."""

from collections.abc import Iterable
from typing import Any, ClassVar

from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import HttpRequest

from curation.records.documents.record_types import type_of
from curation.records.vocabularies.thesaurus import Thesaurus
from curation.services.publishing import queries
from curation.services.publishing.models import Listing


class ListingFilter(admin.SimpleListFilter):
    """A drop-down list, since a vocabulary may have hundreds of terms."""

    template = "editing/select_filter.html"

    def condition(self, value: str) -> Q:
        """On the listing. By default, has the facet that is named like the parameter."""
        return queries.with_facet(str(self.parameter_name), [value])

    def queryset(self, request: HttpRequest, queryset: QuerySet) -> QuerySet:
        if not (value := self.value()):
            return queryset
        listings = Listing.objects.filter(self.condition(value), kind=type_of(queryset.model).kind)
        return queryset.filter(pk__in=listings.values("key"))


class TermFilter(ListingFilter):
    vocabularies: ClassVar[list[str]]

    def lookups(self, request: HttpRequest, model_admin: Any) -> Iterable[tuple[str, str]]:
        self.thesaurus = Thesaurus()
        terms = (term for name in self.vocabularies for term in self.thesaurus.terms(name).values())
        return sorted(
            ((term.key, str(term)) for term in terms), key=lambda pair: pair[1].casefold()
        )

    def condition(self, value: str) -> Q:
        keys = (k for name in self.vocabularies for k in self.thesaurus.with_narrower(name, value))
        return queries.with_facet(str(self.parameter_name), keys)


def term_filter(facet: str, vocabulary: str | list[str], title: Any) -> type[TermFilter]:
    vocabularies = [vocabulary] if isinstance(vocabulary, str) else vocabulary
    members = {"parameter_name": facet, "vocabularies": vocabularies, "title": title}
    return type("TermFilter", (TermFilter,), members)
