"""The rows of one's own table as changes to people."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import Any

from curation.ground.database import sql
from curation.ground.text import fold
from curation.records.documents.changes import Change, Expect, Origin
from curation.records.documents.shapes import Document
from curation.services.exchange.formats import Reading
from curation.services.mapping.fields import Column, OwnRow, Target
from curation.services.matching import index
from curation.services.matching.profiles import Profile
from curation.services.matching.search import THOROUGH, search
from people.formats.own_fields import FIELDS, adjust_names
from people.names import Literal, name_row

RESIDENCE = "residence"
_PLACE_FIELDS = ("birth_place", "death_place", RESIDENCE)
_DATES = ("birth", "death", "active")
_STATEMENTS = {
    "given_name": "foaf:givenName",
    "surname": "foaf:familyName",
    "tags": "schema:keywords",
}


class PersonTarget(Target):
    kind = "person"
    label = "people"
    fields = FIELDS
    title_fields = ("title", "given_name", "surname")

    def adjust(self, columns: Sequence[Column]) -> None:
        adjust_names(columns)

    def changes(
        self, rows: Iterable[OwnRow], reading: Reading, find: Callable[[str], Origin | None]
    ) -> Iterator[Change]:
        places: dict[str, str | None] = {}
        for batch in sql.batches(rows):
            named = {text for row in batch for n in _PLACE_FIELDS for text in row.values.get(n, ())}
            places |= _sure_places(named - places.keys())
            for row in batch:
                yield Change(
                    self.kind,
                    row.origin.key,
                    _values(row, places),
                    expect=Expect.EITHER,
                    origin=row.origin,
                    where=row.where,
                    defaults={"title_source": row.default_source},
                )


def _sure_places(names: Collection[str]) -> dict[str, str | None]:
    """For each name, the place of ours that has it, if only one has."""
    if names:
        index.catch_up()
    found: dict[str, str | None] = {}
    for batch in sql.batches(names, 50):
        each = search("place", [Profile(names=(name[:200],)) for name in batch], THOROUGH)
        for name, candidates in zip(batch, each, strict=True):
            same = [c.profile.key for c in candidates if fold(name) in map(fold, c.profile.names)]
            found[name] = same[0] if len(same) == 1 else None
    return found


def _values(row: OwnRow, places: dict[str, str | None]) -> Document:
    """An empty cell says nothing."""
    given, title = row.values, row.first("title")
    values: Document = {"title": title.text, "title_language": title.language}
    if "life" in given:
        life = zip(_DATES, row.first("life", [None] * 3), strict=True)
        values |= {name: date.text if date else "" for name, date in life}
    values |= {n: row.first(n) for n in (*_DATES, "gender", "description") if n in given}
    for ours, name in (("matches", "matches"), ("person_types", "role")):
        if name in given:
            values[ours] = list(dict.fromkeys(given[name]))
    if "source" in given:
        values["title_source"] = row.first("source")
    if "names" in given:
        names = {Literal(*name).key: Literal(*name) for name in given["names"] if name != title}
        values["names"] = list(map(name_row, names.values()))
    for name in ("birth_place", "death_place"):
        if name in given:
            values |= {f"{name}_name": row.first(name), name: places.get(row.first(name))}
    if RESIDENCE in given:
        values["events"] = [
            {"role": RESIDENCE, "place_name": text, "place": places[text]}
            for text in dict.fromkeys(given[RESIDENCE])
        ]
    kept = row.private | row.public
    return values | {
        "extras": {header: text or None for header, text in kept.items()},
        "statements": _statements(row),
    }


def _statements(row: OwnRow) -> dict[str, Any]:
    """What is published, though our model has no field for it."""
    given = row.values
    found: dict[str, Any] = {
        key: (given[name] if name == "tags" else row.first(name)) or None
        for name, key in _STATEMENTS.items()
        if name in given
    }
    if "page" in given:
        found["foaf:page"] = [{"@id": link} for link in given["page"]] or None
    properties = [{"schema:name": k, "schema:value": v} for k, v in row.public.items() if v]
    return found | {"schema:additionalProperty": properties or None}
