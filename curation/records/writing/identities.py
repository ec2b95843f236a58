"""Which record each change is about: new keys, sources' ids, and ids that were merged away."""

from collections import Counter
from collections.abc import Container, Iterator
from copy import copy
from dataclasses import replace

from django.db import models

from curation.records.documents.changes import Change, Expect, is_provisional
from curation.records.documents.record_types import RecordType, record_types
from curation.records.documents.shapes import Document
from curation.records.writing import source_snapshots
from curation.records.writing.submission import Submission

Redirects = dict[type[models.Model], dict[str, str]]


def survivors(record_type: RecordType) -> dict[str, str]:
    """For each record that was merged away, the one that stands for it now."""
    merged = record_type.model._default_manager.exclude(merged_into="")
    steps = dict(merged.values_list("pk", "merged_into"))
    found = {}
    for key, survivor in steps.items():
        passed = {key}
        while survivor in steps and survivor not in passed:
            passed.add(survivor)
            survivor = steps[survivor]
        found[key] = survivor
    return found


class Identities:
    def __init__(self, submission: Submission) -> None:
        self._submission = submission
        self._survivors: Redirects = {t.model: survivors(t) for t in record_types()}
        self._settled: Redirects = {t.model: {} for t in record_types()}
        """Provisional keys, and the real ones that they stand for."""
        self.allocated: dict[str, set[str]] = {t.kind: set() for t in record_types()}
        self._any_merged = any(self._survivors.values())
        for record_type in record_types():
            if record_type.kind in submission.provisional_kinds:
                self._settle(record_type)

    def resolved(self, record_type: RecordType, change: Change) -> Change:
        """The change with real keys throughout, leaving the submission's own as it was."""
        if not self._submission.provisional_kinds and not self._any_merged:
            return change
        real = copy(change)
        real.key = self.key_for(record_type, change.key, change.literal)
        if is_provisional(change.key):
            is_new = real.key in self.allocated[record_type.kind]
            real.expect = Expect.NEW if is_new else Expect.EITHER
        real.values, real.defaults, real.additions = (
            self.redirected(record_type, part, change.literal) if part else part
            for part in (change.values, change.defaults, change.additions)
        )
        return real

    def key_for(self, record_type: RecordType, key: str, literal: bool = False) -> str:
        key = self._settled[record_type.model].get(key, key)
        if literal or not self._any_merged:
            return key
        if survivor := self._survivors[record_type.model].get(key):
            return survivor
        owner = self._survivors[record_type.root.model].get(record_type.root_key(key))
        return f"{owner}/{record_type.local_id(key)}" if owner else key

    def redirected(self, record_type: RecordType, values: Document, literal: bool) -> Document:
        if self._submission.provisional_kinds:
            values = record_type.shape.redirected(values, self._settled)
        if self._any_merged and not literal:
            values = record_type.shape.redirected(values, self._survivors)
        return values

    def will_exist(self, record_type: RecordType, key: str) -> bool:
        """Whether some change creates this record, should it not be there."""
        kind = record_type.kind
        return key in self.allocated[kind] or self._submission.keys[kind].get(key, False)

    def named(self, record_type: RecordType) -> Iterator[str]:
        """The records that the changes may be about, some of them more than once."""
        for key in self._submission.keys[record_type.kind]:
            yield self.key_for(record_type, key, literal=True)
            if self._any_merged:
                yield self.key_for(record_type, key)

    def roots(self, root: RecordType) -> set[str]:
        """The records of this type that the changes touch, themselves or through what they own."""
        return {own.root_key(key) for own in (root, *root.owned) for key in self.named(own)}

    def repeated(self, record_type: RecordType) -> set[str]:
        """The records that more than one change may be about."""
        kind = record_type.kind
        repeats = self._submission.repeated[kind]
        found = {
            self.key_for(record_type, key, as_is) for key in repeats for as_is in (True, False)
        }
        if self._settled[record_type.model] or self._any_merged:
            named = Counter(self.key_for(record_type, key) for key in self._submission.keys[kind])
            found.update(key for key, count in named.items() if count > 1)
        return found

    def _settle(self, record_type: RecordType) -> None:
        settled, allocated = self._settled[record_type.model], self.allocated[record_type.kind]
        taken = _Either(allocated, self._submission.keys[record_type.kind])
        for batch in self._submission.spools[record_type.kind].batches():
            waiting = {
                change.key: change
                for change in batch
                if is_provisional(change.key) and change.key not in settled
            }
            known = source_snapshots.known_keys(
                record_type, (c.origin for c in waiting.values() if c.origin)
            )
            new = []
            for change in waiting.values():
                if change.origin and change.origin[:2] in known:
                    settled[change.key] = known[change.origin[:2]]
                elif record_type.owner_field:
                    values = self.redirected(record_type, change.values, change.literal)
                    new.append(replace(change, values=values))
                else:
                    new.append(change)
            if new:
                keys = record_type.new_keys(new, taken)
                settled.update(zip((change.key for change in new), keys, strict=True))
                allocated.update(keys)


class _Either:
    def __init__(self, one: Container[str], other: Container[str]) -> None:
        self.one, self.other = one, other

    def __contains__(self, key: object) -> bool:
        return key in self.one or key in self.other
