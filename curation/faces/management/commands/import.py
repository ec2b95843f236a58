from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.contrib.auth.models import User

from curation.faces.management.reporting import ReportingCommand, name_and_value, source_name
from curation.ground.dates.figures import DATE_ORDERS
from curation.records.models import Channel
from curation.records.writing.report import Report
from curation.records.writing.submission import Intent, Progress
from curation.services.exchange.formats import ReadOptions, readable_formats
from curation.services.exchange.importing import import_files
from curation.services.mapping.fields import targets


class Command(ReportingCommand):
    help = "Import files, folders or archives as one changeset. The format is detected."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("paths", nargs="+", type=Path, metavar="PATH")
        add("--format", choices=list(readable_formats()), help="When it cannot be detected.")
        add("--skip-invalid", action="store_true", help="Apply the good rows, and list the others.")
        status = parser.add_mutually_exclusive_group().add_argument
        status("--draft", action="store_true", help="Create new records as drafts.")
        status("--publish", action="store_true", help="Publish the drafts that are complete.")
        add("--again", action="store_true", help="Import a file that was already applied.")
        add("--source", default="", type=source_name, metavar="NAME", help="Whose ids these are.")
        add("--encoding", help="Of text files, when it cannot be detected: cp1252, cp1255…")
        add("--date-order", choices=list(DATE_ORDERS), help="Of 12/03/1850: day or month first.")
        add("--as", dest="kind", choices=sorted(targets()), help="What your own table lists.")
        add("--crs", default="", metavar="EPSG:N", help="The coordinate system, if not WGS 84.")
        header = parser.add_mutually_exclusive_group().add_argument
        header("--header-row", type=int, metavar="N", help="Of your own table, if it is not found.")
        header(
            "--no-header",
            dest="header_row",
            action="store_const",
            const=0,
            help="The table has no header. Its columns are then A, B, C.",
        )
        pairs: dict[str, Any] = {"action": "append", "default": [], "type": name_and_value}
        add("--map", **pairs, metavar="THEIRS=column", help="Read their header as our column.")
        add("--default", **pairs, metavar="column=VALUE", help="Fill empty cells of a column.")
        super().add_arguments(parser)

    def run(self, author: User | None, progress: Progress, options: dict[str, Any]) -> Report:
        reading = ReadOptions(
            format=options["format"],
            source=options["source"],
            encoding=options["encoding"],
            mapping=dict(options["map"]),
            defaults=dict(options["default"]),
            date_order=options["date_order"],
            kind=options["kind"],
            crs=options["crs"],
            header_row=options["header_row"],
        )
        intent = Intent(
            channel=Channel.IMPORT,
            author=author,
            comment=options["message"],
            draft=options["draft"],
            publish=options["publish"],
            skip_invalid=options["skip_invalid"],
            again=options["again"],
            with_differences=options["dry_run"] and not options["json"],
            progress=progress,
        )
        return import_files(options["paths"], reading, intent, dry_run=options["dry_run"])
