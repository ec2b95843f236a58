"""What a graffito lacks before it can be published."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from curation.ground.wording import capitalised, named, say, series
from curation.records.documents.shapes import Document, Path, Shape, shape_of
from graffiti import nested
from graffiti.models import Graffito
from graffiti.models.summary import DIMENSIONS
from graffiti.slots import SLOTS

REQUIRED_PARTS = ("localization", "support", "frame", "states")
_PLACE_PIECES = ("area", "sestiere", "location", "further_pieces")


class Lack(NamedTuple):
    part: str
    label: str
    fields: tuple[str, ...] = ()
    """Those of the part that would mend it. None where only the record's own page can."""

    @property
    def name(self) -> str:
        """As the listing holds it, and `named` reads it."""
        return f"{self.part}:{self.label}:{','.join(self.fields)}"

    @classmethod
    def named(cls, name: str) -> "Lack":
        part, label, fields = name.split(":")
        return cls(part, label, tuple(filter(None, fields.split(","))))


NO_CONTENT = Lack("figurative", say("text note or figurative part"), ("types", "description"))


def gaps(document: Document) -> list[str]:
    """One phrase for each part that is missing or unfinished, in the editor's order."""
    by_item: dict[Path, dict[str, None]] = {}
    for path, lack in lacks(document):
        by_item.setdefault(path, {})[lack.label] = None
    return [
        shape_of(Graffito).label(path) + " (" + series(", ", map(named, labels)) + ")"
        if path
        else capitalised(NO_CONTENT.label)
        for path, labels in by_item.items()
    ]


def lacks(document: Document) -> Iterator[tuple[Path, Lack]]:
    """Each with the part or the row that has it."""
    shape = shape_of(Graffito)
    for slot in SLOTS:
        child, value = shape.children[slot.name], document[slot.name]
        if not value and slot.name in REQUIRED_PARTS:
            value = [child.blank] if slot.list_name else child.blank
        for path, item in shape.items_of(slot.name, value) if value else ():
            for lack in _lacks_of(slot.name, child, item):
                yield path, lack
        if slot.name == "text_note" and not (value or document["figurative"]):
            yield (), NO_CONTENT


def _lacks_of(name: str, shape: Shape, item: Document) -> Iterator[Lack]:
    if name == "localization" and not any(item[piece] for piece in _PLACE_PIECES):
        yield Lack(name, say("area, sestiere or location"), _PLACE_PIECES[:3])
    if name == "frame":
        measured = [dimension for dimension in DIMENSIONS if item[dimension] is not None]
        if not measured:
            yield Lack(name, "size", ("width", "width_unit", "height", "height_unit"))
        for dimension in measured:
            if not item[f"{dimension}_unit"]:
                yield Lack(
                    name, say("{dimension} unit", dimension=dimension), (f"{dimension}_unit",)
                )
    for starred in getattr(shape.model, "starred", ()):
        if item[starred] in (None, "", []):
            label = str(shape.fields[starred].verbose_name)
            yield Lack(name, label, () if name == "text" else (starred,))
    for field_name, field in _nested_lists(shape).items():
        if item[field_name]:
            yield from (
                Lack(name, label) for label in nested.missing(field.structure, item[field_name])
            )


@cache
def _nested_lists(shape: Shape) -> dict[str, nested.NestedListField]:
    return {n: f for n, f in shape.fields.items() if isinstance(f, nested.NestedListField)}
