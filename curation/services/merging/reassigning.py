"""Handing what a duplicate owns, and what points to it, over to the survivor."""

from collections.abc import Iterator
from functools import partial
from itertools import count
from typing import NamedTuple

from curation.records.documents import store
from curation.records.documents.changes import Change, Expect
from curation.records.documents.models import Status
from curation.records.documents.record_types import RecordType, record_types
from curation.records.documents.references import referrers
from curation.records.documents.shapes import Document, Snapshot
from curation.records.history.undoing import at_record
from curation.services.merging.lists import distinct_rows, points_to
from curation.services.merging.pairs import Pair


class Rewrite(NamedTuple):
    """A record as the merge leaves it. Without `before`, the merge creates it."""

    type: RecordType
    key: str
    before: Snapshot | None
    document: Document

    @property
    def label(self) -> str:
        return self.type.label(self.key, self.document)

    def change(self) -> Change:
        kind, where = self.type.kind, at_record(self.type.kind, self.key)
        if self.before is None:
            return Change(
                kind, self.key, self.document, None, Expect.NEW, where=where, literal=True
            )
        values = self.type.shape.values_between(self.before.document, self.document)
        return Change(kind, self.key, values, self.before.version, where=where, literal=True)


class Move(NamedTuple):
    """A key names its owner, so a record moves by being merged into a copy of itself."""

    original: Rewrite
    copy: Rewrite

    @property
    def new_id(self) -> str:
        """Empty if it keeps its id."""
        old, new = (side.type.local_id(side.key) for side in self)
        return new if new != old else ""


def merged_away(record_type: RecordType, record: Snapshot, survivor: str) -> Rewrite:
    values = {"status": Status.WITHDRAWN.value, "merged_into": survivor}
    return Rewrite(record_type, record.key, record, record.document | values)


def redirected(pair: Pair, record_type: RecordType, document: Document) -> Document:
    """The document pointing to the survivor in place of the duplicate, and not twice over."""
    model, key, shape = pair.type.model, pair.survivor.key, record_type.shape
    result = shape.redirected(document, {model: {pair.duplicate.key: key}})
    for name, child in shape.rows.items():
        if result[name] != document[name]:
            among = partial(points_to, child, model=model, key=key)
            result[name] = distinct_rows(child, result[name], among)
    return result


def redirections(pair: Pair) -> Iterator[Rewrite]:
    """Withdrawn records too, which may be restored one day."""
    both = {(pair.type.kind, record.key) for record in (pair.survivor, pair.duplicate)}
    found = referrers(pair.type, [pair.duplicate.key], Status.values).get(pair.duplicate.key, [])
    others = {(referrer.kind, referrer.key) for referrer in found} - both
    for source in record_types():
        stored = store.current(source, [key for kind, key in others if kind == source.kind])
        for key, record in sorted(stored.items()):
            yield Rewrite(source, key, record, redirected(pair, source, record.document))


def moves(pair: Pair) -> Iterator[Move]:
    """Withdrawn records move too, or the next import of their source would make them anew."""
    for owned, (own, other) in pair.owned.items():
        held = {record.key: record for record in own}
        moving = [record for record in other if not record.document["merged_into"]]
        moving.sort(key=lambda record: (record.document.get("position", 0), record.key))
        wanted = [f"{pair.survivor.key}/{owned.local_id(record.key)}" for record in moving]
        standing = (r.document for r in own if r.document["status"] != Status.WITHDRAWN)
        first_position = max((found.get("position", 0) for found in standing), default=-1) + 1
        given: set[str] = set()
        for position, (record, stem) in enumerate(zip(moving, wanted, strict=True), first_position):
            document = _moved(pair, owned, record.document, position)
            key = next(
                key
                for key in (f"{stem}-{number}" if number else stem for number in count())
                if key not in given
                and (key == stem or key not in wanted)
                and (key not in held or _is_left_by_undo(held[key], document))
            )
            given.add(key)
            yield Move(
                merged_away(owned, record, key), Rewrite(owned, key, held.get(key), document)
            )


def _moved(pair: Pair, owned: RecordType, document: Document, position: int) -> Document:
    moved = redirected(pair, owned, document)
    if "position" in moved:
        moved["position"] = position
    if pair.guards_draft and moved["status"] == Status.PUBLISHED:
        # Only its owner's being a draft kept it from the public.
        moved["status"] = Status.DRAFT.value
    return moved


def _is_left_by_undo(held: Snapshot, copy: Document) -> bool:
    """An undone merge leaves its copies withdrawn. Merging again takes them up, ids and all."""
    if held.document["status"] != Status.WITHDRAWN or copy["status"] == Status.WITHDRAWN:
        return False
    return all(held.document[name] == copy[name] for name in copy.keys() - {"status", "position"})
