"""Reading documents in bulk. Each function makes a fixed number of queries."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from datetime import datetime
from functools import cache
from itertools import chain, groupby
from operator import methodcaller

from django.db.models import QuerySet

from curation.ground.database import sql
from curation.ground.fields import GeometryField
from curation.records.documents.record_types import RecordType
from curation.records.documents.shapes import Document, Shape, Snapshot

_KEYS_TO_WEIGH = 50_000
_LIGHT_BYTES = 1000


def current(record_type: RecordType, keys: Collection[str]) -> dict[str, Snapshot]:
    """The stored records among these keys, whatever their status."""
    return _read(record_type.shape, "id", keys)


def owned_by(record_type: RecordType, owners: Collection[str]) -> dict[str, list[Snapshot]]:
    """For names, say: those of each of these places, whatever their status."""
    found: dict[str, list[Snapshot]] = {}
    column = record_type.shape.fields[str(record_type.owner_field)].column
    for key, snapshot in _read(record_type.shape, column, owners).items():
        found.setdefault(record_type.root_key(key), []).append(snapshot)
    return found


def in_batches(record_type: RecordType, records: QuerySet) -> Iterator[list[Snapshot]]:
    """The documents of a query set, in the order of their keys."""
    keys = records.order_by("pk").values_list("pk", flat=True)
    for batch in key_batches(record_type, keys.iterator(chunk_size=sql.BATCH_SIZE)):
        found = current(record_type, batch)
        yield [found[key] for key in batch]


def key_batches(
    record_type: RecordType, keys: Iterable[str], size: int = sql.BATCH_SIZE
) -> Iterator[list[str]]:
    """Batches of keys, short enough to read each with all that its records own."""
    for some in sql.batches(keys, _KEYS_TO_WEIGH):
        weights = geometry_bytes(record_type, some)
        for owned in record_type.owned:
            weights += geometry_bytes(owned, some, owned.owner_field)
        yield from sql.weighed_batches(some, weights.__getitem__, size)


def geometry_bytes(
    record_type: RecordType, keys: Iterable[str], by: str | None = None
) -> Counter[str]:
    """The stored size of long geometries, by key or by the field `by`. None of them is read."""
    shape = record_type.shape
    columns = [f.column for f in shape.fields.values() if isinstance(f, GeometryField)]
    if not columns:
        return Counter()
    size = " + ".join(f"coalesce(pg_column_size({sql.quote(name)}), 0)" for name in columns)
    key = sql.quote(shape.fields[by].column if by else "id")
    query = (
        f"SELECT {key}, sum({size}) FROM {sql.quote(shape.model._meta.db_table)}"
        f" WHERE {key} = ANY(%s::text[]) AND {size} > {_LIGHT_BYTES} GROUP BY 1"
    )
    rows = (sql.fetch(query, [sql.text_array(some)]) for some in sql.batches(keys, _KEYS_TO_WEIGH))
    return Counter(dict(chain.from_iterable(rows)))


def revisions(
    record_type: RecordType, wanted: Iterable[tuple[str, int]]
) -> dict[tuple[str, int], Document]:
    """The documents that we hold among these (key, version) pairs."""
    pairs = list(wanted)
    if not pairs:
        return {}
    rows = sql.fetch_dicts(
        "SELECT key, version, document FROM history_revision"
        " JOIN unnest(%s::text[], %s::bigint[]) AS wanted(key, version) USING (key, version)"
        " WHERE kind = %s",
        [
            *(sql.text_array(map(str, column)) for column in zip(*pairs, strict=True)),
            record_type.kind,
        ],
    )
    complete = record_type.shape.completed
    return {(row["key"], row["version"]): complete(row["document"]) for row in rows}


def as_of(record_type: RecordType, root_keys: Collection[str], time: datetime) -> list[Snapshot]:
    """These records as they stood then. For an owned type, all that these owners had."""
    # "0" follows "/", so this range holds every key under one owner.
    match = "key > root || '/' AND key < root || '0'" if record_type.owner_field else "key = root"
    rows = sql.fetch_dicts(
        "SELECT DISTINCT ON (key) key, version, document FROM unnest(%s::text[]) root"
        f" JOIN history_revision ON kind = %s AND {match}"
        " JOIN history_changeset changeset ON changeset.id = changeset_id"
        " WHERE time <= %s ORDER BY key, version DESC",
        [list(root_keys), record_type.kind, time],
    )
    complete = record_type.shape.completed
    return [Snapshot(row["key"], row["version"], complete(row["document"])) for row in rows]


def _read(shape: Shape, column: str | None, values: Collection[str]) -> dict[str, Snapshot]:
    if not values:
        return {}
    # One statement sees one state of the database, so a record and its rows always agree.
    records, *children = sql.fetch_together(_queries(shape, column), values)
    empty = {name: shape.blank[name] for name in shape.children}
    found = {}
    for row in records:
        key = row.pop("id")
        found[key] = Snapshot(key, row.pop("version"), row)
        row.update(empty)
    for name, rows in zip(shape.children, children, strict=True):
        for key, items in groupby(rows, methodcaller("pop", "record_id")):
            own = list(items)
            found[key].document[name] = own if name in shape.rows else own[0]
    return found


@cache
def _queries(shape: Shape, column: str | None) -> list[str]:
    """For the records, and then for each of their lists and parts."""
    chosen = (
        f"FROM {sql.quote(shape.model._meta.db_table)} WHERE {sql.quote(column)} = ANY({sql.KEYS})"
    )
    keys = sql.KEYS if column == "id" else f"ARRAY(SELECT id {chosen})"
    return [f"SELECT id, version, {_columns(shape)} {chosen}"] + [
        f"SELECT record_id, {_columns(child)} FROM {sql.quote(child.model._meta.db_table)}"
        f" WHERE record_id = ANY({keys}) ORDER BY record_id{', position' * (name in shape.rows)}"
        for name, child in shape.children.items()
    ]


def _columns(shape: Shape) -> str:
    return ", ".join(
        f"{sql.quote(field.column)} AS {sql.quote(name)}" for name, field in shape.fields.items()
    )
