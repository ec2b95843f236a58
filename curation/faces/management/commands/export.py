import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from curation.faces.management.progress_bar import progress_bar
from curation.faces.management.reporting import WRONG_USAGE
from curation.records.documents.record_types import record_type
from curation.records.writing.report import grouped
from curation.services.exchange.exporting import export_chunks
from curation.services.exchange.formats import Export, Format, writable_formats
from curation.services.exchange.tables import TableFormat
from curation.services.files.writing import WriteError, write_atomically


class Command(BaseCommand):
    help = "Export the published records to standard output or a file."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("format", choices=list(writable_formats()))
        add("-o", "--output", type=Path, metavar="FILE", help="For a table: .csv, .tsv or .xlsx.")
        add("--drafts", action="store_true", help="Include drafts.")

    def handle(self, *args: Any, **options: Any) -> None:
        file_format, output = writable_formats()[options["format"]], options["output"]
        records = record_type(file_format.kind).model._default_manager.all()
        try:
            with progress_bar() as progress:
                export = Export(
                    records, options["drafts"], _file_type(file_format, output), progress
                )
                chunks = export_chunks(file_format, export)
                if output:
                    write_atomically(output, chunks)
                else:
                    sys.stdout.buffer.writelines(chunks)
                    sys.stdout.buffer.flush()
        except WriteError as error:
            raise CommandError(error) from None
        for note in (
            export.warnings if options["verbosity"] > 1 else grouped(export.warnings, few=3)
        ):
            self.stderr.write(str(note), style_func=str)


def _file_type(file_format: Format, output: Path | None) -> str:
    suffix = output.suffix.lower().lstrip(".") if output else ""
    if suffix in file_format.file_types:
        return suffix
    if isinstance(file_format, TableFormat) and suffix not in ("", "txt"):
        endings = ", ".join(f".{name}" for name in file_format.file_types)
        message = f"{file_format.name} is a table. End the file's name with one of {endings}."
        raise CommandError(message, returncode=WRONG_USAGE)
    return file_format.file_types[0]
