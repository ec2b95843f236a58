"""Taking a backup, while others go on reading and writing."""

import os
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from django.db import connection, transaction
from django.utils import timezone
from psycopg import sql

from curation.services.backup import catalogue
from curation.services.backup.manifest import BackupError, Manifest, Table
from curation.services.backup.originals import save_originals

# A restore writes its own list of migrations, and a mislaid backup should not log anyone in.
_LEFT_OUT = {"django_migrations", "django_session"}
_BLOCK_BYTES = 2**20


def save_backup(path: Path) -> Manifest:
    """The file appears whole or not at all, and only its owner can read it."""
    path = path.resolve()
    if not path.parent.is_dir():
        raise BackupError(f"There is no folder {path.parent}.")
    if path.exists() and not path.is_file():
        raise BackupError(f"{path} is not a file. Give a file name, such as curation.backup.")
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
    try:
        with os.fdopen(descriptor, "wb") as file:
            manifest = _write(file)
            file.flush()
            os.fsync(descriptor)
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)
    return manifest


def _write(file: IO[bytes]) -> Manifest:
    names = [table.name for table in catalogue.tables()]
    with transaction.atomic(), ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as archive:
        catalogue.run("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        catalogue.use_portable_text()
        # Before the snapshot is taken, since it does not hide a TRUNCATE or a migration.
        catalogue.run_on("LOCK TABLE {} IN ACCESS SHARE MODE", names)
        images, missing_images = save_originals(archive)
        manifest = Manifest(
            taken=timezone.now().isoformat(timespec="seconds"),
            migrations=catalogue.run("SELECT app, name FROM django_migrations ORDER BY id"),
            tables=[_copy(t, archive) for t in catalogue.tables() if t.name not in _LEFT_OUT],
            sequences=catalogue.sequences(),
            images=images,
            missing_images=missing_images,
        )
        manifest.write(archive)
    return manifest


def _copy(table: Table, archive: ZipFile) -> Table:
    with connection.cursor() as cursor, archive.open(table.member, "w", force_zip64=True) as member:
        block = bytearray()
        with cursor.copy(table.copy_statement(sql.SQL("TO STDOUT"))) as copy:
            for row in copy:
                block += row
                if len(block) > _BLOCK_BYTES:
                    member.write(block)
                    block.clear()
        member.write(block)
        return replace(table, rows=cursor.rowcount)
