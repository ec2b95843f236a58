"""Replacing the database with a backup, in one transaction."""

import zlib
from dataclasses import replace
from pathlib import Path
from zipfile import BadZipFile, ZipFile

import psycopg
from django import db
from django.apps import apps
from django.conf import settings
from django.contrib.contenttypes.models import ContentType
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from psycopg import sql

from curation.ground.database import readiness
from curation.services.backup import catalogue
from curation.services.backup.manifest import BackupError, Manifest, Table
from curation.services.backup.originals import restore_originals
from curation.services.images.tasks import remake_tiles

# The job queue's migrations cannot share a transaction (they add to an enum, then use the value).
# So its schema is brought to this release beforehand and kept, while all else is rebuilt.
_QUEUE = "procrastinate"
_BLOCK_BYTES = 2**20
_DAMAGE = (BadZipFile, zlib.error, EOFError, NotImplementedError)
_MISFIT = (psycopg.DataError, psycopg.IntegrityError, psycopg.ProgrammingError, db.IntegrityError)


def restore_backup(path: Path, *, overwrite: bool = False) -> Manifest:
    """Rebuild the schema as it was, load the rows, then migrate to this release."""
    try:
        with ZipFile(path) as archive, readiness.schema_lock():
            manifest = Manifest.read(archive)
            _check_release(manifest)
            readiness.check_server()
            if not overwrite and _holds_data():
                raise BackupError(
                    "The database already holds data, which a restore would replace. "
                    "Back it up if you need it, then add --overwrite."
                )
            restore_originals(archive, manifest.images)
            _replace(archive, _prepare_queue(manifest))
            ContentType.objects.clear_cache()
            readiness.migrate()
    except _DAMAGE as error:
        raise BackupError(
            f"{path} is damaged, or was not made by `curation backup`. Nothing was changed."
        ) from error
    readiness.ready_database()
    if manifest.images:
        remake_tiles.defer()
    return manifest


def _check_release(manifest: Manifest) -> None:
    on_disk = MigrationLoader(None).disk_migrations
    known = {*on_disk, *(key for migration in on_disk.values() for key in migration.replaces)}
    if unknown := [".".join(key) for key in manifest.migrations if key not in known]:
        raise BackupError(
            f"This backup is from a later release (it has the migration {unknown[0]}). "
            "Upgrade Curation first."
        )


def _holds_data() -> bool:
    """Whether anyone has worked here, or the database is some other program's.

    A new database has rows too, such as the vocabularies. But no work is done without an account
    or a changeset.
    """
    ours = {model._meta.db_table for model in apps.get_models(include_auto_created=True)}
    signs = {
        apps.get_model(n)._meta.db_table for n in (settings.AUTH_USER_MODEL, "history.Changeset")
    }
    harmless = (ours - signs) | {"django_migrations"}
    return any(
        catalogue.run_on("SELECT 1 FROM {} LIMIT 1", [table.name])
        for table in catalogue.tables()
        if table.name not in harmless
    )


def _prepare_queue(manifest: Manifest) -> Manifest:
    """What to load: waiting jobs come along unless the queue's tables have since changed."""
    executor = MigrationExecutor(connection)
    executor.migrate(executor.loader.graph.leaf_nodes(_QUEUE))
    if all(key in manifest.migrations for key in executor.loader.graph.leaf_nodes(_QUEUE)):
        return manifest
    return replace(
        manifest,
        tables=[table for table in manifest.tables if not table.name.startswith(_QUEUE)],
        sequences={k: v for k, v in manifest.sequences.items() if not k.startswith(_QUEUE)},
    )


def _replace(archive: ZipFile, manifest: Manifest) -> None:
    try:
        with transaction.atomic():
            catalogue.use_portable_text()
            catalogue.drop_all_but(_QUEUE, "django_migrations")
            catalogue.run("DELETE FROM django_migrations WHERE app <> %s", _QUEUE)
            _build_schema(set(manifest.migrations))
            names = [t.name for t in catalogue.tables() if t.name != "django_migrations"]
            with catalogue.bare_tables():
                catalogue.run_on("TRUNCATE {}", names)  # Migrations may have put rows in.
                for table in manifest.tables:
                    _load(table, archive)
            for name, value in manifest.sequences.items():
                if name != "django_migrations_id_seq":
                    catalogue.run("SELECT setval(quote_ident(%s), %s)", name, value)
            catalogue.run_on("ANALYZE {}", names)
    except _MISFIT as error:
        detail = str(error).partition("\n")[0]
        raise BackupError(f"The backup cannot be loaded: {detail}. Nothing was changed.") from error


def _build_schema(applied: set[tuple[str, str]]) -> None:
    def run_deferred_checks(action: str, *details: object) -> None:
        # A table with checks still pending cannot be altered by the next migration.
        if action == "apply_success":
            connection.check_constraints()

    executor = MigrationExecutor(connection, run_deferred_checks)
    plan = [
        (migration, backwards)
        for migration, backwards in executor.migration_plan(executor.loader.graph.leaf_nodes())
        if applied.issuperset(migration.replaces or [(migration.app_label, migration.name)])
    ]
    executor.migrate([], plan=plan)


def _load(table: Table, archive: ZipFile) -> None:
    if table.member not in archive.namelist():
        raise BadZipFile(table.member)
    with connection.cursor() as cursor, archive.open(table.member) as member:
        with cursor.copy(table.copy_statement(sql.SQL("FROM STDIN"))) as copy:
            while block := member.read(_BLOCK_BYTES):
                copy.write(block)
        if cursor.rowcount != table.rows:
            raise BadZipFile(table.member)
