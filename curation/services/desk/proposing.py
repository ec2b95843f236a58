"""Keeping planned steps as a proposal, and turning a proposal back into changes.

A proposal holds what its plan came to, not how it was asked for. So it is plain JSON, whichever
form or format made it, and a later release can read it.
"""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import astuple
from functools import cached_property
from typing import Any

from django.db.models import F
from django.utils import timezone

from curation.ground.database import sql
from curation.ground.wording import say
from curation.records.documents.changes import (
    Change,
    Expect,
    Origin,
    SourceSnapshot,
    Step,
    Where,
    provisional,
)
from curation.records.documents.record_types import RecordType, record_type
from curation.records.vocabularies.thesaurus import NewTerm
from curation.records.writing.identities import Redirects
from curation.records.writing.permissions import Right
from curation.records.writing.planning import Plan
from curation.records.writing.submission import Amending
from curation.services.desk.models import Amendment, Proposal, ProposedRecord
from curation.services.desk.rounds import altered_between
from curation.services.desk.telling import announce
from curation.services.inbox.models import Reason


class ProposalWriter:
    """The proposal comes into being with the first step that alters a record."""

    def __init__(self, planned: Plan) -> None:
        self._plan, self._intent, self._size = planned, planned.intent, 0
        self._earlier_size = 0
        if self._intent.amends:
            self._reopen(self._intent.amends)
        if not self._intent.again:
            self._refuse_waiting_files()

    @cached_property
    def _proposal(self) -> Proposal:
        intent: Any = self._intent
        return Proposal.objects.create(
            time=timezone.now(),
            author=intent.author,
            channel=intent.channel,
            comment=intent.comment,
            files=list(intent.files),
            digests=list(intent.files.values()),
            again=intent.again,
        )

    def planned(self, record_type: RecordType, steps: Sequence[Step]) -> None:
        if rows := [self._row(record_type, step) for step in steps if step.alters]:
            sql.insert(ProposedRecord, rows)
            self._proposal.subject = self._proposal.subject or rows[0]["label"]
            self._proposal.kinds = sorted({*self._proposal.kinds, record_type.kind})

    def finish(self) -> int | None:
        if not self._size:
            if self._intent.amends:
                self._refuse(
                    say("This would leave nothing to propose. Retract or decline it instead.")
                )
            return None
        proposal = self._proposal
        proposal.size = self._size
        proposal.new_terms = list(map(astuple, self._plan.new_terms.values()))
        if self._intent.amends:
            self._close_round(self._intent.amends)
        else:
            announce(proposal, Reason.PROPOSED, proposal.author, proposal.comment)
        proposal.save()
        return proposal.pk

    def _reopen(self, amending: Amending) -> None:
        """The new records are numbered on from the old, until the two have been compared."""
        self._proposal = proposal = Proposal.objects.select_for_update().get(pk=amending.proposal)
        if reason := why_not_amended(proposal, amending):
            self._refuse(reason)
        self._earlier_size, proposal.subject, proposal.kinds = proposal.size, "", []
        proposal.files, proposal.digests = list(self._intent.files), [*self._intent.files.values()]
        proposal.channel, proposal.again = self._intent.channel, self._intent.again

    def _close_round(self, amending: Amending) -> None:
        proposal, shift = self._proposal, self._earlier_size
        earlier = proposal.records.filter(number__lte=shift)
        size, records = altered_between(earlier, proposal.records.filter(number__gt=shift))
        earlier.delete()
        # In two steps, since each number must be free at the moment that it is given.
        proposal.records.update(number=F("number") + self._size)
        proposal.records.update(number=F("number") - self._size - shift)
        is_own = amending.by == proposal.author
        action = Amendment.Action.AMENDED if is_own else Amendment.Action.CORRECTED
        proposal.amendments.create(
            author=amending.by, action=action, comment=amending.note, size=size, records=records
        )
        proposal.round += 1
        proposal.state = Proposal.State.WAITING if is_own else proposal.state
        announce(proposal, action, amending.by, amending.note)

    def _refuse(self, reason: str) -> None:
        self._plan.reporter.refuse_file(None, reason)

    def _row(self, own: RecordType, step: Step) -> dict[str, Any]:
        self._size += 1
        change, before = step.change, step.before
        particulars = {
            "literal": change.literal,
            "origin": None if before else change.origin and list(change.origin),
            "wanted_id": change.wanted_id,
            "memories": [
                [*source, given.source_version, own.shape.without_blanks(given.document)]
                for source, given in step.snapshots.items()
            ],
        }
        return {
            "proposal": self._proposal.pk,
            "number": self._earlier_size + self._size,
            "kind": own.kind,
            "key": step.key,
            "label": own.label(step.key, step.document),
            "file": change.where.file or "",
            "row": change.where.row,
            "is_new": before is None,
            "has_own_key": step.key not in self._plan.identities.allocated[own.kind],
            "base_version": before.version if before else change.base_version,
            "values": own.shape.values_between(before.document, step.document)
            if before
            else own.shape.without_blanks(step.document),
            "particulars": {name: value for name, value in particulars.items() if value},
            "accepted": False,
        }

    def _refuse_waiting_files(self) -> None:
        files = self._intent.files
        waiting = Proposal.objects.filter(
            state__in=Proposal.OPEN, digests__overlap=list(files.values())
        )
        if self._intent.amends:
            waiting = waiting.exclude(pk=self._intent.amends.proposal)
        for proposal in waiting if files else ():
            file = next(name for name, digest in files.items() if digest in proposal.digests)
            message = say(
                "This file already waits for review, as proposal {number}.", number=proposal.pk
            )
            self._plan.reporter.refuse_file(file, message)


