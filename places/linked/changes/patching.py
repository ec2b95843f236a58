"""Carrying the difference between two entries over to a document, which says more than either."""

from collections.abc import Callable, Container, Hashable
from typing import Any

from curation.ground.links import canonical_link
from curation.records.documents.shapes import Document
from places.connections import joined, split
from places.linked.changes import documents
from places.linked.members import filled


def _end(row: Document) -> Hashable:
    return row.get("place") or canonical_link(row.get("uri", "")) or row.get("label")


# What makes a row of an entry and a row of a document the same one.
_ROW_KEYS: dict[str, Callable[[Document], Hashable]] = {
    "parents": _end,
    "connections": _end,
    "links": _end,
    "depictions": _end,
    "descriptions": lambda row: tuple(row["value"].split()),
    "type_attestations": lambda row: (row["type"], row.get("source_label", "")),
}
# LPIF writes a row of any of these as see_also.
_SEE_ALSO = ("connections", "links")
_UNORDERED = ("types", "countries", "tags", "creators", "cites")


def patched_place(
    base: Document, was: Document, given: Document, hidden: Container[str]
) -> Document:
    """The values that make `base` say `given`, where it was written as `was`."""
    base, was, given = map(_with_one_list, (base, was, given))
    main = [{"value": base["description"]}] * bool(base["description"])
    held = base | {"descriptions": main + base["descriptions"]}
    values = patched(held, _without_rows(was), _without_rows(given))
    # The ends that were removed from one list, and that the document holds in another.
    strays: set[Hashable] = set()
    for name, key in _ROW_KEYS.items():
        old, new = was.get(name, []), given.get(name, [])
        removed = [row for row in old if row not in new and not _is_unseen(row, new, hidden)]
        added = [row for row in new if row not in old]
        if removed or added:
            values[name] = _patched_rows(name, held[name], removed, added)
        if name in _SEE_ALSO:
            strays |= set(map(key, removed)) - set(map(key, held[name])) - set(map(key, new))
    for name in _SEE_ALSO:
        rows = (base | values)[name]
        if strays.intersection(map(_end, rows)):
            added = [row for row in rows if row not in base[name]]
            values[name] = [row for row in rows if _end(row) not in strays or row in added]
    if "connections" in values:
        values |= split(values["connections"])
    return documents.place_values(values)


def patched(base: Document, was: Document, given: Document) -> Document:
    """The same for any document, but for its lists of rows."""
    values: Document = {}
    for name in was | given:
        old, new = was.get(name), given.get(name)
        if (old or None) == (new or None):
            continue
        if name == "extras":
            old, new = old or {}, new or {}
            values[name] = {
                group: _patched_object(base[name].get(group), old.get(group), new.get(group))
                for group in old | new
            }
        elif name == "when":
            values[name] = _patched_object(base[name], old, new)
        elif name in _UNORDERED and base[name] != old:
            kept = [item for item in base[name] if item in (new or ()) or item not in (old or ())]
            values[name] = kept + [i for i in new or () if i not in kept and i not in (old or ())]
        else:
            values[name] = new or (None if name == "geometry" else type(old)())
    if "when" in values and given.get("periods"):
        # A place with dates of its own no longer takes the periods of its names.
        values["periods"] = given["periods"]
    return values


def _with_one_list(values: Document) -> Document:
    return {n: v for n, v in values.items() if n != "relations"} | {"connections": joined(values)}


def _without_rows(values: Document) -> Document:
    return {name: value for name, value in values.items() if name not in _ROW_KEYS}


def _patched_object(base: Any, was: Any, given: Any) -> Document | None:
    was, given = was or {}, given or {}
    result = (base or {}) | {k: given.get(k) for k in was | given if was.get(k) != given.get(k)}
    return {key: value for key, value in result.items() if value is not None} or None


def _is_unseen(row: Document, given: list[Document], hidden: Container[str]) -> bool:
    """Whether the file may lack this row only because its other end was not published."""
    return row.get("place", "") in hidden and _end(row) not in map(_end, given)


def _patched_rows(
    name: str, base: list[Document], removed: list[Document], added: list[Document]
) -> list[Document]:
    """A removed row and an added one with the same key are one row, edited."""
    key, rows, added = _ROW_KEYS[name], dict(enumerate(base)), list(added)
    rewritten = name == "descriptions" and len(removed) == len(added)
    untouched = set(rows)
    for old in removed:
        alike = [index for index in sorted(untouched) if key(base[index]) == key(old)]
        if not alike:
            continue
        index = max(alike, key=lambda i: sum(base[i].get(name) == v for name, v in old.items()))
        untouched.remove(index)
        new = next((row for row in added if rewritten or key(row) == key(old)), None)
        if new is None:
            del rows[index]
        else:
            added.remove(new)
            rows[index] = base[index] | _patched_row(base[index], old, new)
    kept = list(rows.values())
    return kept + [new for new in added if not any(_says(row, new) for row in kept)]


def _patched_row(base: Document, was: Document, given: Document) -> Document:
    values = patched({"extras": {}, "when": None} | base, was, given)
    if "extras" in values:
        values["extras"] = filled(base.get("extras", {}) | values["extras"])
    return values


def _says(row: Document, given: Document) -> bool:
    return all(row.get(name) == value for name, value in given.items())
