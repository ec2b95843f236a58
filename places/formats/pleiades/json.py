"""Pleiades' own JSON: one place a file, or all of them under @graph."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from curation.ground.database import sql
from curation.ground.spool import Spool
from curation.ground.text import quoted
from curation.ground.wording import say
from curation.records.documents import store
from curation.records.documents.changes import Change, Origin, Where
from curation.records.documents.models import Status
from curation.records.documents.record_types import record_type
from curation.records.writing import source_snapshots
from curation.services.exchange.formats import SURE, JsonFormat, Reading
from curation.services.files import JsonFile
from places.formats.pleiades import records
from places.formats.pleiades.json_place import Misfit, PlaceReader
from places.formats.pleiades.references import Bibliography
from places.formats.pleiades_dump import SOURCE
from places.linked.reading.entries import OWNED_KINDS
from works.models import Work

_MEMBERS = {"id", "title", "placeTypes", "locations", "names"}
_COLUMNS = {
    "types": "placeTypes",
    "attested": "names",
    "geometry": "locations",
    "cites": "references",
}
_BATCH_SIZE = 500
_WITHDRAWN = Status.WITHDRAWN.value


class PleiadesJson(JsonFormat):
    name = "pleiades-json"
    label = "Pleiades JSON"
    kind = "place"
    writable = False
    is_archive = True
    reads_head = True
    returns_rejected_rows = False
    expected_keys = say("places with placeTypes, names and locations")

    def likeness(self, source: JsonFile) -> int:
        first = dict.fromkeys(source.head_keys) if source.list_key == "features" else source.first()
        return SURE if isinstance(first, dict) and first.keys() >= _MEMBERS else 0

    def read(self, sources: Sequence[JsonFile], reading: Reading) -> Iterator[Change]:
        """All wait until all are read: only then is it known which ends and works we lack."""
        bibliography, waiting = Bibliography(), Spool[list[Change]]()
        ends = records.Ends()
        for changes in _read(sources, reading, bibliography):
            ends.places.add(changes[0].key)
            waiting.append(changes)
        held, new_works = bibliography.settle()
        yield from new_works
        for batch in sql.batches(waiting, _BATCH_SIZE):
            for change in _in_step_with_the_last(batch, reading):
                values = change.values
                if rows := values.get("connections"):
                    values["connections"] = [ends.resolved(row, change.where) for row in rows]
                if held:
                    change.values = record_type(change.kind).shape.redirected(values, {Work: held})
                yield change
        ends.report(reading)


def _places(source: JsonFile) -> Iterable[tuple[int, Any]]:
    """A place is a FeatureCollection itself, whose features are its locations."""
    if source.list_key != "features":
        return source.items()
    return [(1, source.head() | {"features": [feature for _, feature in source.items()]})]


def _read(
    sources: Sequence[JsonFile], reading: Reading, bibliography: Bibliography
) -> Iterator[list[Change]]:
    for source in sources:
        for number, place in _places(source):
            where = Where(source.file, number, _COLUMNS)
            try:
                if not isinstance(place, dict):
                    raise Misfit(
                        None, say("{place} is not a place. Remove it.", place=quoted(place))
                    )
                yield PlaceReader(place, where, reading, bibliography).changes()
            except Misfit as misfit:
                reading.error(where, *misfit.args)
                reading.skip()


def _in_step_with_the_last(batch: list[list[Change]], reading: Reading) -> Iterator[Change]:
    """Skips what is older than Pleiades last gave us, and withdraws what it no longer has."""
    wheres = {changes[0].key: changes[0].where for changes in batch}
    outdated = set()
    for kind in ("place", *OWNED_KINDS):
        own, given = (
            record_type(kind),
            {c.key: c for changes in batch for c in changes if c.kind == kind},
        )
        owned = store.owned_by(own, wheres).values() if own.owner_field else ()
        stored = {record.key: record.document for found in owned for record in found}
        last = source_snapshots.latest(own, (Origin(SOURCE, key) for key in given.keys() | stored))
        for change in (c for changes in batch for c in changes if c.kind == kind):
            if (was := last.get((SOURCE, change.key))) and not was.undone and change.origin:
                stamp = change.values["extras"].get("modified", "9")
                if stamp < str(was.document["extras"].get("modified", "")):
                    outdated.add(own.root_key(change.key))
                    reading.warn(
                        change.where, None, say("Skipped: a later state of this is loaded.")
                    )
                    reading.skip()
                    continue
                # The count of comments is only an estimate of the version.
                version = max(change.origin.version or 0, was.source_version or 0)
                change.origin = change.origin._replace(version=version)
                if was.document["status"] == _WITHDRAWN:
                    change.values["status"] = Status.PUBLISHED.value
            if own.root_key(change.key) not in outdated:
                yield change
        for key, document in stored.items():
            was, where = last.get((SOURCE, key)), wheres[own.root_key(key)]
            if (
                key in given
                or not was
                or document["status"] == _WITHDRAWN
                or own.root_key(key) in outdated
            ):
                continue
            if was.document == document:
                yield records.change_of(
                    kind, key, {"status": _WITHDRAWN}, where, was.source_version
                )
            else:
                message = say(
                    "Pleiades no longer has the {kind} {title}.",
                    kind=kind,
                    title=quoted(document["title"]),
                )
                reading.warn(
                    where,
                    None,
                    say("{message} It stays, since it was edited here.", message=message),
                )
