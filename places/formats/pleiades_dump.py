"""The CSV dumps of Pleiades: places, names and locations under their own ids and versions."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any

import orjson

from curation.ground.links import PREFIXES
from curation.ground.positions import LATITUDE
from curation.ground.spool import Spool
from curation.ground.text import quoted, unused_name
from curation.ground.wording import say
from curation.records.documents.changes import Change, Expect, Origin, Where
from curation.records.documents.record_types import record_type
from curation.services.exchange.formats import Reading
from curation.services.exchange.row_digests import RowDigests
from curation.services.exchange.sheets import Sheet, SheetRow
from curation.services.exchange.tables import Column
from curation.services.exchange.widgets import DegreesWidget, ListWidget, VersionWidget
from places.formats.columns import PleiadesColumns
from places.models import Link, Place

SOURCE = "Pleiades dump"
PLEIADES = PREFIXES["pl"]

_EXACT_MATCH = Link.Type.EXACT_MATCH.value
_IN_THOUSANDS = re.compile(r"\d{1,3}(,\d{3})+")
_COMMON = ("title", "description", "creators", "authors", "tags")
# For a place, periods are derived from its names and locations; for those, the point is derived.
_FIELDS = {
    "place": (*_COMMON, "types", "connections", "rough_longitude", "rough_latitude"),
    "name": (*_COMMON, "place", "periods", "attested", "language", "romanized"),
    "location": (*_COMMON, "place", "periods", "types", "geometry", "precision", "location_types"),
}
_KEPT = (
    *("created", "modified", "uid", "geoContext", "archaeologicalRemains", "associationCertainty"),
    *("nameType", "transcriptionAccuracy", "transcriptionCompleteness"),
)
_POINT = ("rough_longitude", "rough_latitude")
_UNREAD = {
    "place": ("periods", "precision"),
    "name": (*_POINT, "precision"),
    "location": _POINT,
}


class PleiadesDump(PleiadesColumns):
    name = "pleiades-dump"
    label = say("Pleiades dump")
    writable = False
    is_archive = True
    keeps_unknown_columns = True
    identifying = say("id, currentVersion and path")

    version = Column("currentVersion", VersionWidget())
    authors = Column()
    precision = Column("locationPrecision")
    location_types = Column("locationType", ListWidget())
    rough_longitude = Column("reprLong", DegreesWidget())
    rough_latitude = Column("reprLat", DegreesWidget(LATITUDE))
    created, modified, uid, geoContext = (Column() for _ in range(4))
    archaeologicalRemains, associationCertainty, nameType = (Column() for _ in range(3))
    transcriptionAccuracy, transcriptionCompleteness = (Column() for _ in range(2))
    path, bbox, extent, reprLatLong, hasConnectionsWith = (Column(ignored=True) for _ in range(5))
    minDate, maxDate, timePeriods, timePeriodsRange = (Column(ignored=True) for _ in range(4))
    avgRating, numRatings = (Column(ignored=True) for _ in range(2))

    def identifies(self, names: Collection[str]) -> bool:
        return {"id", "version", "path"} <= set(names)

    def read(self, sources: Sequence[Sheet], reading: Reading) -> Iterator[Change]:
        sheets = [sheet for sheet in sources if self.check_header(sheet, reading)]
        if of_places := [self._altered(s, reading) for s in sheets if _kind_of(s) == "place"]:
            yield from _with_connections(chain(*of_places), reading)
        for sheet in sheets:
            if _kind_of(sheet) != "place":
                yield from _with_repeats_renamed(self._altered(sheet, reading), reading)

    def _altered(self, sheet: Sheet, reading: Reading) -> Iterator[Change]:
        kind = _kind_of(sheet)
        digests = RowDigests(sheet, SOURCE, record_type(kind))
        names = ("id",) if kind == "place" else ("place", "id")
        columns = [sheet.names.index(name) for name in names if name in sheet.names]

        def likely_key(texts: list[str]) -> str:
            return "/".join([texts[at].rpartition("/")[2] for at in columns if at < len(texts)])

        for row in sheet.rows(reading, digests.altered_rows(reading, likely_key)):
            for name in _UNREAD[kind] + (_POINT if _has_borrowed_point(row) else ()):
                row.cells.pop(name, None)
            cells, sound = self.clean_row(row, reading)
            if sound and (key := _key(kind, row, cells, reading)):
                change = _change(kind, key, row, cells)
                change.row_digest = digests.of(row.texts)
                yield change
            else:
                reading.skip()


def _kind_of(sheet: Sheet) -> str:
    if "romanized" in sheet.present or "attested" in sheet.present:
        return "name"
    return "location" if "place" in sheet.present else "place"


def _has_borrowed_point(row: SheetRow) -> bool:
    """Pleiades' dump script leaves the point of the row before in a row that has no box."""
    is_unlocated = row.cells.get("precision") == "unlocated"
    return is_unlocated and "bbox" in row.sheet.present and "bbox" not in row.cells


