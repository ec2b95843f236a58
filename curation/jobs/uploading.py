"""The upload page, which the list pages and the home page share."""

from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models.options import Options
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.template.response import TemplateResponse

from curation.exchange.formats import writable_formats
from curation.exchange.tables import TableFormat
from curation.history.permissions import may_import
from curation.history.record_types import record_type
from curation.jobs.files import attachment
from curation.jobs.forms import UploadForm
from curation.jobs.imports import start_import

_RARE_OPTIONS = ("again", "format", "encoding", "map", "default")


def upload_page(request: HttpRequest, opts: "Options[Any] | None" = None) -> HttpResponse:
    """Takes any supported file. `opts` is the list that the user came from."""
    if not may_import(request.user):
        raise PermissionDenied
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        return redirect(start_import(request.user, form))
    context = {
        **admin.site.each_context(request),
        "title": f"Import {opts.verbose_name_plural if opts else 'files'}",
        "opts": opts,
        "form": form,
        "usual": [field for field in form if field.name not in _RARE_OPTIONS],
        "rare": [form[name] for name in _RARE_OPTIONS],
        "shows_rare": any(form[name].value() for name in _RARE_OPTIONS),
        "templates": [
            table
            for table in _tables().values()
            if opts is None or record_type(table.kind).model is opts.model
        ],
    }
    return TemplateResponse(request, "jobs/upload.html", context)


def blank_template(request: HttpRequest, name: str, file_type: str) -> HttpResponseBase:
    table = _tables().get(name)
    if table is None or file_type not in table.file_types:
        raise Http404("There is no such template.")
    return attachment(f"{name}-template.{file_type}", table.template(file_type))


def _tables() -> dict[str, TableFormat]:
    return {name: f for name, f in writable_formats().items() if isinstance(f, TableFormat)}
