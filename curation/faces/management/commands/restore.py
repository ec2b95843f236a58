from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from curation.services.backup.manifest import BackupError
from curation.services.backup.restoring import restore_backup


class Command(BaseCommand):
    help = "Fill the database from a file written by `curation backup`. Stop the site first."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--overwrite", action="store_true", help="Replace the data there.")

    def handle(self, *, file: Path, overwrite: bool, **options: Any) -> None:
        try:
            manifest = restore_backup(file, overwrite=overwrite)
        except BackupError as error:
            raise CommandError(error) from error
        self.stdout.write(f"Restored {manifest.rows:,} rows, as they were at {manifest.taken}.")
