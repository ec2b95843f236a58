"""A table whose header has been matched to a format's columns."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from curation.ground.text import fold, quoted
from curation.ground.wording import say
from curation.records.documents.changes import Where
from curation.services.exchange.formats import Reading
from curation.services.files import ReadError, Table
from curation.services.files.inputs import column_letters

REJECTION_HEADER = "why rejected"
"""Heads the column that we add to rejected rows. It is passed over when they come back."""


def header_key(header: str) -> str:
    """What is left of a header without its case, accents, spacing and punctuation."""
    return fold(header).replace(" ", "")


def header_names(headers: Sequence[str]) -> list[str]:
    """A name for each column. One whose header is blank or repeated gets its letter too."""
    seen: dict[str, int] = {}
    return [
        str(h) if h and seen.setdefault(h, i) == i else f"{h or 'column'} {column_letters(i)}"
        for i, h in enumerate(headers)
    ]


@dataclass(slots=True)
class SheetRow:
    sheet: "Sheet"
    where: Where
    cells: dict[str, str]
    """The cells that hold something, by the name of the format's field, with defaults filled in."""
    extras: dict[str, str]
    """Those of the columns that the format does not know, by header."""
    texts: Sequence[str] = ()
    """The whole row, as the file has it."""

    def header(self, name: str) -> str:
        return self.sheet.header(name)


@dataclass
class Sheet:
    table: Table
    header_row: int
    headers: Sequence[str]
    names: Sequence[str | None]
    """For each header, the name of the format's field, if it has one."""
    defaults: Mapping[str, str]
    spellings: Mapping[str, str]
    """The format's own header for each of its fields."""
    attributes: Mapping[str, str]
    """The document's field, or dotted path, for each of the format's."""
    cleaned: dict[tuple[str, str], Any] = field(default_factory=dict, compare=False)
    """The values of cells that recur, by field and text."""

    @cached_property
    def present(self) -> frozenset[str]:
        return frozenset(filter(None, self.names)) | frozenset(self.defaults)

    @cached_property
    def unknown(self) -> list[int]:
        """The positions of the columns that the format does not know."""
        return [
            index
            for index, (header, name) in enumerate(zip(self.headers, self.names, strict=True))
            if name is None and header_key(header) != header_key(REJECTION_HEADER)
        ]

    @cached_property
    def where(self) -> Where:
        """The file as a whole."""
        names = sorted(self.attributes, key=lambda name: name in self.present)
        return Where(self.table.file, None, {self.attributes[n]: self.header(n) for n in names})

    def header(self, name: str) -> str:
        """A field's column as this file spells it."""
        own = self.headers[self.names.index(name)] if name in self.names else ""
        return own or self.spellings.get(name, name)

    def body(self) -> Iterator[tuple[int, list[str]]]:
        return (row for row in self.table.rows() if row[0] > self.header_row)

    def column(self, name: str) -> Iterator[str]:
        """One column's filled cells, to look ahead. Faults are left for `rows` to report."""
        if name in self.names:
            index = self.names.index(name)
            try:
                yield from (c[index] for _, c in self.body() if len(c) > index and c[index])
            except ReadError:
                return

    def rows(
        self, reading: Reading, body: Iterable[tuple[int, list[str]]] | None = None
    ) -> Iterator[SheetRow]:
        """Those of `body`, if only some are wanted."""
        file, _, columns = self.where
        unknown = [
            (i, name) for i, name in enumerate(header_names(self.headers)) if i in self.unknown
        ]
        heading = list(self.headers)
        while heading and not heading[-1]:
            heading.pop()
        try:
            for number, texts in self.body() if body is None else body:
                where = Where(file, number, columns)
                if len(texts) > len(self.headers):
                    reading.error(where, None, self._explain_overflow(texts))
                    reading.skip()
                elif texts != heading:  # Joined files repeat their header.
                    cells = {
                        n: text for n, text in zip(self.names, texts, strict=False) if text and n
                    }
                    extras = {n: texts[i] for i, n in unknown if i < len(texts) and texts[i]}
                    yield SheetRow(self, where, {**self.defaults, **cells}, extras, texts)
        except ReadError as error:
            reading.refuse_unreadable(error)

    def _explain_overflow(self, texts: list[str]) -> str:
        return say(
            "This row has {count} cells under {count2} headers; the last is {texts}. Quote a cell "
            "that holds the delimiter, or add a header.",
            count=len(texts),
            count2=len(self.headers),
            texts=quoted(texts[-1]),
        )
