"""Pleiades' package for GIS: CSV tables that are joined by the ids of places."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

from curation.ground.database import sql
from curation.ground.dates import format_year
from curation.ground.positions import LATITUDE
from curation.ground.wording import say
from curation.records.documents.changes import Change, Expect, Origin, SourceSnapshot, Where
from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Document
from curation.records.writing import source_snapshots
from curation.services.exchange.formats import Reading
from curation.services.exchange.sheets import Sheet, SheetRow
from curation.services.exchange.tables import Column, TableFormat
from curation.services.exchange.widgets import (
    CellWidget,
    DegreesWidget,
    GeometryWidget,
    IdWidget,
    TermWidget,
)
from curation.services.files import parse_integer, parse_number
from places.formats.pleiades import records
from places.formats.pleiades_dump import SOURCE
from places.formats.widgets import PlaceIdWidget
from places.linked.members import filled
from places.linked.visible import PlaceTerms
from places.models import KINDS, LANGUAGES, TYPES

Cells = dict[str, Any]

_RECORD = {"id", "uri", "title", "created", "provenance"}
# Each table is known by a column that only it has. The last two say nothing that we lack.
_TABLES = {
    "connects_to": "connection",
    "romanized": "name",
    "geometry": "location",
    "type": "type",
    "accuracy_hull": "",
    "definition": "",
}
_FIELDS = {
    "place": ("rough_longitude", "rough_latitude"),
    "name": ("place", "attested", "language"),
    "location": ("place", "geometry", "accuracy", "accuracy_radius", "precision"),
}
_LISTS = {"types": "type", "connections": "connection"}
_KEPT = (
    *("created", "archaeologicalRemains", "associationCertainty", "nameType"),
    *("transcriptionAccuracy", "transcriptionCompleteness"),
)


class _YearWidget(CellWidget):
    def clean(self, value: str, row: Any = None, **kwargs: Any) -> int:
        return parse_integer(value)


class _MetresWidget(CellWidget):
    def clean(self, value: str, row: Any = None, **kwargs: Any) -> float | None:
        return metres if (metres := parse_number(value)) > 0 else None


class _EndWidget(CellWidget):
    def clean(self, value: str, row: Any = None, **kwargs: Any) -> Document:
        return records.end_of(value)


class PleiadesGis(TableFormat):
    name = "pleiades-gis"
    label = say("Pleiades tables for GIS")
    kind = "place"
    writable = False
    is_archive = True
    keeps_unknown_columns = True
    identifying = say("id, uri, title, created and provenance")

    id = Column("id", IdWidget())
    place = Column("place_id", PlaceIdWidget())
    title, description, details, provenance, created, uri = (Column() for _ in range(6))
    start = Column("year_after_which", _YearWidget(), attribute="when")
    end = Column("year_before_which", _YearWidget())
    rough_longitude = Column("representative_longitude", DegreesWidget())
    rough_latitude = Column("representative_latitude", DegreesWidget(LATITUDE))
    type = Column("place_type", TermWidget(TYPES), attribute="types")
    language = Column("language_tag", TermWidget(LANGUAGES))
    attested = Column("attested_form")
    romanized, romanized_2, romanized_3 = (Column(f"romanized_form_{n}") for n in (1, 2, 3))
    geometry = Column("geometry_wkt", GeometryWidget())
    accuracy = Column("accuracy_assessment_uri")
    accuracy_radius = Column("accuracy_radius", _MetresWidget())
    precision = Column("location_precision")
    connection_type = Column("connection_type", TermWidget(KINDS))
    connects_to = Column("connects_to", _EndWidget(), attribute="connections")
    archaeologicalRemains, associationCertainty, nameType = (Column() for _ in range(3))
    transcriptionAccuracy, transcriptionCompleteness = (Column() for _ in range(2))
    bounding_box_wkt, accuracy_hull, key, term, definition = (
        Column(ignored=True) for _ in range(5)
    )

    def identifies(self, names: Collection[str]) -> bool:
        own = set(names)
        if own >= _RECORD:
            return bool(own & {"place", "rough_longitude"})
        return (
            own == {"place", "type"}
            or "accuracy_hull" in own
            or own >= {"key", "term", "definition"}
        )

    def suffices(self, sheet: Sheet, options: Any) -> bool:
        """Anyone's glossary may have a key, a term and a definition."""
        return (
            "definition" not in sheet.present
            or "same_as" in sheet.headers
            or "uri" in sheet.present
        )

    def read(self, sources: Sequence[Sheet], reading: Reading) -> Iterator[Change]:
        tables: dict[str, list[Sheet]] = defaultdict(list)
        for sheet in sources:
            table = next((t for name, t in _TABLES.items() if name in sheet.present), "place")
            if not table:
                reading.warn(
                    sheet.where, None, say("Not read: the other tables say all that we keep.")
                )
            elif self.check_header(sheet, reading):
                tables[table].append(sheet)
        ends = records.Ends()
        ends.places.update(str(cell) for sheet in tables["place"] for cell in sheet.column("id"))
        lists = self._lists(tables, ends, reading)
        ends.report(reading)
        terms = PlaceTerms(reading.thesaurus)
        for kind in _FIELDS:
            taken: set[str] = set()
            changes: Iterable[Change] = (
                _change(kind, row, cells, taken, reading)
                for row, cells in self._rows(
                    tables[kind], ("id", *_FIELDS[kind][:1] * (kind != "place")), reading
                )
            )
            if kind == "place":
                changes = _with_lists(changes, lists, [n for n in _LISTS if tables[_LISTS[n]]])
            for batch in sql.batches(changes):
                last = source_snapshots.latest(
                    record_type(kind), (Origin(SOURCE, c.key) for c in batch)
                )
                yield from (
                    _over(change, last.get((SOURCE, change.key)), terms) for change in batch
                )

    def _rows(
        self, sheets: Sequence[Sheet], required: Sequence[str], reading: Reading
    ) -> Iterator[tuple[SheetRow, Cells]]:
        for row in (row for sheet in sheets for row in sheet.rows(reading)):
            cells, is_sound = self.clean_row(row, reading)
            if is_sound and (name := next((n for n in required if not cells.get(n)), None)):
                reading.error(row.where, row.header(name), say("This is required. Fill it in."))
            elif is_sound:
                yield row, cells
                continue
            reading.skip()

    def _lists(
        self, tables: dict[str, list[Sheet]], ends: records.Ends, reading: Reading
    ) -> dict[str, tuple[Document, Where]]:
        """By place, its types and its connections, and the first row that gives either."""
        found: dict[str, tuple[Document, Where]] = {}
        for row, cells in self._rows(tables["type"], ["place"], reading):
            types = found.setdefault(cells["place"], ({}, row.where))[0].setdefault("types", [])
            types += [cells["type"]] if cells.get("type") not in (None, "", *types) else []
        for row, cells in self._rows(tables["connection"], ["place", "connects_to"], reading):
            about = {
                name: records.details_of(cells.get(name, "")) for name in ("description", "details")
            }
            given = cells["connects_to"] | {
                "kind": cells.get("connection_type", ""),
                "label": cells.get("title", ""),
                "certainty": records.certainty_of(cells.get("associationCertainty", "")),
                "when": _when(cells),
                "extras": filled(about),
            }
            rows = found.setdefault(cells["place"], ({}, row.where))[0].setdefault(
                "connections", []
            )
            rows.append(ends.resolved(given, row.where))
        return found