def may_amend(proposal: Proposal, user: Any) -> bool:
    return proposal.is_open and (user == proposal.author or user.has_perm(Right.REVIEW))


def why_not_amended(proposal: Proposal, amending: Amending) -> str:
    if not proposal.is_open:
        return say("Proposal {number} no longer waits for review.", number=proposal.pk)
    if not may_amend(proposal, amending.by):
        return say("Only its author or a reviewer may amend a proposal.")
    if proposal.round != amending.round:
        return say(
            "Proposal {number} was amended after you opened it. Open it again from its page.",
            number=proposal.pk,
        )
    return ""


def stand_ins_of(proposal: Proposal) -> Redirects:
    """The keys that the first plan chose may have gone to other records since."""
    stand_ins: Redirects = defaultdict(dict)
    for kind, key in proposal.records.filter(has_own_key=False).values_list("kind", "key"):
        stand_ins[record_type(kind).model][key] = provisional("proposed", key)
    return stand_ins


def proposed_changes(proposal: Proposal, left_out: Container[int]) -> Iterator[Change]:
    stand_ins = stand_ins_of(proposal)
    new_terms = tuple(NewTerm(*term) for term in proposal.new_terms)
    for proposed in proposal.records.iterator(sql.BATCH_SIZE):
        if proposed.number not in left_out:
            change = change_of(proposed, stand_ins)
            change.new_terms = new_terms
            yield change


def change_of(proposed: ProposedRecord, stand_ins: Redirects) -> Change:
    own, particulars = record_type(proposed.kind), proposed.particulars
    origin = Origin(*particulars["origin"]) if "origin" in particulars else None
    # A source's record that has arrived meanwhile is merged, as if its file came a second time.
    may_be_there = origin and proposed.base_version is None
    expect = Expect.EITHER if may_be_there else Expect.NEW
    return Change(
        proposed.kind,
        stand_ins[own.model].get(proposed.key, proposed.key),
        own.shape.redirected(proposed.known_values, stand_ins),
        proposed.base_version,
        expect if proposed.is_new else Expect.EXISTING,
        origin,
        Where(proposed.file or None, proposed.row),
        wanted_id=particulars.get("wanted_id", ""),
        literal=particulars.get("literal", False),
        remembers={
            (source, source_id): SourceSnapshot(
                own.shape.redirected(own.shape.completed(document), stand_ins), version
            )
            for source, source_id, version, document in particulars.get("memories", ())
        },
    )
