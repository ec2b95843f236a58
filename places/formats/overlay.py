"""Reading Pleiades update overlays. One file may hold places, names and locations."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

from curation.ground.database import sql
from curation.ground.text import quoted, short_name
from curation.ground.validators import is_uri
from curation.ground.wording import say
from curation.records.documents.changes import Change, Fault, provisional
from curation.records.writing.submission import Submission
from curation.services.exchange.formats import Reading, ReadOptions
from curation.services.exchange.sheets import Sheet, SheetRow
from curation.services.exchange.tables import Column
from curation.services.exchange.widgets import CLEAR, VersionWidget
from places.formats.columns import PleiadesColumns
from places.formats.widgets import ReferencesWidget, parse_place_id
from places.models import Location, Name

_COMMON = ("title", "description", "tags", "provenance", "details", "periods")
FIELDS = {
    "place": (*_COMMON, "types", "connections"),
    "name": (*_COMMON, "attested", "language", "romanized"),
    "location": (*_COMMON, "geometry", "types", "accuracy"),
}
_ON_ANY_ROW = ("id", "place", "version", "creators", "references")
_ONLY_NAMES = {"attested", "language", "romanized"}
_ONLY_LOCATIONS = {"geometry", "types", "accuracy"}
_NEW_PLACE_NEEDS = ("creators", "title", "description", "provenance")
_NEW_NEEDS = {
    "place": _NEW_PLACE_NEEDS,
    "name": (*_NEW_PLACE_NEEDS, "periods", "attested", "language", "romanized"),
    "location": (*_NEW_PLACE_NEEDS, "periods"),
}
_NO_CREATORS = Fault(("creators",), say("Say who makes this change: give one name or more."))


class OverlayColumns(PleiadesColumns):
    version = Column("version", VersionWidget())
    provenance = Column("initialProvenance")
    details = Column("details")
    accuracy = Column("paaid")
    references = Column("references", ReferencesWidget())


class Overlay(OverlayColumns):
    name = "overlay"
    label = say("Pleiades update overlay")
    writable = False
    identifying = say("id, version and creators")

    def identifies(self, names: Collection[str]) -> bool:
        return "id" in names and ("version" in names or "creators" in names)

    def match_headers(self, headers: Sequence[str]) -> list[str | None]:
        names = super().match_headers(headers)
        if "periods" in names:
            # Beside timePeriodsKeys, timePeriods is the dump's column of initial letters.
            return names
        keys = super().match_headers([f"{header}Keys" for header in headers])
        return [name or key for name, key in zip(names, keys, strict=True)]

    def read(self, sources: Sequence[Sheet], reading: Reading) -> Iterator[Change]:
        stand_ins = _StandIns(sources)
        for sheet in sources:
            if self.check_header(sheet, reading):
                for rows in sql.weighed_batches(sheet.rows(reading), _geometry_length):
                    yield from self._changes(rows, stand_ins, reading)

    def _changes(
        self, rows: list[SheetRow], stand_ins: "_StandIns", reading: Reading
    ) -> Iterator[Change]:
        for row in rows:
            if _is_new(row.cells.get("id", "")):
                row.cells.pop("version", None)
        cleaned = [(row, *self.clean_row(row, reading)) for row in rows]
        stored_kinds = _stored_kinds(cells for row, cells, _ in cleaned if not _kind_by_cells(row))
        for row, cells, sound in cleaned:
            kind = _kind_by_cells(row) or _kind_by_id(row, cells, stored_kinds)
            faults = list(_faults(kind, row, cells))
            for name, message in faults:
                reading.error(row.where, row.header(name), message)
            if sound and kind and not faults:
                yield _change(kind, row, cells, stand_ins)
            else:
                reading.skip()


class _StandIns:
    """The keys of new places that rows call _1 or _fort. A file's own come before another's."""

    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self._files: dict[str, set[str | None]] = {}
        ahead = Reading(ReadOptions(), Submission())  # Faults are reported when a row's turn comes.
        for sheet in sheets if len(sheets) > 1 else ():
            for row in sheet.rows(ahead):
                if row.cells.get("id", "").startswith("_") and "place" not in row.cells:
                    self._files.setdefault(row.cells["id"], set()).add(row.where.file)

    def key(self, row: SheetRow, place_id: str) -> str:
        if not place_id.startswith("_"):
            return place_id
        files = self._files.get(place_id, set())
        return provisional(next(iter(files)) if len(files) == 1 else row.where.file, place_id)


def _geometry_length(row: SheetRow) -> int:
    return len(row.cells.get("geometry", ""))


def _is_new(record_id: str) -> bool:
    return record_id in ("-1", "-1.0") or record_id.startswith("_")


def _kind_by_cells(row: SheetRow) -> str | None:
    filled = row.cells.keys()
    if filled & _ONLY_NAMES:
        return "name"
    if "place" not in filled and not filled & (_ONLY_LOCATIONS - {"types"}):
        return "place"
    return "location" if filled & _ONLY_LOCATIONS else None


def _stored_kinds(rows: Iterable[dict[str, Any]]) -> dict[str, list[str]]:
    keys = [f"{cells.get('place')}/{cells.get('id')}" for cells in rows]
    kinds: dict[str, list[str]] = {}
    for kind, model in (("name", Name), ("location", Location)) if keys else ():
        for key in model._default_manager.filter(pk__in=keys).values_list("pk", flat=True):
            kinds.setdefault(key, []).append(kind)
    return kinds


def _kind_by_id(row: SheetRow, cells: dict[str, Any], stored: dict[str, list[str]]) -> str | None:
    """For a row with a pid whose cells would suit a name and a location alike."""
    kinds = stored.get(f"{cells.get('place')}/{cells.get('id')}", [])
    if len(kinds) != 1:
        own_columns = (("name", _ONLY_NAMES), ("location", _ONLY_LOCATIONS))
        kinds = [kind for kind, columns in own_columns if columns & row.sheet.present]
    return kinds[0] if len(kinds) == 1 else None


def _faults(kind: str | None, row: SheetRow, cells: dict[str, Any]) -> Iterator[tuple[str, str]]:
    filled = {name for name, text in row.cells.items() if cells.get(name, text) not in ("", [])}
    if "id" not in filled:
        yield "id", say("Give the record's id, or -1 for a new one.")
        return
    if kind is None:
        yield "id", _explain_unknown_kind(row)
        return
    if kind != "place" and "place" not in filled:
        yield "place", say("This row is a {kind}, so it needs the id of its place.", kind=kind)
    for name in sorted(row.cells.keys() - {*FIELDS[kind], *_ON_ANY_ROW}):
        yield name, say("This row is a {kind}, which has no such value. Empty the cell.", kind=kind)
    if row.cells.get("creators", "").lower() == CLEAR:
        yield "creators", say("Creators are only ever added to. Give your own name.")
    elif _is_new(row.cells["id"]):
        for name in _NEW_NEEDS[kind]:
            if name not in filled:
                yield name, say("A new {kind} needs this. Fill it in.", kind=kind)
    elif "version" not in filled or cells.get("version", 0) is None:
        yield (
            "version",
            say("Give the version that you are changing, or the id -1 for a new record."),
        )
    if kind == "place" and "id" in cells and not _is_new(row.cells["id"]):
        try:
            parse_place_id(cells["id"])
        except ValueError as error:
            yield "id", say("{error} For a name or a location, give its pid too.", error=error)


def _explain_unknown_kind(row: SheetRow) -> str:
    advice = say(
        "Fill in nameTransliterated for a name, or geometry or featureTypes for a location."
    )
    if _is_new(row.cells["id"]):
        return say("Is this a name or a location? {advice}", advice=advice)
    return say(
        "Place {place} has neither a name nor a location {id}, or it has both. Check the id. "
        "{advice}",
        place=row.cells["place"],
        id=quoted(row.cells["id"]),
        advice=advice,
    )


def _change(kind: str, row: SheetRow, cells: dict[str, Any], stand_ins: _StandIns) -> Change:
    given_id, fields = row.cells["id"], FIELDS[kind]
    values = {name: cells[name] for name in fields if name in cells}
    if "connections" in values:
        values["connections"] = [
            {"uri": end} if is_uri(end) else {"place": stand_ins.key(row, end)}
            for end in values["connections"]
        ]
    change = Change(
        kind,
        provisional(*row.where[:2]),
        values,
        where=row.where,
        credits={"creators": cells.get("creators", [])},
        fault_if_altering=None if cells.get("creators") else _NO_CREATORS,
        left_empty=tuple(n for n in fields if n not in cells and n in row.sheet.present),
    )
    if "references" in cells:
        (change.additions if cells["references"] else values)["references"] = cells["references"]
    if not _is_new(given_id):
        change.base_version = cells["version"]
        is_place = kind == "place"
        change.key = parse_place_id(cells["id"]) if is_place else f"{cells['place']}/{cells['id']}"
    elif kind != "place":
        values["place"] = stand_ins.key(row, cells["place"])
        wanted = given_id.removeprefix("_")
        if given_id.startswith("_") and wanted and not wanted.isdecimal():
            change.wanted_id = short_name(wanted)
    elif given_id.startswith("_") and given_id != "_":
        change.key = provisional(row.where.file, given_id)
    return change
