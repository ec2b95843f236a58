"""Keeping planned steps as a proposal, and turning a proposal back into changes.

A proposal holds what its plan came to, not how it was asked for. So it is plain JSON, whichever
form or format made it, and a later release can read it.
"""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import astuple
from functools import cached_property
from typing import Any

from django.utils import timezone

from curation.ground.database import sql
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
from curation.records.writing.planning import Plan
from curation.services.desk.models import Proposal, ProposedRecord


class ProposalWriter:
    """The proposal comes into being with the first step that alters a record."""

    def __init__(self, planned: Plan) -> None:
        self._plan, self._intent, self._size = planned, planned.intent, 0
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
            return None
        self._proposal.size = self._size
        self._proposal.new_terms = list(map(astuple, self._plan.new_terms.values()))
        self._proposal.save()
        return self._proposal.pk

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
            "number": self._size,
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
            state=Proposal.State.WAITING, digests__overlap=list(files.values())
        )
        for proposal in waiting if files else ():
            file = next(name for name, digest in files.items() if digest in proposal.digests)
            message = f"This file already waits for review, as proposal {proposal.pk}."
            self._plan.reporter.refuse_file(file, message)


def proposed_changes(proposal: Proposal, left_out: Container[int]) -> Iterator[Change]:
    # The keys that the first plan chose may have gone to other records since.
    stand_ins: Redirects = defaultdict(dict)
    for kind, key in proposal.records.filter(has_own_key=False).values_list("kind", "key"):
        stand_ins[record_type(kind).model][key] = provisional("proposed", key)
    new_terms = tuple(NewTerm(*term) for term in proposal.new_terms)
    for proposed in proposal.records.iterator(sql.BATCH_SIZE):
        if proposed.number not in left_out:
            change = _change(proposed, stand_ins)
            change.new_terms = new_terms
            yield change


def _change(proposed: ProposedRecord, stand_ins: Redirects) -> Change:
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
