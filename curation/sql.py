"""Bulk statements. Rows travel as one JSON text, so that Python spends nothing on each value."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any, TypeVar

import orjson
import psycopg
from django.core.exceptions import EmptyResultSet
from django.db import connection, models, transaction
from psycopg.abc import Buffer
from psycopg.adapt import Loader
from psycopg.types.json import Json

from curation.write_behind import write_behind

T = TypeVar("T")

BATCH_SIZE = 2000
BATCH_BYTES = 2**21  # Ends a batch of long geometries. Python holds them in several times this.
_WORTH_A_THREAD = 200


def batches(items: Iterable[T], size: int = BATCH_SIZE) -> Iterator[list[T]]:
    iterator = iter(items)
    while batch := list(islice(iterator, size)):
        yield batch


def weighed_batches(
    items: Iterable[T], weigh: Callable[[T], int], size: int = BATCH_SIZE
) -> Iterator[list[T]]:
    """Batches that also end once their items weigh BATCH_BYTES."""
    batch: list[T] = []
    weight = 0
    for item in items:
        batch.append(item)
        weight += weigh(item)
        if len(batch) == size or weight >= BATCH_BYTES:
            yield batch
            batch, weight = [], 0
    if batch:
        yield batch


@contextmanager
def snapshot() -> Iterator[None]:
    """Within it, every query sees the database as it stood at the first."""
    outermost = not connection.in_atomic_block
    with transaction.atomic():
        if outermost:
            execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        yield


def quote(name: str | None) -> str:
    return connection.ops.quote_name(str(name))


def text_array(items: Iterable[str]) -> str:
    """For a `%s::text[]` parameter. The driver would spell a list out item by item."""
    escaped = "\x00".join(items).replace("\\", "\\\\").replace('"', '\\"')
    return '{"' + escaped.replace("\x00", '","') + '"}' if escaped else "{}"


def execute(statement: str, parameters: Sequence[Any] = ()) -> None:
    with connection.cursor() as cursor:
        cursor.execute(statement, parameters)


def fetch(query: str, parameters: Sequence[Any] = ()) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor:
        cursor.execute(query, parameters)
        return list(cursor.fetchall())


def fetch_dicts(query: str, parameters: Sequence[Any] = ()) -> list[dict[str, Any]]:
    """The rows of a query as JSON values: dates are ISO text, and arrays are lists."""
    [(text,)] = fetch(f"SELECT json_agg(found)::text FROM ({query}) found", parameters)
    return orjson.loads(text) if text else []


def stream_bytes(texts: models.QuerySet, size: int) -> Iterator[bytes]:
    """A query set of one text column, as the UTF-8 that PostgreSQL sends. Needs a transaction."""
    try:
        query, parameters = texts.query.sql_with_params()
    except EmptyResultSet:
        return
    with connection.chunked_cursor() as cursor:
        cursor.adapters.register_loader("text", _Undecoded)
        cursor.execute(query, parameters)
        while rows := cursor.fetchmany(size):
            yield from (text for (text,) in rows)


class _Undecoded(Loader):
    def load(self, data: Buffer) -> bytes:
        return bytes(data)


def insert(
    model: type[models.Model], rows: Sequence[Mapping[str, Any]], *, replace: bool = False
) -> None:
    """Inserts rows that are keyed by field name. With `replace`, over those of the same key."""
    if not rows:
        return
    fields = _fields(model, rows[0])
    columns = [quote(field.column) for field in fields]
    statement = (
        f"INSERT INTO {quote(model._meta.db_table)} ({', '.join(columns)}) "
        f"SELECT * FROM {_recordset(fields)}"
    )
    if replace:
        key = ", ".join(quote(field.column) for field in model._meta.pk_fields)
        assignments = ", ".join(f"{column} = excluded.{column}" for column in columns)
        statement += f" ON CONFLICT ({key}) DO UPDATE SET {assignments}"
    payload = orjson.dumps(rows)
    if len(rows) < _WORTH_A_THREAD or not write_behind(_bound_on_server(statement, payload)):
        execute(statement, [payload.decode()])


def analyze(changed: Iterable[type[models.Model]]) -> None:
    """Tells the query planner of a bulk write now: autovacuum may take minutes to notice."""
    # A small sample serves until then, and the default would take seconds.
    execute("SET LOCAL default_statistics_target = 10")
    execute(f"ANALYZE (SKIP_LOCKED) {', '.join(quote(m._meta.db_table) for m in changed)}")


def _bound_on_server(statement: str, payload: bytes) -> Callable[[], object]:
    """Django would quote the megabytes into the statement, for the server to unquote."""
    cursor = psycopg.Cursor(connection.connection)
    return lambda: cursor.execute(statement, [Json(payload, dumps=bytes)])


def _fields(model: type[models.Model], row: Mapping[str, Any]) -> list[models.Field]:
    return [field for field in model._meta.concrete_fields if field.name in row]


def _recordset(fields: list[models.Field]) -> str:
    columns = ", ".join(f"{quote(field.name)} {field.db_type(connection)}" for field in fields)
    return f"json_to_recordset(%s) AS given({columns})"
