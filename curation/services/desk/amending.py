"""Editing a proposal: its records are read as if it were applied, and edits are folded into it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from curation.records.documents import store
from curation.records.documents.changes import Change
from curation.records.documents.record_types import RecordType, record_type
from curation.records.documents.shapes import Document, Snapshot
from curation.records.history.undoing import at_record
from curation.records.models import Channel
from curation.records.vocabularies.thesaurus import NewTerm
from curation.records.writing.submission import Amending, Intent
from curation.services.desk.models import Proposal
from curation.services.desk.proposed_documents import Proposed, proposed_documents
from curation.services.desk.proposing import change_of, stand_ins_of

NOT_STORED = 0
"""The version of a record that is only proposed."""


class ProposedRecords:
    """Reads as `store` does. It holds the whole proposal, so it is for small ones."""

    def __init__(self, proposal: Proposal) -> None:
        self.proposal = proposal

    @cached_property
    def _proposed(self) -> dict[tuple[str, str], Proposed]:
        found = proposed_documents(self.proposal.records.all())
        return {(one.row.kind, one.row.key): one for one in found}

    def current(self, own: RecordType, keys: Sequence[str]) -> dict[str, Snapshot]:
        return store.current(own, keys) | {s.key: s for s in self._of(own) if s.key in keys}

    def owned_by(self, own: RecordType, owners: Sequence[str]) -> dict[str, list[Snapshot]]:
        # A new owner's planned key may have gone to another record since.
        stored = store.owned_by(own, [key for key in owners if not self._is_new(own.root, key)])
        found = {s.key: s for some in stored.values() for s in some}
        found |= {s.key: s for s in self._of(own)}
        return {key: [s for s in found.values() if own.root_key(s.key) == key] for key in owners}

    def revisions(
        self, own: RecordType, wanted: Iterable[tuple[str, int]]
    ) -> dict[tuple[str, int], Document]:
        pairs = list(wanted)
        ours = {(s.key, s.version): s.document for s in self._of(own)}
        return store.revisions(own, pairs) | {pair: ours[pair] for pair in pairs if pair in ours}

    def intent(self, amending: Amending) -> Intent:
        proposal = self.proposal
        return Intent(
            channel=Channel(proposal.channel),
            author=proposal.author,
            amends=amending,
            files=dict(zip(proposal.files, proposal.digests, strict=True)),
            again=proposal.again,
        )

    def with_edits(
        self, edits: Iterable[Change], dropped: Iterable[tuple[str, str]]
    ) -> list[Change]:
        """The whole proposal, with the changes that a form made to what it read here."""
        stand_ins = stand_ins_of(self.proposal)
        new_terms = tuple(NewTerm(*term) for term in self.proposal.new_terms)
        unmatched, gone = {(edit.kind, edit.key): edit for edit in edits}, set(dropped)
        changes = []
        for name, (row, base, document) in self._proposed.items():
            edit = unmatched.pop(name, None)
            if name in gone:
                continue
            change = replace(change_of(row, stand_ins), new_terms=new_terms)
            if edit and edit.values:
                shape = record_type(row.kind).shape
                edited = shape.updated(document, edit.values)
                values = (
                    shape.values_between(base, edited) if base else shape.without_blanks(edited)
                )
                change.values = shape.redirected(values, stand_ins)
                change.where, change.credits = edit.where, edit.credits
            elif not row.file:
                change.where = at_record(*name)
            changes.append(change)
        for edit in unmatched.values():
            values = record_type(edit.kind).shape.redirected(edit.values, stand_ins)
            changes.append(replace(edit, values=values))
        return changes

    def _of(self, own: RecordType) -> Iterator[Snapshot]:
        for (kind, key), (row, base, document) in self._proposed.items():
            if kind == own.kind:
                yield Snapshot(key, (base and row.base_version) or NOT_STORED, document)

    def _is_new(self, own: RecordType, key: str) -> bool:
        found = self._proposed.get((own.kind, key))
        return bool(found and found.row.is_new)
