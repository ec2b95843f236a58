"""Bulk statements. Rows travel as one JSON text, so that Python spends nothing on each value."""

from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from itertools import islice
from operator import itemgetter
from typing import Any, TypeVar, cast
from uuid import uuid4

import orjson
import psycopg
from django.core.exceptions import EmptyResultSet
from django.db import connection, models, transaction
from psycopg.abc import Buffer
from psycopg.adapt import Loader
from psycopg.postgres import types
from psycopg.pq import Format
from psycopg.types.json import Jsonb

from curation.ground.database.pipelining import write_behind

T = TypeVar("T")

BATCH_SIZE = 2000
BATCH_BYTES = 2**21  # Ends a batch of long geometries. Python holds them in several times this.
KEYS = "given.keys"  # For the queries of `fetch_together`.
_LONG_PARAMETERS = 2**16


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
    texts = list(items)
    escaped = "\x00".join(texts).replace("\\", "\\\\").replace('"', '\\"')
    return '{"' + escaped.replace("\x00", '","') + '"}' if texts else "{}"


def execute(statement: str, parameters: Sequence[Any] = ()) -> None:
    with connection.cursor() as cursor:
        cursor.execute(statement, parameters)


def fetch(query: str, parameters: Sequence[Any] | dict[str, Any] = ()) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor:
        cursor.execute(query, parameters)
        return list(cursor.fetchall())


def fetch_dicts(query: str, parameters: Sequence[Any] = ()) -> list[dict[str, Any]]:
    """The rows of a query as JSON values: dates are ISO text, and arrays are lists."""
    return fetch_lists(f"SELECT json_agg(found) FROM ({query}) found", parameters)[0]


def fetch_column(values: models.QuerySet) -> list[Any]:
    """A query set of one column, as JSON values."""
    query, parameters = values.query.sql_with_params()
    return fetch_lists(f"SELECT json_agg(value) FROM ({query}) found(value)", parameters)[0]


def fetch_together(queries: Iterable[str], keys: Iterable[str]) -> list[list[dict[str, Any]]]:
    """As `fetch_dicts` for each, in one statement. In a query, KEYS is the array of these keys."""
    lists = ", ".join(f"(SELECT json_agg(found) FROM ({query}) found)" for query in queries)
    return fetch_lists(f"SELECT {lists} FROM (SELECT %s::text[] AS keys) given", [text_array(keys)])


def fetch_lists(query: str, parameters: Sequence[Any]) -> list[list[Any]]:
    """Each value of a query's one row, all of them JSON arrays or null."""
    with connection.cursor() as cursor:
        cursor.adapters.register_loader("json", _Undecoded)
        cursor.execute(query, parameters)
        [texts] = cursor.fetchall()
    return [orjson.loads(text) if text else [] for text in texts]


def stream_bytes(
    texts: models.QuerySet, size: int, *, unbroken: bool = False
) -> Generator[bytes, None, None]:
    """A query set of one text column, as the UTF-8 that PostgreSQL sends. Needs a transaction.

    If `unbroken`, PostgreSQL reads on while the caller works. The connection can then do nothing
    else, not even roll back, until this is exhausted or closed.
    """
    try:
        query, parameters = texts.query.sql_with_params()
    except EmptyResultSet:
        return
    cursor: psycopg.Cursor[Any] = (
        psycopg.Cursor(connection.connection)
        if unbroken
        else psycopg.ServerCursor(connection.connection, f"stream_{uuid4().hex}")
    )
    with connection.wrap_database_errors, cursor:
        as_bytes = cursor.adapters.get_loader(types["bytea"].oid, Format.BINARY)
        cursor.adapters.register_loader("text", cast(type[Loader], as_bytes))
        if unbroken:
            execute("SET LOCAL statement_timeout = 0")  # It lasts as long as the caller takes.
            size = size if psycopg.capabilities.has_stream_chunked() else 1
            stream = cursor.stream(query, parameters, binary=True, size=size)
            with closing(cast(Generator[Any, None, None], stream)):
                yield from map(itemgetter(0), stream)
        else:
            cursor.execute(query, parameters, binary=True)
            while rows := cursor.fetchmany(size):
                yield from map(itemgetter(0), rows)


class _Undecoded(Loader):
    def load(self, data: Buffer) -> bytes:
        return bytes(data)


def insert(
    model: type[models.Model],
    rows: Sequence[Mapping[str, Any]],
    common: Mapping[str, Any] = {},
    *,
    replace: bool = False,
) -> None:
    """Inserts rows that are keyed by field name. With `replace`, over those of the same key.

    `common` has the values that all the rows share, which are then sent once.
    """
    if not rows:
        return
    own, shared = _fields(model, rows[0]), _fields(model, common)
    source = f"jsonb_to_recordset(%s) AS own({typed_columns(own)})"
    if common:
        source += f", jsonb_to_record(%s) AS shared({typed_columns(shared)})"
    statement = insertion(model, own + shared, f"SELECT * FROM {source}", replace=replace)
    write(statement, [rows, common] if common else [rows])


def insertion(
    model: type[models.Model], fields: Iterable[models.Field], query: str, *, replace: bool
) -> str:
    columns = [quote(field.column) for field in fields]
    statement = f"INSERT INTO {quote(model._meta.db_table)} ({', '.join(columns)}) {query}"
    if not replace:
        return statement
    key = ", ".join(quote(field.column) for field in model._meta.pk_fields)
    assignments = ", ".join(f"{column} = excluded.{column}" for column in columns)
    return f"{statement} ON CONFLICT ({key}) DO UPDATE SET {assignments}"


def typed_columns(fields: Iterable[models.Field]) -> str:
    """For `jsonb_to_record`, on JSON that is keyed by field name."""
    return ", ".join(f"{quote(field.name)} {field.db_type(connection)}" for field in fields)


def write(statement: str, values: Sequence[Any]) -> None:
    """Runs a statement whose parameters are all `jsonb`, perhaps after this has returned."""
    texts = [orjson.dumps(value) for value in values]
    write_behind(lambda: _execute_with_json(statement, texts))


def analyze(changed: Iterable[type[models.Model]]) -> None:
    """Tells the query planner of many new rows now: autovacuum may take minutes to notice."""
    # A small sample serves until then, and the default would take seconds.
    execute("SET LOCAL default_statistics_target = 10")
    execute(f"ANALYZE (SKIP_LOCKED) {', '.join(quote(m._meta.db_table) for m in changed)}")


def _execute_with_json(statement: str, texts: list[bytes]) -> None:
    parameters = [Jsonb(text, dumps=bytes) for text in texts]
    if sum(map(len, texts)) < _LONG_PARAMETERS:
        execute(statement, parameters)
        return
    # Django would quote the megabytes into the statement, for the server to unquote.
    with connection.wrap_database_errors, psycopg.Cursor(connection.connection) as cursor:
        cursor.execute(statement, parameters, prepare=False)


def _fields(model: type[models.Model], row: Mapping[str, Any]) -> list[models.Field]:
    return [field for field in model._meta.concrete_fields if field.name in row]
