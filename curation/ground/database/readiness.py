"""Bringing the configured database from any state to ready for use."""

import atexit
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from io import StringIO

from django.conf import settings
from django.core.management import call_command
from django.db import Error, connection, connections
from django.db.migrations.executor import MigrationExecutor

from curation.ground.database.embedded import EmbeddedServer
from curation.ground.database.errors import SetupError

_SCHEMA_LOCK = int.from_bytes(b"curation")

# This table exists while `migrate` runs. Permissions are created after the last migration, so the
# list of applied migrations cannot tell that a run was cut short.
_UNFINISHED = "curation_migration_unfinished"


def start_database() -> None:
    """Have the embedded server, if the site uses it, running until this process ends."""
    if settings.CURATION_EMBEDDED_DATABASE:
        _embedded_server().acquire()


def ready_database() -> None:
    """Start the database, migrate it if need be, and bring the shipped vocabularies up to date."""
    start_database()
    with schema_lock():
        if _needs_migrating():
            migrate()
        call_command("load_vocabularies", verbosity=0)


@contextmanager
def schema_lock() -> Iterator[None]:
    """One process at a time, on any host, may change the schema or fill a new database."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_SCHEMA_LOCK])
    try:
        yield
    finally:
        # A lost connection has already freed the lock, and its own error is the one to report.
        with suppress(Error), connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_SCHEMA_LOCK])


def migrate() -> None:
    check_server()
    with connection.cursor() as cursor:
        cursor.execute(f"CREATE TABLE IF NOT EXISTS {_UNFINISHED} ()")
        call_command("migrate", interactive=False, verbosity=0, stdout=StringIO())
        cursor.execute(f"DROP TABLE {_UNFINISHED}")


def check_server() -> None:
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT current_setting('server_version_num')::int / 10000,"
            " current_setting('server_encoding'), has_schema_privilege(current_schema, 'CREATE')"
        )
        version, encoding, may_create = cursor.fetchone()
    if version < 15:
        raise SetupError(f"Curation needs PostgreSQL 15 or later; this server is {version}.")
    if encoding != "UTF8":
        raise SetupError(
            f"The database is encoded in {encoding}. Create it with "
            "`createdb --template=template0 --encoding=UTF8 --locale=C.UTF-8`."
        )
    if not may_create:
        raise SetupError("The user in DATABASE_URL may not create tables. Make it the owner.")


def _needs_migrating() -> bool:
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return True
    return _UNFINISHED in connection.introspection.table_names()


@cache
def _embedded_server() -> EmbeddedServer:
    server = EmbeddedServer(settings.CURATION_DATA_DIR)
    atexit.register(server.release)
    atexit.register(connections.close_all)
    return server
