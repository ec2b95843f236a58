"""Linked People TSV."""

from collections.abc import Collection, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from django.db.models import Func, TextField

from curation.ground.database import sql
from curation.ground.text import quoted
from curation.ground.validators import is_uri
from curation.ground.wording import say
from curation.records.documents.changes import Change, Expect, Origin
from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Document
from curation.records.writing import source_snapshots
from curation.records.writing.report import Note
from curation.services.exchange.date_columns import settled_dates
from curation.services.exchange.formats import Export, Reading, ReadOptions
from curation.services.exchange.sheets import Sheet, SheetRow, header_key
from curation.services.exchange.tables import Column, TableFormat
from curation.services.exchange.widgets import (
    CLEAR,
    CellWidget,
    IdWidget,
    TermWidget,
    VersionWidget,
)
from curation.services.mapping.headings import matching
from curation.services.publishing.publishers import Viewpoint
from people.dates import date_in, parse_activity, parse_life_date
from people.formats import widgets
from people.formats.lpeople_cells import ENDS, Cells, EmptyCells, RowEdit, cells_of
from people.formats.own_fields import TITLE
from people.formats.scta import URI_SOURCE
from people.models import GENDERS
from places.links import PlaceLinks

OWN_SOURCE = "curation"
"""In the `source` column: the id is the person's short id."""

_STAMP = ("source", "version")
_DATES = ("birth", "death", "active")
_FROM_PLACES = ("start", "end", "geo_source")
_PLACE_COLUMNS = tuple(f"{end}_place_matches" for end in ENDS)
_TEXT = CellWidget()


class _Row(NamedTuple):
    row: SheetRow
    cells: Cells
    origin: Origin
    version: int | None
    is_sound: bool


class LinkedPeople(TableFormat):
    name = "lpeople"
    label = say("Linked People TSV")
    kind = "person"
    file_types = ("tsv", "csv", "xlsx")
    identifying = say("id and title")
    keeps_unknown_columns = True

    id = Column("id", IdWidget())
    title = Column("title", widgets.TitleWidget())
    title_source = Column("title_source")
    title_uri = Column("title_uri")
    matches = Column("matches", widgets.LinksWidget())
    names = Column("variants", widgets.VariantsWidget())
    type = Column("type", widgets.TypeWidget())
    gender = Column("gender", TermWidget(GENDERS))
    birth = Column("birth_date", widgets.DateWidget(parse_life_date))
    death = Column("death_date", widgets.DateWidget(parse_life_date))
    active = Column("active_date", widgets.DateWidget(parse_activity))
    birth_place_name = Column("birth_place")
    birth_place_matches = Column("birth_place_matches", widgets.LinksWidget())
    death_place_name = Column("death_place")
    death_place_matches = Column("death_place_matches", widgets.LinksWidget())
    events = Column("associated_place", aliases=["associated_places"])
    description = Column("description")
    source = Column("source")
    version = Column("version", VersionWidget())
    # Lists of people are often made from the template for places. These columns of it do not
    # show that a table holds places, and they are kept like any extra column.
    start = Column("start")
    end = Column("end")
    geo_source = Column("geo_source")

    def identifies(self, names: Collection[str]) -> bool:
        return "id" in names and any(
            name in names for name in ("title", "gender", "birth", "death", "active", "version")
        )

    def suffices(self, sheet: Sheet, options: ReadOptions) -> bool:
        """A sheet that updates people may leave out the title and its source."""
        if {"title", "title_source"} <= sheet.present or "version" in sheet.present:
            return True
        if "title" not in sheet.present and any(matching(h, TITLE) for h in sheet.headers):
            return False  # Its ids are its own, even if another list has used them.
        origins = (Origin(options.source, str(cell)) for cell in islice(sheet.column("id"), 100))
        known = source_snapshots.known_keys(record_type(self.kind), origins)
        return options.source == OWN_SOURCE or bool(known)

    def match_headers(self, headers: Sequence[str]) -> list[str | None]:
        """`source` and `version` are ours only as a pair. Alone, either is an extra column."""
        names = super().match_headers(headers)
        is_stamped = all(name in names for name in _STAMP)
        return [None if name in _STAMP and not is_stamped else name for name in names]

    def get_export_headers(self, selected_fields: Any = None) -> list[str]:
        return [self.fields[name].column_name for name in self._own_columns()]

    def read(self, sources: Sequence[Sheet], reading: Reading) -> Iterator[Change]:
        links = PlaceLinks(reading.changes_so_far("place"))
        for sheet in sources:
            if self.check_header(sheet, reading):
                yield from self._changes(sheet, links, reading)

    def _changes(self, sheet: Sheet, links: PlaceLinks, reading: Reading) -> Iterator[Change]:
        rows = settled_dates(sheet, _DATES, reading, lambda row: "version" in row.cells)
        for batch in sql.batches(rows):
            read = [self._read(row, reading) for row in batch]
            sound = _with_required_cells(read, reading)
            reading.skip(len(batch) - len(sound))
            links.look_up(
                link for row in sound for found in _place_links(row).values() for link in found
            )
            places = [_places(row, links, reading) for row in sound]
            keys = {key for found in places for key in found.values() if key}
            titles = Viewpoint(drafts=True).titles("place", keys)
            for row, found in zip(sound, places, strict=True):
                own_titles = {key: titles[key] for key in found.values() if key in titles}
                edit = RowEdit(row.cells, found, own_titles, is_exported=row.version is not None)
                yield self._change(row, edit)

    def rows(self, export: Export) -> Iterator[Sequence[str]]:
        keys = Func("extras", function="jsonb_object_keys", output_field=TextField())
        extras = sorted(export.visible(self.kind).annotate(key=keys).values_list("key").distinct())
        yield [*self.get_export_headers(), *(header for (header,) in extras), *_STAMP]
        columns, reduced = self._own_columns(), 0
        for batch in export.batches(self.kind):
            origins = source_snapshots.origins_of(
                record_type(self.kind), [person.key for person in batch]
            )
            places = {person.document[f"{end}_place"] for person in batch for end in ENDS}
            titles = export.viewpoint.titles("place", places - {None})
            for person in batch:
                origin = origins.get(person.key)
                if origin is None or origin.source == URI_SOURCE:
                    origin = Origin(OWN_SOURCE, person.key)
                cells = cells_of(person.document, titles) | {"id": origin.id}
                kept = [_TEXT.render(person.document["extras"].get(key)) for (key,) in extras]
                yield [*self.render_row(cells, columns), *kept, origin.source, str(person.version)]
                reduced += sum(cells[end] != person.document[end] for end in ENDS)
        if reduced:
            message = say(
                "{reduced:,} date(s) say more than this format can. Each is written as its bounds, "
                "or left empty if one bound is open. The SCTA export is whole.",
                reduced=reduced,
            )
            export.warnings.append(Note(None, None, None, message))

    def _own_columns(self) -> list[str]:
        return [name for name in self.fields if name not in (*_STAMP, *_FROM_PLACES)]

    def _read(self, row: SheetRow, reading: Reading) -> _Row:
        cells, is_sound = self.clean_row(row, reading)
        version, source = cells.pop("version", None), cells.pop("source", "")
        if version is None:
            source = source or reading.options.source
        if not (given_id := cells.pop("id", "")) and (is_sound or "id" not in row.cells):
            reading.error(
                row.where, row.header("id"), say("This is required. Give each row an id.")
            )
            is_sound = False
        if cells.get("active") and not date_in(cells["active"]):
            message = say(
                "{active} is kept as words, which a year cannot find.",
                active=quoted(cells["active"]),
            )
            reading.warn(row.where, row.header("active"), message)
        for name in _FROM_PLACES:
            cells.pop(name, None)
        return _Row(row, cells, Origin(source, given_id), version, is_sound)

    def _change(self, read: _Row, edit: RowEdit) -> Change:
        row, cells, origin, version, _ = read
        is_own = origin.source == OWN_SOURCE
        empty = row.sheet.present.difference(row.cells, ("id",), _STAMP, _FROM_PLACES)
        values: Document = {"extras": extras} if (extras := _extras(row)) else {}
        if "title" in cells:
            values["title"] = cells["title"].value
        return Change(
            self.kind,
            origin.id if is_own else origin.key,
            values,
            version,
            Expect.EITHER,
            None if is_own else origin,
            row.where,
            edit,
            left_empty=EmptyCells(tuple((name, row.header(name)) for name in sorted(empty))),
        )


