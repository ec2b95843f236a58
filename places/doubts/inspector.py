"""Warns of the positions that a plan makes look wrong.

A place and its locations come in different batches, and a preview stores neither. So what matters
of each is noted as it passes, and judged at the end. The notes are JSON, which takes a fraction of
the memory of objects.
"""

from collections.abc import Collection, Iterator, Sequence
from typing import Any

import orjson

from curation.ground.database import sql
from curation.ground.geometry import boxes
from curation.records.documents.changes import Fault, Step, Where
from curation.records.documents.models import Status
from curation.records.documents.record_types import RecordType
from places.doubts.rules import ZERO, Doubt, Reason, doubts
from places.doubts.sites import ROUGH, Site, stored_sites

_WITHDRAWN = Status.WITHDRAWN.value
_ROUGH_FIELD = "rough_longitude"
_PLACE_FIELDS = {Reason.OUTSIDE_COUNTRY: "countries", Reason.FAR_FROM_PARENT: "parents"}
_WATCHED = (_ROUGH_FIELD, "rough_latitude", *_PLACE_FIELDS.values())


class PositionInspector:
    def __init__(self) -> None:
        self._places: dict[str, bytes] = {}
        self._locations: dict[str, bytes] = {}
        """By the key of the place."""
        self._suspects: dict[str, None] = {}
        """The places that could break a rule. Most have one position, and nothing to contradict."""
        self._sources = [Where()]

    def planned(self, record_type: RecordType, steps: Sequence[Step]) -> None:
        noting = {"place": self._note_place, "location": self._note_location}
        if note := noting.get(record_type.kind):
            for step in steps:
                if step.alters:
                    note(step)

    def warnings(self) -> Iterator[tuple[Where, Fault]]:
        for keys in sql.batches(self._suspects):
            sites, pairs = self._sites(keys), set()
            # Last first: of two locations far from each other, the later is the one to be named.
            for doubt in reversed(doubts(sites, self._sites)):
                is_pair = doubt.reason == Reason.FAR_FROM_LOCATIONS
                is_pair &= len(sites[doubt.place].locations) == 2
                if not (is_pair and doubt.place in pairs) and (cause := self._cause(doubt)):
                    field, source, row = cause
                    if is_pair:
                        pairs.add(doubt.place)
                    yield self._sources[source]._replace(row=row), Fault((field,), doubt.message)

    def _note_place(self, step: Step) -> None:
        place, is_new = step.document, step.before is None
        parents = [row["place"] for row in place["parents"] if row["place"]]
        rough = place[_ROUGH_FIELD], place["rough_latitude"]
        kinds, is_withdrawn = (
            (place["types"], place["feature_classes"]),
            place["status"] == _WITHDRAWN,
        )
        site = place["countries"], *kinds, *rough, parents, is_withdrawn
        altered = None if is_new or _is_restored(step) else list(filter(step.altered, _WATCHED))
        self._places[step.key] = _note(is_new, site, altered, *self._origin(step))
        if (place["countries"] or parents or rough == (0, 0) or not is_new) and altered != []:
            self._suspects[step.key] = None

    def _note_location(self, step: Step) -> None:
        if step.before and not (step.altered("geometry") or step.altered("status")):
            return
        geometry, place = step.document["geometry"], step.document["place"]
        pieces = list(boxes(geometry)) if geometry and step.document["status"] != _WITHDRAWN else []
        has_moved = not step.before or step.altered("geometry") or _is_restored(step)
        earlier = self._locations.get(place, b"")
        self._locations[place] = earlier + _note(step.key, pieces, has_moved, *self._origin(step))
        if earlier or ZERO in pieces or not self._is_new(place):
            self._suspects[place] = None

    def _origin(self, step: Step) -> tuple[int, int | None]:
        where, last = step.change.where, self._sources[-1]
        if where.file != last.file or (
            where.columns is not last.columns and where.columns != last.columns
        ):
            self._sources.append(where)
        return len(self._sources) - 1, where.row

    def _is_new(self, key: str) -> bool:
        """By the first value of its note, which is not worth parsing for this."""
        return self._places.get(key, b"").startswith(b"[true")

    def _sites(self, keys: Collection[str]) -> dict[str, Site]:
        """As they will be. It is all one whether the plan has been written yet."""
        stored = stored_sites([key for key in keys if not self._is_new(key)])
        sites = {}
        for key in keys:
            site = stored.get(key)
            if note := self._places.get(key):
                site = Site(*orjson.loads(note[:-1])[1])
                if key in stored:
                    site.locations = stored[key].locations
            if site:
                for location, pieces, *_ in _read(self._locations.get(key)):
                    site.locations[location] = list(map(tuple, pieces))
                    if not pieces:
                        del site.locations[location]
                sites[key] = site
        return sites

    def _cause(self, doubt: Doubt) -> tuple[str, int, int | None] | None:
        """The field and the row that brought it about. None if it was so before this plan."""
        for location, _, has_moved, source, row in _read(self._locations.get(doubt.place)):
            if has_moved and (location == doubt.location or doubt.reason == Reason.FAR_FROM_PARENT):
                return "geometry", source, row
        for _, _, altered, source, row in _read(self._places.get(doubt.place)):
            fields = _WATCHED if altered is None else altered
            if doubt.location == ROUGH and {_ROUGH_FIELD, "rough_latitude"}.intersection(fields):
                return _ROUGH_FIELD, source, row
            if (field := _PLACE_FIELDS.get(doubt.reason)) and field in fields:
                return field, source, row
        return None


def _is_restored(step: Step) -> bool:
    return bool(step.before and step.before.document["status"] == _WITHDRAWN)


def _note(*values: Any) -> bytes:
    return orjson.dumps(values) + b","


def _read(notes: bytes | None) -> list[list[Any]]:
    return list(orjson.loads(b"[%b]" % notes[:-1])) if notes else []
