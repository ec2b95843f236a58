"""How the first rows of a surveyed table would be read, for the user to judge its mapping."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

from curation.ground.dates.figures import in_order, needs_order, order_shown_by
from curation.ground.wording import say
from curation.records.documents.changes import Origin, Where
from curation.services.files import ReadError
from curation.services.mapping.fields import Column
from curation.services.mapping.reading import RowReader
from curation.services.mapping.surveying import Survey

_EXAMPLES = 3
_ROWS_ON_THE_MAP = 100
_ROWS_FOR_TERMS = 20_000
_MOST_TERMS = 40


class Example(NamedTuple):
    cell: str
    reading: str = ""
    fault: str = ""


class UnknownTerm(NamedTuple):
    vocabulary: str
    text: str
    rows: int
    is_added: bool
    """Whether it becomes a term of its own, unless it is matched."""


class Preview:
    def __init__(self, survey: Survey) -> None:
        self.survey, self.context = survey, survey.context()

    def examples(self, column: Column) -> list[Example]:
        """Its first values, and the first that cannot be read."""
        cells = list(dict.fromkeys(column.samples))
        if not (column.field and self.survey.target):
            return [Example(cell) for cell in cells[:_EXAMPLES]]
        order = column.field.is_date and (self.survey.date_order or order_shown_by(cells))
        read = (self._example(column, cell, order or "") for cell in cells)
        shown = list(islice(read, _EXAMPLES))
        if not any(example.fault for example in shown):
            shown += islice((example for example in read if example.fault), 1)
        return shown

    def needs_date_order(self) -> bool:
        dates = (c for c in self.survey.columns if c.field and c.field.is_date)
        return any(
            any(map(needs_order, c.samples)) and not order_shown_by(c.samples) for c in dates
        )

    def features(self) -> list[dict[str, Any]]:
        if not (target := self.survey.target) or self.survey.questions:
            return []
        reader, found = RowReader(self.survey, self.context.reading), []
        for number, cells in self.survey.samples[:_ROWS_ON_THE_MAP]:
            filled = {
                c.header: cell for c, cell in zip(self.survey.columns, cells, strict=False) if cell
            }
            row = reader.row(Where(None, number), filled, Origin("", ""))
            if row and (shape := target.shape(row.values)):
                title = {"title": row.first("title").text}
                found.append({"type": "Feature", "geometry": shape, "properties": title})
        return found

    def unknown_terms(self) -> list[UnknownTerm]:
        """The commonest first."""
        columns = [c for c in self.survey.columns if c.field and c.field.vocabulary]
        cells: Counter[tuple[Column, str]] = Counter()
        with suppress(ReadError):
            for _, row in islice(self.survey.sheet.body(), _ROWS_FOR_TERMS if columns else 0):
                cells.update((c, row[c.index]) for c in columns if row[c.index :] and row[c.index])
        unmatched = self.survey.context()
        unmatched.reading.adds_terms = False
        unmatched = replace(unmatched, terms={})
        found: Counter[tuple[str, str, bool]] = Counter()
        for (column, cell), count in cells.most_common(10 * _MOST_TERMS):
            assert column.field
            for item in column.items(cell):
                try:
                    column.read(item, unmatched)
                except ValueError:
                    found[column.field.vocabulary, str(item), column.field.many_columns] += count
        return [
            UnknownTerm(v, text, n, added) for (v, text, added), n in found.most_common(_MOST_TERMS)
        ]

    def _example(self, column: Column, cell: str, order: str) -> Example:
        assert column.field
        try:
            values = column.read(in_order(cell, order) if order else cell, self.context)
        except ValueError as error:
            return Example(cell, fault=str(error))
        if vocabulary := column.field.vocabulary:
            values = [self.context.reading.thesaurus.label(vocabulary, key) for key in values]
        return Example(cell, " · ".join(map(column.field.show, values)) or say("no value"))
