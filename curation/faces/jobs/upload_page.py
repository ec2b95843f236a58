"""The upload page, which the list pages and the home page share."""

from typing import Any

from django.db.models.options import Options
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect

from curation.faces.editing.admin_pages import render_page, require, row_number
from curation.faces.jobs.downloads import attachment
from curation.faces.jobs.forms import UploadForm
from curation.ground.wording import in_english, say
from curation.records.documents.record_types import record_type
from curation.records.writing.permissions import may_import
from curation.services.desk.models import Proposal
from curation.services.desk.proposing import may_amend
from curation.services.desk.visibility import visible_proposals
from curation.services.exchange.formats import writable_formats
from curation.services.exchange.tables import TableFormat
from curation.services.jobs.models import Job

_RARE_OPTIONS = (
    "again",
    "format",
    "encoding",
    "date_order",
    "kind",
    "crs",
    "header_row",
    "map",
    "default",
)


def upload_page(request: HttpRequest, opts: "Options[Any] | None" = None) -> HttpResponse:
    """Takes any supported file. `opts` is the list that the user came from."""
    require(may_import(request.user))
    proposal = _to_amend(request)
    if request.method == "POST":
        form = UploadForm(request.POST, request.FILES)
    else:
        earlier = (
            proposal and Job.objects.filter(summary__proposal=proposal.pk).order_by("pk").last()
        )
        form = UploadForm(initial=earlier.parameters if earlier else None)
    if form.is_valid():
        more: Any = {"amends": [proposal.pk, proposal.round]} if proposal else {}
        return redirect(form.start(request.user, asks=True, **more))
    return render_page(
        request,
        "jobs/upload.html",
        title=say("Import {plural}", plural=opts.verbose_name_plural)
        if opts
        else say("Import files"),
        opts=opts,
        form=form,
        proposal=proposal,
        usual=[field for field in form if field.name not in _RARE_OPTIONS],
        rare=[form[name] for name in _RARE_OPTIONS],
        shows_rare=any(form[name].value() for name in _RARE_OPTIONS),
        templates=[
            table
            for table in _tables().values()
            if opts is None or record_type(table.kind).model is opts.model
        ],
    )


@in_english()
def blank_template(request: HttpRequest, name: str, file_type: str) -> HttpResponseBase:
    table = _tables().get(name)
    if table is None or file_type not in table.file_types:
        raise Http404(say("There is no such template."))
    return attachment(f"{name}-template.{file_type}", table.template(file_type))


def _to_amend(request: HttpRequest) -> Proposal | None:
    """The proposal whose file is being replaced."""
    if not (number := request.GET.get("amends")):
        return None
    found = visible_proposals(request.user).filter(pk=row_number(number) or 0).first()
    if not (found and may_amend(found, request.user)):
        raise Http404(say("No such proposal is open."))
    return found


def _tables() -> dict[str, TableFormat]:
    return {name: f for name, f in writable_formats().items() if isinstance(f, TableFormat)}
