"""The fields that a column can be read as, and what a type of record does with them."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

from curation.ground.projections import CoordinateSystem
from curation.ground.text import fold
from curation.ground.wording import say
from curation.records.documents.changes import Change, Origin, Where
from curation.services.exchange.formats import Reading

PRIVATE, PUBLIC = "private", "public"
SEPARATORS = {
    ";": say("semicolons"),
    "|": say("bars"),
    ",": say("commas"),
    "/": say("slashes"),
    "#": say("hash signs"),
    "line": say("new lines"),
}

NO_VALUE = re.compile(
    r"[-–—?/.]+|#?n[/\\]a|null|none|nan|unknown|unbekannt|inconnue?|sconosciut[oa]|desconocid[oa]",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Context:
    """What reading a cell may need, beside its column."""

    reading: Reading
    system: CoordinateSystem | None = None
    terms: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """By vocabulary, our key for each of the file's values. An empty key keeps it as text."""


@dataclass(frozen=True, eq=False)
class Field:
    name: str
    label: str
    headings: str
    """What people call it, between commas, the surest first."""
    read: Callable[[str, "Column", Context], Any] = lambda text, column, context: str(text)
    """Of one item. Raises ValueError. None is no value."""
    show: Callable[[Any], str] = str
    vague_headings: str = ""
    """Those that say nothing of the kind of record."""
    keywords: tuple[str, ...] = ()
    """Words that suffice anywhere in a heading."""
    recognises: Callable[["Column"], str] | None = None
    """Why a column is of this field whatever its heading, or nothing."""
    doubts: Callable[["Column"], bool] | None = None
    """Whether the values speak against the heading, though they can be read."""
    awaits_answer: Callable[["Column"], bool] | None = None
    """Whether the values are of this field, though only an answer will make them readable."""
    settle: Callable[["Column"], dict[str, str]] | None = None
    """The settings that only the whole column shows."""
    settings: tuple[str, ...] = ()
    vocabulary: str = ""
    many_columns: bool = False
    is_text: bool = False
    """If not, "?" and "n/a" are no value."""
    is_date: bool = False
    tells_kind: bool = False
    tells_namesakes: bool = False

    @cached_property
    def ranks(self) -> dict[str, int]:
        """Of each heading, with its words run together."""
        phrases = filter(None, map(fold, f"{self.headings},{self.vague_headings}".split(",")))
        return {p.replace(" ", ""): rank for rank, p in reversed(list(enumerate(phrases)))}


@dataclass(eq=False)
class Column:
    index: int
    header: str
    """Unlike any other in its table."""
    heading: str
    """As the file has it."""
    samples: list[str]
    """Its first filled cells."""
    settings: dict[str, str] = field(default_factory=dict)
    field: Field | None = None
    is_public: bool = False
    """Whether the cells that are only kept are published."""
    is_confirmed: bool = False
    why: str = ""

    @property
    def choice(self) -> str:
        return self.field.name if self.field else PUBLIC if self.is_public else PRIVATE

    @property
    def spelled(self) -> str:
        """As --map takes it: "names language:la split:;"."""
        return " ".join([self.choice, *(f"{k}:{v}" for k, v in sorted(self.settings.items()))])

    @cached_property
    def values(self) -> list[str]:
        """The samples that say something."""
        return [cell for cell in self.samples if not NO_VALUE.fullmatch(cell)]

    def items(self, cell: str) -> list[str]:
        separator = self.settings.get("split")
        if separator not in SEPARATORS:
            return [cell]
        pieces = cell.split("\n" if separator == "line" else separator)
        return [item for piece in pieces if (item := piece.strip())]

    def read(self, cell: str, context: Context) -> list[Any]:
        """Raises ValueError."""
        assert self.field
        if not self.field.is_text and NO_VALUE.fullmatch(cell):
            return []
        found = [self.field.read(item, self, context) for item in self.items(cell)]
        return [value for value in found if value is not None]


@dataclass(slots=True)
class OwnRow:
    where: Where
    values: dict[str, list[Any]]
    """By field, what its columns gave. An empty list is [clear]."""
    private: dict[str, str]
    public: dict[str, str]
    origin: Origin
    given_id: str = ""
    default_source: str = ""
    """For a new record, where no cell names its source."""

    def first(self, name: str, default: Any = "") -> Any:
        return next(iter(self.values.get(name, ())), default)


class Target:
    """A type of record that can be read from any table."""

    kind: ClassVar[str]
    label: ClassVar[str]
    fields: ClassVar[Sequence[Field]]
    title_fields: ClassVar[tuple[str, ...]] = ("title",)
    """Without a title, the others make one, in this order."""
    attributes: ClassVar[Mapping[str, str]] = {}
    """For each of `fields` that the document calls otherwise, its name there."""

    def adjust(self, columns: Sequence[Column]) -> None:
        """Mends guesses that other columns show to be wrong."""

    def question(self, columns: Sequence[Column], context: Context) -> str:
        """What must be answered before these columns can be read."""
        return ""

    def faults(self, values: dict[str, list[Any]], context: Context) -> Iterator[tuple[str, str]]:
        """Joins cells that say one thing together. Gives each field that does not fit, and why."""
        return iter(())

    def shape(self, values: dict[str, list[Any]]) -> Any:
        """A row's geometry, for the map beside its columns."""
        return None

    def changes(
        self, rows: Iterable[OwnRow], reading: Reading, find: Callable[[str], Origin | None]
    ) -> Iterable[Change]:
        """`find` gives the row of the same source that has an id or a title."""
        raise NotImplementedError

    def field(self, name: str) -> Field | None:
        return next((found for found in self.fields if found.name == name), None)


_registry: dict[str, Target] = {}


def register_target(target: Target) -> None:
    _registry[target.kind] = target


def targets() -> Mapping[str, Target]:
    """By kind, the last registered first: people may have positions, but places have no births."""
    return dict(reversed(_registry.items()))
