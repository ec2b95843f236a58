"""Which records point to a record."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from django.db import models

from curation import sql
from curation.history.record_types import RecordType, record_types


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
            [list(keys), list(statuses)],
        )
        for key, referrer in rows:
            found.setdefault(key, []).append(Referrer(source.kind, referrer, through))
    return found
