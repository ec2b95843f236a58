"""One name is written as several toponyms, and one location as several geometries.

Here the items of our own export become the values of their one record again.
"""

from typing import NamedTuple

from curation.ground.geometry import members
from curation.ground.text import is_language_tag, romanized_tag
from curation.records.documents.shapes import Document
from places.linked.changes.documents import TITLE_LENGTH, item_values, joined
from places.linked.changes.patching import patched
from places.linked.parsing.terms import TermFinder
from places.linked.reading.entries import Item
from places.linked.visible import romanizations


class Edit(NamedTuple):
    old: Item
    """As we wrote it."""
    new: Item | None
    """As the file has it. None if it was deleted."""


def grouped(kind: str, items: list[Item]) -> list[list[Item]]:
    """The items that were written from one record, together again."""
    groups: list[list[Item]] = []
    for item in items:
        if groups and _is_of_same_record(kind, groups[-1][0], item):
            groups[-1].append(item)
        else:
            groups.append([item])
    return groups


def group_values(kind: str, group: list[Item], terms: TermFinder) -> Document:
    """The values of the new record that a group stands for."""
    first = group[0]
    values = item_values(kind, first)
    if kind == "location":
        return values | {"geometry": joined([item.values["geometry"] for item in group])}
    if not first.mark:
        return values
    # We write a name's attested form, if it has one, and then its romanizations.
    tag = _unromanized(first.tag)
    is_attested = tag == first.tag or "," in first.text
    romanized = [item.text for item in (group[1:] if is_attested else group)]
    values["romanized"] = ", ".join(romanized)
    if romanized:
        values["title"] = romanized[0][:TITLE_LENGTH]
    if not is_attested:
        values |= {"attested": "", "language": terms.language(tag)}
    return values


def edited_values(kind: str, record: Document, edits: list[Edit], terms: TermFinder) -> Document:
    """The values that carry the edits of a record's items over to it."""
    values: Document = {}
    for old, new in edits:
        if new:
            values |= patched(record, _details(old), _details(new))
    if kind == "name":
        return values | _respelled(record, edits) | _retagged(record, edits, terms)
    return values | _reshaped(record, edits)


def _is_of_same_record(kind: str, first: Item, item: Item) -> bool:
    if not item.mark or item.mark != first.mark or _details(first) != _details(item):
        return False
    tag = romanized_tag(first.tag) if is_language_tag(first.tag) else ""
    return kind == "location" or (item.tag == tag and "," not in item.text)


def _details(item: Item) -> Document:
    """What all the items of one record share."""
    return {name: v for name, v in item.values.items() if name not in ("language", "geometry")}


def _respelled(name: Document, edits: list[Edit]) -> Document:
    corrected = {
        _words(old.text): new.text if new else ""
        for old, new in edits
        if not new or new.text != old.text
    }
    if not corrected:
        return {}
    values = {
        "attested": corrected.get(_words(name["attested"]), name["attested"]),
        "title": (corrected.get(_words(name["title"])) or name["title"])[:TITLE_LENGTH],
    }
    if any(_words(form) in corrected for form in romanizations(name)):
        forms = (corrected.get(_words(form), form) for form in romanizations(name))
        values["romanized"] = ", ".join(filter(None, forms))
    return values


def _retagged(name: Document, edits: list[Edit], terms: TermFinder) -> Document:
    for old, new in edits:
        if new and new.tag != old.tag:
            is_attested = _words(old.text) == _words(name["attested"])
            return {"language": terms.language(new.tag if is_attested else _unromanized(new.tag))}
    return {}


def _reshaped(location: Document, edits: list[Edit]) -> Document:
    """A geometry that was not touched is taken from the record, which has its heights."""
    if all(new and new.values["geometry"] == old.values["geometry"] for old, new in edits):
        return {}
    shapes = [
        held if new.values["geometry"] == old.values["geometry"] else new.values["geometry"]
        for held, (old, new) in zip(members(location["geometry"]), edits, strict=True)
        if new
    ]
    return {"geometry": joined(shapes)}


def _unromanized(tag: str) -> str:
    language = tag.removesuffix("-Latn")
    return language if is_language_tag(language) and romanized_tag(language) == tag else tag


def _words(text: str) -> tuple[str, ...]:
    """For comparing toponyms, since LPF writes a line break as a space."""
    return tuple(text.split())
