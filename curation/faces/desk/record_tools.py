"""What the desk adds to the admin of every type of record."""

from collections.abc import Callable
from typing import Any

from django.contrib import admin
from django.contrib.admin.utils import quote
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern, reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from curation.faces.desk.bulk_page import BulkPage
from curation.faces.desk.record_pages import DONE, VERBS, RecordPages
from curation.faces.desk.replace_page import ReplacePage
from curation.faces.editing.features import Feature, Tool
from curation.ground.wording import say
from curation.records.documents.models import Status
from curation.records.documents.shapes import Snapshot
from curation.records.writing.permissions import Right
from curation.services.desk import statuses


class DeskFeature(Feature):
    def urls(self) -> list[URLPattern]:
        shows_and_takes = require_http_methods(["GET", "POST"])
        views = {
            "history": self._view(RecordPages.history),
            "compare": require_GET(self._view(RecordPages.compare)),
            "revert": require_POST(self._view(RecordPages.revert)),
            **{verb: shows_and_takes(self._view(RecordPages.status, verb)) for verb in DONE},
        }
        return [self.route(f"<path:object_id>/{name}/", view, name) for name, view in views.items()]

    def record_tools(self, request: HttpRequest, record: Snapshot) -> list[Tool]:
        pages = [*self._status_verbs(request, record), "history"]
        return [
            Tool(
                VERBS.get(page) or say("History"),
                reverse(f"admin:{self.admin.url_name(page)}", args=[quote(record.key)]),
            )
            for page in pages
        ]

    def actions(self, request: HttpRequest) -> list[Callable[..., Any]]:
        return [self.bulk_edit, self.replace] if self.admin.has_change_permission(request) else []

    @admin.action(description=_("Edit or publish selected %(verbose_name_plural)s…"))
    def bulk_edit(self, request: HttpRequest, queryset: QuerySet) -> HttpResponse:
        return BulkPage(self.admin, request, queryset).respond()

    @admin.action(description=_("Find and replace in the selected records…"))
    def replace(self, request: HttpRequest, queryset: QuerySet) -> HttpResponse:
        return ReplacePage(self.admin, request, queryset).respond()

    def _status_verbs(self, request: HttpRequest, record: Snapshot) -> list[str]:
        allowed = request.user.has_perm(Right.PUBLISH) and self.admin.has_change_permission(request)
        if not allowed or record.document["merged_into"]:
            return []
        if record.document["status"] == Status.WITHDRAWN:
            return ["restore"]
        has_drafts = any(statuses.publishing_drafts(self.record_type, [record.key]))
        return ["publish", "withdraw"] if has_drafts else ["withdraw"]

    def _view(self, page: Callable[..., HttpResponse], *arguments: str) -> Callable:
        def view(request: HttpRequest, object_id: str) -> HttpResponse:
            return page(RecordPages(self.admin, request, object_id), *arguments)

        return view
