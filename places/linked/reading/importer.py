"""From features or rows to changes, a batch at a time."""

from collections.abc import Iterable, Iterator, Sequence

from curation.ground.database import sql
from curation.records.documents.changes import Change, Where
from curation.services.exchange.formats import Reading
from places.linked.changes import other_source
from places.linked.changes.documents import keep_unread
from places.linked.changes.export_bases import Base, Bases
from places.linked.changes.other_places import PlaceResolver
from places.linked.changes.other_source import LastGiven
from places.linked.changes.own_export import OwnPlace
from places.linked.parsing.terms import TermFinder
from places.linked.reading.entries import Entry, Incoming, Remarks
from places.linked.reading.identity import Identity
from places.linked.reading.repeated_ids import RepeatedIds

# A feature may hold large polygons, so fewer of them are in memory than rows would be.
BATCH_SIZE = 500


class Importer:
    def __init__(self, reading: Reading, identities: Iterable[Identity]) -> None:
        """`identities` are those of all that will be read."""
        self.reading, self.terms = reading, TermFinder(reading.thesaurus)
        self._resolver, self._bases = PlaceResolver(reading.options.source, identities), Bases()

    def changes(self, incoming: Iterable[Incoming]) -> Iterator[Change]:
        distinct = filter(RepeatedIds(self.reading).admits, incoming)
        for batch in sql.batches(distinct, BATCH_SIZE):
            remarks = {found: Remarks() for found in batch}
            for found, changes in self._read(batch, remarks):
                report_remarks(self.reading, found.where, remarks[found])
                for change in changes:
                    change.new_terms = self.terms.needed_by(change.values)
                    yield change

    def _read(
        self, batch: Sequence[Incoming], remarks: dict[Incoming, Remarks]
    ) -> Iterator[tuple[Incoming, list[Change]]]:
        """Looks up all that the batch needs, and then takes each in its turn."""
        own = [found for found in batch if found.identity.own]
        loaded = self._bases.load([(f.identity.own, f.stamp) for f in own]) if own else []
        bases = dict(zip(own, loaded, strict=True))
        origins = {found: found.identity.origin for found in batch if found.identity.origin}
        recalled = other_source.recall(origins.values())
        last = {found: recalled.get(origin[:2]) for found, origin in origins.items()}
        entries = {f: self._entry(f, last.get(f), remarks[f]) for f in batch if f not in bases}
        self._resolver.look_up(entries.values())
        for found in batch:
            if found in bases:
                changes = self._own(found, bases[found], remarks[found])
            else:
                changes = self._foreign(found, entries[found], last.get(found), remarks[found])
            yield found, list(changes)

    def _entry(self, found: Incoming, last: LastGiven | None, remarks: Remarks) -> Entry:
        if last and found.needs_base and not last.place.undone:
            return found.entry(last.as_place(self.terms.spelled), remarks)
        return found.entry(None, remarks)

    def _foreign(
        self, found: Incoming, entry: Entry, last: LastGiven | None, remarks: Remarks
    ) -> Iterable[Change]:
        self._resolver.resolve(entry, found.identity, remarks, last.outside_links() if last else ())
        keep_unread(entry, remarks)
        if remarks.errors:
            return ()
        return other_source.changes_from_source(entry, found.identity, last, found.where)

    def _own(self, found: Incoming, base: Base | None, remarks: Remarks) -> Iterable[Change]:
        place = OwnPlace(found.identity.own, found.stamp, found.where, self.terms, remarks)
        if base and found.is_as_written(base.place):
            return place.unchanged(base)
        given = found.entry(base.place if base else None, remarks)
        self._resolver.resolve(given, found.identity, remarks)
        keep_unread(given, remarks)
        if remarks.errors:
            return ()
        if base is None:
            return place.created(given)
        was = found.as_written(base.place)
        self._resolver.resolve(was, found.identity, Remarks())
        return place.updated(base, was, given)


def report_remarks(reading: Reading, where: Where, remarks: Remarks) -> None:
    for name, message in remarks.warnings:
        reading.warn(where, where.column((name,)), message)
    for name, message in remarks.errors:
        reading.error(where, where.column((name,)), message)
    if remarks.errors:
        reading.skip()
