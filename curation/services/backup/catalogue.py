"""What the database holds, according to PostgreSQL. Extensions' own objects are left alone."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import connection
from psycopg import sql

from curation.services.backup.manifest import Table

_SCHEMA = "(SELECT oid FROM pg_namespace WHERE nspname = current_schema)"
# Neither part of an extension, nor something that comes and goes with another object.
_INDEPENDENT = "oid NOT IN (SELECT objid FROM pg_depend WHERE deptype IN ('e', 'i'))"
_TABLES = f"FROM pg_class WHERE relnamespace = {_SCHEMA} AND relkind = 'r' AND {_INDEPENDENT}"


def run(statement: str | sql.Composed, *parameters: Any) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor:
        text = statement if isinstance(statement, str) else statement.as_string()
        cursor.execute(text, parameters or None)
        return cursor.fetchall() if cursor.description else []


def run_on(statement: str, names: list[str]) -> list[tuple[Any, ...]]:
    """Run a statement whose {} stands for a list of tables."""
    return run(sql.SQL(statement).format(sql.SQL(", ").join(map(sql.Identifier, names))))


def tables() -> list[Table]:
    columns = """
        SELECT attname::text FROM pg_attribute
        WHERE attrelid = pg_class.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
        ORDER BY attnum
    """
    return [Table(*row) for row in run(f"SELECT relname, ARRAY({columns}) {_TABLES} ORDER BY 1")]


def sequences() -> dict[str, int]:
    return dict(
        run(
            "SELECT sequencename, last_value FROM pg_sequences"
            " WHERE schemaname = current_schema AND last_value IS NOT NULL"
        )
    )


def use_portable_text() -> None:
    """For this transaction, values are written alike whatever the server's own settings."""
    run(
        "SET LOCAL DateStyle = ISO; SET LOCAL IntervalStyle = postgres;"
        "SET LOCAL extra_float_digits = 3; SET LOCAL statement_timeout = 0"
    )


def drop_all_but(*prefixes: str) -> None:
    """Drop every table, sequence, function and type whose name has none of these beginnings."""
    for name, statement in run(
        f"""
        SELECT relname, format('DROP TABLE IF EXISTS %s CASCADE', oid::regclass) {_TABLES}
        UNION ALL
        SELECT relname, format('DROP SEQUENCE IF EXISTS %s CASCADE', oid::regclass)
        FROM pg_class WHERE relnamespace = {_SCHEMA} AND relkind = 'S' AND {_INDEPENDENT}
        UNION ALL
        SELECT proname, format('DROP ROUTINE IF EXISTS %s CASCADE', oid::regprocedure)
        FROM pg_proc WHERE pronamespace = {_SCHEMA} AND {_INDEPENDENT}
        UNION ALL
        SELECT typname, format('DROP TYPE IF EXISTS %s CASCADE', oid::regtype)
        FROM pg_type WHERE typnamespace = {_SCHEMA} AND {_INDEPENDENT}
        """
    ):
        if not name.startswith(prefixes):
            run(statement)


@contextmanager
def bare_tables() -> Iterator[None]:
    """Set foreign keys, indexes and triggers aside, so that tables load fast and in any order.

    Putting the keys back checks every row. Use it in a transaction: an error puts nothing back.
    """
    pairs = run(
        f"""
        SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname),
               format('ALTER TABLE %s ADD CONSTRAINT %I %s',
                      conrelid::regclass, conname, pg_get_constraintdef(oid))
        FROM pg_constraint WHERE contype = 'f' AND conrelid IN (SELECT oid {_TABLES})
        UNION ALL
        SELECT format('DROP INDEX %s', indexrelid::regclass), pg_get_indexdef(indexrelid)
        FROM pg_index WHERE indrelid IN (SELECT oid {_TABLES})
                        AND indexrelid NOT IN (SELECT conindid FROM pg_constraint)
        UNION ALL
        SELECT format('ALTER TABLE %s DISABLE TRIGGER USER', oid::regclass),
               format('ALTER TABLE %s ENABLE TRIGGER USER', oid::regclass) {_TABLES}
        """
    )
    for set_aside, _ in pairs:
        run(set_aside)
    yield
    for _, put_back in pairs:
        run(put_back)
