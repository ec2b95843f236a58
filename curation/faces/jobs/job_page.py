"""A job's page: its progress, then its preview or report, and what its owner can do next."""

from functools import cached_property
from typing import Any, NamedTuple

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest, QueryDict
from django.shortcuts import redirect

from curation.faces.editing.admin_pages import render_page, require
from curation.faces.editing.conflict_form import ConflictForm
from curation.faces.jobs.forms import ConfirmForm, ImportOptionsForm
from curation.ground.text import FLAGS_IN_A_MESSAGE
from curation.ground.wording import named, say, translated
from curation.records.writing.report import ColumnNote
from curation.services.jobs import lifecycle, recovery, reports
from curation.services.jobs.base import kind_of
from curation.services.jobs.imports import ImportKind
from curation.services.jobs.models import IDLE, Job, State, StoredFile

_SECTIONS = (*reports.RECORD_SECTIONS, "errors", "conflicts", "warnings")


class Tab(NamedTuple):
    section: str
    size: int


def progress_of(job: Job) -> dict[str, Any]:
    if job.state != State.WAITING:
        text = say("Cancelling") if job.cancelling else named(job.stage) or say("Starting")
    elif recovery.has_worker():
        text = say("Waiting for its turn")
    else:
        text = say("Waiting for a worker. None is running: start one with `curation worker`.")
    counted = job.state == State.RUNNING and job.total
    if counted:
        text = say("{stage}: {done:,} of {total:,}", stage=text, done=job.done, total=job.total)
    return {
        "active": job.is_active,
        "verdict": job.verdict,
        "text": translated(text),
        "done": job.done,
        "total": job.total if counted else 0,
    }


class JobPage:
    def __init__(self, request: HttpRequest, job: Job) -> None:
        self.request, self.job, self.kind = request, job, kind_of(job)
        self.is_owner = job.owner_id == request.user.pk
        self.action = request.POST.get("action")

    def respond(self) -> HttpResponse:
        if self.request.method != "POST":
            if self.job.state == State.MAPPING and self.is_owner:
                return redirect("admin:jobs_job_columns", self.job.pk)
            recovery.look_in_on(self.job)
            return self._render()
        actions = {
            "confirm": self._confirm,
            "cancel": self._cancel,
            "resolve": self._resolve,
            "again": self._again,
            "skip": self._skip,
            "keep": self._keep,
        }
        if self.action not in actions:
            return HttpResponseBadRequest(
                say("There is no such action."), content_type="text/plain"
            )
        # Changes are made in the owner's name, so the administrator may only look and cancel.
        require(self.is_owner or self.action == "cancel")
        return redirect(self.job) if actions[self.action]() else self._render()

    def _confirm(self) -> bool:
        if not self.confirm_form.is_valid():
            return False
        given = self.confirm_form.cleaned_data
        confirmed = lifecycle.confirm(self.job, given["fingerprint"], given["why"])
        if not confirmed and self.job.state == State.PREVIEWED:
            messages.warning(self.request, say("Nothing was applied: the preview is now this one."))
        return True

    def _cancel(self) -> bool:
        if not lifecycle.cancel(self.job) and self.job.state == State.DONE:
            messages.warning(self.request, say("It was too late to cancel: the job had finished."))
        return True

    def _resolve(self) -> bool:
        if self.conflict_form is None:
            return True
        if not self.conflict_form.is_valid():
            return False
        answers = [*self.job.answers, *self.conflict_form.answers()]
        lifecycle.preview_again(self.job, answers=answers)
        return True

    def _again(self) -> bool:
        form = self.options_form
        if form and not form.is_valid():
            return False
        parameters = self.job.parameters | (form.cleaned_data if form else {})
        lifecycle.preview_again(self.job, parameters=parameters)
        return True

    def _skip(self) -> bool:
        if self.may_skip:
            parameters = self.job.parameters | {"skip_invalid": True}
            lifecycle.preview_again(self.job, parameters=parameters)
        return True

    def _keep(self) -> bool:
        tables = self.job.parameters.get("tables", {})
        kept = {file: options | {"keep_misfits": True} for file, options in tables.items()}
        lifecycle.preview_again(self.job, parameters=self.job.parameters | {"tables": kept})
        return True

    @property
    def may_keep(self) -> bool:
        """Whether cells were refused under columns that the user confirmed."""
        tables = self.job.parameters.get("tables", {}).values()
        return self.may_skip and any(not options["keep_misfits"] for options in tables)

    @property
    def has_own_places(self) -> bool:
        return any(
            ColumnNote(*note).kind == "place" for note in self.job.summary.get("columns", ())
        )

    @property
    def may_skip(self) -> bool:
        has_rows = self.job.files.filter(role=StoredFile.Role.REJECTED).exists()
        return has_rows and self.job.parameters.get("skip_invalid") is False

    @property
    def may_map(self) -> bool:
        """Whether the columns page may have something to show."""
        lines = self.job.summary.get("gists", {}).get("errors", {}).get("lines", ())
        asked = {flag for line in lines for flag in FLAGS_IN_A_MESSAGE.findall(line)}
        is_own = self.job.summary.get("columns") or self.job.parameters.get("tables")
        is_open = self.is_owner and self.job.state in IDLE
        return is_open and bool(is_own or asked & {"as", "crs", "no-header", "map"})

    @property
    def gists(self) -> list[tuple[str, Any]]:
        filled = (name for name in reports.NOTE_SECTIONS if self.job.summary[name])
        return [(name, reports.gist_of(self.job, name)) for name in filled]

    def _posted(self, action: str) -> QueryDict | None:
        return self.request.POST if self.action == action else None

    @cached_property
    def confirm_form(self) -> ConfirmForm:
        initial = {"fingerprint": self.job.fingerprint, "why": self.job.comment}
        return ConfirmForm(self._posted("confirm"), initial=initial)

    @cached_property
    def options_form(self) -> Any:
        is_import = isinstance(self.kind, ImportKind)
        form_class = self.kind.options_form or (ImportOptionsForm if is_import else None)
        return form_class and form_class(self._posted("again"), initial=self.job.parameters)

    @cached_property
    def conflict_form(self) -> ConflictForm | None:
        if self.job.state != State.PREVIEWED or not self.job.summary["conflicts"]:
            return None
        return ConflictForm(reports.read_section(self.job, "conflicts"), self._posted("resolve"))

    def _render(self) -> HttpResponse:
        job = self.job
        has_report = job.state in (State.PREVIEWED, State.DONE)
        files = list(job.files.all())
        return render_page(
            self.request,
            "jobs/job.html",
            title=str(job),
            job=job,
            kind=self.kind,
            view=self,
            introduction=self.kind.introduction(job),
            progress=progress_of(job) if job.is_active else None,
            has_report=has_report,
            files={
                role: [file for file in files if file.role == role]
                for role in StoredFile.Role.values
            },
            **(self._report() if has_report else {}),
        )

    def _report(self) -> dict[str, Any]:
        summary, asked = self.job.summary, self.request.GET
        tabs = [Tab(section, summary[section]) for section in _SECTIONS if summary[section]]
        if not tabs:
            return {}
        tab = next((tab for tab in tabs if tab.section == asked.get("show")), tabs[0])
        page = Paginator(range(tab.size), reports.PAGE_SIZE).get_page(asked.get("page"))
        return {
            "tabs": tabs,
            "section": tab.section,
            "page": page,
            "items": reports.read_page(self.job, tab.section, page.number),
        }
