"""What a feature or a row says of a place, whichever format it came in."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from curation.ground.wording import say
from curation.records.documents.changes import Where
from curation.records.documents.shapes import Document
from places.linked.reading.identity import Identity
from places.linked.visible import VisiblePlace

OWNED_KINDS = ("name", "location")


class RecordMark(NamedTuple):
    """Which of our records an entry of our own export is."""

    id: str
    version: int | None
    is_draft: bool = False


@dataclass(slots=True)
class Item:
    """One toponym or one geometry. A name or a location of ours may be written as several."""

    values: Document
    mark: RecordMark | None = None
    text: str = ""
    """The toponym."""
    tag: str = ""
    """Its language, as the file spells it."""


@dataclass(slots=True)
class Entry:
    values: Document
    """The fields of which it speaks. All descriptions are rows, and other places are `uri`s."""
    owned: dict[str, list[Item]] = field(default_factory=dict)
    """By kind. A kind of which it does not speak is absent."""
    left_empty: tuple[str, ...] = ()
    """The headers of the empty cells that stand over a value."""
    derives_classes: bool = False
    """Whether its format, as we write it, gives feature classes to a place that has none."""
    is_draft: bool = False
    """Whether the site that exported it says so."""
    defaults: Document = field(default_factory=dict)
    """Values for a new place only."""


@dataclass(slots=True)
class ExportStamp:
    """Which state of a place our own export was made from."""

    version: int | None = None
    is_draft: bool = False
    owned: dict[tuple[str, str], int] = field(default_factory=dict)
    """The version of each name and location that it names, by kind and id."""
    is_complete: bool = False
    """Whether those are all that it held. If not, the rest are as `changeset` left them."""
    changeset: int = 0

    def versions(self, kind: str) -> dict[str, int]:
        return {own: version for (of, own), version in self.owned.items() if of == kind}


@dataclass(slots=True)
class Remarks:
    """What reading one feature or row came across, each with its column or member."""

    warnings: list[tuple[str, str]] = field(default_factory=list)
    errors: list[tuple[str, str]] = field(default_factory=list)
    unread: dict[str, list[Any]] = field(default_factory=dict)

    def warn(self, column: str, message: str) -> None:
        if (column, message) not in self.warnings:
            self.warnings.append((column, message))

    def refuse(self, column: str, message: str) -> None:
        self.errors.append((column, message))

    def set_aside(self, column: str, value: Any, reason: str) -> None:
        """For a value that our model has no room for, and that the place can do without."""
        self.unread.setdefault(column, []).append(value)
        self.warn(column, say('{reason} It is kept under "unread".', reason=reason))


class Incoming(ABC):
    """One feature or row, not yet read: how to read it may depend on what we hold."""

    where: Where
    identity: Identity
    stamp: ExportStamp
    """Read only if the place is one of ours."""
    digest: int
    """Equal for equal content."""
    keeps_repeats = False
    """Whether a second one with the same outside id is another place, rather than an error."""
    needs_base = False
    """Whether `entry` needs to know what an outside source last gave us."""

    @abstractmethod
    def entry(self, base: VisiblePlace | None, remarks: Remarks) -> Entry:
        """What it says. `base` is the place that it was written against, if we hold that."""

    @abstractmethod
    def as_written(self, base: VisiblePlace) -> Entry:
        """What it would say, had we written it from `base`."""

    def is_as_written(self, base: VisiblePlace) -> bool:
        """A quick test that spares reading it. False is always safe."""
        return False
