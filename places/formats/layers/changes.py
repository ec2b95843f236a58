"""What was edited in our own layers, as changes against the versions that were exported."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from curation.ground.database import sql
from curation.ground.spool import Spool
from curation.ground.text import fold, quoted
from curation.ground.wording import say
from curation.records.documents import store
from curation.records.documents.changes import Change, Origin, provisional
from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Document, Snapshot
from curation.services.exchange.formats import Reading
from curation.services.files import Table
from curation.services.files.inputs import stem_of
from places.formats.layers import features
from places.formats.layers.rows import Row, headings_of, rows_of
from places.linked.changes import documents
from places.linked.changes.export_bases import Base, Bases
from places.linked.changes.own_export import OwnPlace
from places.linked.changes.patching import patched
from places.linked.parsing import lenient
from places.linked.parsing.record_marks import held_versions
from places.linked.parsing.terms import TermFinder
from places.linked.reading.entries import Entry, ExportStamp, Incoming, Item, RecordMark, Remarks
from places.linked.reading.identity import Identity, identify, own_place
from places.linked.reading.importer import BATCH_SIZE, Importer, report_remarks
from places.linked.visible import VisiblePlace
from places.models import TYPES

_DATES = {"first_year", "last_year"}


def layer_changes(tables: Sequence[Table], reading: Reading) -> Iterator[Change]:
    reader = _LayerReader(reading)
    for table in sorted(tables, key=_holds_locations):
        read = reader.locations if _holds_locations(table) else reader.places
        for rows in sql.batches(rows_of(table, reading), BATCH_SIZE):
            yield from read(rows)
    yield from reader.new_places()


def _holds_locations(table: Table) -> bool:
    return "place" in headings_of(table)


class _LayerReader:
    def __init__(self, reading: Reading) -> None:
        self.reading, self.terms, self.bases = reading, TermFinder(reading.thesaurus), Bases()
        self._new = Spool[Row]()
        """Places that were drawn in the GIS, or exported by another site."""
        self._new_uris: set[str] = set()
        self._new_locations: dict[str, list[Row]] = defaultdict(list)

    def places(self, rows: list[Row]) -> Iterator[Change]:
        keys = [own_place(row.cells.get("uri", "")) for row in rows]
        stamps = [
            ExportStamp(row.version, owned=held_versions(row.items("holds")), is_complete=True)
            for row in rows
        ]
        loaded = self.bases.load(list(zip(keys, stamps, strict=True)))
        for row, stamp, base in zip(rows, stamps, loaded, strict=True):
            if base:
                remarks = Remarks()
                yield from self._checked(row, remarks, self._place(row, stamp, base, remarks))
            else:
                self._new.append(row)
                self._new_uris.add(row.cells.get("uri", ""))

    def locations(self, rows: list[Row]) -> Iterator[Change]:
        kind = record_type("location")
        wanted = [(row.cells.get("id", ""), row.version or 0) for row in rows]
        exported = store.revisions(kind, [pair for pair in wanted if pair[1] < 2**31])
        added = [row for row, pair in zip(rows, wanted, strict=True) if pair not in exported]
        held = store.owned_by(kind, {row.cells.get("place", "") for row in added})
        for row, pair in zip(rows, wanted, strict=True):
            remarks, uri = Remarks(), row.cells.get("uri", "")
            if uri and uri in self._new_uris:
                self._new_locations[uri].append(row)
                continue
            if uri and not own_place(uri):
                remarks.refuse(
                    "uri", say("This place is another site's. Import its layer of places too.")
                )
                changes: Iterable[Change] = ()
            elif pair in exported:
                changes = self._location(row, Snapshot(*pair, exported[pair]), remarks)
            else:
                changes = self._added(row, held.get(row.cells.get("place", ""), []), remarks)
            yield from self._checked(row, remarks, changes)

    def new_places(self) -> Iterator[Change]:
        namesakes = Counter[str]()

        def incoming(row: Row) -> _NewPlace:
            uri, title = row.cells.get("uri", ""), fold(row.cells.get("title", ""))[:200]
            identity = identify(uri, self.reading.options.source)
            if not uri:
                namesakes[title] += 1
                source = self.reading.options.source or stem_of(row.where.file or "")
                identity = Identity(origin=Origin(source, f"{title} {namesakes[title]}"))
            return _NewPlace(row, identity, self._new_locations.pop(uri, []), self)

        return Importer(self.reading, ()).changes(map(incoming, self._new))

    def values(self, row: Row, names: set[str], remarks: Remarks, known: Sequence[str]) -> Document:
        """Of these attributes. `known` are the record's types, whose labels need no lookup."""
        values: Document = {"title": row.cells["title"]} if "title" in names else {}
        if "country" in names:
            values["countries"] = lenient.countries(row.items("country"), "country", remarks)
        if "types" in names:
            keys = {self.reading.thesaurus.label(TYPES, key): key for key in known}
            try:
                labels = row.items("types", keys)
                values["types"] = [keys.get(t) or self.reading.term(TYPES, t) for t in labels]
            except ValueError as error:
                remarks.refuse("types", str(error))
        return values

    def _checked(self, row: Row, remarks: Remarks, changes: Iterable[Change]) -> list[Change]:
        made = list(changes)
        report_remarks(self.reading, row.where, remarks)
        return [] if remarks.errors else made

    def _place(
        self, row: Row, stamp: ExportStamp, base: Base, remarks: Remarks
    ) -> Iterator[Change]:
        place, written = base.place, features.place_as_drawn(base.place)
        edited = row.edited(written.attributes)
        if row.version is None:
            remarks.refuse("version", say("Give the version that was exported, or empty the uri."))
        for name in sorted(edited & _DATES):
            remarks.warn(name, say("This is not read. Change dates in the editor or in a sheet."))
        values = self.values(row, edited, remarks, place.type_keys())
        if "types" in values:  # Some of those that were written are its locations'.
            values |= patched(
                place.document, {"types": place.type_keys()}, {"types": values["types"]}
            )
        is_moved = not (
            row.is_drawn_as(written.geometry)
            or row.is_drawn_as(features.place_as_point(place).geometry)
        )
        yield Change("place", place.root.key, values, row.version, where=row.where)
        if "names" in edited:
            yield from self._names(row, stamp, base, remarks)
        if is_moved and row.geometry:
            principal = features.principal_location(place)
            # A point that only stood for a line or an area must not take its place.
            is_point = row.geometry["type"] == "Point"
            if principal and (not is_point or principal.document["geometry"]["type"] == "Point"):
                values = {"geometry": row.geometry}
                yield Change("location", principal.key, values, principal.version, where=row.where)
            else:
                yield from self._new_location(
                    row, place.root.key, base.current.owned["location"], {}
                )

    def _names(
        self, row: Row, stamp: ExportStamp, base: Base, remarks: Remarks
    ) -> Iterator[Change]:
        key, local_id = base.place.root.key, record_type("name").local_id
        old = [
            Item({}, RecordMark(local_id(found.name.key), found.name.version), found.text)
            for found in base.place.toponyms()
        ]
        # One spelling may be that of several names, and is written once.
        copies = Counter(item.text for item in old)
        new = [Item({}, text=t) for t in row.items("names", copies) for _ in range(copies[t] or 1)]
        unmarked = OwnPlace(key, replace(stamp, is_complete=False), row.where, self.terms, remarks)
        return unmarked.owned_changes("name", base, old, Entry({}, {"name": new}))

    def _location(self, row: Row, base: Snapshot, remarks: Remarks) -> Iterator[Change]:
        document, label = base.document, self.reading.thesaurus.label
        types = features.SEPARATOR.join(label(TYPES, key) for key in document["types"])
        edited = row.edited({"title": document["title"], "types": types})
        values = self.values(row, edited, remarks, document["types"])
        if not row.is_drawn_as(document["geometry"]):
            values["geometry"] = row.geometry
        if row.cells.get("place", document["place"]) != document["place"]:
            values["place"] = row.cells["place"]  # For the plan to explain.
        yield Change("location", base.key, values, base.version, where=row.where)

    def _added(self, row: Row, held: list[Snapshot], remarks: Remarks) -> Iterator[Change]:
        if given := row.cells.get("id"):
            remarks.refuse(
                "id",
                say(
                    "We hold no location {given} at this version. For a new location, leave id and "
                    "version empty.",
                    given=quoted(given),
                ),
            )
        elif "place" not in row.cells or not row.geometry:
            remarks.refuse(
                "place", say("A new location needs a geometry, and the id of its place.")
            )
        else:
            values = self.values(row, {"title", "types"} & row.cells.keys(), remarks, ())
            yield from self._new_location(row, row.cells["place"], held, values)

    def _new_location(
        self, row: Row, place: str, held: list[Snapshot], values: Document
    ) -> Iterator[Change]:
        for location in held:
            if row.is_drawn_as(location.document["geometry"]):  # An earlier run has added it.
                yield Change("location", location.key, {}, where=row.where)
                return
        position = max((found.document["position"] for found in held), default=-1) + 1
        yield Change(
            "location",
            provisional(*row.where[:2], "location"),
            values | {"place": place, "geometry": row.geometry},
            where=row.where,
            defaults=documents.item_defaults("location", position),
        )


