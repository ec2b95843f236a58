"""Watching many records at once, and listing those that one watches."""

from collections.abc import Callable
from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from curation.faces.editing.features import Feature
from curation.ground.wording import say
from curation.records.documents.record_types import type_of
from curation.services.inbox.watching import stop_watching, watch, watched_keys


class WatchedFilter(admin.SimpleListFilter):
    title, parameter_name = _("watched by me"), "watched"
    template = "editing/select_filter.html"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [("yes", _("Watched"))]

    def queryset(self, request: HttpRequest, queryset: QuerySet) -> QuerySet:
        watched = watched_keys(request.user, type_of(queryset.model))
        return queryset.filter(pk__in=watched) if self.value() else queryset


class WatchFeature(Feature):
    list_filters = (WatchedFilter,)

    def actions(self, request: HttpRequest) -> list[Callable[..., Any]]:
        return [self.watch, self.stop_watching]

    @admin.action(description=_("Watch the selected records"))
    def watch(self, request: HttpRequest, queryset: QuerySet) -> None:
        watch(request.user, self.record_type, queryset.values_list("pk", flat=True))
        messages.success(request, say("Changes to them and new threads will come to your inbox."))

    @admin.action(description=_("Stop watching the selected records"))
    def stop_watching(self, request: HttpRequest, queryset: QuerySet) -> None:
        stop_watching(request.user, self.record_type, queryset.values("pk"))
        messages.success(request, say("You no longer watch them."))
