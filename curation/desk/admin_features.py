"""What the desk adds to the admin of every type of record."""

from collections.abc import Callable
from typing import Any

from django.contrib import admin
from django.contrib.admin.utils import quote
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern, path, reverse
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from curation.desk import statuses
from curation.desk.bulk_page import BulkPage
from curation.desk.record_pages import DONE, RecordPages
from curation.editing.base_admin import BaseRecordAdmin, Tool
from curation.history.models import Status
from curation.history.permissions import Right, may_propose
from curation.history.shapes import Snapshot


class DeskFeatures(BaseRecordAdmin):
    def has_add_permission(self, request: HttpRequest) -> bool:
        return super().has_add_permission(request) or may_propose(request.user, self.record_type)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        changes = super().has_change_permission(request, obj)
        return changes or may_propose(request.user, self.record_type)

    def only_proposes(self, request: HttpRequest) -> bool:
        return self.has_change_permission(request) and not super().has_change_permission(request)

    def get_urls(self) -> list[URLPattern]:
        shows_and_takes = require_http_methods(["GET", "POST"])
        views = {
            "compare": require_GET(self._view(RecordPages.compare)),
            "revert": require_POST(self._view(RecordPages.revert)),
            **{verb: shows_and_takes(self._view(RecordPages.status, verb)) for verb in DONE},
        }
        own = [
            path(f"<path:object_id>/{n}/", self.admin_site.admin_view(view), name=self.url_name(n))
            for n, view in views.items()
        ]
        return own + super().get_urls()

    def history_view(
        self, request: HttpRequest, object_id: str, extra_context: Any = None
    ) -> HttpResponse:
        return RecordPages(self, request, object_id).history()

    def record_tools(self, request: HttpRequest, record: Snapshot) -> list[Tool]:
        pages = [*self._status_verbs(request, record), "history"]
        return super().record_tools(request, record) + [
            Tool(
                page.capitalize(), reverse(f"admin:{self.url_name(page)}", args=[quote(record.key)])
            )
            for page in pages
        ]

    def get_actions(self, request: HttpRequest) -> dict[str, Any]:
        actions = super().get_actions(request)
        if self.has_change_permission(request):
            return {"bulk_edit": self.get_action("bulk_edit"), **actions}
        return actions

    @admin.action(description="Edit or publish selected %(verbose_name_plural)s…")
    def bulk_edit(self, request: HttpRequest, queryset: QuerySet) -> HttpResponse:
        return BulkPage(self, request, queryset).respond()

    def _status_verbs(self, request: HttpRequest, record: Snapshot) -> list[str]:
        allowed = request.user.has_perm(Right.PUBLISH) and self.has_change_permission(request)
        if not allowed or record.document["merged_into"]:
            return []
        if record.document["status"] == Status.WITHDRAWN:
            return ["restore"]
        has_drafts = any(statuses.publishing_drafts(self.record_type, [record.key]))
        return ["publish", "withdraw"] if has_drafts else ["withdraw"]

    def _view(self, page: Callable[..., HttpResponse], *arguments: str) -> Callable:
        def view(request: HttpRequest, object_id: str) -> HttpResponse:
            return page(RecordPages(self, request, object_id), *arguments)

        return view
