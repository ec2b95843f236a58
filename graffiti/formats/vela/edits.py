"""A row as a change to whichever document it was written against."""

from dataclasses import dataclass, field

from curation.history.shapes import Document, shape_of
from curation.vocabularies.thesaurus import Thesaurus
from graffiti.formats.vela.cells import edition_lines
from graffiti.formats.vela.columns import MAPPING_OF
from graffiti.formats.vela.mappings import Interpreter, Metadatum, update_part
from graffiti.formats.vela.rows import Row, filled_columns, with_row
from graffiti.models import Graffito
from graffiti.models.text import MAX_TEXT_LENGTH

_ID_METADATUM = Metadatum("ID")


@dataclass(frozen=True)
class RowEdit:
    row: Row
    thesaurus: Thesaurus = field(compare=False)

    def __call__(self, base: Document) -> Document:
        edited = with_row(base, self.row, Interpreter(self.thesaurus))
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
        """What a sheet only starts, then leaves to the editors: the text, and the id's entry."""
        document = dict(document)
        if before is None:
            _ID_METADATUM.put(document, key)
        note = document["text_note"]
        if note and not document["text"] and (before is None or before["text_note"] != note):
            lines = "\n".join(edition_lines(note["text"]))
            if len(lines) <= MAX_TEXT_LENGTH:
                update_part(document, "text", lines=lines)
        return document


@dataclass(frozen=True)
class EmptyCells:
    headers: dict[str, str]
    """The sheet's own spelling, by our name for the column."""
    thesaurus: Thesaurus = field(compare=False)

    def __call__(self, document: Document) -> list[str]:
        """The headers of those that stand over a value."""
        filled = filled_columns(document, self.headers, Interpreter(self.thesaurus))
        return [self.headers[column] for column in filled]
