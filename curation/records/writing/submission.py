"""Changes that stand or fall together, and the terms on which they are made."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from django.contrib.auth.models import User

from curation.ground.spool import Spool
from curation.records.documents.changes import Change, Expect, is_provisional
from curation.records.models import Changeset, Channel
from curation.records.writing.report import ColumnNote, Note, Report
from curation.records.writing.unchanged_rows import UnchangedRows

Progress = Callable[[str, int, int], None]
"""Called with a stage, how much of it is done, and its total. It may raise, to cancel."""


def ignore_progress(stage: str, done: int, total: int) -> None:
    return None


class Amending(NamedTuple):
    proposal: int
    round: int
    """The one that the amender saw."""
    by: User
    note: str = ""


@dataclass(frozen=True, kw_only=True)
class Intent:
    channel: Channel
    author: User | None = None
    """None is whoever runs the command line, who may do anything."""
    reviewer: User | None = None
    """Who accepted the author's proposal. Their permissions are then the ones that count."""
    amends: Amending | None = None
    """The changes take the place of those in a proposal, and no record is written."""
    comment: str = ""
    files: Mapping[str, str] = field(default_factory=dict)
    """The digest of each file, by name."""
    undoes: Changeset | None = None
    draft: bool = False
    publish: bool = False
    """Publish the drafts among its records that lack nothing. `draft` goes before it."""
    skip_invalid: bool = False
    again: bool = False
    with_differences: bool = False
    """Have the report say what changes in each field, for a preview."""
    progress: Progress = ignore_progress


class Submission:
    """Any number of changes, with what was already found wrong while they were read."""

    def __init__(self, changes: Iterable[Change] = ()) -> None:
        self.spools: dict[str, Spool[Change]] = defaultdict(Spool)
        self.keys: dict[str, dict[str, bool]] = defaultdict(dict)
        """By kind, each key that is named, and whether a change may create it."""
        self.repeated: dict[str, set[str]] = defaultdict(set)
        self.provisional_kinds: set[str] = set()
        self.sources: set[str] = set()
        self.errors: list[Note] = []
        self.warnings: list[Note] = []
        self.columns: list[ColumnNote] = []
        self.afterwards: list[Callable[[Report], None]] = []
        """Called once the changes are stored or proposed."""
        self.skipped = 0
        self.is_incomplete = False
        """Reading broke off, so the errors cannot be skipped."""
        self.unchanged: UnchangedRows | None = None
        """The rows that were passed over, if the files can be read a second time."""
        self.read_in_full: Callable[[], Submission] | None = None
        self.always_read: dict[str, set[str]] = defaultdict(set)
        """By kind, the keys whose rows bear on other rows, and so must never be passed over."""
        for change in changes:
            self.add(change)

    def add(self, change: Change) -> None:
        self.spools[change.kind].append(change)
        keys, may_create = self.keys[change.kind], change.expect != Expect.EXISTING
        if change.key in keys:
            self.repeated[change.kind].add(change.key)
            may_create |= keys[change.key]
        keys[change.key] = may_create
        if is_provisional(change.key):
            self.provisional_kinds.add(change.kind)
        if change.origin:
            self.sources.add(change.origin.source)

    def without_rows(self, rows: Container[tuple[str | None, int | None]]) -> "Submission":
        rest = Submission(change for change in self.changes() if change.where[:2] not in rows)
        rest.errors, rest.warnings = list(self.errors), list(self.warnings)
        rest.skipped = self.skipped + len(self) - len(rest)
        rest.is_incomplete = self.is_incomplete
        rest.unchanged, rest.always_read = self.unchanged, self.always_read
        return rest

    def changes(self) -> Iterable[Change]:
        return (change for spool in self.spools.values() for change in spool)

    def __len__(self) -> int:
        return sum(map(len, self.spools.values()))
