"""What an app tells the job machinery about each kind of job."""

from dataclasses import replace
from typing import ClassVar

from django.db import transaction

from curation.ground.wording import say
from curation.records.writing.apply import apply, plan
from curation.records.writing.conflict_answers import Answer, answered
from curation.records.writing.report import Report
from curation.records.writing.submission import Intent, Progress, Submission
from curation.services.jobs import reports
from curation.services.jobs.models import Job, State
from curation.services.jobs.run_locks import settle

STALE_PREVIEW = say(
    "Nothing was applied: the records have changed since the preview, and so has what this would "
    "do to them. Here is a new preview."
)


class JobError(Exception):
    """Fails the job, with a message for its owner."""


class JobKind:
    name: ClassVar[str]
    label: ClassVar[str]
    confirm_label: ClassVar[str] = say("Confirm")
    has_preview: ClassVar[bool] = False
    options_form: ClassVar[type | None] = None
    """A form, offered beside a preview. Its cleaned data go into the job's parameters."""

    def introduction(self, job: Job) -> str:
        """A line for the top of the job's page. It is escaped unless it is marked safe."""
        return ""

    def is_small(self, job: Job) -> bool:
        """Whether to try it within the request. One that proves large still goes to a worker."""
        return True

    def has_questions(self, job: Job) -> bool:
        """Whether its owner should see how the files are read before the work begins."""
        return False

    def run(self, job: Job, progress: Progress) -> None:
        """Does the work, and calls `run_locks.settle` in the transaction that stores the result."""
        raise NotImplementedError


class ChangeKind(JobKind):
    """A job that changes records. A subclass supplies `prepare`."""

    has_preview = True

    def prepare(self, job: Job, progress: Progress) -> tuple[Submission, Intent]:
        """Called for the preview, and again on confirmation."""
        raise NotImplementedError

    def reported(self, job: Job, report: Report) -> None:
        """Called in the transaction that stores any report."""

    def finished(self, job: Job, report: Report) -> None:
        """Called in the transaction that applies or proposes the changes."""

    def run(self, job: Job, progress: Progress) -> None:
        submission, intent = self.prepare(job, progress)
        if job.answers:
            submission = answered(submission, [Answer(*stored) for stored in job.answers])
        comment = job.comment or intent.comment
        intent = replace(intent, comment=comment, progress=progress, with_differences=True)
        if job.confirmed:
            if self._apply(job, submission, intent):
                return
            job.message = STALE_PREVIEW
        report = plan(submission, intent)
        job.confirmed, job.fingerprint = False, reports.fingerprint(report)
        with transaction.atomic():
            self._conclude(job, report, State.PREVIEWED, progress)

    def _apply(self, job: Job, submission: Submission, intent: Intent) -> bool:
        """False, with nothing stored, if that would not do what the preview showed."""
        with transaction.atomic():
            report = apply(submission, intent)
            if job.fingerprint and (
                report.refused or reports.fingerprint(report) != job.fingerprint
            ):
                transaction.set_rollback(True)
                return False
            if not report.refused:
                self.finished(job, report)
            self._conclude(job, report, State.DONE, intent.progress)
        return True

    def _conclude(self, job: Job, report: Report, state: State, progress: Progress) -> None:
        progress(say("Storing the report"), 0, 0)
        reports.store_report(job, report)
        self.reported(job, report)
        settle(job, state)


_registry: dict[str, JobKind] = {}


def register_kind(kind: JobKind) -> None:
    _registry[kind.name] = kind


def kind_labels() -> dict[str, str]:
    return {name: kind.label for name, kind in _registry.items()}


def kind_of(job: Job) -> JobKind:
    return _registry[job.kind]
