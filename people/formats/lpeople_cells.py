"""Between a person's document and the values of a Linked People row.

A row shows less than a document holds, so a cell changes only what it can be seen to change.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from curation.records.documents.shapes import Document
from curation.services.publishing.publishers import publisher
from people.dates import date_in, in_iso, parse_activity
from people.names import VARIATION, Literal, name_key, name_row
from places.linked.reading.identity import own_place

Cells = dict[str, Any]

ASSOCIATED = "associated"
ENDS = ("birth", "death")
PLAIN = ("title_source", "title_uri", "type", "gender", "birth", "death", "active", "description")


def cells_of(person: Document, place_titles: Mapping[str, str]) -> Cells:
    """A place that was only chosen, not named or matched, shows as its title and our URI."""
    cells = {name: person[name] for name in PLAIN}
    for end in ENDS:
        cells[end] = in_iso(person[end])
        key, name, links = (person[f"{end}_place{part}"] for part in ("", "_name", "_matches"))
        if key in place_titles and not links:
            name, links = name or place_titles[key], [publisher("place").uri(key)]
        cells[f"{end}_place_name"], cells[f"{end}_place_matches"] = name, links
    return cells | {
        "title": Literal(person["title"], person["title_language"]),
        "matches": list(dict.fromkeys([*person["same_as"], *person["matches"]])),
        "names": [
            Literal(row["value"], row["language"])
            for row in person["names"]
            if row["role"] != VARIATION
        ],
        "events": ";".join(filter(None, map(_associated_text, person["events"]))),
    }


@dataclass(frozen=True)
class RowEdit:
    """The values that a row's filled cells give, against the document that it was made from."""

    cells: Cells
    places: Mapping[str, str | None] = field(default_factory=dict)
    """Our place for each column that leads to one."""
    place_titles: Mapping[str, str] = field(default_factory=dict)
    is_exported: bool = False
    """In an export, a date may stand for more words, and a link finds no place that came since."""

    def __call__(self, base: Document) -> Document:
        shown = cells_of(base, self.place_titles) if base["title"] else {}
        if shown and any(map(str.isalpha, base["active"])):
            shown["active"] = parse_activity(base["active"])
        if shown and not self.is_exported:
            shown |= {end: date_in(base[end]).text for end in ENDS}
        changed = {name: value for name, value in self.cells.items() if value != shown.get(name)}
        values = dict(changed)
        if "title" in changed:
            values["title"], values["title_language"] = changed["title"]
        if "matches" in changed:
            links = changed["matches"]
            values["same_as"] = [link for link in base["same_as"] if link in links]
            values["matches"] = [link for link in links if link not in base["same_as"]]
        if "names" in changed:
            values["names"] = _names(changed["names"], base["names"])
        if "events" in changed:
            values["events"] = _events(changed["events"], self.places.get("events"), base["events"])
        for end in ENDS:
            values |= self._place(f"{end}_place", base, changed)
        return values

    def _place(self, name: str, base: Document, changed: Cells) -> Document:
        column = f"{name}_matches"
        found = self.places.get(column)
        if column not in changed:
            is_unlinked = not self.is_exported and column in self.cells and not base[name]
            return {name: found} if is_unlinked else {}
        links = changed[column]
        if found and list(map(own_place, links)) == [found]:
            # Kept as a match, our own URI would still be exported after the place was changed.
            return {name: found, column: []}
        only_adds = base[column] and set(base[column]) <= set(links)
        return {name: found or (base[name] if only_adds else None)}


@dataclass(frozen=True)
class EmptyCells:
    """Gives the headers of the empty cells that stand over a document's values."""

    headers: tuple[tuple[str, str], ...]

    def __call__(self, document: Document) -> list[str]:
        shown = cells_of(document, {})
        return [header for name, header in self.headers if shown[name]]


def _names(given: list[Literal], stored: list[Document]) -> list[Document]:
    """A name that is there keeps its role and source, and variations are out of a row's reach."""
    wanted, known = {name.key for name in given}, set(map(name_key, stored))
    kept = [row for row in stored if row["role"] == VARIATION or name_key(row) in wanted]
    return kept + [name_row(name) for name in given if name.key not in known]


def _events(text: str, place: str | None, stored: list[Document]) -> list[Document]:
    """The cell is one text, in which the places that are there already are recognised."""
    rest, kept = f";{text};".replace("; ", ";") if stored else f";{text};", []
    for row in stored:
        shown = _associated_text(row).replace("; ", ";")
        if not shown or f";{shown};" in rest:
            kept.append(row)
            rest = rest.replace(f";{shown};", ";", 1) if shown else rest
    if not (new := rest[1:-1]):
        return kept
    if place and own_place(new) == place:
        return [*kept, {"role": ASSOCIATED, "place": place}]
    return [*kept, {"role": ASSOCIATED, "place_name": new, "place": place if new == text else None}]


def _associated_text(event: Document) -> str:
    if event["role"] != ASSOCIATED:
        return ""
    own = event["place"] and publisher("place").uri(event["place"])
    return str(event["place_name"] or own or event["place_uri"])
