"""Filters on the listing, for each type's filter set to choose from."""

import math
import re
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.dateparse import parse_datetime
from django_filters import rest_framework as filters
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework.exceptions import ValidationError

from curation.ground.dates import DateError, Years, parse_date
from curation.ground.links import canonical_link
from curation.ground.positions import LONGITUDE_FIRST, parse_position
from curation.records.vocabularies.thesaurus import Thesaurus
from curation.services.publishing import queries

_AFTER_AN_ERA = re.compile(r"^(A\.? ?D\.? ?\d)[., ](\d{3})$", re.IGNORECASE)
_WHOLE_NUMBER = re.compile(r"-?([0-9]{1,9}(\.0)?|[0-9]{1,3}([., ][0-9]{3}){1,2})")


class TimeField(forms.CharField):
    def to_python(self, value: Any) -> Any:
        # An unescaped "+" before a time zone reaches us as a space.
        text = (super().to_python(value) or "").replace(" ", "T", "T" not in str(value))
        if not text:
            return None
        try:
            time = parse_datetime(text.replace(" ", "+"))
            if time is not None:
                return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)
        except (ValueError, OverflowError):
            pass
        raise forms.ValidationError("Give an ISO 8601 date or time, like 2024-05-01T12:00:00Z.")


class YearsField(forms.CharField):
    """Any date. It cleans to its first and last year."""

    def clean(self, value: Any) -> Years | None:
        text = super().clean(value)
        # In a filter, 1.200 is no month, and a year beyond any record's is no mistake.
        if _WHOLE_NUMBER.fullmatch(text):
            return (int(re.sub(r"[., ]", "", text.removesuffix(".0"))),) * 2
        try:
            return date.years if (date := parse_date(_AFTER_AN_ERA.sub(r"\1\2", text))) else None
        except DateError as error:
            raise forms.ValidationError(str(error)) from None


class CoordinatesField(forms.CharField):
    """Longitudes and latitudes in turn, separated by commas."""

    def __init__(self, *args: Any, names: tuple[str, ...], **kwargs: Any) -> None:
        self.names = names
        super().__init__(*args, **kwargs)

    def clean(self, value: Any) -> tuple[float, ...] | None:
        if not (text := super().clean(value)):
            return None
        try:
            numbers = tuple(round(float(part), 9) for part in text.split(","))
        except ValueError:
            numbers = ()
            if len(self.names) == 2:
                with suppress(ValueError):
                    numbers = parse_position(text, LONGITUDE_FIRST)
        if len(numbers) != len(self.names) or not all(map(math.isfinite, numbers)):
            raise forms.ValidationError(f"Give {','.join(self.names)} in degrees.")
        longitudes, latitudes = numbers[::2], numbers[1::2]
        if max(map(abs, latitudes)) > 90 or max(map(abs, longitudes)) > 180:
            raise forms.ValidationError("This is off the globe. Longitude comes first.")
        if latitudes[0] > latitudes[-1]:
            raise forms.ValidationError("South lies north of north.")
        return numbers


class TermsField(forms.CharField):
    """Terms separated by commas. It cleans to their keys, and those of the terms beneath them."""

    def __init__(self, *args: Any, vocabulary: str | list[str], **kwargs: Any) -> None:
        self.vocabularies = [vocabulary] if isinstance(vocabulary, str) else vocabulary
        super().__init__(*args, **kwargs)

    def clean(self, value: Any) -> list[str]:
        thesaurus, keys = Thesaurus(), []
        for text in filter(None, map(str.strip, super().clean(value).split(","))):
            found = [(v, key) for v in self.vocabularies if (key := thesaurus.find(v, text))]
            if not found:
                raise forms.ValidationError(thesaurus.explain_unknown(self.vocabularies[-1], text))
            keys += [key for term in found for key in thesaurus.with_narrower(*term)]
        return keys


class FacetFilter(filters.CharFilter):
    """Matches the facet that has the filter's name, unless `field_name` names another."""

    def facet_values(self, value: Any) -> list[str]:
        return [value]

    def filter(self, qs: QuerySet, value: Any) -> QuerySet:
        if not value:
            return qs
        return qs.filter(queries.with_facet(str(self.field_name), self.facet_values(value)))


class TermFilter(FacetFilter):
    field_class: type[forms.CharField] = TermsField

    def facet_values(self, value: Any) -> list[str]:
        return list(value)


class LinkFilter(FacetFilter):
    def facet_values(self, value: Any) -> list[str]:
        return [canonical_link(value)]


@extend_schema_field(OpenApiTypes.STR)
class YearFilter(filters.CharFilter):
    field_class = YearsField

    def filter(self, qs: QuerySet, value: Any) -> QuerySet:
        return qs.filter(queries.in_years(*value)) if value else qs


class CoordinatesFilter(filters.CharFilter):
    field_class = CoordinatesField


@extend_schema_field(OpenApiTypes.STR)  # Not date-time: a date alone will do.
class TimeFilter(filters.CharFilter):
    field_class = TimeField


class FilterBackend(filters.DjangoFilterBackend):
    """django-filter's own takes each error for a format string, and ours quote what was given."""

    def filter_queryset(self, request: Any, queryset: QuerySet, view: Any) -> QuerySet:
        chosen = self.get_filterset(request, queryset, view)
        if not chosen.is_valid():
            raise ValidationError({name: list(errors) for name, errors in chosen.errors.items()})
        return chosen.qs


class ListingFilterSet(filters.FilterSet):
    q = filters.CharFilter(
        method="filter_names",
        max_length=200,
        help_text="Words of any name, whatever their case and accents.",
    )
    modified_since = TimeFilter(
        method="filter_modified", help_text="Changed at or after this ISO 8601 date or time."
    )

    def filter_names(self, listings: QuerySet, name: str, value: str) -> QuerySet:
        return listings.filter(queries.named(value))

    def filter_modified(self, listings: QuerySet, name: str, value: datetime) -> QuerySet:
        return listings.filter(modified__gte=value)
