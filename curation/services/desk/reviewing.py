"""Deciding on a proposal: accepting all of it, some of it or none."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from curation.ground.database import sql
from curation.ground.wording import say, sentences
from curation.records.documents.record_types import record_type, type_of
from curation.records.models import Channel
from curation.records.writing.apply import apply, plan
from curation.records.writing.conflict_answers import Answer, answered
from curation.records.writing.permissions import Right
from curation.records.writing.report import Report
from curation.records.writing.submission import Intent, Submission
from curation.services.desk.models import Amendment, Proposal
from curation.services.desk.proposing import proposed_changes
from curation.services.desk.telling import announce, withdraw_calls_to_review
from curation.services.inbox.models import Reason

State = Proposal.State


class AlreadyDecided(Exception):
    """Someone else was quicker. Nothing of this decision is stored."""

    def __init__(self, proposal: Proposal) -> None:
        proposal.refresh_from_db()
        amended = say("Proposal {number} was amended meanwhile. Read it again.", number=proposal.pk)
        closed = say("Proposal {number} no longer waits for review.", number=proposal.pk)
        super().__init__(
            sentences(amended if proposal.is_open else closed, say("Nothing was changed."))
        )


@dataclass(frozen=True)
class Acceptance:
    """Plans the proposal again, against the records as they are now. The credit is its author's."""

    proposal: Proposal
    reviewer: User
    left_out: Collection[int] = ()
    """The numbers of the records that are declined."""
    reply: str = ""

    @property
    def intent(self) -> Intent:
        proposal = self.proposal
        return Intent(
            channel=Channel(proposal.channel),
            author=proposal.author,
            reviewer=self.reviewer,
            comment=proposal.comment,
            files=dict(zip(proposal.files, proposal.digests, strict=True)),
            again=proposal.again,
        )

    def submission(self, answers: Iterable[Answer] = ()) -> Submission:
        return answered(Submission(proposed_changes(self.proposal, self.left_out)), answers)

    def preview(self, answers: Iterable[Answer] = ()) -> Report:
        return plan(self.submission(answers), self.intent)

    @transaction.atomic
    def apply(self, answers: Iterable[Answer] = ()) -> Report:
        report = apply(self.submission(answers), self.intent)
        if not report.refused:
            self.conclude(report)
        return report

    def conclude(self, report: Report) -> None:
        """Call it in the transaction that applied the changes, which it may have to abort."""
        state = State.PARTLY_ACCEPTED if self.left_out else State.ACCEPTED
        _close(self.proposal, state, self.reviewer, self.reply, report.changeset)
        sql.execute(
            "UPDATE desk_proposedrecord SET accepted = true WHERE proposal_id = %s"
            " AND number NOT IN (SELECT unnest(%s::int[]))",
            [self.proposal.pk, list(self.left_out)],
        )


def decline(proposal: Proposal, reviewer: User, reply: str) -> None:
    if not reviewer.has_perm(Right.REVIEW):
        raise PermissionDenied
    _close(proposal, State.DECLINED, reviewer, reply)


@transaction.atomic
def ask_for_changes(proposal: Proposal, reviewer: User, request: str) -> None:
    if not reviewer.has_perm(Right.REVIEW):
        raise PermissionDenied
    _move(proposal, state=State.RETURNED)
    proposal.amendments.create(author=reviewer, action=Amendment.Action.RETURNED, comment=request)
    announce(proposal, Reason.RETURNED, reviewer, request)


def retract(proposal: Proposal, author: User) -> None:
    if author.pk != proposal.author_id:
        raise PermissionDenied
    _close(proposal, State.RETRACTED)


def stranded_by(proposal: Proposal, left_out: Collection[int]) -> set[int]:
    """The other records that cannot do without these: the names of a new place, say."""
    new = proposal.records.filter(is_new=True).values_list("kind", "key", "number")
    numbers = {(kind, key): number for kind, key, number in new} if left_out else {}
    dependants = defaultdict(list)
    rows = proposal.records.values_list("kind", "number", "values")
    for kind, number, values in rows.iterator(sql.BATCH_SIZE) if numbers else ():
        for _, model, key in record_type(kind).shape.references(values):
            dependants[numbers.get((type_of(model).kind, key))].append(number)
    gone, waiting = set(left_out), list(left_out)
    while waiting:
        found = set(dependants.pop(waiting.pop(), ())) - gone
        gone |= found
        waiting += found
    return gone.difference(left_out)


@transaction.atomic
def _close(
    proposal: Proposal,
    state: str,
    reviewer: User | None = None,
    reply: str = "",
    changeset: int | None = None,
) -> None:
    now = timezone.now()
    _move(proposal, state=state, reviewer=reviewer, reply=reply, changeset=changeset, decided=now)
    if reviewer:
        announce(proposal, state, reviewer, reply)
    else:
        withdraw_calls_to_review(proposal)


def _move(proposal: Proposal, **values: object) -> None:
    as_seen = Proposal.objects.filter(pk=proposal.pk, state__in=Proposal.OPEN, round=proposal.round)
    if not as_seen.update(**values):
        raise AlreadyDecided(proposal)
    proposal.refresh_from_db()