def _change(kind: str, row: SheetRow, cells: Cells, taken: set[str], reading: Reading) -> Change:
    """These tables are Pleiades' whole word, so an empty cell is no value."""
    blank, present = record_type(kind).shape.blank, row.sheet.present
    names = (
        name for name in ("title", "description", "provenance", *_FIELDS[kind]) if name in present
    )
    values = {name: cells.get(name, blank[name]) for name in names}
    if "details" in present:
        values["details"] = records.details_of(cells.get("details", ""))
    values["extras"] = {name: cells[name] for name in _KEPT if name in cells} | row.extras
    if kind == "place":
        return records.change_of(kind, cells["id"], values, row.where, None)
    if kind == "name":
        forms = (cells.get(name) for name in ("romanized", "romanized_2", "romanized_3"))
        stand_in = "" if "attested" in cells else values["title"]
        values["romanized"] = ", ".join(filter(None, forms)) or stand_in
    else:
        values["certainty"] = records.certainty_of(cells.get("associationCertainty", ""))
    values |= {"when": _when(cells), "title": values["title"] or cells["id"]}
    key = records.unused_key(kind, f"{cells['place']}/{cells['id']}", taken, row.where, reading)
    return records.change_of(kind, key, values, row.where, None)


def _when(cells: Cells) -> Document | None:
    ends = {side: {"in": format_year(cells[side])} for side in ("start", "end") if cells.get(side)}
    return {"timespans": [ends]} if ends else None


def _with_lists(
    changes: Iterable[Change], lists: dict[str, tuple[Document, Where]], names: list[str]
) -> Iterator[Change]:
    """`names` are the lists whose tables are there. They may come without the table of places."""
    for change in changes:
        change.values |= {name: [] for name in names} | lists.pop(change.key, ({},))[0]
        yield change
    for key, (values, where) in lists.items():
        change = records.change_of("place", key, values, where, None)
        change.expect = Expect.EXISTING
        yield change


def _over(change: Change, last: SourceSnapshot | None, terms: PlaceTerms) -> Change:
    """The tables have years where Pleiades' other exports have periods, and no references."""
    if not last or not change.origin:
        return change
    change.origin = change.origin._replace(version=last.source_version)
    if change.kind != "place":
        change.values = _without_implied_years(change.values, last.document, terms)
    elif rows := change.values.get("connections"):
        held = {(r["place"] or r["uri"], r["kind"]): r for r in last.document["connections"]}
        change.values["connections"] = [
            was
            | _without_implied_years(row, was, terms)
            | {"extras": was["extras"] | row["extras"]}
            if (was := held.get((row.get("place") or row["uri"], row["kind"])))
            else row
            for row in rows
        ]
    return change


def _without_implied_years(values: Document, was: Document, terms: PlaceTerms) -> Document:
    spans = terms.spans(was["periods"])
    implied = _when({"start": spans[0][0], "end": spans[-1][1]}) if spans else None
    return values | {"when": None} if values["when"] == implied else values
