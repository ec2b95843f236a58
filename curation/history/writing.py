"""Writing planned steps in bulk. Nothing else writes to a record's tables."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Protocol

from django.db import models
from django.utils import timezone

from curation import sql
from curation.history.changes import Step
from curation.history.models import Changeset, Revision, SourceMemory
from curation.history.record_types import RecordType
from curation.history.shapes import Document
from curation.history.submission import Intent
from curation.vocabularies.models import Term
from curation.vocabularies.thesaurus import NewTerm


class Observer(Protocol):
    """Keeps something derived from records up to date, inside the writing transaction."""

    def written(self, record_type: RecordType, steps: Sequence[Step]) -> None: ...

    def finished(self, changeset: Changeset) -> None: ...


_observer_factories: list[Callable[[Intent], Observer]] = []


def register_observer(factory: Callable[[Intent], Observer]) -> None:
    _observer_factories.append(factory)


def lock_records(record_type: RecordType, keys: Iterable[str]) -> None:
    """Locks records, and with them all that they own, in the order of their keys."""
    for batch in sql.batches(sorted(keys), 20_000):
        sql.execute(
            f"SELECT count(*) FROM (SELECT FROM {sql.quote(record_type.model._meta.db_table)}"
            " WHERE id = ANY(%s::text[]) ORDER BY id FOR UPDATE) locked",
            [sql.text_array(batch)],
        )


class Writer:
    """Writes one changeset, which comes into being with the first step that alters a record."""

    def __init__(self, intent: Intent) -> None:
        self.intent = intent
        self.observers = [factory(intent) for factory in _observer_factories]
        self._created = self._updated = 0
        self._memories_without_changeset: list[int] = []
        self._models: set[type[models.Model]] = set()

    @cached_property
    def changeset(self) -> Changeset:
        intent = self.intent
        return Changeset.objects.create(
            time=timezone.now(),
            author=intent.author,
            reviewer=intent.reviewer,
            channel=intent.channel,
            comment=intent.comment,
            files=list(intent.files),
            digests=list(intent.files.values()),
            undoes=intent.undoes,
        )

    def write(self, record_type: RecordType, steps: Sequence[Step]) -> None:
        if altering := [step for step in steps if step.alters]:
            children = record_type.shape.children.values()
            self._models |= {record_type.model, *(child.model for child in children)}
            self._write_records(record_type, altering)
            self._write_children(record_type, altering)
            self._write_revisions(record_type, altering)
            for observer in self.observers:
                observer.written(record_type, altering)
        self._write_memories(record_type, steps)

    def finish(self, new_terms: Iterable[NewTerm]) -> Changeset | None:
        undone = self.intent.undoes
        # A decision on terms may have altered no record, and observers have that to take back.
        only_terms = undone and not (undone.created or undone.updated)
        if not (self._created or self._updated or only_terms):
            return None
        changeset = self.changeset
        Term.objects.bulk_create(
            (
                Term(
                    vocabulary_id=t.vocabulary, key=t.key, label=t.label, uri=t.uri, reviewed=False
                )
                for t in new_terms
            ),
            ignore_conflicts=True,
        )
        if self._memories_without_changeset:
            early = SourceMemory.objects.filter(pk__in=self._memories_without_changeset)
            early.update(changeset=changeset)
        changeset.created, changeset.updated = self._created, self._updated
        changeset.save(update_fields=["created", "updated"])
        _mark_undone(changeset)
        if self._created + self._updated > sql.BATCH_SIZE:
            sql.analyze(self._models | {Revision, SourceMemory})
        for observer in self.observers:
            observer.finished(changeset)
        return changeset

    def _write_records(self, record_type: RecordType, steps: Sequence[Step]) -> None:
        time = self.changeset.time.isoformat()
        new: list[Document] = []
        old: list[Document] = []
        for step in steps:
            row = {**step.document, "id": step.key, "version": step.version, "modified": time}
            (old if step.before else new).append(row)
        # Not one upsert for both: a new key that someone else has just taken must fail.
        sql.insert(record_type.model, new)
        sql.insert(record_type.model, old, replace=True)
        self._created += len(new)
        self._updated += len(old)

    def _write_children(self, record_type: RecordType, steps: Sequence[Step]) -> None:
        shape = record_type.shape
        for name, child in shape.children.items():
            altering = [step for step in steps if step.altered(name)]
            if replaced := [step.key for step in altering if step.before]:
                table = sql.quote(child.model._meta.db_table)
                sql.execute(f"DELETE FROM {table} WHERE record_id = ANY(%s::text[])", [replaced])
            rows = [
                {**item, "record": step.key, "position": position}
                for step in altering
                for position, (_, item) in enumerate(shape.items_of(name, step.document[name]))
            ]
            sql.insert(child.model, rows)

    def _write_revisions(self, record_type: RecordType, steps: Sequence[Step]) -> None:
        common = {"changeset": self.changeset.pk, "kind": record_type.kind}
        compact = record_type.shape.without_blanks
        rows = [
            {**common, "key": s.key, "version": s.version, "document": compact(s.document)}
            for s in steps
        ]
        sql.insert(Revision, rows)

    def _write_memories(self, record_type: RecordType, steps: Sequence[Step]) -> None:
        has_changeset = bool(self._created or self._updated)
        rows = [
            {
                "changeset": self.changeset.pk if has_changeset else None,
                "kind": record_type.kind,
                "source": source,
                "source_id": source_id,
                "source_version": given.source_version,
                "key": step.key,
                "version": step.version,
                "differences": {}
                if given.document is step.document
                else {name: v for name, v in given.document.items() if v != step.document[name]},
            }
            for step in steps
            for (source, source_id), given in step.memories.items()
        ]
        if has_changeset:
            sql.insert(SourceMemory, rows)
        elif rows:
            # A source may come round to our values, which alters no record yet must be kept.
            stored = SourceMemory.objects.bulk_create(SourceMemory(**row) for row in rows)
            self._memories_without_changeset += [row.pk for row in stored]


def _mark_undone(changeset: Changeset) -> None:
    """Undoing an undo puts what it undid back in force, and so on down the chain."""
    earlier, undone = changeset.undoes, True
    while earlier is not None:
        Changeset.objects.filter(pk=earlier.pk).update(undone=undone)
        earlier, undone = earlier.undoes, not undone
