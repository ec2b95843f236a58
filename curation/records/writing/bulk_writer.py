"""Writing planned steps in bulk. Nothing else writes to a record's tables."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property
from typing import Protocol

from django.db import models
from django.utils import timezone

from curation.ground.database import sql
from curation.records.documents.changes import Step
from curation.records.documents.record_types import RecordType
from curation.records.documents.shapes import Shape
from curation.records.models import Changeset, Revision, SourceMemory
from curation.records.vocabularies.models import Term
from curation.records.vocabularies.thesaurus import NewTerm
from curation.records.writing.submission import Intent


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
            for observer in self.observers:
                observer.written(record_type, altering)
        self._write_memories(record_type, steps)
        if digests := [(s.respelt.memory, s.respelt.row_digest) for s in steps if s.respelt]:
            sql.write(
                "UPDATE history_sourcememory SET row_digest = (item ->> 1)::bigint"
                " FROM jsonb_array_elements(%s) item WHERE id = (item ->> 0)::bigint",
                [digests],
            )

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
        if self._created > sql.BATCH_SIZE:
            sql.analyze(self._models | {Revision, SourceMemory})
        for observer in self.observers:
            observer.finished(changeset)
        return changeset

    def _write_records(self, record_type: RecordType, steps: Sequence[Step]) -> None:
        """Each document is sent once, and becomes both the record's row and its revision."""
        shape, changeset = record_type.shape, self.changeset
        common = {"changeset": changeset.pk, "modified": changeset.time, "kind": record_type.kind}
        new, old = [s for s in steps if not s.before], [s for s in steps if s.before]
        # Not one upsert for both: a new key that someone else has just taken must fail.
        for some, replace in ((new, False), (old, True)):
            if given := [(s.key, s.version, shape.without_blanks(s.document)) for s in some]:
                sql.write(_record_statement(shape, replace), [given, common, shape.blank])
        self._created += len(new)
        self._updated += len(old)

    def _write_children(self, record_type: RecordType, steps: Sequence[Step]) -> None:
        shape = record_type.shape
        for name, child in shape.children.items():
            altering = [
                step
                for step in steps
                if (
                    step.document[name] != step.before.document[name]
                    if step.before
                    else step.document[name]
                )
            ]
            if replaced := [step.key for step in altering if step.before]:
                table = sql.quote(child.model._meta.db_table)
                keys = "ARRAY(SELECT jsonb_array_elements_text(%s))"
                sql.write(f"DELETE FROM {table} WHERE record_id = ANY({keys})", [replaced])
            if name in shape.parts:
                rows = [{**part, "record": s.key} for s in altering if (part := s.document[name])]
            else:
                rows = [
                    {**item, "record": step.key, "position": position}
                    for step in altering
                    for position, item in enumerate(step.document[name])
                ]
            sql.insert(child.model, rows)

    def _write_memories(self, record_type: RecordType, steps: Sequence[Step]) -> None:
        kind = record_type.kind
        rows = [
            {
                "source": source,
                "source_id": source_id,
                "source_version": given.source_version,
                "row_digest": given.row_digest,
                "key": step.key,
                "version": step.version,
                "differences": {}
                if given.document == step.document
                else {name: v for name, v in given.document.items() if v != step.document[name]},
            }
            for step in steps
            for (source, source_id), given in step.snapshots.items()
        ]
        if self._created or self._updated:
            sql.insert(SourceMemory, rows, {"changeset": self.changeset.pk, "kind": kind})
        elif rows:
            # A source may come round to our values, which alters no record yet must be kept.
            stored = SourceMemory.objects.bulk_create(SourceMemory(kind=kind, **r) for r in rows)
            self._memories_without_changeset += [row.pk for row in stored]


@cache
def _record_statement(shape: Shape, replace: bool) -> str:
    """Its parameters: the key, version and document of each; what they share; a blank document."""
    bookkeeping = [f for f in shape.model._meta.concrete_fields if f.name not in shape.fields]
    fields = shape.fields.values()
    rows = f"""
        SELECT {", ".join(f"given.{field.name}" for field in bookkeeping)}, content.*
        FROM given, jsonb_to_record(%s || document) AS content({sql.typed_columns(fields)})"""
    return f"""
        WITH given AS (
            SELECT item ->> 0 AS id, (item -> 1)::int AS version, item -> 2 AS document, common.*
            FROM jsonb_array_elements(%s) item,
                jsonb_to_record(%s) AS common(changeset bigint, modified timestamptz, kind text)
        ), revisions AS (
            INSERT INTO history_revision (changeset_id, kind, key, version, document)
            SELECT changeset, kind, id, version, document FROM given
        ) {sql.insertion(shape.model, [*bookkeeping, *fields], rows, replace=replace)}"""


def _mark_undone(changeset: Changeset) -> None:
    """Undoing an undo puts what it undid back in force, and so on down the chain."""
    earlier, undone = changeset.undoes, True
    while earlier is not None:
        Changeset.objects.filter(pk=earlier.pk).update(undone=undone)
        earlier, undone = earlier.undoes, not undone