def _with_required_cells(rows: list[_Row], reading: Reading) -> list[_Row]:
    """The sound rows. One that updates a person may leave the title and its source as they are."""
    lacking = (row.origin for row in rows if not {"title", "title_source"} <= row.cells.keys())
    known = source_snapshots.known_keys(record_type("person"), lacking)
    sound = []
    for row in rows:
        is_update = row.version is not None or row.origin.source == OWN_SOURCE
        is_update |= row.origin[:2] in known
        missing = [
            name
            for name in ("title", "title_source")
            if (name not in row.row.cells and not is_update)
            or row.row.cells.get(name, "").lower() == CLEAR
        ]
        for name in missing:
            advice = say(", or fill all empty cells at once (--default {name}=…)", name=name) * (
                name == "title_source"
            )
            reading.error(
                row.row.where,
                row.row.header(name),
                say("This is required. Fill it in{advice}.", advice=advice),
            )
        if row.is_sound and not missing:
            sound.append(row)
    return sound


def _place_links(row: _Row) -> dict[str, list[str]]:
    links = {name: row.cells[name] for name in _PLACE_COLUMNS if row.cells.get(name)}
    text = row.cells.get("events", "")
    return links | {"events": [text]} if is_uri(text) else links


def _places(row: _Row, links: PlaceLinks, reading: Reading) -> dict[str, str | None]:
    places = {}
    for name, given in _place_links(row).items():
        places[name] = links.place(given)
        if message := links.doubt(given):
            reading.warn(row.row.where, row.row.header(name), message)
    return places


def _extras(row: SheetRow) -> dict[str, str | None]:
    # An export has a source and a version of its own, so those of the file get another header.
    given = {
        f"original {header}" if header_key(header) in _STAMP else header: text
        for header, text in row.extras.items()
    } | {name: row.cells[name] for name in _FROM_PLACES if name in row.cells}
    return {
        header: None if text.lower() == CLEAR else _TEXT.clean(text)
        for header, text in given.items()
    }
