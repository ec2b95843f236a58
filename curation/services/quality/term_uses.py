"""The records that use a term, and the changes that put another term in its place."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass

import orjson

from curation.ground.database import sql
from curation.ground.wording import series, tally
from curation.records.documents import store
from curation.records.documents.changes import Change, Origin, SourceSnapshot
from curation.records.documents.record_types import RecordType, record_types
from curation.records.documents.shapes import Document, Shape
from curation.records.history.undoing import at_record
from curation.records.vocabularies.fields import HoldsTerms
from curation.records.writing import source_snapshots
from curation.services.merging.lists import distinct_rows


def users_of(vocabulary: str, keys: Collection[str]) -> dict[str, dict[RecordType, set[str]]]:
    """For each of these terms, the keys of the records that use it. One query for each field."""
    found: dict[str, dict[RecordType, set[str]]] = {key: defaultdict(set) for key in keys}
    for user in record_types():
        for shape in (user.shape, *user.shape.children.values()):
            for name, field in _term_fields(shape, vocabulary).items():
                rows = shape.model._default_manager.filter(field.holding(vocabulary, keys))
                record = "pk" if shape is user.shape else "record"
                for key, value in rows.order_by().values_list(record, name):
                    for used in found.keys() & field.keys_in(value, vocabulary):
                        found[used][user].add(key)
    return found


def in_words(users: dict[RecordType, set[str]]) -> str:
    """Such as "12 places, 1 name"."""
    counts = Counter({user.model._meta: len(keys) for user, keys in users.items() if keys})
    return series(
        ", ",
        (
            tally({meta.verbose_name if count == 1 else meta.verbose_name_plural: count})
            for meta, count in counts.items()
        ),
    )


@dataclass(frozen=True)
class Replacement:
    vocabulary: str
    old: str
    new: str

    def changes(self) -> Iterator[Change]:
        users = users_of(self.vocabulary, [self.old])[self.old]
        for user in record_types():
            memories = self._snapshots(user)
            for batch in sql.batches(sorted(users[user] | memories.keys())):
                for key, record in store.current(user, batch).items():
                    replaced = self._within(user.shape, record.document)
                    yield Change(
                        user.kind,
                        key,
                        user.shape.values_between(record.document, replaced),
                        record.version,
                        where=at_record(user.kind, key),
                        literal=True,
                        remembers=memories.get(key, {}),
                    )

    def _within(self, shape: Shape, document: Document) -> Document:
        result = dict(document)
        for name, field in _term_fields(shape, self.vocabulary).items():
            result[name] = field.replaced(document[name], self.vocabulary, self.old, self.new)
        for name, part in shape.parts.items():
            result[name] = document[name] and self._within(part, document[name])
        for name, child in shape.rows.items():
            if (rows := [self._within(child, row) for row in document[name]]) != document[name]:
                result[name] = distinct_rows(child, rows, lambda row: self.new in row.values())
        return result

    def _snapshots(self, user: RecordType) -> dict[str, dict[tuple[str, str], SourceSnapshot]]:
        """What sources gave, as the same files will be read from now on.

        Otherwise such a file would seem to bring a change, and undo an editor's later work.
        """
        shapes = (user.shape, *user.shape.children.values())
        if not any(_term_fields(shape, self.vocabulary) for shape in shapes):
            return {}
        rows = sql.fetch(
            "SELECT source, source_id, key FROM history_sourcememory memory"
            " JOIN history_revision USING (kind, key, version)"
            " WHERE kind = %s AND strpos((document || differences)::text, %s) > 0"
            " ORDER BY memory.id",
            [user.kind, orjson.dumps(self.old).decode()],
        )
        keys = {(source, source_id): key for source, source_id, key in rows}
        found: dict[str, dict[tuple[str, str], SourceSnapshot]] = defaultdict(dict)
        for origin, given in source_snapshots.latest(
            user, (Origin(*origin) for origin in keys)
        ).items():
            document = self._within(user.shape, given.document)
            if document != given.document and not given.undone:
                found[keys[origin]][origin] = given._replace(document=document)
        return found


def _term_fields(shape: Shape, vocabulary: str) -> dict[str, HoldsTerms]:
    return {
        name: field
        for name, field in shape.fields.items()
        if isinstance(field, HoldsTerms) and vocabulary in field.vocabularies
    }
