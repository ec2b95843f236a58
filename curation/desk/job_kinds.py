"""The desk's changes as jobs, which gives each a preview, and a worker if it is large."""

from django.utils.html import format_html

from curation.desk.bulk import BulkEdit
from curation.desk.models import Proposal
from curation.desk.pages import changeset_link
from curation.desk.reviewing import Acceptance, AlreadyDecided
from curation.desk.statuses import publishing_drafts_of
from curation.history.models import Changeset, Channel
from curation.history.record_types import record_type
from curation.history.report import Report
from curation.history.submission import Intent, Progress, Submission
from curation.history.undoing import reversion_to, undo_of
from curation.jobs.kinds import ChangeKind, JobError
from curation.jobs.models import Job
from curation.sql import BATCH_SIZE


class Undo(ChangeKind):
    name, label, confirm_label = "undo", "Undo", "Undo"

    def is_small(self, job: Job) -> bool:
        changeset = _changeset(job)
        return changeset.created + changeset.updated <= BATCH_SIZE

    def introduction(self, job: Job) -> str:
        return format_html(
            "This puts back what {} changed, and withdraws what it created. Later edits stay.",
            changeset_link(_changeset(job)),
        )

    def prepare(self, job: Job, progress: Progress) -> tuple[Submission, Intent]:
        changeset = _changeset(job)
        intent = Intent(channel=Channel.UNDO, author=job.owner, undoes=changeset)
        return undo_of(changeset, progress), intent


class Revert(ChangeKind):
    name, label, confirm_label = "revert", "Revert", "Revert"

    def introduction(self, job: Job) -> str:
        return format_html(
            "This makes the {} what it was after {}. The versions since stay in its history.",
            job.parameters["kind"],
            changeset_link(_changeset(job)),
        )

    def prepare(self, job: Job, progress: Progress) -> tuple[Submission, Intent]:
        kind, key, changeset = (job.parameters[name] for name in ("kind", "key", "changeset"))
        comment = f"Back to how changeset {changeset} left it."
        intent = Intent(channel=Channel.REVERT, author=job.owner, comment=comment)
        return reversion_to(record_type(kind), key, changeset), intent


class EditInBulk(ChangeKind):
    name, label = "bulk-edit", "Bulk edit"

    def is_small(self, job: Job) -> bool:
        return len(job.parameters["keys"]) <= BATCH_SIZE

    def prepare(self, job: Job, progress: Progress) -> tuple[Submission, Intent]:
        given = job.parameters
        edit, root = BulkEdit(*given["edit"]), record_type(given["kind"])
        intent = Intent(
            channel=Channel.BULK_EDIT,
            author=job.owner,
            comment=job.title,
            skip_invalid=given["skip_invalid"],
        )
        return Submission(edit.changes(root, given["keys"], given["credits"])), intent


class PublishDrafts(ChangeKind):
    name, label, confirm_label = "publish-drafts", "Publish", "Publish"

    def prepare(self, job: Job, progress: Progress) -> tuple[Submission, Intent]:
        intent = Intent(
            channel=Channel.BULK_EDIT, author=job.owner, comment=job.title, skip_invalid=True
        )
        return Submission(publishing_drafts_of(_changeset(job))), intent


class Accept(ChangeKind):
    """For a proposal that is too large to accept within a request."""

    name, label, confirm_label = "accept", "Review", "Accept"

    def is_small(self, job: Job) -> bool:
        return False

    def prepare(self, job: Job, progress: Progress) -> tuple[Submission, Intent]:
        acceptance = self._acceptance(job)
        if not acceptance.proposal.is_waiting:
            raise JobError(f"{acceptance.proposal} no longer waits for review.")
        return acceptance.submission(), acceptance.intent

    def finished(self, job: Job, report: Report) -> None:
        try:
            self._acceptance(job).conclude(report)
        except AlreadyDecided as error:
            raise JobError(str(error)) from None

    def _acceptance(self, job: Job) -> Acceptance:
        given = job.parameters
        proposal = Proposal.objects.get(pk=given["proposal"])
        return Acceptance(proposal, job.owner, set(given["left_out"]), given["reply"])


KINDS = (Undo(), Revert(), EditInBulk(), PublishDrafts(), Accept())


def _changeset(job: Job) -> Changeset:
    return Changeset.objects.get(pk=job.parameters["changeset"])
