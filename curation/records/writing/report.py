"""What a plan found, and what became of it."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

import orjson

from curation.ground.database.sql import batches
from curation.ground.spool import Spool
from curation.ground.wording import say, say_counted, sentences, series
from curation.records.documents.diff import Difference
from curation.records.documents.shapes import Path


class Outcome(StrEnum):
    APPLIED = "applied"
    PREVIEWED = "previewed"
    PROPOSED = "proposed"
    REFUSED = "refused"


class Note(NamedTuple):
    """An error or a warning. An error with no row cannot be skipped."""

    file: str | None
    row: int | None
    column: str | None
    message: str
    path: Path = ()

    def __str__(self) -> str:
        place = sentences(self.file, say("row {row}", row=self.row) if self.row else "")
        return series(": ", [series(", ", [place, self.column]), self.message])


class Conflict(NamedTuple):
    file: str | None
    row: int | None
    column: str | None
    base: Any
    current: Any
    proposed: Any
    kind: str
    key: str
    path: Path


class ColumnNote(NamedTuple):
    """How a column of one's own table is read."""

    file: str
    header: str
    field: str | None
    why: str
    spelled: str
    """The field with its settings, as --map takes it."""
    kind: str


class Entry(NamedTuple):
    """What happens to one record."""

    file: str | None
    row: int | None
    type: str
    id: str
    action: str
    version: int
    key: str
    label: str
    differences: tuple[Difference, ...] = ()


@dataclass
class Report:
    status: Outcome = Outcome.PREVIEWED
    changeset: int | None = None
    proposal: int | None = None
    actions: Counter[str] = field(default_factory=Counter)
    skipped: int = 0
    errors: list[Note] = field(default_factory=list)
    conflicts: list[Conflict] = field(default_factory=list)
    warnings: list[Note] = field(default_factory=list)
    records: Spool[Entry] = field(default_factory=Spool)
    columns: list[ColumnNote] = field(default_factory=list)

    @property
    def counts(self) -> dict[str, int]:
        return {
            "created": self.actions["created"],
            "updated": self.actions["updated"] + self.actions["merged"],
            "merged": self.actions["merged"],
            "unchanged": self.actions["unchanged"],
            "skipped": self.skipped,
        }

    @property
    def refused(self) -> bool:
        return self.status == Outcome.REFUSED

    def json_chunks(self) -> Iterator[bytes]:
        """The public report, in pieces, since it lists every record."""
        head = {
            "status": self.status,
            "changeset": self.changeset,
            **self.counts,
            "errors": [_public(note, 4) for note in self.errors],
            "conflicts": [_public(conflict, 6) for conflict in self.conflicts],
            "warnings": [_public(note, 4) for note in self.warnings],
        }
        if self.columns:
            head["columns"] = [_public(column, 4) for column in self.columns]
        yield orjson.dumps(head)[:-1] + b',"records":['
        for number, batch in enumerate(batches(self.records)):
            yield b"," * bool(number) + orjson.dumps([_public(e, 6) for e in batch])[1:-1]
        yield b"]}"

    def as_json(self) -> dict[str, Any]:
        return dict(orjson.loads(b"".join(self.json_chunks())))


class NoteGroup(NamedTuple):
    first: Note
    others: list[Note]

    def __str__(self) -> str:
        if not self.others:
            return str(self.first)
        rows = [str(note.row) for note in self.others[:5] if note.row]
        which = f": {', '.join(rows)}{'…' if len(self.others) > 5 else ''}" if rows else ""
        count = len(self.others)
        if not rows:
            return say("{note} (and {count:,} more like it)", note=self.first, count=count)
        return say_counted(
            "{note} (and {count:,} more row{which})",
            "{note} (and {count:,} more rows{which})",
            count,
            note=self.first,
            which=which,
        )


def grouped(notes: Iterable[Note], few: int = 10) -> list[NoteGroup]:
    """Notes for people to read. Repeats are folded, and so are many that differ only in a value."""
    by_pattern: dict[tuple[Any, ...], dict[str, list[Note]]] = {}
    for note in notes:
        pattern = (note.file, note.column, re.sub(r'"[^"]*"|\d+', "", note.message))
        by_pattern.setdefault(pattern, {}).setdefault(note.message, []).append(note)
    groups = []
    for by_message in by_pattern.values():
        repeats = list(by_message.values())
        repeats[few - 1 :] = [[note for same in repeats[few - 1 :] for note in same]]
        groups += [NoteGroup(same[0], same[1:]) for same in repeats if same]
    return groups


def _public(item: Note | Conflict | Entry | ColumnNote, length: int) -> dict[str, Any]:
    return dict(zip(item._fields[:length], item, strict=False))