class _NewPlace(Incoming):
    stamp = ExportStamp()

    def __init__(
        self, row: Row, identity: Identity, locations: list[Row], reader: _LayerReader
    ) -> None:
        self.row, self.identity, self.locations, self.reader = row, identity, locations, reader
        self.where, self.digest = row.where, hash(repr((row.cells, row.geometry)))

    def entry(self, base: VisiblePlace | None, remarks: Remarks) -> Entry:
        row, names = self.row, set(self.row.cells)
        if "title" not in names:
            remarks.refuse("title", say("A new place needs a title. Fill it in."))
        if row.cells.get("country_is_derived", "").lower() in ("true", "1"):
            names.discard("country")
        for name in sorted(names & _DATES)[:1]:
            remarks.warn(
                name, say("Years are not read. Date the place in the editor or in a sheet.")
            )
        owned = {
            "name": [Item({}, text=text) for text in row.items("names")],
            "location": [
                Item({"geometry": found.geometry}, _mark(found))
                for found in self.locations or [row]
                if found.geometry
            ],
        }
        return Entry(self.reader.values(row, names, remarks, ()), owned, is_draft=row.is_draft)

    def as_written(self, base: VisiblePlace) -> Entry:
        raise NotImplementedError(say("We hold no such place."))


def _mark(row: Row) -> RecordMark | None:
    """Only to keep a draft from being published."""
    return (
        RecordMark(row.cells["id"].partition("/")[2], None, True)
        if row.is_draft and "/" in row.cells.get("id", "")
        else None
    )
