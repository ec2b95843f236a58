"""The columns of LP-TSV, and its sheets as a whole."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any
from urllib.parse import parse_qsl

from django.conf import settings

from curation.ground.database import sql
from curation.ground.positions import LATITUDE, LONGITUDE
from curation.ground.text import quoted
from curation.ground.wording import any_of, say
from curation.records.documents.changes import Change
from curation.records.documents.models import Status
from curation.records.writing.report import Note
from curation.services.exchange.date_columns import settled_dates
from curation.services.exchange.formats import Export, Reading
from curation.services.exchange.sheets import Sheet, SheetRow, header_key
from curation.services.exchange.tables import Column, TableFormat
from curation.services.exchange.widgets import CLEAR, DegreesWidget, IdWidget, VersionWidget
from curation.services.files import ReadError, parse_id
from places.formats.exporting import exported_places
from places.formats.lp_tsv.reading import IncomingRow
from places.formats.lp_tsv.widgets import DateWidget, ItemsWidget, WktWidget
from places.formats.lp_tsv.writing import Cells, cells_of, extra_cells
from places.linked.changes.export_bases import latest_changesets
from places.linked.members import PRIVATE, PRIVATE_MARK, PROPERTIES
from places.linked.reading.entries import ExportStamp
from places.linked.reading.identity import Identity, identify
from places.linked.reading.importer import Importer
from places.linked.visible import VisiblePlace

_OURS = ("source", "version")
# The last of each is that of Pleiades' tables for GIS.
_LONGITUDES = ("longitude", "long", "lng", "representative_longitude")
_LATITUDES = ("latitude", "representative_latitude")
_DATES = ("start", "end", "attestation_year")
# An overlay has these too. A table with a version and no others is one of those.
_COMMON = {"id", "title", "description", *_OURS}
# The headers of LP-TSV 0.1, which is known by the first. Its lists have commas.
_FIRST_HEADERS = {
    "name_src": "title_source",
    "close_match": "matches",
    "close_matches": "matches",
    "geom_src": "geo_source",
    "parent": "parent_name",
    "min": "start",
    "max": "end",
}
_FIRST_LISTS = ("variants", "types", "aat_types")
# What the format requires beyond an id and a title: one of each.
_REQUIRED = (("title_source",), ("start", "attestation_year"), ("fclasses", "aat_types"))


class LpTsv(TableFormat):
    name = "lp-tsv"
    label = say("Linked Places table (LP-TSV)")
    kind = "place"
    is_archive = True
    keeps_unknown_columns = True
    file_types = ("tsv", "csv", "xlsx")
    identifying = say("id, title and title_source")

    id = Column("id", IdWidget())
    title = Column("title")
    title_source = Column("title_source")
    title_uri = Column("title_uri")
    attestation_year = Column("attestation_year", aliases=["title_source_year"])
    start = Column("start", DateWidget(), attribute="when")
    end = Column("end", DateWidget())
    fclasses = Column("fclasses", ItemsWidget(), aliases=["fclass"])
    types = Column("types", ItemsWidget(by_position=True), aliases=["type"])
    aat_types = Column("aat_types", ItemsWidget(by_position=True), aliases=["aat_type"])
    ccodes = Column("ccodes", ItemsWidget(), attribute="countries", aliases=["ccode"])
    matches = Column("matches", ItemsWidget(), attribute="links")
    variants = Column("variants", ItemsWidget(), attribute="attested")
    parent_name = Column("parent_name")
    parent_id = Column("parent_id", IdWidget(), attribute="parents")
    lon = Column("lon", DegreesWidget(LONGITUDE), aliases=_LONGITUDES)
    lat = Column("lat", DegreesWidget(LATITUDE), aliases=_LATITUDES)
    geowkt = Column("geowkt", WktWidget(), attribute="geometry", aliases=["wkt"])
    geo_source = Column("geo_source")
    geo_id = Column("geo_id")
    approximation = Column("approximation")
    description = Column("description")
    source = Column("source")
    version = Column("version")

    def identifies(self, names: Collection[str]) -> bool:
        is_overlay = "version" in names and set(names) <= _COMMON
        return {"id", "title"} <= set(names) and not is_overlay

    def match_headers(self, headers: Sequence[str]) -> list[str | None]:
        """Another name for a column counts only if the column is not there already."""
        keys = list(map(header_key, headers))
        if _is_first_version(headers):
            renamed = {header_key(old): new for old, new in _FIRST_HEADERS.items()}
            headers = [renamed.get(key, key) for key in keys]
        names = super().match_headers(headers)
        taken = {n for n, key in zip(names, keys, strict=True) if n and key == header_key(n)}
        for index, name in enumerate(names):
            if name and keys[index] != header_key(name):
                names[index] = None if name in taken else name
                taken.add(name)
        return names

    def read(self, sources: Sequence[Sheet], reading: Reading) -> Iterator[Change]:
        sheets = [sheet for sheet in sources if self.check_header(sheet, reading)]
        source = reading.options.source
        importer = Importer(reading, (i for sheet in sheets for i in _identities(sheet, source)))
        return importer.changes(r for s in sheets for r in self._incoming(s, reading, importer))

    def get_export_headers(self, selected_fields: Any = None) -> list[str]:
        return [name for name in self.fields if name not in _OURS]

    def rows(self, export: Export) -> Iterator[Sequence[str]]:
        names, extras = self.get_export_headers(), self._extra_headers(export)
        gaps: Counter[tuple[str, ...]] = Counter()
        yield [*names, *extras, *_OURS]
        for places in exported_places(export):
            changesets = latest_changesets(places)
            for place in places:
                cells, kept = cells_of(place) | {"id": place.root.key}, extra_cells(place.document)
                gaps.update(_gaps(cells))
                ours = [_source(place, changesets.get(place.root.key)), str(place.root.version)]
                yield [*self.render_row(cells, names), *(kept.get(h, "") for h in extras), *ours]
        export.warnings += [Note(None, None, None, _explain(*gap)) for gap in gaps.items()]

    def _extra_headers(self, export: Export) -> list[str]:
        keys, parameters = export.visible(self.kind).values("pk").query.sql_with_params()
        query = (
            "SELECT DISTINCT jsonb_object_keys(extras -> %s::text) FROM places_place"
            f" WHERE extras -> %s::text IS NOT NULL AND id IN ({keys})"
        )
        headers = sorted(
            {
                header + mark
                for group, mark in ((PROPERTIES, ""), (PRIVATE, PRIVATE_MARK))
                for (header,) in sql.fetch(query, [group, group, *parameters])
            }
        )
        taken = self.match_headers([*self.fields, *headers])[len(self.fields) :]
        if clashes := [quoted(h) for h, name in zip(headers, taken, strict=True) if name]:
            message = say(
                "Left out the properties {clashes}: LP-TSV has such columns.",
                clashes=", ".join(clashes),
            )
            export.warnings.append(
                Note(None, None, None, say("{message} LPF holds them.", message=message))
            )
        return [h for h, name in zip(headers, taken, strict=True) if h and not name]

    def _incoming(
        self, sheet: Sheet, reading: Reading, importer: Importer
    ) -> Iterator[IncomingRow]:
        if "geowkt" not in sheet.present:
            columns = {**sheet.where.columns, "geometry": sheet.header("lat")}
            sheet.where = sheet.where._replace(columns=columns)
        separators = _other_separators(sheet)
        for name, separator in separators.items():
            message = say(
                'These are separated by "{separator}", which is read as a semicolon.',
                separator=separator,
            )
            reading.warn(sheet.where, sheet.header(name), message)
        gaps: Counter[tuple[str, ...]] = Counter()
        for row in settled_dates(sheet, _DATES, reading, _is_export):
            is_own = _is_export(row)
            for name in () if is_own else separators.keys() & row.cells.keys():
                row.cells[name] = row.cells[name].replace(separators[name], ";")
            cells, sound = self.clean_row(row, reading)
            try:
                stamp = _stamp(row, cells, is_own, sound)
            except _RowFault as fault:
                reading.error(row.where, row.header(fault.args[0]), fault.args[1])
                sound = False
            if not sound:
                reading.skip()
                continue
            identity = _identity(cells.pop("id"), is_own, reading.options.source)
            # Under our own two headers, another project's table holds something of its own.
            theirs = {f"{name}_given": cells.pop(name) for name in _OURS if name in cells}
            given = row.extras if is_own else row.extras | theirs
            extras = {h: None if text.lower() == CLEAR else text for h, text in given.items()}
            gaps.update(() if is_own else _gaps(cells))
            yield IncomingRow(row, cells, identity, stamp, importer.terms, extras)
        for names, count in gaps.items():
            reading.warn(sheet.where, sheet.header(names[0]), _explain(names, count))


class _RowFault(Exception):
    """The name of a column, and what is wrong in it."""


def _stamp(row: SheetRow, cells: Cells, is_own: bool, sound: bool) -> ExportStamp:
    if "id" not in row.cells or cells.get("id") == "":
        raise _RowFault("id", say("This is required. Fill it in."))
    if not is_own or not sound:
        return ExportStamp()
    if not (cells["id"].isascii() and cells["id"].isdecimal()):
        message = say(
            "{id} is not the id of a place of ours. For a new place, ", id=quoted(cells["id"])
        )
        raise _RowFault("id", message + say("leave source and version empty."))
    try:
        version = VersionWidget().clean(row.cells["version"]) if "version" in row.cells else None
    except ValueError as error:
        raise _RowFault("version", str(error)) from None
    state = dict(parse_qsl(cells["source"].partition("#")[2], keep_blank_values=True))
    changeset = state.get("changeset", "")
    is_number = changeset.isascii() and changeset.isdecimal() and len(changeset) < 18
    return ExportStamp(version, "drafts" in state, changeset=int(changeset) if is_number else 0)


def _source(place: VisiblePlace, changeset: int | None) -> str:
    """Our base URL, and what `version` cannot say: the state of the names and locations."""
    records = (place.root, *place.names, *place.locations)
    has_drafts = any(found.document["status"] == Status.DRAFT for found in records)
    state = "&".join([f"changeset={changeset}"] * bool(changeset) + ["drafts"] * has_drafts)
    return settings.CURATION_BASE_URL + (state and f"#{state}")


def _is_export(row: SheetRow) -> bool:
    return _is_own(row.cells.get("source", ""))


def _is_own(source: str) -> bool:
    return source.partition("#")[0].rstrip("/") == settings.CURATION_BASE_URL


def _identity(given: str, is_own: bool, source: str) -> Identity:
    return Identity(given, given) if is_own else identify(given, source)


def _identities(sheet: Sheet, source: str) -> Iterator[Identity]:
    with suppress(ReadError):  # The row's own turn reports any fault.
        for _, texts in sheet.body():
            filled = {n: text for n, text in zip(sheet.names, texts, strict=False) if n and text}
            cells = {"id": "", "source": "", **sheet.defaults, **filled}
            with suppress(ValueError):
                yield _identity(parse_id(cells["id"]), _is_own(cells["source"]), source)


def _is_first_version(headers: Iterable[str]) -> bool:
    keys = set(map(header_key, headers))
    return header_key("name_src") in keys and header_key("title_source") not in keys


def _other_separators(sheet: Sheet) -> dict[str, str]:
    """For each column whose items are not between semicolons, what is between them."""
    found = {}
    for name in _FIRST_LISTS if _is_first_version(sheet.headers) else ():
        signs = {sign for cell in sheet.column(name) for sign in ",;" if sign in cell}
        if signs == {","}:
            found[name] = ","
    return found | {"variants": ":"} if _separates_by_colons(sheet) else found


def _separates_by_colons(sheet: Sheet) -> bool:
    """Only a whole column can show it: one name may well hold a colon."""
    counts = Counter((";" in cell, ":" in cell) for cell in sheet.column("variants"))
    with_colons = counts[False, True]
    has_semicolons = counts[True, True] or counts[True, False]
    return not has_semicolons and with_colons >= 3 and with_colons > counts.total() / 2


def _gaps(cells: Cells) -> Iterable[tuple[str, ...]]:
    return [names for names in _REQUIRED if not any(map(cells.get, names))]


def _explain(names: tuple[str, ...], count: int) -> str:
    rows = say("1 row has") if count == 1 else say("{count:,} rows have", count=count)
    return say("{rows} no {names}, which LP-TSV requires.", rows=rows, names=any_of(names))
