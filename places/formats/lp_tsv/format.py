"""LP-TSV 0.5, the table that contributors send to World Historical Gazetteer."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any
from urllib.parse import parse_qsl

from django.conf import settings

from curation import sql
from curation.exchange.day_numbers import without_doubtful_years
from curation.exchange.formats import Export, Reading
from curation.exchange.reading import ReadError, parse_id
from curation.exchange.sheets import Sheet, SheetRow
from curation.exchange.tables import Column, TableFormat
from curation.exchange.widgets import CLEAR, IdWidget, VersionWidget
from curation.history.changes import Change
from curation.history.models import Status
from curation.history.record_types import record_type
from curation.history.report import Note
from curation.text import quoted
from places.formats.lp_tsv.reading import IncomingRow
from places.formats.lp_tsv.widgets import BoundWidget, CoordinateWidget, ItemsWidget, WktWidget
from places.formats.lp_tsv.writing import Cells, cells_of, extra_cells
from places.linked.members import PROPERTIES
from places.linked.reading.changes.export_bases import latest_changesets
from places.linked.reading.entries import ExportStamp
from places.linked.reading.identity import Identity, identify
from places.linked.reading.importer import Importer
from places.linked.visible import VisiblePlace, visible_places

_OURS = ("source", "version")
_DATES = ("start", "end", "attestation_year")
# An overlay has these too, so they alone do not make a table LP-TSV.
_COMMON = {"id", "title", "description", *_OURS}
# What the format requires beyond an id and a title: one of each.
_REQUIRED = (("title_source",), ("start", "attestation_year"), ("fclasses", "aat_types"))


class LpTsv(TableFormat):
    name = "lp-tsv"
    label = "Linked Places table (LP-TSV)"
    kind = "place"
    is_archive = True
    keeps_unknown_columns = True
    file_types = ("tsv", "csv", "xlsx")
    identifying = "id, title and title_source"

    id = Column("id", IdWidget())
    title = Column("title")
    title_source = Column("title_source")
    title_uri = Column("title_uri")
    attestation_year = Column("attestation_year", aliases=["title_source_year"])
    start = Column("start", BoundWidget(), attribute="when")
    end = Column("end", BoundWidget())
    fclasses = Column("fclasses", ItemsWidget(), aliases=["fclass"])
    types = Column("types", ItemsWidget(by_position=True), aliases=["type"])
    aat_types = Column("aat_types", ItemsWidget(by_position=True), aliases=["aat_type"])
    ccodes = Column("ccodes", ItemsWidget(), attribute="countries", aliases=["ccode"])
    matches = Column("matches", ItemsWidget(), attribute="links")
    variants = Column("variants", ItemsWidget(), attribute="attested")
    parent_name = Column("parent_name")
    parent_id = Column("parent_id", IdWidget(), attribute="parents")
    lon = Column("lon", CoordinateWidget("Longitude", 180), aliases=["longitude", "long", "lng"])
    lat = Column("lat", CoordinateWidget("Latitude", 90), aliases=["latitude"])
    geowkt = Column("geowkt", WktWidget(), attribute="geometry", aliases=["wkt"])
    geo_source = Column("geo_source")
    geo_id = Column("geo_id")
    approximation = Column("approximation")
    description = Column("description")
    source = Column("source")
    version = Column("version")

    def identifies(self, names: Collection[str]) -> bool:
        return {"id", "title"} <= set(names) and not set(names) <= _COMMON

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
        for places in _places(export):
            changesets = latest_changesets(places)
            for place in places:
                cells, kept = cells_of(place) | {"id": place.root.key}, extra_cells(place.document)
                gaps.update(_gaps(cells))
                ours = [_source(place, changesets.get(place.root.key)), str(place.root.version)]
                yield [*self.render_row(cells, names), *(kept.get(h, "") for h in extras), *ours]
        export.warnings += [Note(None, None, None, _explain(*gap)) for gap in gaps.items()]

    def _extra_headers(self, export: Export) -> list[str]:
        keys, parameters = export.visible(self.kind).values("pk").query.sql_with_params()
        rows = sql.fetch(
            "SELECT DISTINCT jsonb_object_keys(extras -> %s::text) FROM places_place"
            f" WHERE extras -> %s::text IS NOT NULL AND id IN ({keys})",
            [PROPERTIES, PROPERTIES, *parameters],
        )
        headers = sorted(header for (header,) in rows)
        taken = self.match_headers(headers)
        return [h for h, name in zip(headers, taken, strict=True) if h and not name]

    def _incoming(
        self, sheet: Sheet, reading: Reading, importer: Importer
    ) -> Iterator[IncomingRow]:
        colons = _separates_by_colons(sheet)
        if colons:
            message = "These are separated by colons, which are read as semicolons."
            reading.warn(sheet.where, sheet.header("variants"), message)
        gaps: Counter[tuple[str, ...]] = Counter()
        for row in without_doubtful_years(sheet.rows(reading), _DATES, reading):
            is_own = _is_own(row.cells.get("source", ""))
            if colons and not is_own and "variants" in row.cells:
                row.cells["variants"] = row.cells["variants"].replace(":", ";")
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
            theirs = {name: cells.pop(name) for name in _OURS if name in cells}
            given = row.extras | (
                {} if is_own else {f"{name}_given": v for name, v in theirs.items()}
            )
            extras = {h: None if text.lower() == CLEAR else text for h, text in given.items()}
            gaps.update(() if is_own else _gaps(cells))
            yield IncomingRow(row, cells, identity, stamp, importer.terms, extras)
        for names, count in gaps.items():
            reading.warn(sheet.where, sheet.header(names[0]), _explain(names, count))


class _RowFault(Exception):
    """The name of a column, and what is wrong in it."""


def _stamp(row: SheetRow, cells: Cells, is_own: bool, sound: bool) -> ExportStamp:
    if "id" not in row.cells or cells.get("id") == "":
        raise _RowFault("id", "This is required. Fill it in.")
    if not is_own or not sound:
        return ExportStamp()
    if not (cells["id"].isascii() and cells["id"].isdecimal()):
        message = f"{quoted(cells['id'])} is not the id of a place of ours. For a new place, "
        raise _RowFault("id", message + "leave source and version empty.")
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


def _is_own(source: str) -> bool:
    return source.partition("#")[0].rstrip("/") == settings.CURATION_BASE_URL


def _identity(given: str, is_own: bool, source: str) -> Identity:
    return Identity(given, given) if is_own else identify(given, source)


def _identities(sheet: Sheet, source: str) -> Iterator[Identity]:
    with suppress(ReadError):  # The row's own turn reports any fault.
        for _, texts in sheet.body():
            cells = {
                **sheet.defaults,
                **{n: t for n, t in zip(sheet.names, texts, strict=False) if n and t},
            }
            with suppress(ValueError):
                yield _identity(
                    parse_id(cells.get("id", "")), _is_own(cells.get("source", "")), source
                )


def _separates_by_colons(sheet: Sheet) -> bool:
    """Only a whole column can show it: one name may well hold a colon."""
    counts = Counter((";" in cell, ":" in cell) for cell in sheet.column("variants"))
    with_colons = counts[False, True]
    has_semicolons = counts[True, True] or counts[True, False]
    return not has_semicolons and with_colons >= 3 and with_colons > counts.total() / 2


def _places(export: Export) -> Iterator[list[VisiblePlace]]:
    for batch in export.batches("place"):
        bundles = export.viewpoint.bundles(record_type("place"), [found.key for found in batch])
        yield list(visible_places(bundles, export.viewpoint))


def _gaps(cells: Cells) -> Iterable[tuple[str, ...]]:
    return [names for names in _REQUIRED if not any(map(cells.get, names))]


def _explain(names: tuple[str, ...], count: int) -> str:
    rows = "1 row has" if count == 1 else f"{count:,} rows have"
    return f"{rows} no {' or '.join(names)}, which LP-TSV requires."
