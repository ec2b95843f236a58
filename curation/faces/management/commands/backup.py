from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from curation.services.backup.manifest import BackupError
from curation.services.backup.saving import save_backup


class Command(BaseCommand):
    help = (
        "Write the database, with uploads and photographs, to one file. The site may keep running."
    )
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, *, file: Path, **options: Any) -> None:
        try:
            manifest = save_backup(file)
        except BackupError as error:
            raise CommandError(error) from error
        self.stdout.write(f"Saved {manifest.rows:,} rows to {file}.")
        if manifest.images:
            self.stdout.write(f"It holds {manifest.images:,} image(s).")
        for digest in manifest.missing_images:
            self.stderr.write(f"The image {digest} is missing from the storage. Import it again.")
