"""Which records point to a record."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from django.db import models

from curation.ground.database import sql
from curation.records.documents import store
from curation.records.documents.record_types import RecordType, record_type, record_types
from curation.records.vocabularies.thesaurus import Thesaurus


class Referrer(NamedTuple):
    kind: str
    key: str
    through: str
    """The field, list or part of the referrer's document that holds the reference."""


class Pointer(NamedTuple):
    """A foreign key, in a record's own table or in one of its children's."""

    source: RecordType
    through: str
    field: models.Field


def pointers_to(target: RecordType) -> Iterator[Pointer]:
    """All but the keys by which owned records name their owner."""
    for source in record_types():
        for through, shape in [("", source.shape), *source.shape.children.items()]:
            for name, model in shape.links.items():
                if model is target.model and (through or name != source.owner_field):
                    yield Pointer(source, through or name, shape.fields[name])


def referrers(
    target: RecordType,
    keys: Collection[str],
    statuses: Collection[str],
    *,
    others: bool | None = None,
) -> dict[str, list[Referrer]]:
    """By key. `others` limits them to other types (True) or to the target's own (False)."""
    found: dict[str, list[Referrer]] = {}
    for source, through, field in pointers_to(target) if keys else ():
        if others is (source is target):
            continue
        own_key = "id" if field.model is source.model else "record_id"
        rows = sql.fetch(
            f"SELECT DISTINCT pointing.{sql.quote(field.column)}, record.id"
            f" FROM {sql.quote(field.model._meta.db_table)} pointing"
            f" JOIN {sql.quote(source.model._meta.db_table)} record"
            f" ON record.id = pointing.{own_key}"
            f" WHERE pointing.{sql.quote(field.column)} = ANY(%s::text[])"
            " AND record.status = ANY(%s::text[]) ORDER BY record.id",
            [sql.text_array(keys), list(statuses)],
        )
        for key, referrer in rows:
            found.setdefault(key, []).append(Referrer(source.kind, referrer, through))
    return found


class Mention(NamedTuple):
    kind: str
    key: str
    title: str
    status: str


def mentions(
    target: RecordType, key: str, statuses: Collection[str], most: int = 200
) -> tuple[dict[str, list[Mention]], int]:
    """For a record's page: who points to it, by role, and how many were left out.

    At most `most` are given for each way of pointing.
    """
    ways: dict[tuple[str, str], list[str]] = {}
    for found in referrers(target, [key], statuses).get(key, ()):
        ways.setdefault((found.kind, found.through), []).append(found.key)
    by_role: dict[str, list[Mention]] = {}
    thesaurus = Thesaurus()
    for (kind, through), keys in ways.items():
        source = record_type(kind)
        for record in store.current(source, keys[:most]).values():
            title, status = source.label(record.key, record.document), record.document["status"]
            for role in source.roles(record.document, through, key, thesaurus):
                by_role.setdefault(role, []).append(Mention(kind, record.key, title, status))
    ordered = {role: sorted(set(found), key=lambda m: m.title) for role, found in by_role.items()}
    return ordered, sum(len(keys[most:]) for keys in ways.values())
