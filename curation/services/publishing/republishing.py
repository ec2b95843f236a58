"""Keeping the listing equal to the records, in the transaction that changes them."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from functools import partial
from typing import Any

from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from curation.ground.database import locks, sql
from curation.ground.database.pipelining import pipelined, write_behind
from curation.ground.spool import Spool
from curation.records.documents import record_types
from curation.records.documents.changes import Step
from curation.records.documents.models import Record, Status
from curation.records.documents.record_types import RecordType, type_of
from curation.records.documents.references import referrers
from curation.records.history.timeline import roots_changed_by
from curation.records.models import Changeset
from curation.records.vocabularies.models import Term
from curation.records.vocabularies.usage import rows_using
from curation.records.writing.bulk_writer import lock_records
from curation.records.writing.submission import Intent, Progress, ignore_progress
from curation.services.publishing import rendering
from curation.services.publishing.counts import CountChanges, forget_counts
from curation.services.publishing.models import Listing, OutdatedKind, PublishedChange
from curation.services.publishing.publishers import Publisher, publishers
from curation.services.publishing.publishers import publisher as publisher_of
from curation.services.publishing.rendering import Row


class Republisher:
    """Notes whose JSON a changeset may alter, and renders those again before it commits."""

    def __init__(self, intent: Intent) -> None:
        self._progress = intent.progress
        self._neighbours: dict[str, set[str]] = defaultdict(set)

    def written(self, record_type: RecordType, steps: Sequence[Step]) -> None:
        documents = [s.document for s in steps] + [s.before.document for s in steps if s.before]
        # What a record points to may show it from the other side.
        for document in documents:
            for path, model, key in record_type.shape.references(document):
                if path != (record_type.owner_field,) and type_of(model).shows_referrers:
                    self._neighbours[type_of(model).kind].add(key)
        if renamed := [step.key for step in steps if _shows_differently(record_type, step)]:
            # Queued like a write: asking now would wait until this batch is stored.
            write_behind(partial(self._note_referrers, record_type, renamed))

    def finished(self, changeset: Changeset) -> None:
        keys = {}
        for publisher in publishers():
            touched = sql.fetch_column(roots_changed_by(changeset, publisher.record_type))
            self._note_followers(publisher, changeset)
            neighbours = self._neighbours[publisher.kind].difference(touched)
            # Whoever else is changing a neighbour commits first, so that we render what they wrote.
            lock_records(publisher.record_type, neighbours)
            keys[publisher.kind] = [*touched, *neighbours]
        republish(keys, changeset, self._progress)

    def _note_followers(self, publisher: Publisher, changeset: Changeset) -> None:
        records = publisher.record_type.model._default_manager
        for name in publisher.follows:
            if records.exclude(**{name: None}).exists():
                changed = roots_changed_by(
                    changeset, type_of(publisher.record_type.shape.links[name])
                )
                following = records.filter(**{f"{name}__in": changed}).values_list("pk")
                self._neighbours[publisher.kind].update(sql.fetch_column(following))

    def _note_referrers(self, record_type: RecordType, keys: list[str]) -> None:
        for found in referrers(record_type, keys, Status.values).values():
            for referrer in found:
                source = record_types.record_type(referrer.kind)
                self._neighbours[source.root.kind].add(source.root_key(referrer.key))


def republish(
    keys: Mapping[str, Collection[str]],
    changeset: Changeset | None = None,
    progress: Progress = ignore_progress,
    *,
    were_counted: bool = True,
) -> None:
    """Renders these records, by kind, and adds to the feed those whose public face changed."""
    counts, news = CountChanges(), Spool[tuple[str, str, str]]()
    time = (changeset.time if changeset else timezone.now()).isoformat()
    done, added, total = 0, 0, sum(map(len, keys.values()))
    with pipelined(total):
        for kind, stored, rows in rendering.rendered(keys):
            progress("Publishing", done, total)
            for row in rows:
                if action := _follow_on(row, stored.get(row["key"]), time):
                    news.append((row["kind"], row["key"], action))
            sql.insert(Listing, rows, replace=bool(stored))
            counts.note(publisher_of(kind), rows, 1)
            counts.note(publisher_of(kind), list(stored.values()) if were_counted else [], -1)
            done += len(rows)
            added += len(rows) - len(stored)
    progress("Publishing", total, total)
    if added > sql.BATCH_SIZE:
        sql.analyze([Listing])
    if len(news) or counts:
        # The lock is held until the commit, so the slow deferred checks are made before it.
        connection.check_constraints()
        locks.lock_names(["feed"])
        counts.store()
        _announce(news, changeset, time)


@transaction.atomic
def republish_all(progress: Progress = ignore_progress, kinds: Collection[str] = ()) -> None:
    locks.lock_out_writers()
    chosen = (found for found in publishers() if found.kind in kinds or not kinds)
    managers = {found.kind: found.record_type.model._default_manager for found in chosen}
    keys = {kind: list(rows.values_list("pk", flat=True)) for kind, rows in managers.items()}
    forget_counts(keys)
    republish(keys, progress=progress, were_counted=False)


def republish_outdated(**signal: Any) -> None:
    """After the last migration, not within one: only today's schema suits today's publishers."""
    if OutdatedKind._meta.db_table not in connection.introspection.table_names():
        return
    if kinds := list(OutdatedKind.objects.values_list("kind", flat=True)):
        executor = MigrationExecutor(connection)
        if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
            with transaction.atomic():
                republish_all(kinds=kinds)
                OutdatedKind.objects.all().delete()


def republish_users_of(terms: Sequence[Term]) -> None:
    keys: dict[str, set[str]] = defaultdict(set)
    for rows in (rows for term in terms for rows in rows_using(term)):
        meta = rows.model._meta
        is_record = issubclass(rows.model, Record)
        user = type_of(rows.model if is_record else meta.get_field("record").related_model)
        used = rows.values_list("pk" if is_record else "record", flat=True)
        keys[user.root.kind].update(map(user.root_key, used))
        for field in meta.concrete_fields:
            if field.is_relation and issubclass(field.related_model, Record):
                linked = rows.values_list(field.name, flat=True)
                keys[type_of(field.related_model).kind].update(filter(None, linked))
    republish(keys)


def _shows_differently(record_type: RecordType, step: Step) -> bool:
    """Whether the records that point to this one, and show its title, must be rendered again."""
    if step.before is None or record_type.owner_field:
        return False
    old, new = (record_type.label(step.key, d) for d in (step.before.document, step.document))
    return old != new or any(map(step.altered, record_type.shown_elsewhere))


def _follow_on(row: Row, old: Row | None, time: str) -> str | None:
    """Fills in what a row takes from the one it replaces, and says what is new to the public."""
    old = old or {"digest": "", "was_public": False, "modified": time}
    differs = row["digest"] != old["digest"]
    row["was_public"] = old["was_public"] or bool(row["digest"])
    row["modified"] = time if differs else old["modified"]
    if not differs:
        return None
    if row["digest"]:
        return "updated" if old["digest"] else "created"
    return "merged" if row["merged_into"] else "withdrawn"


def _announce(news: Spool[tuple[str, str, str]], changeset: Changeset | None, time: str) -> None:
    common = {"time": time, "changeset": changeset and changeset.pk}
    with pipelined(len(news)):
        for batch in news.batches():
            rows = [{"kind": kind, "key": key, "action": action} for kind, key, action in batch]
            sql.insert(PublishedChange, rows, common)
