"""A row as a change to whichever document it was written against."""

from dataclasses import dataclass, field

from curation.records.documents.shapes import Document, shape_of
from curation.records.vocabularies.thesaurus import Thesaurus
from graffiti.formats.vela.columns import MAPPING_OF
from graffiti.formats.vela.edition import with_text_begun
from graffiti.formats.vela.mappings import Interpreter, Metadatum, Row
from graffiti.formats.vela.rows import changed_cells, filled_columns, with_gaps_filled, with_row
from graffiti.models import Graffito

_ID_METADATUM = Metadatum("ID")


@dataclass(frozen=True)
class RowEdit:
    row: Row
    is_exported: bool
    """It has a version, so it began as `row_of` that version, and not as the last sheet."""
    thesaurus: Thesaurus = field(compare=False)

    def __call__(self, base: Document) -> Document:
        row = self.row if self.is_exported else changed_cells(base, self.row)
        edited = with_row(base, row, Interpreter(self.thesaurus))
        return shape_of(Graffito).values_between(base, edited)

    def base_for_merge(self, base: Document, current: Document, proposed: Document) -> Document:
        """Where both sides changed a value, its merge decides: its cell must not conflict again."""
        if base["sheet_cells"] == current["sheet_cells"]:
            return base
        cells = dict(base["sheet_cells"])
        for column in self.row.keys() & MAPPING_OF.keys() & current["sheet_cells"].keys():
            value_in = MAPPING_OF[column].get
            if value_in(current) != value_in(base) != value_in(proposed):
                cells[column] = current["sheet_cells"][column]
        return base | {"sheet_cells": cells}

    def with_beginnings(self, key: str, document: Document, before: Document | None) -> Document:
        """What a sheet starts without a column for it: the text, and the id among the metadata."""
        document = dict(document)
        if before is None:
            _ID_METADATUM.put(document, key)
        return with_text_begun(document, before)


@dataclass(frozen=True)
class GapsFromCells:
    thesaurus: Thesaurus = field(compare=False)

    def __call__(self, base: Document) -> Document:
        filled = with_gaps_filled(base, Interpreter(self.thesaurus))
        return shape_of(Graffito).values_between(base, filled)


@dataclass(frozen=True)
class EmptyCells:
    headers: dict[str, str]
    """The sheet's own spelling, by our name for the column."""
    thesaurus: Thesaurus = field(compare=False)

    def __call__(self, document: Document) -> list[str]:
        """The headers of those that stand over a value."""
        filled = filled_columns(document, self.headers, Interpreter(self.thesaurus))
        return [self.headers[column] for column in filled]
