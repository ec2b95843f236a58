"""The page between an upload and its preview, on which the user settles what each column is."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from curation.faces.editing.admin_pages import render_page, require
from curation.faces.jobs.columns_form import TableForm
from curation.records.writing.permissions import may_import
from curation.services.jobs import lifecycle
from curation.services.jobs.imports import own_tables
from curation.services.jobs.models import IDLE, Job, State


def columns_page(request: HttpRequest, job: Job) -> HttpResponse:
    require(job.owner_id == request.user.pk and may_import(request.user))
    if job.state not in IDLE:
        return redirect(job)
    data = request.POST if request.method == "POST" else None
    is_final = request.POST.get("action") == "preview"
    with own_tables(job) as found:
        tables = [
            TableForm(survey, data, prefix=f"t{number}", is_final=is_final)
            for number, survey in enumerate(found)
        ]
        is_settled = is_final and all(table.is_settled for table in tables)
        if is_settled or (not tables and job.state == State.MAPPING):
            chosen = {table.survey.table.file: table.options for table in tables}
            lifecycle.preview_again(job, parameters=job.parameters | {"tables": chosen})
            return redirect(job)
        page = render_page(request, "jobs/columns.html", title=str(job), job=job, tables=tables)
        return page.render()  # While the files are still open.
