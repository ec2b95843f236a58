"""What a graph changes in a person. It shows less than a document holds, and the rest stays."""

from dataclasses import dataclass

from curation.records.documents.shapes import Document

_IDENTITIES = {
    "names": ("value", "language"),
    "relationships": ("role", "person", "uri", "label"),
    "events": ("role", "label", "date", "place_name"),
}


@dataclass(frozen=True)
class GraphEdit:
    given: Document
    shown: Document | None = None
    """For our own export: the values that it had when we wrote it."""

    def __call__(self, base: Document) -> Document:
        shown = self.shown or base
        values = {name: value for name, value in self.given.items() if value != shown[name]}
        for name in _IDENTITIES.keys() & values.keys() if self.shown else ():
            values[name] = _rows(_IDENTITIES[name], base[name], shown[name], values[name])
        if "statements" in values:
            values["statements"] = dict.fromkeys(shown["statements"]) | values["statements"]
        return values


def _rows(
    identity: tuple[str, ...], base: list[Document], shown: list[Document], given: list[Document]
) -> list[Document]:
    def key(row: Document) -> tuple[object, ...]:
        return tuple(row[name] for name in identity)

    rows = list(base)
    added = [row for row in given if row not in shown]
    for old in (row for row in shown if row not in given):
        alike = [row for row in rows if key(row) == key(old)]
        if not alike:
            continue
        index = rows.index(old if old in alike else alike[0])
        if new := next((row for row in added if key(row) == key(old)), None):
            added.remove(new)
            rows[index] = rows[index] | {n: value for n, value in new.items() if value != old[n]}
        else:
            del rows[index]
    return rows + [row for row in added if row not in rows]
