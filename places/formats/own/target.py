"""The fields of a place in one's own table, and its rows as Linked Places entries."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any

from curation.ground.countries import country_codes, country_names
from curation.ground.dates import NO_DATE, parse_date, stored_date
from curation.ground.geometry import members
from curation.ground.wording import say
from curation.records.documents.changes import Change, Origin
from curation.records.documents.shapes import Document
from curation.services.exchange.formats import Reading
from curation.services.mapping import common_fields as common
from curation.services.mapping.date_fields import date_field, is_of_our_days
from curation.services.mapping.fields import Column, Context, Field, OwnRow, Target
from places.formats.own import position_fields
from places.linked.members import PRIVATE, PROPERTIES, filled
from places.linked.parsing.terms import TermFinder
from places.linked.parsing.when import in_order
from places.linked.reading.entries import Entry, ExportStamp, Incoming, Item, Remarks
from places.linked.reading.identity import Identity
from places.linked.reading.importer import Importer
from places.linked.visible import VisiblePlace
from places.models import PERIODS, TYPES, Link
from places.when import (
    SIDES,
    Timespan,
    bound_of,
    echo_timespans,
    parse_timespans,
    timespans_for_editors,
    with_words,
)

Finder = Callable[[str], Origin | None]
_PERIODS = "period, periods, time period, time periods, era, epoch, periodo, epoca, periode, epoche"


def _lists_names_by_commas(column: Column) -> bool:
    """ "Newport, Gwent" is one name. A heading in the plural, or three in a cell, show a list."""
    is_plural = column.heading.lower().rstrip(")] ").endswith(("s", "i", "en", "ina"))
    return is_plural or any(cell.count(",") > 1 for cell in column.samples)


def _end(side: str, label: str, headings: str) -> Field:
    return date_field(
        side, label, headings, parse_date, show=lambda date: date.reading, doubts=is_of_our_days
    )


class PlaceTarget(Target):
    kind = "place"
    label = "places"
    attributes = (
        dict.fromkeys(("end", "start", "dates"), "when")
        | dict.fromkeys(("latitude", "position"), "geometry")
        | {"names": "attested", "parent": "parents", "type": "types", "period": "periods"}
    )
    fields = (
        common.title_field(
            "place name, site name, toponym, toponimo, toponyme, ortsname, nome del luogo, nom "
            "du lieu",
            f"{common.NAME_HEADINGS}, place, site, luogo, sito, lieu, ort, lugar, sitio, locus,"
            "denominazione, denomination, bezeichnung, yacimiento, fundort, fundstelle, monument,"
            "settlement, localita, localite, localidad, locality, location name",
        ),
        common.names_field(
            "ancient name, ancient names, modern name, modern names, historical name, historic "
            "name, historical names, old name, former name, former names, local name, nome "
            "antico, nome moderno, nom antique, nom ancien, nom moderne, antiker name, nombre "
            "antiguo",
            _lists_names_by_commas,
        ),
        common.ID,
        position_fields.POSITION,
        *position_fields.AXES,
        common.term_field(
            "type",
            say("Type of place"),
            "type, types, place type, site type, feature type, feature types, monument type, "
            "category, kind, class, tipo, tipologia, categoria, categorie, typ, art, kategorie, "
            "genus",
            TYPES,
        ),
        Field(
            "country",
            say("Modern country"),
            "country, countries, country code, ccode, ccodes, iso, nation, paese, nazione, stato,"
            "pays, land, staat, pais",
            lambda text, column, context: country_codes(text),
            lambda codes: ", ".join(country_names()[code] for code in codes),
        ),
        Field(
            "parent",
            say("Part of"),
            "parent, parent name, parent id, part of, within, belongs to, parte di, partie de, "
            "teil von, parte de, municipality, comune, commune, gemeinde, municipio, district, "
            "county, kreis, province, provincia, provinz, departement, region, regione, regio",
        ),
        date_field(
            "dates",
            say("Dates: from and until"),
            f"{common.DATE_HEADINGS}, date range, dating, chronology, when, datazione, cronologia,"
            f"datation, chronologie, datierung, datacion, {common.CENTURY_HEADINGS}, {_PERIODS}",
            parse_timespans,
            show=lambda spans: echo_timespans(timespans_for_editors(spans)).reading,
            doubts=is_of_our_days,
        ),
        _end(
            "start",
            say("Dates: from"),
            "start, start date, start year, date start, year start, from, from date, from year, "
            "date from, year from, begin, begin date, min date, date min, earliest, earliest "
            "date, not before, founded, foundation, date founded, year founded, built, first "
            "attested, inizio, data inizio, dal, fondazione, debut, date debut, fondation, von, "
            "beginn, anfang, grundung, desde, inicio, fecha inicio, fundacion, terminus post "
            "quem, tpq",
        ),
        _end(
            "end",
            say("Dates: until"),
            "end, end date, end year, date end, year end, to, to date, to year, date to, year to,"
            "until, max date, date max, latest, latest date, not after, abandoned, dissolved,"
            "destroyed, fine, data fine, al, fin, date fin, bis, ende, hasta, fecha fin,"
            "terminus ante quem, taq",
        ),
        common.term_field("period", say("Time period"), _PERIODS, PERIODS),
        common.DESCRIPTION,
        common.MATCHES,
        common.PAGE,
        common.SOURCE,
        common.TAGS,
    )

    def adjust(self, columns: Sequence[Column]) -> None:
        position_fields.adjust_positions(columns)

    def question(self, columns: Sequence[Column], context: Context) -> str:
        return position_fields.question_of_positions(columns, context)

    def faults(self, values: dict[str, list[Any]], context: Context) -> Iterator[tuple[str, str]]:
        return position_fields.join_axes(values, context)

    def shape(self, values: dict[str, list[Any]]) -> Any:
        return next(iter(values.get("position", ())), None)

    def changes(self, rows: Iterable[OwnRow], reading: Reading, find: Finder) -> Iterable[Change]:
        importer = Importer(reading, ())
        return importer.changes(_IncomingRow(row, importer.terms, find) for row in rows)


class _IncomingRow(Incoming):
    stamp, digest = ExportStamp(), 0

    def __init__(self, row: OwnRow, terms: TermFinder, find: Finder) -> None:
        self.row, self.where, self.terms, self.find = row, row.where, terms, find
        self.identity = Identity(origin=row.origin)

    def entry(self, base: VisiblePlace | None, remarks: Remarks) -> Entry:
        row = self.row
        entry = entry_of(row, self.terms, self.find, remarks)
        public = filled({"source_id": row.given_id} | row.public)
        entry.values["extras"] = {PROPERTIES: public or None, PRIVATE: filled(row.private) or None}
        entry.defaults = filled({"provenance": row.default_source})
        return entry

    def as_written(self, base: VisiblePlace) -> Entry:
        raise NotImplementedError("Only a place of our own export was written by us.")


def entry_of(row: OwnRow, terms: TermFinder, find: Finder, remarks: Remarks) -> Entry:
    """What its mapped cells say. An empty cell says nothing."""
    given, title = row.values, row.first("title")
    values: Document = {"title": title.text}
    entry = Entry(values)
    if "names" in given or title.language:
        names = dict.fromkeys(
            [title, *(n for n in given.get("names", ()) if n.text != title.text or n.language)]
        )
        entry.owned["name"] = [
            Item(filled({"language": terms.language(tag)}), None, text, tag) for text, tag in names
        ]
    if "position" in given:
        shapes = (member for shape in given["position"] for member in members(shape))
        entry.owned["location"] = [Item({"geometry": shape}) for shape in shapes]
    for ours, name in (("types", "type"), ("periods", "period")):
        if name in given:
            values[ours] = list(dict.fromkeys(given[name]))
    if "tags" in given:
        tags = (tag.strip() for item in given["tags"] for tag in item.split(","))
        values["tags"] = list(filter(None, dict.fromkeys(tags)))
    if "country" in given:
        values["countries"] = row.first("country", [])
    if "description" in given:
        values["descriptions"] = [{"value": text} for text in given["description"]]
    if "source" in given:
        values["provenance"] = row.first("source")
    if "matches" in given or "page" in given:
        kinds = (("matches", Link.Type.CLOSE_MATCH), ("page", Link.Type.SUBJECT_OF))
        values["links"] = [
            {"type": t.value, "uri": uri} for n, t in kinds for uri in given.get(n, ())
        ]
    if "parent" in given:
        values["parents"] = [_parent(text, row, find) for text in given["parent"]]
    if "dates" in given or "start" in given or "end" in given:
        values["when"] = _when(row, remarks)
    return entry


def _parent(text: str, row: OwnRow, find: Finder) -> Document:
    # Only a column of parents names rows: the town of Viterbo is not the province of Viterbo.
    header = row.where.columns.get("parent", "").lower()
    origin = (
        find(text) if any(word in header for word in ("parent", "part", "teil", "within")) else None
    )
    return {"label": text} | ({"place": origin.key} if origin and origin != row.origin else {})


def _when(row: OwnRow, remarks: Remarks) -> Document | None:
    spans = list(row.first("dates", ()))
    if any(ends := [row.first(side, NO_DATE) for side in SIDES]):
        spans.append(_timespan(*(date.text for date in ends)))
    return in_order({"timespans": spans}, "start", remarks) if spans else None


@lru_cache(maxsize=4096)
def _timespan(*texts: str) -> Timespan:
    ends = filled(dict(zip(SIDES, map(stored_date, texts), strict=True)))
    return with_words({side: bound_of(date) for side, date in ends.items()}, ends)
