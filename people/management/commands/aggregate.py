import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management.base import CommandError

from curation.faces.management.reporting import WRONG_USAGE, ReportingCommand, source_name
from curation.records.models import Channel
from curation.records.writing.apply import apply, plan
from curation.records.writing.report import Report
from curation.records.writing.submission import Intent, Progress
from people.aggregation.aggregator import aggregate
from people.aggregation.feeds import describe_feeds
from people.aggregation.job import NO_CONTACT


def path_or_url(text: str) -> Path | str:
    return text if "://" in text else Path(text)


class Command(ReportingCommand):
    help = "Collect names and facts for our people from SCTA graphs, Wikidata and DBpedia."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("feeds", nargs="*", type=path_or_url, metavar="PATH_OR_URL")
        add("--linked", action="store_true", help="Read each person's own links.")
        add("--source", default="", type=source_name, metavar="NAME", help="Whom to credit.")
        super().add_arguments(parser)

    def run(self, author: User | None, progress: Progress, options: dict[str, Any]) -> Report:
        feeds, linked, dry_run = options["feeds"], options["linked"], options["dry_run"]
        if not (feeds or linked):
            raise CommandError("Give a file, a URL or --linked.", returncode=WRONG_USAGE)
        is_crawl = linked or any(isinstance(feed, str) for feed in feeds)
        if is_crawl and not settings.CURATION_AGGREGATION_CONTACT and sys.stderr.isatty():
            self.stderr.write(NO_CONTACT, style_func=str)  # The report has it too, but comes last.
        submission = aggregate(feeds, linked=linked, source=options["source"], progress=progress)
        intent = Intent(
            channel=Channel.AGGREGATION,
            author=author,
            comment=options["message"] or f"Aggregation of {describe_feeds(feeds, linked)}",
            with_differences=dry_run and not options["json"],
            progress=progress,
        )
        return (plan if dry_run else apply)(submission, intent)
