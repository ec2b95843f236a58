"""What goes into a plan (changes), and what comes out of it (steps)."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields
from enum import StrEnum
from operator import attrgetter
from typing import Any, NamedTuple

from curation.records.documents.shapes import Document, Path, Snapshot
from curation.records.vocabularies.thesaurus import NewTerm

# A control character, which no file or form can put in a real key.
_PROVISIONAL = "\x1f"


def provisional(*name: object) -> str:
    """A key for a record that has none yet. Other changes may refer to the record by it."""
    return _PROVISIONAL + _PROVISIONAL.join(map(str, name))


def is_provisional(key: str) -> bool:
    return key.startswith(_PROVISIONAL)


def spoken_key(key: str) -> str:
    """A key as its author wrote it."""
    return key.rpartition(_PROVISIONAL)[2]


class Expect(StrEnum):
    """Whether the record that a change names must be there already."""

    EXISTING = "existing"
    NEW = "new"
    EITHER = "either"


class Where(NamedTuple):
    """Where a change was written, so that messages can point there."""

    file: str | None = None
    row: int | None = None
    columns: Mapping[str, str] = {}
    """The file's header for each field, or for each dotted path such as "support.material"."""

    def column(self, path: Path) -> str | None:
        names = [name for name in path if not name.isdecimal()]
        for length in range(len(names), 0, -1):
            if found := self.columns.get(".".join(names[:length])):
                return found
        return ".".join(path) or None


NOWHERE = Where()


class Origin(NamedTuple):
    """An outside source's name for a record. What it last gave us is the base of its next merge."""

    source: str
    id: str
    version: int | None = None
    """The source's own version. An older one than we hold is skipped."""
    exclusive: bool = False
    """Skip a stored record that this source did not make."""

    @property
    def key(self) -> str:
        """The provisional key that leads to this record, whether it is new or was seen before."""
        return provisional("source", self.source, self.id)


class Fault(NamedTuple):
    path: Path
    message: str


class Resolution(NamedTuple):
    """An answer to a conflict. It holds only while the stored value is the one that was shown."""

    current: Any
    value: Any


@dataclass(slots=True)
class Change:
    kind: str
    key: str
    """The record's key, or a `provisional` one."""
    values: Document
    """The fields that this change sets. All others are left alone."""
    base_version: int | None = None
    """The version it was written against. A record that it creates starts at this version."""
    expect: Expect = Expect.EXISTING
    """Not read when the key is provisional."""
    origin: Origin | None = None
    where: Where = NOWHERE
    edit: Callable[[Document], Document] | None = None
    """Gives further values from the base document, for a change that edits what is there.

    It is pickled and compared, so make it a dataclass with `__call__`.
    """
    defaults: Document = field(default_factory=dict)
    """Values for a new record only."""
    additions: Document = field(default_factory=dict)
    """Items to append to lists."""
    credits: Document = field(default_factory=dict)
    """Items to append to lists if the change alters anything else."""
    fault_if_altering: Fault | None = None
    """What is missing, should the change turn out to alter anything."""
    left_empty: tuple[str, ...] | Callable[[Document], Iterable[str]] = ()
    """Fields whose cells were empty, to warn if that left a stored value standing.

    Or a function that gives the headers of the empty cells that stand over a document's values.
    """
    wanted_id: str = ""
    """For a provisional key: the id to take if it is free."""
    new_terms: tuple[NewTerm, ...] = ()
    resolutions: Mapping[Path, Resolution] = field(default_factory=dict)
    literal: bool = False
    """Take keys as they are, not as leading to the survivor of a merge, and allow deleted terms.

    For changes made from stored documents: merge, revert and undo.
    """
    remembers: Mapping[tuple[str, str], "SourceSnapshot"] = field(default_factory=dict)
    """What sources gave for this record, by source and id, when it was planned as a proposal."""
    row_digest: int | None = field(default=None, compare=False)
    """Of the row of its origin, if the same row would give the same change and no warning."""

    def __reduce__(self) -> tuple[Any, ...]:
        # Changes wait in a spool, and pickle's own way with slots is slow.
        return Change, _CHANGE_FIELDS(self)


_CHANGE_FIELDS = attrgetter(*(found.name for found in fields(Change)))


class SourceSnapshot(NamedTuple):
    """The document that a source last gave us."""

    document: Document
    source_version: int | None
    undone: bool = False
    row_digest: int | None = None
    memory: int | None = None
    """The id of its SourceMemory, once it is stored."""


@dataclass(slots=True)
class Step:
    """What the plan will do with one record."""

    key: str
    before: Snapshot | None
    document: Document
    version: int
    change: Change
    """The last change that altered the record, or else the first that named it."""
    merged: bool = False
    snapshots: dict[tuple[str, str], SourceSnapshot] = field(default_factory=dict)
    """What to remember, by source and the source's id."""
    respelt: SourceSnapshot | None = None
    """A stored snapshot that another row has given again, with the digest of that row."""

    @property
    def alters(self) -> bool:
        return self.before is None or self.version != self.before.version

    @property
    def action(self) -> str:
        if self.before is None:
            return "created"
        if not self.alters:
            return "unchanged"
        return "merged" if self.merged else "updated"

    def altered(self, name: str) -> bool:
        if self.before is None:
            return bool(self.document[name])
        return bool(self.document[name] != self.before.document[name])
