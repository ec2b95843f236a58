"""Reading the `record` members by which our own JSON says what it was made from."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from curation.records.documents.models import Status
from curation.records.documents.shapes import Document
from places.linked.members import DERIVED_COUNTRIES, Json
from places.linked.parsing import lenient
from places.linked.reading.entries import ExportStamp, RecordMark

_HELD = re.compile(r"(name|location)/(.+)@(\d{1,9})", re.ASCII)


def mark_of(entry: Any) -> RecordMark | None:
    record = entry.get("record") if isinstance(entry, dict) else None
    if not isinstance(record, dict) or not (identifier := lenient.text(record.get("identifier"))):
        return None
    version = lenient.text(record.get("version"))
    is_number = version.isascii() and version.isdecimal() and len(version) < 10
    is_draft = record.get("status") == Status.DRAFT
    return RecordMark(identifier, int(version) if is_number else None, is_draft)


def stamp_of(feature: Json, key: str) -> ExportStamp:
    mark = mark_of(feature)
    # A feature that was copied to make a new place carries the mark of the old one.
    if mark is None or mark.id != key:
        return ExportStamp()
    owned = held_versions(map(lenient.text, _items(feature["record"].get("holds"))))
    for kind, entry in _entries(feature):
        if (found := mark_of(entry)) and found.version is not None:
            owned[kind, found.id] = found.version
    return ExportStamp(mark.version, mark.is_draft, owned, is_complete=True)


def held_versions(holdings: Iterable[str]) -> dict[tuple[str, str], int]:
    return {(m[1], m[2]): int(m[3]) for m in map(_HELD.fullmatch, holdings) if m}


def credit(feature: Json) -> Document:
    """The values that our mark on a feature carries, since neither format has members for them."""
    if not mark_of(feature):
        return {}
    record = feature["record"]
    lists = {
        key: list(filter(None, map(lenient.text, _items(record.get(key)))))
        for key in ("creators", "tags")
    }
    return {**lists, "authors": lenient.text(record.get("authors"))}


def derived_countries(feature: Json) -> list[Any]:
    return _items(feature["record"].get(DERIVED_COUNTRIES)) if mark_of(feature) else []


def _entries(feature: Json) -> Iterator[tuple[str, Any]]:
    for entry in (*_items(feature.get("names")), *_items(feature.get("namings"))):
        yield "name", entry
    if isinstance(geometry := feature.get("geometry"), dict):
        for entry in (geometry, *_items(geometry.get("geometries"))):
            yield "location", entry


def _items(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []
