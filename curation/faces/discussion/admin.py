"""The list of all threads, and the filter that finds what has open ones."""

from typing import Any

from django.contrib import admin
from django.db.models import OuterRef, QuerySet, Subquery
from django.db.models.functions import Left
from django.http import HttpRequest
from django.urls import URLPattern, path
from django.utils.html import format_html
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from curation.faces.editing.admin_pages import ReadOnlyAdmin, badge
from curation.faces.editing.features import Feature
from curation.records.documents.record_types import type_of
from curation.records.writing.permissions import viewable_kinds
from curation.services.desk.models import Proposal
from curation.services.discussion.models import Comment, Thread
from curation.services.discussion.subjects import (
    proposals_with_open_threads,
    visible_threads,
    with_open_threads,
)


class OpenThreadsFilter(admin.SimpleListFilter):
    title, parameter_name = _("discussion"), "threads"
    template = "editing/select_filter.html"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [("open", _("With open threads"))]

    def queryset(self, request: HttpRequest, queryset: QuerySet) -> QuerySet:
        if not self.value():
            return queryset
        if queryset.model is Proposal:
            return queryset.filter(proposals_with_open_threads())
        return queryset.filter(with_open_threads(type_of(queryset.model)))


class DiscussionFeature(Feature):
    list_filters = (OpenThreadsFilter,)


class StandingFilter(admin.SimpleListFilter):
    title, parameter_name = _("state"), "state"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [("open", _("unresolved")), ("resolved", _("resolved"))]

    def queryset(self, request: HttpRequest, queryset: QuerySet) -> QuerySet:
        return (
            queryset.filter(resolver__isnull=self.value() == "open") if self.value() else queryset
        )


@admin.register(Thread)
class ThreadAdmin(ReadOnlyAdmin):
    actions = None
    list_display = ("about", "summary", "modified", "standing")
    list_display_links = None
    list_filter = (StandingFilter, "is_suggestion")
    list_per_page = 50
    search_fields = ("title", "comments__text")
    show_facets = admin.ShowFacets.NEVER

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.changelist_view)
        return [path("", view, name="discussion_thread_changelist")]

    def has_module_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return bool(viewable_kinds(request.user))

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        first = Comment.objects.filter(thread=OuterRef("pk")).values(start=Left("text", 200))[:1]
        return visible_threads(request.user).annotate(opening=Subquery(first))

    @admin.display(description=_("about"), ordering="title")
    def about(self, thread: Thread) -> str:
        title = Truncator(thread.title).chars(80)
        return format_html('<a href="{}"><bdi>{}</bdi></a>', thread.get_absolute_url(), title)

    @admin.display(description=_("first comment"))
    def summary(self, thread: Any) -> str:
        return format_html("<bdi>{}</bdi>", Truncator(thread.opening).chars(120))

    @admin.display(description=_("state"))
    def standing(self, thread: Thread) -> str:
        return (
            badge("accepted", _("resolved"))
            if thread.resolver_id
            else badge("waiting", _("unresolved"))
        )
