"""What the commands that change records share: their options, their output and their status."""

import shlex
import sys
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Iterable, Iterator
from itertools import groupby, islice
from operator import attrgetter
from typing import Any

from django.contrib.auth.models import User
from django.core.management.base import BaseCommand, CommandError

from curation.faces.management.progress_bar import progress_bar
from curation.ground.text import quoted
from curation.records.documents.record_types import record_type
from curation.records.writing.report import (
    ColumnNote,
    Conflict,
    Entry,
    Note,
    Outcome,
    Report,
    grouped,
)
from curation.records.writing.submission import Progress
from curation.services.describing import Describer
from curation.services.files import clean_text

WRONG_USAGE = 2
MOST_LINES = 40
_LONGEST = 200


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
    groups = grouped(notes)
    return [f"{label}: {group}" for group in groups[:MOST_LINES]] + _more(len(groups) - MOST_LINES)


def _find_user(username: str) -> User:
    user = User.objects.filter(username=clean_text(username), is_active=True).first()
    if user is None:
        raise CommandError(f"There is no active user {quoted(username)}.", returncode=WRONG_USAGE)
    return user


def _lines(report: Report) -> list[str]:
    describer = Describer()
    entries = (entry for entry in report.records if entry.action != "unchanged")
    previewed = entries if report.status == Outcome.PREVIEWED else iter(())
    changes = [_entry_text(entry, describer) for entry in islice(previewed, MOST_LINES)]
    conflicts = [_conflict_text(conflict, describer) for conflict in report.conflicts[:MOST_LINES]]
    return [
        *changes,
        *_column_lines(report.columns),
        *_more(sum(1 for _ in previewed)),
        *note_lines("warning", report.warnings),
        *note_lines("error", report.errors),
        *conflicts,
        *_more(len(report.conflicts) - len(conflicts)),
        _verdict(report),
    ]


def _column_lines(columns: list[ColumnNote]) -> Iterator[str]:
    """How one's own table is read, as options that can be pasted and changed."""
    for file, same in groupby(columns, attrgetter("file")):
        notes = list(same)
        yield f"The columns of {file} are read as follows."
        width = min(max(len(note.header) for note in notes), 30)
        for note in notes:
            fate = note.field or f"kept, {note.spelled}"
            yield f"  {note.header:<{width}}  {fate:<14} {note.why}"
        options = (f"--map {shlex.quote(f'{note.header}={note.spelled}')}" for note in notes)
        yield "To change that, give these options, edited:"
        yield f"  --as {notes[0].kind} {' '.join(options)}"


def _entry_text(entry: Entry, describer: Describer) -> str:
    shape = record_type(entry.type).shape
    lines = [f"{entry.action} {entry.type} {entry.key} ({entry.label})"]
    for path, *values in entry.differences if entry.action != "created" else ():
        before, after = (describer.items(shape, path, value) for value in values)
        lines.append(f"  {shape.label(path)}")
        lines += [f"    - {quoted(item, _LONGEST)}" for item in before if item not in after]
        lines += [f"    + {quoted(item, _LONGEST)}" for item in after if item not in before]
    return "\n".join(lines)


def _conflict_text(conflict: Conflict, describer: Describer) -> str:
    shape = record_type(conflict.kind).shape
    message = f"{conflict.kind} {conflict.key} was changed meanwhile."
    lines = [f"conflict: {Note(conflict.file, conflict.row, conflict.column, message)}"]
    for side in ("base", "current", "proposed"):
        items = describer.items(shape, conflict.path, getattr(conflict, side))
        lines.append(f"    {side + ':':<10}{quoted('; '.join(items), _LONGEST)}")
    return "\n".join(lines)


def _more(count: int) -> list[str]:
    return [f"…and {count:,} more; --json lists them all."] * (count > 0)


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
