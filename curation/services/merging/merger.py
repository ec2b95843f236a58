"""A merge: the changes that make one record of two, previewed or stored as one changeset."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from django.contrib.auth.models import User
from django.db import transaction

from curation.ground.database.locks import lock_out_writers
from curation.records.documents.changes import Change
from curation.records.documents.record_types import RecordType
from curation.records.documents.shapes import Document
from curation.records.models import Channel
from curation.records.writing.apply import apply, plan
from curation.records.writing.report import Report
from curation.records.writing.submission import Intent
from curation.services.merging import reassigning
from curation.services.merging.choices import Choice, Take, choices_between, chosen
from curation.services.merging.lists import without_self
from curation.services.merging.pairs import Pair, pair_of
from curation.services.merging.rules import merge_rules
from curation.services.publishing.publishers import publisher


class Outdated(Exception):
    """One of the records has changed since the preview."""


class Merger:
    """`answers` holds a `Take` by the name of each choice. The others go by their defaults."""

    def __init__(self, pair: Pair, answers: Mapping[str, str]) -> None:
        self.pair, self.answers = pair, answers
        self._shape, self._rules = pair.type.shape, merge_rules(pair.type.kind)
        records = pair.survivor, pair.duplicate
        uris = [publisher(pair.type.kind).uri(record.key) for record in records]
        self._own, self._other = (
            without_self(self._shape, document, pair.survivor.key, uris)
            for document in (reassigning.redirected(pair, pair.type, r.document) for r in records)
        )

    @cached_property
    def choices(self) -> list[Choice]:
        found = choices_between(self._shape, self._own, self._other, self._rules.together)
        if self.pair.guards_draft:
            return [replace(choice, default=Take.SURVIVOR) for choice in found]
        return found

    @cached_property
    def document(self) -> Document:
        """The survivor as it will be."""
        merged = chosen(self._shape, self._own, self.choices, self.answers)
        if self.pair.guards_draft:
            return self._rules.completed(merged, [self._own])
        members = {name: self._other[name] | self._own[name] for name in self._shape.members}
        return self._rules.completed(merged | members, [self._own, self._other])

    @cached_property
    def moves(self) -> list[reassigning.Move]:
        return list(reassigning.moves(self.pair))

    @cached_property
    def redirections(self) -> list[reassigning.Rewrite]:
        return list(reassigning.redirections(self.pair))

    def changes(self) -> list[Change]:
        own, survivor = self.pair.type, self.pair.survivor
        rewrites = [
            reassigning.Rewrite(own, survivor.key, survivor, self.document),
            reassigning.merged_away(own, self.pair.duplicate, survivor.key),
            *(side for move in self.moves for side in move),
            *self.redirections,
        ]
        return [rewrite.change() for rewrite in rewrites]

    def intent(self, editor: User | None, reason: str = "") -> Intent:
        pair = self.pair
        deed = f"Merged {pair.title(pair.duplicate)} into {pair.title(pair.survivor)}"
        comment = ": ".join(filter(None, [deed, reason]))
        return Intent(channel=Channel.MERGE, author=editor, comment=comment)

    def preview(self, editor: User | None) -> Report:
        return plan(self.changes(), replace(self.intent(editor), with_differences=True))


@transaction.atomic
def merge_records(
    record_type: RecordType,
    keys: Sequence[str],
    *,
    keep: str,
    state: str,
    answers: Mapping[str, str],
    editor: User | None,
    reason: str = "",
) -> Report:
    """Merges the other record into `keep`, if the pair is still in the `state` that was previewed.

    The other is withdrawn and leads to the survivor, which gains what it owned and all references
    to it. Raises CannotMerge or Outdated.
    """
    # Versions alone would miss a name or a reference that someone is just adding to the duplicate.
    lock_out_writers()
    merger = Merger(pair_of(record_type, keys, keep), answers)
    if merger.pair.state != state:
        raise Outdated
    return apply(merger.changes(), merger.intent(editor, reason))
