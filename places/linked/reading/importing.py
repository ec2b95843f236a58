"""From features or rows to changes, a batch at a time."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from curation import sql
from curation.exchange.formats import Reading
from curation.history.changes import Change, Where
from curation.text import quoted, unused_name
from places.linked.reading import outside
from places.linked.reading.bases import Base, Bases
from places.linked.reading.documents import keep_unread
from places.linked.reading.ends import Ends
from places.linked.reading.entries import Entry, Incoming, Remarks
from places.linked.reading.identity import URI_SOURCE, Identity
from places.linked.reading.own import OwnPlace
from places.linked.reading.terms import TermFinder

# A feature may hold large polygons, so fewer of them are in memory than rows would be.
BATCH_SIZE = 500


class _Seen(NamedTuple):
    file: str | None
    row: int | None
    digest: int


class Importer:
    def __init__(self, reading: Reading, identities: Iterable[Identity]) -> None:
        """`identities` are those of all that will be read."""
        self.reading, self.terms = reading, TermFinder(reading.thesaurus)
        self._ends, self._bases = Ends(reading.options.source, identities), Bases()
        self._seen: dict[tuple[str | None, str], _Seen] = {}

    def changes(self, incoming: Iterable[Incoming]) -> Iterator[Change]:
        for batch in sql.batches(filter(self._is_distinct, incoming), BATCH_SIZE):
            for found, remarks, changes in self._read(batch):
                column = found.where.column
                for name, message in remarks.warnings:
                    self.reading.warn(found.where, column((name,)), message)
                for name, message in remarks.errors:
                    self.reading.error(found.where, column((name,)), message)
                if remarks.errors:
                    self.reading.skip()
                for change in () if remarks.errors else changes:
                    change.new_terms = self.terms.needed_by(change.values)
                    yield change

    def _read(self, batch: Sequence[Incoming]) -> Iterator[tuple[Incoming, Remarks, list[Change]]]:
        own = [found for found in batch if found.identity.own]
        loaded = self._bases.load([(f.identity.own, f.stamp) for f in own]) if own else []
        bases = dict(zip(own, loaded, strict=True))
        memories = outside.recall([f.identity.origin for f in batch if f.identity.origin])
        lasts = {f: memories.get(f.identity.origin[:2]) for f in batch if f.identity.origin}
        remarks = {found: Remarks() for found in batch}
        entries: dict[Incoming, Entry] = {}
        for found in (found for found in batch if found not in bases):
            last = lasts.get(found)
            needed = last and found.needs_base and not last.place.undone
            base = last.as_place(self.terms.spelled) if last and needed else None
            entries[found] = found.entry(base, remarks[found])
        self._ends.look_up(entries.values())
        for found in batch:
            if found in bases:
                changes = self._own(found, bases[found], remarks[found])
            else:
                changes = self._outside(found, entries[found], lasts.get(found), remarks[found])
            yield found, remarks[found], list(changes)

    def _outside(
        self, found: Incoming, entry: Entry, last: outside.Remembered | None, remarks: Remarks
    ) -> Iterable[Change]:
        self._ends.settle(entry, found.identity, remarks, last.outside_links() if last else ())
        keep_unread(entry, remarks)
        return (
            ()
            if remarks.errors
            else outside.outside_changes(entry, found.identity, last, found.where)
        )

    def _own(self, found: Incoming, base: Base | None, remarks: Remarks) -> Iterable[Change]:
        place = OwnPlace(found.identity.own, found.stamp, found.where, self.terms, remarks)
        if base and found.is_as_written(base.place):
            return place.unchanged(base)
        given = found.entry(base.place if base else None, remarks)
        self._ends.settle(given, found.identity, remarks)
        keep_unread(given, remarks)
        if remarks.errors:
            return ()
        if base is None:
            return place.created(given)
        was = found.as_written(base.place)
        self._ends.settle(was, found.identity, Remarks())
        return place.updated(base, was, given)

    def _is_distinct(self, found: Incoming) -> bool:
        """Deals with an id that was given before. False if this one is not to be read."""
        identity, where = found.identity, found.where
        if not identity.given:
            return True
        origin, seen = identity.origin, _Seen(where.file, where.row, found.digest)
        key = (origin.source, origin.id) if origin else (None, identity.own)
        first = self._seen.setdefault(key, seen)
        if first is seen:
            return True
        earlier = f"row {first.row}" + ("" if first.file == where.file else f" of {first.file}")
        if first.digest == found.digest:
            self.reading.warn(where, _id_column(where), f"This repeats {earlier}.")
        elif first.file != where.file and (not origin or origin.source == URI_SOURCE):
            self._seen[key] = seen
            return True
        elif origin and found.keeps_repeats and first.file == where.file:
            free = unused_name(f"{origin.id} again", lambda id: (origin.source, id) in self._seen)
            self._seen[origin.source, free] = seen
            found.identity = identity._replace(origin=origin._replace(id=free))
            message = f"{quoted(identity.given)} is also the id of {earlier}, which differs."
            self.reading.warn(where, _id_column(where), f"{message} Both places are kept.")
            return True
        else:
            mend = "Make them one row." if first.file == where.file else _TWO_SOURCES
            message = f"Both {earlier} and row {where.row} have the id {quoted(identity.given)}"
            self.reading.error(where, _id_column(where), f"{message}, and they differ. {mend}")
        self.reading.skip()
        return False


_TWO_SOURCES = "If the files come from two projects, import each with its own --source."


def _id_column(where: Where) -> str | None:
    return where.column(("id",))
