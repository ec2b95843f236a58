"""Our own export as changes: only what differs from what we wrote, on the record it came from."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from curation.ground.text import quoted
from curation.ground.wording import say
from curation.records.documents.changes import Change, Expect, Where, provisional
from curation.records.documents.models import Status
from curation.records.documents.shapes import Document, Snapshot
from places.linked.changes import documents
from places.linked.changes.export_bases import Base
from places.linked.changes.other_places import is_mention
from places.linked.changes.pairing import pair
from places.linked.changes.patching import patched_place
from places.linked.changes.regrouping import Edit, edited_values, group_values, grouped
from places.linked.feature_classes import feature_classes
from places.linked.parsing.terms import TermFinder
from places.linked.reading.entries import OWNED_KINDS, Entry, ExportStamp, Item, Remarks
from places.linked.visible import UNKNOWN_TYPE, romanizations

_COLUMNS = {"name": "names", "location": "geometry"}
_NO_VERSION = say(
    "This does not say which version it was made from, so it is laid over the current one, and "
    "removes no name or location."
)


@dataclass
class OwnPlace:
    key: str
    stamp: ExportStamp
    where: Where
    terms: TermFinder
    remarks: Remarks

    def created(self, entry: Entry) -> Iterator[Change]:
        """For a place that we do not hold: it and what it owns keep their ids and versions."""
        values, owned = documents.place_values(entry.values), dict(entry.owned)
        if self.stamp.is_complete:
            _drop_stand_ins(values, owned)
        _drop_derived(values, owned, entry.derives_classes)
        change = self._change("place", self.key, values, self.stamp.version)
        change.defaults = documents.status(self.stamp.is_draft or entry.is_draft)
        yield change
        for kind in OWNED_KINDS:
            positions = {own: index for index, own in enumerate(self.stamp.versions(kind))}
            yield from self._new(kind, owned.get(kind, []), positions)
        marked = {item.mark.id for item in owned.get("location", ()) if item.mark}
        for position, (own, version) in enumerate(self.stamp.versions("location").items()):
            if own not in marked:  # A location without a geometry has no item.
                change = self._change("location", f"{self.key}/{own}", {"place": self.key}, version)
                change.defaults = documents.item_defaults("location", position)
                yield change

    def unchanged(self, base: Base) -> Iterator[Change]:
        """Changes that set nothing: they are counted, and they restore what an undo withdrew."""
        yield self._change("place", self.key, {}, base.place.root.version)
        for kind in OWNED_KINDS:
            yield from (self._change(kind, r.key, {}, r.version) for r in base.exported(kind))

    def updated(self, base: Base, was: Entry, given: Entry) -> Iterator[Change]:
        """`was` is the entry as we wrote it from `base`, and `given` as the file has it."""
        if "links" in given.values:
            written = was.values.get("links", [])
            links = [r for r in given.values["links"] if r in written or not is_mention(r)]
            given.values["links"] = links
        if self.stamp.version is None:
            self.remarks.warn("version", _NO_VERSION)
            was.values = {name: v for name, v in was.values.items() if name in given.values}
        values = patched_place(base.place.document, was.values, given.values, base.hidden)
        lent = set(was.values.get("types", ())) - {UNKNOWN_TYPE, *base.place.document["types"]}
        for key in sorted(lent - set(given.values.get("types", ()))):
            self.remarks.warn(
                "types", say("{key} stays: it is the type of a location.", key=quoted(key))
            )
        change = self._change("place", self.key, values, base.place.root.version)
        change.left_empty = documents.left_empty(given)
        yield change
        for kind in OWNED_KINDS:
            yield from self.owned_changes(kind, base, was.owned.get(kind, []), given)

    def owned_changes(
        self, kind: str, base: Base, old: list[Item], given: Entry
    ) -> Iterator[Change]:
        new = given.owned.get(kind, [])
        marked = self.stamp.is_complete or any(item.mark for item in new)
        pairs = pair(kind, old, new, marked=marked, guess=not marked)
        # Without a version, an item that the file lacks may be newer than the file: it stays.
        successors = dict(enumerate(old)) if self.stamp.version is None else {}
        successors |= {before: new[after] for after, before in pairs.items()}
        for record in base.exported(kind):
            edits = [
                Edit(item, successors.get(index))
                for index, item in enumerate(old)
                if item.mark and item.mark.id == _local_id(record)
            ]
            if edits and all(edit.new is None for edit in edits):
                yield self._withdrawn(kind, record, base)
            else:
                values = edited_values(kind, record.document, edits, self.terms)
                yield self._change(kind, record.key, values, record.version)
        added = [
            item
            for index, item in enumerate(new)
            if index not in pairs or _outgrows(old[pairs[index]], item, given.values.get("title"))
        ]
        yield from self._added(kind, added, base.current.owned[kind])

    def _withdrawn(self, kind: str, record: Snapshot, base: Base) -> Change:
        now = next(found for found in base.current.owned[kind] if found.key == record.key).document
        values = {"status": Status.WITHDRAWN.value} if now == record.document else {}
        if not values and now["status"] != Status.WITHDRAWN:
            message = say(
                "The {kind} {title} is not withdrawn: it was edited since.",
                kind=kind,
                title=quoted(now["title"]),
            )
            self.remarks.warn(_COLUMNS[kind], message)
        return Change(kind, record.key, values, record.version, where=self.where)

    def _added(self, kind: str, items: list[Item], current: list[Snapshot]) -> Iterator[Change]:
        # An item that was copied to make a new one carries the mark of the old one.
        taken = set(map(_local_id, current))
        fresh = [
            replace(item, mark=None) if item.mark and item.mark.id in taken else item
            for item in items
            if not any(_holds(kind, record.document, item) for record in current)
        ]
        start = max((record.document["position"] for record in current), default=-1) + 1
        return self._new(kind, fresh, {}, start)

    def _new(
        self, kind: str, items: list[Item], positions: dict[str, int], start: int = 0
    ) -> Iterator[Change]:
        """`positions` are those that the stamp gives, by id. Others follow, from `start`."""
        taken = set()
        for index, group in enumerate(grouped(kind, items), start):
            values = group_values(kind, group, self.terms) | {"place": self.key}
            if (mark := group[0].mark) and mark.id not in taken:
                taken.add(mark.id)
                change = self._change(kind, f"{self.key}/{mark.id}", values, mark.version)
            else:
                key = provisional(self.where.file, self.where.row, kind, index)
                change = Change(kind, key, values, where=self.where)
            position = positions.get(mark.id if mark else "", len(positions) + index)
            change.defaults = documents.item_defaults(kind, position, mark)
            yield change

    def _change(self, kind: str, key: str, values: Document, version: int | None) -> Change:
        return Change(kind, key, values, version, Expect.EITHER, where=self.where)


def _local_id(record: Snapshot) -> str:
    return record.key.partition("/")[2]


def _drop_stand_ins(values: Document, owned: dict[str, list[Item]]) -> None:
    """Takes out what we write only because a feature needs it: no record of ours is behind it."""
    names, locations = (owned.get(kind, []) for kind in OWNED_KINDS)
    if names == [Item({}, text=values["title"])]:
        owned["name"] = []
    if values.get("types") == [UNKNOWN_TYPE] and not values.get("type_attestations"):
        values["types"] = []
    located = [item for item in locations if not (item.mark and item.mark.is_draft)]
    if len(located) == 1 and not located[0].mark and len(located[0].values) == 1:
        geometry = located[0].values["geometry"]
        if geometry["type"] == "Point" and len(geometry["coordinates"]) == 2:
            values["rough_longitude"], values["rough_latitude"] = geometry["coordinates"]
            owned["location"] = [item for item in locations if item is not located[0]]


def _drop_derived(values: Document, owned: dict[str, list[Item]], derives_classes: bool) -> None:
    """Takes out the periods that come from names and locations, and the classes of the types."""
    items = [item for kind in OWNED_KINDS for item in owned.get(kind, ())]
    periods = list(dict.fromkeys(key for item in items for key in item.values.get("periods", ())))
    if not values.get("when") and values.get("periods") == periods:
        values["periods"] = []
    classes = feature_classes(values.get("types", ()))
    if derives_classes and values.get("feature_classes") == classes:
        values["feature_classes"] = []


def _outgrows(old: Item, new: Item, title: str | None) -> bool:
    """Whether a stand-in, such as the title for a name, was made into something of its own."""
    if old.mark or (old.text, old.values) == (new.text, new.values):
        return False
    return not (new.text == title and new.values == old.values)


def _holds(kind: str, document: Document, item: Item) -> bool:
    """Whether an earlier run of the same file has added this already."""
    if document["status"] == Status.WITHDRAWN:
        return False
    if kind == "name":
        same_language = item.values.get("language", "") in ("", document["language"])
        return same_language and item.text in (document["attested"], *romanizations(document))
    same_dates = document["when"] == item.values.get("when")
    return same_dates and document["geometry"] == item.values["geometry"]
