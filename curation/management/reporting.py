"""What the commands that change records share: their options, their output and their status."""

import sys
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Iterable
from typing import Any

from django.contrib.auth.models import User
from django.core.management.base import BaseCommand, CommandError

from curation.exchange.reading import clean_text
from curation.history.report import Note, Outcome, Report, grouped
from curation.history.submission import Progress
from curation.progress import progress_bar
from curation.text import quoted

WRONG_USAGE = 2
MOST_LINES = 40


def name_and_value(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals or not name.strip():
        raise ArgumentTypeError(f"{quoted(text)} must have the form NAME=VALUE")
    return clean_text(name), clean_text(value)


def source_name(text: str) -> str:
    if len(text) > 100:
        raise ArgumentTypeError("a source's name can have 100 characters at most")
    return clean_text(text)


class ReportingCommand(BaseCommand):
    """A subclass adds its own arguments and supplies `run`."""

    requires_system_checks = ()

    def run(self, author: User | None, progress: Progress, options: dict[str, Any]) -> Report:
        raise NotImplementedError

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("--dry-run", action="store_true", help="Show what would change, and store nothing.")
        add("--json", action="store_true", help="Print the report as JSON.")
        add("--user", help="The user to credit, whose permissions then apply.")
        add("-m", "--message", default="", type=clean_text, metavar="WHY", help="For the history.")

    def handle(self, *args: Any, **options: Any) -> None:
        author = _find_user(options["user"]) if options["user"] else None
        with progress_bar() as progress:
            report = self.run(author, progress, options)
        if options["json"]:
            for chunk in report.json_chunks():
                self.stdout.write(chunk.decode(), ending="")
            self.stdout.write("\n")
        else:
            self.stdout.write("\n".join(_lines(report)))
        if report.refused:
            sys.exit(1)


def note_lines(label: str, notes: Iterable[Note]) -> list[str]:
    return _at_most([f"{label}: {group}" for group in grouped(notes)])


def _find_user(username: str) -> User:
    user = User.objects.filter(username=clean_text(username), is_active=True).first()
    if user is None:
        raise CommandError(f"There is no active user {quoted(username)}.", returncode=WRONG_USAGE)
    return user


def _lines(report: Report) -> list[str]:
    changes = [
        f"{entry.action} {entry.type} {entry.key} ({entry.label})"
        + "".join(
            f"\n    {'.'.join(path)}: {quoted(before)} -> {quoted(after)}"
            for path, before, after in (entry.differences if entry.action != "created" else ())
        )
        for entry in (report.records if report.status == Outcome.PREVIEWED else ())
        if entry.action != "unchanged"
    ]
    conflicts = [
        f"conflict: {Note(c.file, c.row, c.column, f'{c.kind} {c.key} was changed meanwhile.')}"
        f"\n    base:     {'unknown' if c.base is None else quoted(c.base, 200)}"
        f"\n    current:  {quoted(c.current, 200)}\n    proposed: {quoted(c.proposed, 200)}"
        for c in report.conflicts
    ]
    notes = [*note_lines("warning", report.warnings), *note_lines("error", report.errors)]
    return [*_at_most(changes), *notes, *_at_most(conflicts), _verdict(report)]


def _at_most(lines: list[str]) -> list[str]:
    more = len(lines) - MOST_LINES
    return lines[:MOST_LINES] + [f"…and {more:,} more; --json lists them all."] * (more > 0)


def _verdict(report: Report) -> str:
    if report.refused:
        return (
            f"Refused, with {len(report.errors):,} error(s) and {len(report.conflicts):,} "
            "conflict(s). Nothing was changed."
        )
    counts = ", ".join(f"{n:,} {name}" for name, n in report.counts.items() if n) or "no records"
    if report.status == Outcome.PREVIEWED:
        return f"Dry run: {counts}. Nothing was changed."
    if report.status == Outcome.PROPOSED:
        return f"Proposed for review as proposal {report.proposal}: {counts}."
    if report.changeset is None:
        return f"Nothing to change: {counts}."
    return f"Applied as changeset {report.changeset}: {counts}."