def _key(kind: str, row: SheetRow, cells: dict[str, Any], reading: Reading) -> str | None:
    for name in ("id",) if kind == "place" else ("id", "place"):
        if not cells.get(name):
            reading.error(row.where, row.header(name), say("This is required. Fill it in."))
            return None
    return cells["id"] if kind == "place" else f"{cells['place']}/{cells['id']}"


def _change(kind: str, key: str, row: SheetRow, cells: dict[str, Any]) -> Change:
    fields, present = _FIELDS[kind], row.sheet.present
    values = {name: cells[name] for name in fields if name in cells}
    values["extras"] = {name: cells[name] for name in _KEPT if name in cells} | row.extras
    change = Change(
        kind,
        key,
        values,
        expect=Expect.EITHER,
        origin=Origin(SOURCE, key, cells.get("version") or 0, exclusive=True),
        where=row.where,
        left_empty=tuple([name for name in fields if name not in cells and name in present]),
    )
    if kind == "place":
        change.defaults = {"links": [{"type": _EXACT_MATCH, "uri": PLEIADES + key}]}
    return change


def _with_connections(changes: Iterable[Change], reading: Reading) -> Iterator[Change]:
    """Connected places wait until all are read: only then is it known which ends are absent."""
    places = set(Place.objects.values_list("pk", flat=True).iterator())
    connected = Spool[Change]()
    for change in changes:
        places.add(change.key)
        if change.values.get("connections"):
            connected.append(change)
        else:
            yield change
    for change in connected:
        ends = change.values["connections"]
        change.values["connections"] = [
            {"place": end} if end in places else {"uri": PLEIADES + end if end.isdecimal() else end}
            for end in ends
        ]
        if not places.issuperset(ends):
            change.row_digest = None  # The other end may come later.
            _report_absent_end(change.where, ends, places, reading)
        yield change


def _report_absent_end(where: Where, ends: list[str], places: set[str], reading: Reading) -> None:
    column, cell = where.column(("connections",)), ",".join(ends)
    if _IN_THOUSANDS.fullmatch(cell) and "".join(ends) in places:
        message = say(
            "{cell} looks like one id with thousands separators. Remove them.", cell=quoted(cell)
        )
        reading.error(where, column, message)
    else:
        message = say("This connects to an absent place, which is kept as a link to Pleiades.")
        reading.warn(where, column, message)


def _with_repeats_renamed(changes: Iterable[Change], reading: Reading) -> Iterator[Change]:
    """Pleiades has given some ids twice within a place. Both are kept, the second with a suffix."""
    contents: dict[str, int] = {}
    repeats = []
    for change in changes:
        content = hash(orjson.dumps(change.values))
        if contents.setdefault(change.key, content) == content:
            yield change
        else:
            repeats.append(change)
    for change in repeats:
        local_id = record_type(change.kind).local_id
        given, change.key = change.key, unused_name(change.key, contents.__contains__)
        change.origin = change.origin and change.origin._replace(id=change.key)
        contents[change.key] = 0
        reading.always_read(change.kind, given)
        change.row_digest = None
        reading.warn(
            change.where,
            change.where.column(("id",)),
            say(
                "This place has another {kind} {local_id}, so this one is kept as {local_id2}.",
                kind=change.kind,
                local_id=quoted(local_id(given)),
                local_id2=quoted(local_id(change.key)),
            ),
        )
        yield change
