"""Which records point to a record."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from django.db import models

from curation.ground.database import sql
from curation.ground.fields import LinkingItemsField
from curation.records.documents import store
from curation.records.documents.record_types import RecordType, record_type, record_types
from curation.records.vocabularies.thesaurus import Thesaurus


class Referrer(NamedTuple):
    kind: str
    key: str
    through: str
    """The field, list or part of the referrer's document that holds the reference."""


class Pointer(NamedTuple):
    """A foreign key or a linking list, in a record's own table or in one of its children's."""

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
            for name, (field, model) in shape.linking_lists.items():
                if model is target.model:
                    yield Pointer(source, through or name, field)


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
        column, table = sql.quote(field.column), sql.quote(field.model._meta.db_table)
        if isinstance(field, LinkingItemsField):
            # In this form its partial index is used.
            table = (
                f"(SELECT {own_key}, jsonb_array_elements({column}) ->> '{field.member}' AS "
                f"{column} FROM {table} WHERE {column} <> '[]' AND {column} @> ANY(ARRAY(SELECT "
                f"jsonb_build_array(jsonb_build_object('{field.member}', key)) FROM "
                "unnest(%(keys)s::text[]) key)))"
            )
        rows = sql.fetch(
            f"SELECT DISTINCT pointing.{column}, record.id FROM {table} pointing"
            f" JOIN {sql.quote(source.model._meta.db_table)} record"
            f" ON record.id = pointing.{own_key}"
            f" WHERE pointing.{column} = ANY(%(keys)s::text[])"
            " AND record.status = ANY(%(statuses)s::text[]) ORDER BY record.id",
            {"keys": sql.text_array(keys), "statuses": list(statuses)},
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
    target: RecordType,
    key: str,
    statuses: Collection[str],
    most: int = 200,
    but: Collection[str] = (),
) -> tuple[dict[str, list[Mention]], int]:
    """For a record's page: who points to it, by role, and how many were left out.

    An owner stands for what it owns. At most `most` are given for each way of pointing, and none
    for the ways in `but`.
    """
    ways: dict[tuple[RecordType, str], dict[str, None]] = {}
    for found in referrers(target, [key], statuses).get(key, ()):
        source, through = record_type(found.kind), found.through * target.shows_referrers
        if found.through not in but:
            ways.setdefault((source.root, through), {})[source.root_key(found.key)] = None
    by_role: dict[str, list[Mention]] = {}
    thesaurus, left_out = Thesaurus(), 0
    for (source, through), held in ways.items():
        shown = source.model._default_manager.filter(pk__in=held, status__in=statuses)
        keys = sql.fetch_column(shown.order_by("pk").values("pk"))
        left_out += len(keys[most:])
        for record in store.current(source, keys[:most]).values():
            title, status = source.label(record.key, record.document), record.document["status"]
            roles = [target.heading_for(source)]
            for role in (
                source.roles(record.document, through, key, thesaurus) if through else roles
            ):
                by_role.setdefault(role, []).append(Mention(source.kind, record.key, title, status))
    ordered = {role: sorted(set(found), key=lambda m: m.title) for role, found in by_role.items()}
    return ordered, left_out
