"""EDIZIONE: one cell for two parts, the text note (as copied on the spot) and the edited text.

While the text only repeats the note's lines, the cell stands for both. Once they differ, it stands
for the text, unless it is the note alone that was edited since a sheet gave them.
"""

from curation.history.shapes import Document
from graffiti.formats.vela.cells import edition_lines, format_edition
from graffiti.formats.vela.mappings import Cells, Text, update_part
from graffiti.models.text import MAX_TEXT_LENGTH
from graffiti.text.layers import text_of

EDITION = "EDIZIONE"


class Edition(Text):
    def __init__(self) -> None:
        super().__init__(EDITION, "text_note.text")
        self.paths += ("text.lines",)

    def get(self, document: Document) -> str:
        return format_edition(text_of(document)) if shows_text(document) else _note_of(document)

    def put(self, document: Document, value: str) -> None:
        if not shows_text(document):
            super().put(document, value)
        if text_of(document):
            update_part(document, "text", lines=_as_text(value))

    def to_keep(self, document: Document, cells: Cells) -> Cells:
        """The cell that we keep is the note's: it tells a text that nobody has edited."""
        return (_kept_cell(document),) if shows_text(document) else cells


def shows_text(document: Document) -> bool:
    """Whether the cell holds the edited text, in place of the note."""
    text, note = text_of(document), _note_of(document)
    return bool(text) and not (note and text in map(_as_text, (note, _kept_cell(document))))


def differs_from_note(document: Document) -> bool:
    text, note = text_of(document), _note_of(document)
    return bool(text and note) and text != _as_text(note)


def with_text_begun(document: Document, before: Document | None) -> Document:
    """A new edition starts the text of a graffito that has none."""
    note = _note_of(document)
    is_new = note and (before is None or _note_of(before) != note)
    return _with_text_from_note(document) if is_new and not document["text"] else document


def with_texts_implied(
    base: Document, current: Document, proposed: Document
) -> tuple[Document, Document]:
    """What a source last gave has no text, since that is begun afterwards. The merge needs it."""
    if text_of(current) and not text_of(base) and _note_of(base) not in ("", _note_of(proposed)):
        return _with_text_from_note(base), _with_text_from_note(proposed)
    return base, proposed


def _with_text_from_note(document: Document) -> Document:
    result = dict(document)
    if len(lines := _as_text(_note_of(document))) <= MAX_TEXT_LENGTH:
        update_part(result, "text", lines=lines)
    return result


def _as_text(edition: str) -> str:
    return "\n".join(edition_lines(edition))


def _note_of(document: Document) -> str:
    return str(document["text_note"]["text"]) if document["text_note"] else ""


def _kept_cell(document: Document) -> str:
    return str(document["sheet_cells"].get(EDITION, ""))
