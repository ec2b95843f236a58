"""The kinds of column: how their cells become values of a document, and the reverse.

A mapping has one value, which `parse` finds in its cells and `get` in a document. While the two
agree, the sheet's own cells are written back; once an editor has changed it, `render` spells it.
"""

import re
from abc import ABC, abstractmethod
from functools import cache
from typing import Any
from weakref import WeakKeyDictionary

from django.db import models

from curation.ground.text import quoted
from curation.ground.wording import say
from curation.records.documents.shapes import Document, Shape, shape_of
from curation.records.vocabularies.thesaurus import NewTerm, Thesaurus
from graffiti.formats.vela.cells import NO, YES, answer, is_not_available, is_unknown
from graffiti.models import Graffito

Cells = tuple[str, ...]
Row = dict[str, str]
"""Cells by our name for their column. An empty one asks for the value to be cleared."""

_MOST_REMEMBERED, _LONGEST_REMEMBERED = 20_000, 100
_parsed: WeakKeyDictionary[Thesaurus, dict[tuple["Mapping", Cells], Any]] = WeakKeyDictionary()


class Interpreter:
    """The vocabularies to read cells with, and what came up while reading them."""

    def __init__(self, thesaurus: Thesaurus) -> None:
        self.thesaurus = thesaurus
        self.warnings: list[tuple[str, str]] = []
        self.new_terms: list[NewTerm] = []
        self._known = _parsed.setdefault(thesaurus, {})

    def value(self, mapping: "Mapping", cells: Cells) -> Any:
        """What `mapping.parse` gives. A row is read more than once, and most cells recur."""
        if (known := self._known.get((mapping, cells))) is None:
            own = Interpreter(self.thesaurus)
            known = mapping.parse(cells, own), own.warnings, own.new_terms
            if len(self._known) < _MOST_REMEMBERED and sum(map(len, cells)) < _LONGEST_REMEMBERED:
                self._known[mapping, cells] = known
        value, warnings, new_terms = known
        self.warnings += warnings
        self.new_terms += new_terms
        return value

    def warn(self, column: str, message: str) -> None:
        self.warnings.append((column, message))

    def not_understood(self, column: str, reason: str) -> None:
        self.warn(
            column, say("{reason} The cell is kept, and written back on export.", reason=reason)
        )

    def term(self, vocabulary: str, cell: str) -> str:
        if not cell.strip("-") or is_unknown(cell):
            return ""
        if key := self.thesaurus.find(vocabulary, cell):
            return key
        # In lower case, so that "Portico" and "PORTICO" become one term.
        term = NewTerm(vocabulary, NewTerm.called(vocabulary, cell.lower()).key, cell[:300])
        self.new_terms.append(term)
        return term.key

    def keeps_term(self, vocabulary: str, key: str, column: str) -> bool:
        """For the term that a column stands for: one that was deleted is added again."""
        found = self.thesaurus.find(vocabulary, key)
        if found is None:
            self.new_terms.append(NewTerm(vocabulary, key, column))
        elif found != key:
            label = quoted(self.thesaurus.label(vocabulary, found))
            self.not_understood(
                column, say("This column's term was merged into {label}. Add that.", label=label)
            )
        return found in (None, key)

    def spelling(self, vocabulary: str, key: str) -> str:
        """The term in Italian, unless that would be read back as another."""
        term = self.thesaurus.terms(vocabulary).get(key)
        label = term and (term.local_label or term.label)
        if not label or self.thesaurus.find(vocabulary, label) != key:
            return key
        return label[0].upper() + label[1:]

    def clipped(self, column: str, cell: str, limit: int | None) -> str:
        if not limit or len(cell) <= limit:
            return cell
        self.not_understood(
            column, say("Only the first {limit:,} characters fit the field.", limit=limit)
        )
        return cell[: limit - 1] + "…"


class Mapping(ABC):
    columns: tuple[str, ...]
    paths: tuple[str, ...]
    """The values that it alone sets, so that a message about them can name the column."""

    @abstractmethod
    def parse(self, cells: Cells, interpreter: Interpreter) -> Any: ...

    def cells_in(self, row: Row) -> Cells:
        if len(self.columns) == 1:
            return (row.get(self.columns[0], ""),)
        return tuple([row.get(column, "") for column in self.columns])

    def says(self, cells: Cells, document: Document, interpreter: Interpreter) -> bool:
        """Whether these cells are still what the document's value was read from."""
        return bool(interpreter.value(self, cells) == self.get(document))

    @abstractmethod
    def get(self, document: Document) -> Any: ...

    @abstractmethod
    def put(self, document: Document, value: Any) -> None:
        """Sets the value in a shallow copy of a document, replacing what it shares."""

    @abstractmethod
    def render(self, value: Any, interpreter: Interpreter) -> Cells: ...

    def standard(self, column: str, cell: str) -> str:
        """The cell as we keep it, so that a workbook and its CSV give the same record."""
        return cell

    def annotate(self, document: Document, before: Cells, after: Cells) -> None:  # noqa: B027
        """Records whatever else follows from a change of the cells."""


