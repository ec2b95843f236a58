"""Import and Export on every list of records. Each starts a job."""

from collections.abc import Callable
from typing import Any

from django.contrib import admin
from django.contrib.admin.options import IncorrectLookupParameters
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils.translation import gettext_lazy as _

from curation.faces.editing.admin_pages import render_page, require
from curation.faces.editing.features import Feature
from curation.faces.jobs.forms import ExportForm
from curation.faces.jobs.upload_page import upload_page
from curation.ground.wording import say
from curation.services.jobs.exports import start_export
from curation.services.jobs.models import State, StoredFile


class ImportExportFeature(Feature):
    def urls(self) -> list[URLPattern]:
        return [
            self.route("import/", self.import_action, "import"),
            self.route("export/", self.export_action, "export"),
        ]

    def actions(self, request: HttpRequest) -> list[Callable[..., Any]]:
        return [self.export_selected] if self.admin.has_export_permission(request) else []

    def import_action(self, request: HttpRequest) -> HttpResponse:
        require(self.admin.has_import_permission(request))
        return upload_page(request, self.opts)

    @admin.action(description=_("Export selected %(verbose_name_plural)s"))
    def export_selected(self, request: HttpRequest, queryset: QuerySet) -> HttpResponse:
        is_all = request.POST.get("select_across") == "1"
        selected = [] if is_all else list(queryset.values_list("pk", flat=True))
        return self._export_page(request, ExportForm(self.record_type.kind), queryset, selected)

    def export_action(self, request: HttpRequest) -> HttpResponse:
        require(self.admin.has_export_permission(request))
        try:
            records = self.admin.get_export_queryset(request)
        except IncorrectLookupParameters:
            self.admin.message_user(request, say("The list has no such filter."), "error")
            return redirect(f"admin:{self.admin.url_name('changelist')}")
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
            title=say("Export {plural}", plural=self.opts.verbose_name_plural),
            opts=self.opts,
            form=form,
            count=records.count(),
            is_filtered=bool(records.query.where),
            selected=selected,
        )
