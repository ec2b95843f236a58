"""An entry's values as those of a place, a name or a location."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from curation.ground.geometry import Geometry
from curation.records.documents.models import Status
from curation.records.documents.shapes import Document
from places.linked.members import MEMBERS
from places.linked.reading.entries import Entry, Item, RecordMark, Remarks

LOCATION_TITLE = "Location"
TITLE_LENGTH = 1000


class EmptyCells(NamedTuple):
    """For `Change.left_empty`: the format has already compared them with what we hold."""

    headers: tuple[str, ...]

    def __call__(self, document: Document) -> Iterable[str]:
        return self.headers


def left_empty(entry: Entry) -> Any:
    return EmptyCells(entry.left_empty) if entry.left_empty else ()


def keep_unread(entry: Entry, remarks: Remarks) -> None:
    if remarks.unread:
        extras = entry.values.setdefault("extras", {})
        earlier = extras.get(MEMBERS, {}).get("unread")
        unread = (earlier if isinstance(earlier, dict) else {}) | remarks.unread
        extras[MEMBERS] = extras.get(MEMBERS, {}) | {"unread": unread}


def place_values(values: Document) -> Document:
    """The first description is the place's own, unless it has a language or a source.

    A link or an image that is given twice becomes one row.
    """
    result = dict(values)
    if "descriptions" in values:
        rows = values["descriptions"]
        if rows and not any(v for name, v in rows[0].items() if name != "value"):
            result |= {"description": rows[0]["value"], "descriptions": rows[1:]}
        else:
            result["description"] = ""
    for name, identity in (("links", ("type", "uri")), ("depictions", ("uri",))):
        if name in values:
            merged: dict[tuple[Any, ...], Document] = {}
            for row in values[name]:
                key = tuple(map(row.get, identity))
                merged[key] = row | merged.get(key, {})
            result[name] = list(merged.values())
    return result


def item_values(kind: str, item: Item) -> Document:
    if kind == "name":
        return {**item.values, "title": item.text[:TITLE_LENGTH], "attested": item.text}
    return dict(item.values)


def item_defaults(kind: str, position: int, mark: RecordMark | None = None) -> Document:
    title = {"title": LOCATION_TITLE} if kind == "location" else {}
    return {"position": position, **title, **status(bool(mark and mark.is_draft))}


def status(is_draft: bool) -> Document:
    """What was a draft where it was exported must not be published by importing it."""
    return {"status": Status.DRAFT.value} if is_draft else {}


def joined(geometries: list[Geometry]) -> Geometry | None:
    if len(geometries) > 1:
        return {"type": "GeometryCollection", "geometries": geometries}
    return geometries[0] if geometries else None
