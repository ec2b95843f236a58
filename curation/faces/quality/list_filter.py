"""The filter by which a list shows the records that fail a check."""

from collections.abc import Iterable
from typing import Any

from django.contrib import admin
from django.contrib.admin.options import IncorrectLookupParameters
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from curation.faces.editing.features import Feature
from curation.ground.wording import say
from curation.services.quality.checks import checks_of


class QualityFilter(admin.SimpleListFilter):
    title = _("data quality")
    parameter_name = "quality"
    template = "editing/select_filter.html"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Iterable[tuple[str, str]]:
        self.checks = checks_of(model_admin.record_type.kind)
        return [(check.key, check.label) for check in self.checks.values()]

    def queryset(self, request: HttpRequest, queryset: QuerySet) -> QuerySet:
        if not (key := self.value()):
            return queryset
        if key not in self.checks:
            raise IncorrectLookupParameters(say("There is no check {key}.", key=key))
        return self.checks[key].failing(queryset)


class QualityFeature(Feature):
    list_filters = (QualityFilter,)
