"""Another project's place as changes. Each record is merged against what that source last gave."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from curation.ground.database import sql
from curation.ground.text import short_name, unused_name
from curation.ground.validators import is_uri
from curation.records.documents.changes import Change, Origin, SourceSnapshot, Where, provisional
from curation.records.documents.models import Status
from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Snapshot
from curation.records.writing import source_snapshots
from curation.services.publishing.publishers import publisher
from places.linked.changes import documents
from places.linked.changes.pairing import pair
from places.linked.members import PROPERTIES
from places.linked.reading.entries import OWNED_KINDS, Entry, Item
from places.linked.reading.identity import Identity
from places.linked.visible import OtherPlace, PlaceTerms, VisiblePlace, in_order
from places.models import Link

# Sources give names and geometries no ids, so we make them: the place's, this, and a short name.
# It is a control character, which no file can put in an id.
_WITHIN = "\x1e"


@dataclass(slots=True)
class LastGiven:
    """What a source last gave us for one place."""

    place: SourceSnapshot
    owned: dict[str, dict[str, SourceSnapshot]] = field(default_factory=dict)
    """By kind and id."""

    def standing(self, kind: str) -> list[Snapshot]:
        return in_order(
            Snapshot(key, 0, found.document)
            for key, found in self.owned.get(kind, {}).items()
            if not found.undone and found.document["status"] != Status.WITHDRAWN
        )

    def outside_links(self) -> set[str]:
        lists = (self.place.document[name] for name in ("parents", "connections", "relations"))
        return {row["uri"] for rows in lists for row in rows}

    def as_place(self, terms: PlaceTerms) -> VisiblePlace:
        document, uri = self.place.document, publisher("place").uri
        parents = [
            OtherPlace(uri(row["place"]) if row["place"] else row["uri"], row["label"], row)
            for row in document["parents"]
        ]
        names, locations = map(self.standing, OWNED_KINDS)
        root = Snapshot("", 0, document)
        return VisiblePlace(root, "", names, locations, parents, [], [], None, terms)


def recall(origins: Collection[Origin]) -> dict[tuple[str, str], LastGiven]:
    found = {
        o: LastGiven(m) for o, m in source_snapshots.latest(record_type("place"), origins).items()
    }
    for kind in OWNED_KINDS if found else ():
        rows = sql.fetch(
            "SELECT DISTINCT memory.source, source_id"
            " FROM unnest(%s::text[], %s::text[]) AS wanted(source, id)"
            " JOIN history_sourcememory memory ON memory.source = wanted.source"
            " AND source_id > wanted.id || chr(30) AND source_id < wanted.id || chr(31)"  # _WITHIN
            " WHERE kind = %s",
            [[source for source, _ in found], [key for _, key in found], kind],
        )
        recalled = source_snapshots.latest(record_type(kind), (Origin(*row) for row in rows))
        for (source, key), last in sorted(recalled.items()):
            found[source, key.partition(_WITHIN)[0]].owned.setdefault(kind, {})[key] = last
    return found


def changes_from_source(
    entry: Entry, identity: Identity, last: LastGiven | None, where: Where
) -> Iterator[Change]:
    origin, values = identity.origin, entry.values
    key = origin.key if origin else provisional(where.file, where.row)
    change = Change("place", key, {}, origin=origin, where=where)
    change.defaults = entry.defaults | documents.status(entry.is_draft)
    if is_uri(identity.given):
        link = {"type": Link.Type.EXACT_MATCH.value, "uri": identity.given}
        if "links" in values:
            values["links"] = [link, *values["links"]]
        else:
            change.defaults |= {"links": [link]}
    elif identity.given:
        extras = values.setdefault("extras", {})
        held = last.place.document["extras"].get(PROPERTIES, {}) if last else {}
        extras[PROPERTIES] = {"source_id": identity.given} | extras.get(PROPERTIES, held)
    change.values, change.left_empty = documents.place_values(values), documents.left_empty(entry)
    yield change
    for kind, items in entry.owned.items():
        yield from _owned_changes(kind, items, change, last)


def _owned_changes(
    kind: str, items: list[Item], place: Change, last: LastGiven | None
) -> Iterator[Change]:
    known = last.owned.get(kind, {}) if last else {}
    standing = [found.key for found in last.standing(kind)] if last else []
    ids = _earlier_ids(kind, items, known, standing)
    taken = set(known)
    for index, item in enumerate(items):
        values = documents.item_values(kind, item) | {"place": place.key}
        change = Change(kind, provisional(place.key, kind, index), values, where=place.where)
        change.defaults = documents.item_defaults(kind, index, item.mark)
        if place.origin:
            if index not in ids:
                name = short_name(item.text) if item.text else kind
                ids[index] = unused_name(place.origin.id + _WITHIN + name, taken.__contains__)
                taken.add(ids[index])
            elif known[ids[index]].document["status"] == Status.WITHDRAWN:
                values["status"] = Status.PUBLISHED.value
            change.origin = Origin(place.origin.source, ids[index])
            change.key = change.origin.key
        yield change
    for key in standing:
        if place.origin and key not in ids.values():
            origin, gone = Origin(place.origin.source, key), {"status": Status.WITHDRAWN.value}
            yield Change(kind, origin.key, gone, origin=origin, where=place.where)


def _earlier_ids(
    kind: str, items: list[Item], known: dict[str, SourceSnapshot], standing: list[str]
) -> dict[int, str]:
    """By index. One that was withdrawn comes back only for the same toponym or geometry."""
    if not known:
        return {}
    old = {k: Item(m.document, text=m.document.get("attested", "")) for k, m in known.items()}
    gone = [key for key in known if key not in standing]
    keys = standing + gone
    same = pair(kind, [old[key] for key in keys], items, guess=False)
    ids = {index: keys[found] for index, found in same.items()}
    rest = [index for index in range(len(items)) if index not in ids or ids[index] in standing]
    guessed = pair(kind, [old[key] for key in standing], [items[index] for index in rest])
    return ids | {rest[index]: standing[found] for index, found in guessed.items()}