@cache
def child_shape(name: str) -> Shape:
    return shape_of(Graffito).children[name]


def update_part(document: Document, part: str, **values: Any) -> None:
    blank = child_shape(part).blank
    updated = (document[part] or blank) | values
    document[part] = None if updated == blank else updated


class FieldMapping(Mapping):
    """One column for one field of a part."""

    def __init__(self, column: str, path: str) -> None:
        self.columns, self.paths = (column,), (path,)
        self.part, self.name = path.split(".")
        self.field: Any = child_shape(self.part).fields[self.name]
        self.blank = child_shape(self.part).blank[self.name]

    def get(self, document: Document) -> Any:
        part = document[self.part]
        return part[self.name] if part else self.blank

    def put(self, document: Document, value: Any) -> None:
        update_part(document, self.part, **{self.name: value})


class Text(FieldMapping):
    def parse(self, cells: Cells, interpreter: Interpreter) -> str:
        if is_not_available(cells[0]):
            return ""
        cell = cells[0] if isinstance(self.field, models.TextField) else one_line(cells[0])
        return interpreter.clipped(self.columns[0], cell, self.field.max_length)

    def render(self, value: str, interpreter: Interpreter) -> Cells:
        return (value,)


class Description(Text):
    """Text in which NR, too, means that nothing is known."""

    def parse(self, cells: Cells, interpreter: Interpreter) -> str:
        return "" if is_unknown(cells[0]) else super().parse(cells, interpreter)


class Term(FieldMapping):
    def parse(self, cells: Cells, interpreter: Interpreter) -> str:
        return interpreter.term(self.field.vocabulary, cells[0])

    def render(self, value: str, interpreter: Interpreter) -> Cells:
        return (interpreter.spelling(self.field.vocabulary, value),)


class YesNo(FieldMapping):
    def standard(self, column: str, cell: str) -> str:
        return answer(cell)

    def parse(self, cells: Cells, interpreter: Interpreter) -> bool:
        cell = cells[0]
        if cell not in (NO, YES, "") and not is_unknown(cell):
            interpreter.not_understood(
                self.columns[0], say('{cell} is not "si", "no" or "n/d".', cell=quoted(cell))
            )
        return cell == YES

    def render(self, value: bool, interpreter: Interpreter) -> Cells:
        return (YES if value else NO,)


class Tick(YesNo):
    """A yes/no column that stands for one term of a list."""

    def __init__(self, column: str, path: str, term: str) -> None:
        super().__init__(column, path)
        self.term, self.paths = term, ()

    def parse(self, cells: Cells, interpreter: Interpreter) -> bool:
        ticked = super().parse(cells, interpreter)
        return ticked and interpreter.keeps_term(self.field.vocabulary, self.term, self.columns[0])

    def get(self, document: Document) -> bool:
        part = document[self.part]
        return part is not None and self.term in part[self.name]

    def put(self, document: Document, value: bool) -> None:
        others = [term for term in super().get(document) if term != self.term]
        super().put(document, [*others, self.term] if value else others)


class Metadatum(Mapping):
    """A column that is kept in the metadata part, under its name in lower case."""

    def __init__(self, column: str, yes_or_no: bool = False) -> None:
        self.columns, self.name, self.yes_or_no = (column,), column.lower(), yes_or_no
        self.paths = (f"metadata.({self.name})",)

    def standard(self, column: str, cell: str) -> str:
        return answer(cell) if self.yes_or_no else cell

    def parse(self, cells: Cells, interpreter: Interpreter) -> str:
        if is_unknown(cells[0]):
            return ""
        limit = child_shape("metadata").fields["value"].max_length
        return interpreter.clipped(self.columns[0], one_line(cells[0]), limit)

    def get(self, document: Document) -> str:
        return next((row["value"] for row in document["metadata"] if row["name"] == self.name), "")

    def put(self, document: Document, value: str) -> None:
        rows = list(document["metadata"])
        at = next((i for i, row in enumerate(rows) if row["name"] == self.name), len(rows))
        row = rows[at] if at < len(rows) else child_shape("metadata").blank
        rows[at : at + 1] = [row | {"name": self.name, "value": value}] if value else []
        document["metadata"] = rows

    def render(self, value: str, interpreter: Interpreter) -> Cells:
        return (value,)


def one_line(cell: str) -> str:
    return re.sub(r"\s*\n\s*", " ", cell) if "\n" in cell else cell
