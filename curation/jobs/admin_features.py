"""Import and Export on every list of records.

django-import-export gives the URLs, the buttons and the filtered queryset. Its own views would
save row by row, past history, so each is replaced by one that starts a job.
"""

from typing import Any

from django.contrib import admin
from django.contrib.admin.options import IncorrectLookupParameters
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern
from import_export.admin import ImportExportMixin

from curation.editing.admin_pages import render_page, require
from curation.editing.base_admin import BaseRecordAdmin
from curation.history.permissions import may_import
from curation.jobs.exports import start_export
from curation.jobs.forms import ExportForm, formats_of
from curation.jobs.models import State, StoredFile
from curation.jobs.uploading import upload_page


class ExchangeFeatures(ImportExportMixin, BaseRecordAdmin):
    def has_import_permission(self, request: HttpRequest) -> bool:
        return may_import(request.user) and self.has_view_permission(request)

    def has_export_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request) and bool(formats_of(self.record_type.kind))

    def get_urls(self) -> list[URLPattern]:
        # An import is confirmed on its job's page.
        return [url for url in super().get_urls() if url.name != self.url_name("process_import")]

    def get_actions(self, request: HttpRequest) -> dict[str, Any]:
        actions: dict[str, Any] = super().get_actions(request)
        if self.has_export_permission(request):
            actions["export_selected"] = self.get_action("export_selected")
        return actions

    def import_action(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        require(self.has_import_permission(request))
        return upload_page(request, self.opts)

    @admin.action(description="Export selected %(verbose_name_plural)s")
    def export_selected(self, request: HttpRequest, queryset: QuerySet) -> HttpResponse:
        is_all = request.POST.get("select_across") == "1"
        selected = [] if is_all else list(queryset.values_list("pk", flat=True))
        return self._export_page(request, ExportForm(self.record_type.kind), queryset, selected)

    def export_action(self, request: HttpRequest) -> HttpResponse:
        require(self.has_export_permission(request))
        try:
            records = self.get_export_queryset(request)
        except IncorrectLookupParameters:
            self.message_user(request, "The list has no such filter.", "error")
            return redirect(f"admin:{self.url_name('changelist')}")
        if selected := [key.replace("\x00", "") for key in request.POST.getlist("selected")]:
            records = records.filter(pk__in=selected)
        form = ExportForm(self.record_type.kind, request.POST or None)
        if not form.is_valid():
            return self._export_page(request, form, records, selected)
        job = start_export(request.user, records, form.options())
        if job.state == State.DONE and not job.summary["warnings"]:
            return redirect(job.files.get(role=StoredFile.Role.EXPORT))
        return redirect(job)

    def _export_page(
        self, request: HttpRequest, form: ExportForm, records: QuerySet, selected: list[str]
    ) -> HttpResponse:
        return render_page(
            request,
            "jobs/export.html",
            title=f"Export {self.opts.verbose_name_plural}",
            opts=self.opts,
            form=form,
            count=records.count(),
            is_filtered=bool(records.query.where),
            selected=selected,
        )
