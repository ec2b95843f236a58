"""The desk's changes as jobs, which gives each a preview, and a worker if it is large."""

from collections.abc import Iterator

from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext

from curation.ground.database.sql import BATCH_SIZE
from curation.ground.wording import named, say
from curation.records.documents.changes import Change
from curation.records.documents.record_types import record_type
from curation.records.history.undoing import reversion_to, undo_of
from curation.records.models import Changeset, Channel
from curation.records.writing.report import Report
from curation.records.writing.submission import Intent, Progress, Submission
from curation.services.desk.bulk import BulkEdit
from curation.services.desk.models import Proposal
from curation.services.desk.replacing import Replacement
from curation.services.desk.reviewing import Acceptance, AlreadyDecided
from curation.services.desk.statuses import publishing_drafts_of
from curation.services.jobs.base import ChangeKind, JobError
from curation.services.jobs.models import Job


class Undo(ChangeKind):
    name, label, confirm_label = "undo", say("Undo"), say("Undo")

    def is_small(self, job: Job) -> bool:
        changeset = _changeset(job)
        return changeset.created + changeset.updated <= BATCH_SIZE

    def introduction(self, job: Job) -> str:
        return format_html(
            gettext(
                "This puts back what {link} changed, and withdraws what it created. Later edits "
                "stay."
            ),
            link=changeset_link(_changeset(job)),
        )

    def prepare(self, job: Job, progress: Progress) -> tuple[Submission, Intent]:
        changeset = _changeset(job)
        intent = Intent(channel=Channel.UNDO, author=job.owner, undoes=changeset)
        return undo_of(changeset, progress), intent


class Revert(ChangeKind):
    name, label, confirm_label = "revert", say("Revert"), say("Revert")

    def introduction(self, job: Job) -> str:
        return format_html(
            gettext(
                "This makes the {kind} what it was after {link}. The versions since stay in its "
                "history."
            ),
            kind=named(job.parameters["kind"]),
            link=changeset_link(_changeset(job)),
        )

    def prepare(self, job: Job, progress: Progress) -> tuple[Submission, Intent]:
        kind, key, changeset = (job.parameters[name] for name in ("kind", "key", "changeset"))
        comment = f"Back to how changeset {changeset} left it."
        intent = Intent(channel=Channel.REVERT, author=job.owner, comment=comment)
        return reversion_to(record_type(kind), key, changeset), intent


class EditInBulk(ChangeKind):
    name, label = "bulk-edit", say("Bulk edit")

    def is_small(self, job: Job) -> bool:
        return len(job.parameters["keys"]) <= BATCH_SIZE

    def changes(self, job: Job) -> Iterator[Change]:
        given = job.parameters
        edit, root = BulkEdit(*given["edit"]), record_type(given["kind"])
        return edit.changes(root, given["keys"], given["credits"])

    def prepare(self, job: Job, progress: Progress) -> tuple[Submission, Intent]:
        given = job.parameters
        intent = Intent(
            channel=Channel.BULK_EDIT,
            author=job.owner,
            comment=job.title,
            skip_invalid=given["skip_invalid"],
            publish=given.get("publish", False),
        )
        return Submission(self.changes(job)), intent


class Replace(EditInBulk):
    name, label, confirm_label = "replace", say("Find and replace"), say("Replace")

    def changes(self, job: Job) -> Iterator[Change]:
        given = job.parameters
        replacement, root = Replacement(*given["edit"]), record_type(given["kind"])
        return replacement.changes(root, given["keys"], given["credits"])


class PublishDrafts(ChangeKind):
    name, label, confirm_label = "publish-drafts", say("Publish"), say("Publish")

    def prepare(self, job: Job, progress: Progress) -> tuple[Submission, Intent]:
        intent = Intent(
            channel=Channel.BULK_EDIT, author=job.owner, comment=job.title, skip_invalid=True
        )
        return Submission(publishing_drafts_of(_changeset(job))), intent


class Accept(ChangeKind):
    """For a proposal that is too large to accept within a request."""

    name, label, confirm_label = "accept", say("Review"), say("Accept")

    def is_small(self, job: Job) -> bool:
        return False

    def prepare(self, job: Job, progress: Progress) -> tuple[Submission, Intent]:
        acceptance = self._acceptance(job)
        return acceptance.submission(), acceptance.intent

    def finished(self, job: Job, report: Report) -> None:
        try:
            self._acceptance(job).conclude(report)
        except AlreadyDecided as error:
            raise JobError(str(error)) from None

    def _acceptance(self, job: Job) -> Acceptance:
        given = job.parameters
        proposal = Proposal.objects.get(pk=given["proposal"])
        if not proposal.is_open or proposal.round != given.get("round", 0):
            raise JobError(str(AlreadyDecided(proposal)))
        return Acceptance(proposal, job.owner, set(given["left_out"]), given["reply"])


KINDS = (Undo(), Revert(), EditInBulk(), Replace(), PublishDrafts(), Accept())


def _changeset(job: Job) -> Changeset:
    return Changeset.objects.get(pk=job.parameters["changeset"])


def changeset_link(changeset: Changeset | int) -> str:
    number = changeset if isinstance(changeset, int) else changeset.pk
    url = reverse("admin:history_changeset_change", args=[number])
    return format_html('<a href="{}">{}</a>', url, say("changeset {number}", number=number))
