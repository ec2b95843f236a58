"""EDIZIONE is the text note. Its lines start the text, which is then left to the editors."""

from curation.records.documents.shapes import Document
from graffiti.formats.vela.cells import edition_lines
from graffiti.formats.vela.mappings import update_part
from graffiti.models.text import MAX_TEXT_LENGTH
from graffiti.text.layers import text_of

EDITION = "EDIZIONE"


def differs_from_note(document: Document) -> bool:
    """Whether the graffito has a text that its cell does not tell."""
    return text_of(document) not in ("", lines_of_note(document))


def with_text_begun(document: Document, before: Document | None) -> Document:
    """A new edition starts the text of a graffito that has none."""
    if document["text"] or (before and before["text_note"] == document["text_note"]):
        return document
    result, lines = dict(document), lines_of_note(document)
    if 0 < len(lines) <= MAX_TEXT_LENGTH:
        update_part(result, "text", lines=lines)
    return result


def lines_of_note(document: Document) -> str:
    return "\n".join(edition_lines(document["text_note"]["text"])) if document["text_note"] else ""
