"""What a graffito lacks before it can be published."""

from collections.abc import Iterator

from curation.records.documents.shapes import Document, Shape, shape_of
from graffiti import nested
from graffiti.models import Graffito
from graffiti.models.summary import DIMENSIONS
from graffiti.slots import SLOTS

REQUIRED_PARTS = ("localization", "support", "frame", "states")
_PLACE_PIECES = ("area", "sestiere", "location", "further_pieces")


def gaps(document: Document) -> list[str]:
    """One phrase for each part that is missing or unfinished, in the editor's order."""
    shape, found = shape_of(Graffito), []
    for slot in SLOTS:
        child, value = shape.children[slot.name], document[slot.name]
        if not value and slot.name in REQUIRED_PARTS:
            value = [child.blank] if slot.list_name else child.blank
        for path, item in shape.items_of(slot.name, value):
            if labels := list(dict.fromkeys(_empty_fields(slot.name, child, item))):
                found.append(f"{shape.label(path)} ({', '.join(labels)})")
        if slot.name == "text_note" and not (value or document["figurative"]):
            found.append("Text note or figurative part")
    return found


def _empty_fields(name: str, shape: Shape, item: Document) -> Iterator[str]:
    if name == "localization" and not any(item[piece] for piece in _PLACE_PIECES):
        yield "area, sestiere or location"
    if name == "frame":
        measured = [dimension for dimension in DIMENSIONS if item[dimension] is not None]
        if not measured:
            yield "size"
        yield from (f"{dimension} unit" for dimension in measured if not item[f"{dimension}_unit"])
    for starred in getattr(shape.model, "starred", ()):
        if item[starred] in (None, "", []):
            yield str(shape.fields[starred].verbose_name)
    for field_name, field in shape.fields.items():
        if item[field_name] and isinstance(field, nested.NestedListField):
            yield from nested.missing(field.structure, item[field_name])
