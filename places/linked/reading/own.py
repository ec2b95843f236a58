"""Our own export as changes: only what differs from what we wrote, on the record it came from."""

from collections.abc import Iterator
from dataclasses import dataclass

from curation.geometry import members
from curation.history.changes import Change, Expect, Where, provisional
from curation.history.models import Status
from curation.history.shapes import Document, Snapshot
from curation.text import is_language_tag, quoted, romanized_tag
from places.linked.feature_classes import feature_classes
from places.linked.reading import documents
from places.linked.reading.bases import Base
from places.linked.reading.ends import is_mention
from places.linked.reading.entries import OWNED_KINDS, Entry, Item, Remarks, Stamp
from places.linked.reading.pairing import pair
from places.linked.reading.patching import patched, patched_place
from places.linked.reading.terms import TermFinder
from places.linked.visible import UNKNOWN_TYPE, romanizations

_COLUMNS = {"name": "names", "location": "geometry"}


@dataclass
class OwnPlace:
    key: str
    stamp: Stamp
    where: Where
    terms: TermFinder
    remarks: Remarks

    def created(self, entry: Entry) -> Iterator[Change]:
        """For a place that we do not hold: it and what it owns keep their ids and versions."""
        values, owned = documents.place_values(entry.values), dict(entry.owned)
        if self.stamp.is_complete:
            _drop_stand_ins(values, owned)
        items = [item for kind in OWNED_KINDS for item in owned.get(kind, ())]
        implied = list(dict.fromkeys(key for i in items for key in i.values.get("periods", ())))
        if not values.get("when") and values.get("periods") == implied:
            values["periods"] = []
        follow = values.get("feature_classes") == feature_classes(values.get("types", ()))
        if follow and entry.derives_classes:
            values["feature_classes"] = []
        change = self._change("place", self.key, values, self.stamp.version)
        change.defaults = documents.status(self.stamp.is_draft or entry.is_draft)
        yield change
        for kind in OWNED_KINDS:
            held = [own for of, own in self.stamp.owned if of == kind]
            yield from self._new(kind, owned.get(kind, []), {own: i for i, own in enumerate(held)})
        marked = {item.mark.id for item in owned.get("location", ()) if item.mark}
        locations = [
            (own, version)
            for (kind, own), version in self.stamp.owned.items()
            if kind == "location"
        ]
        for position, (own, version) in enumerate(locations):
            if own not in marked:  # A location without a geometry has no entry of its own.
                change = self._change("location", f"{self.key}/{own}", {"place": self.key}, version)
                change.defaults = documents.item_defaults("location", position)
                yield change

    def unchanged(self, base: Base) -> Iterator[Change]:
        """Changes that set nothing: they are counted, and they restore what an undo withdrew."""
        yield self._change("place", self.key, {}, base.place.root.version)
        for kind, records in _owned(base).items():
            yield from (self._change(kind, found.key, {}, found.version) for found in records)

    def updated(self, base: Base, was: Entry, given: Entry) -> Iterator[Change]:
        if "links" in given.values:
            written = was.values.get("links", [])
            links = [r for r in given.values["links"] if r in written or not is_mention(r)]
            given.values["links"] = links
        if self.stamp.version is None:
            message = "This does not say which version it was made from, so it is laid over the "
            self.remarks.warn("version", message + "current one, and removes no name or location.")
            was.values = {name: v for name, v in was.values.items() if name in given.values}
        values = patched_place(base.place.document, was.values, given.values, base.hidden)
        lent = set(was.values.get("types", ())) - {UNKNOWN_TYPE, *base.place.document["types"]}
        for key in sorted(lent - set(given.values.get("types", ()))):
            self.remarks.warn("types", f"{quoted(key)} stays: it is the type of a location.")
        change = self._change("place", self.key, values, base.place.root.version)
        change.left_empty = documents.left_empty(given)
        yield change
        for kind in OWNED_KINDS:
            yield from self._owned_changes(kind, base, was.owned.get(kind, []), given)

    def _owned_changes(
        self, kind: str, base: Base, old: list[Item], given: Entry
    ) -> Iterator[Change]:
        new = given.owned.get(kind, [])
        marked = self.stamp.is_complete or any(item.mark for item in new)
        pairs = pair(kind, old, new, marked=marked, guess=not marked)
        successors = {before: new[after] for after, before in pairs.items()}
        for record in _owned(base)[kind]:
            own = record.key.partition("/")[2]
            edits = [
                (item, successors.get(index, item if self.stamp.version is None else None))
                for index, item in enumerate(old)
                if item.mark and item.mark.id == own
            ]
            yield self._edited(kind, record, edits, base)
        fresh = [
            item
            for index, item in enumerate(new)
            if index not in pairs or _outgrows(old[pairs[index]], item, given.values.get("title"))
        ]
        current = base.current.owned[kind]
        stored = {record.key.partition("/")[2] for record in current}
        fresh = [
            Item(
                item.values,
                None if item.mark and item.mark.id in stored else item.mark,
                item.text,
                item.tag,
            )
            for item in fresh
            if not any(_holds(kind, record.document, item) for record in current)
        ]
        start = max((record.document["position"] for record in current), default=-1) + 1
        yield from self._new(kind, fresh, {}, start)

    def _edited(
        self, kind: str, record: Snapshot, edits: list[tuple[Item, Item | None]], base: Base
    ) -> Change:
        document = record.document
        values: Document = {}
        if edits and all(new is None for _, new in edits):
            return self._withdrawn(kind, record, base)
        for old, new in edits:
            if new:
                values |= patched(document, _details(old), _details(new))
        if kind == "name":
            values |= self._respelled(document, edits)
        elif edits:
            values |= _reshaped(document, edits)
        return self._change(kind, record.key, values, record.version)

    def _withdrawn(self, kind: str, record: Snapshot, base: Base) -> Change:
        now = next(found for found in base.current.owned[kind] if found.key == record.key).document
        values = {"status": Status.WITHDRAWN.value} if now == record.document else {}
        if not values and now["status"] != Status.WITHDRAWN:
            message = f"The {kind} {quoted(now['title'])} is not withdrawn: it was edited since."
            self.remarks.warn(_COLUMNS[kind], message)
        return Change(kind, record.key, values, record.version, where=self.where)

    def _respelled(self, name: Document, edits: list[tuple[Item, Item | None]]) -> Document:
        values: Document = {}
        texts = {
            _words(old.text): new.text if new else ""
            for old, new in edits
            if not new or new.text != old.text
        }
        if texts:
            forms = (texts.get(_words(form), form) for form in romanizations(name))
            values["attested"] = texts.get(_words(name["attested"]), name["attested"])
            if any(_words(form) in texts for form in romanizations(name)):
                values["romanized"] = ", ".join(filter(None, forms))
            values["title"] = (texts.get(_words(name["title"])) or name["title"])[
                : documents.TITLE_LENGTH
            ]
        for old, new in reversed(edits):
            if new and new.tag != old.tag:
                is_attested = _words(old.text) == _words(name["attested"])
                values["language"] = self.terms.language(
                    new.tag if is_attested else _unromanized(new.tag)
                )
        return values

    def _new(
        self, kind: str, items: list[Item], positions: dict[str, int], start: int = 0
    ) -> Iterator[Change]:
        taken = set()
        for index, group in enumerate(_grouped(kind, items), start):
            values, mark = (
                documents.item_values(kind, group[0]) | {"place": self.key},
                group[0].mark,
            )
            if kind == "location":
                values["geometry"] = documents.joined([item.values["geometry"] for item in group])
            elif mark:
                values |= self._forms(group)
            if mark and mark.id not in taken:
                taken.add(mark.id)
                change = self._change(kind, f"{self.key}/{mark.id}", values, mark.version)
            else:
                key = provisional(*self.where[:2], kind, index)
                change = Change(kind, key, values, where=self.where)
            position = positions.get(mark.id if mark else "", len(positions) + index)
            change.defaults = documents.item_defaults(kind, position, mark)
            yield change

    def _forms(self, group: list[Item]) -> Document:
        """The toponyms of one name: its attested form, if it has one, then its romanizations."""
        tag = _unromanized(group[0].tag)
        is_attested = tag == group[0].tag or "," in group[0].text
        romanized = [item.text for item in group[is_attested:]]
        values = {"romanized": ", ".join(romanized)} | (
            {"title": romanized[0][: documents.TITLE_LENGTH]} if romanized else {}
        )
        return (
            values
            if is_attested
            else values | {"attested": "", "language": self.terms.language(tag)}
        )

    def _change(self, kind: str, key: str, values: Document, version: int | None) -> Change:
        return Change(kind, key, values, version, Expect.EITHER, where=self.where)


def _owned(base: Base) -> dict[str, list[Snapshot]]:
    return {"name": base.place.names, "location": base.place.locations}


def _drop_stand_ins(values: Document, owned: dict[str, list[Item]]) -> None:
    """Takes out what we write only because a feature needs it: no record of ours is behind it."""
    names, locations = (owned.get(kind, []) for kind in OWNED_KINDS)
    if len(names) == 1 and not names[0].mark and _is_title(names[0], values["title"]):
        owned["name"] = []
    if values.get("types") == [UNKNOWN_TYPE] and not values.get("type_attestations"):
        values["types"] = []
    located = [item for item in locations if not (item.mark and item.mark.is_draft)]
    if len(located) == 1 and not located[0].mark and len(located[0].values) == 1:
        geometry = located[0].values["geometry"]
        if geometry["type"] == "Point" and len(geometry["coordinates"]) == 2:
            values["rough_longitude"], values["rough_latitude"] = geometry["coordinates"]
            owned["location"] = [item for item in locations if item is not located[0]]


def _is_title(item: Item, title: str | None) -> bool:
    return item.text == title and not item.values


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


def _grouped(kind: str, items: list[Item]) -> list[list[Item]]:
    """The items that were written from one record, together again."""
    groups: list[list[Item]] = []
    for item in items:
        first = groups[-1][0] if groups else None
        if first and item.mark and item.mark == first.mark and _fits(kind, first, item):
            groups[-1].append(item)
        else:
            groups.append([item])
    return groups


def _fits(kind: str, first: Item, item: Item) -> bool:
    if _details(first) != _details(item):
        return False
    tag = romanized_tag(first.tag) if is_language_tag(first.tag) else ""
    return kind == "location" or (item.tag == tag and "," not in item.text)


def _details(item: Item) -> Document:
    return {name: v for name, v in item.values.items() if name not in ("language", "geometry")}


def _reshaped(location: Document, edits: list[tuple[Item, Item | None]]) -> Document:
    if all(new and new.values["geometry"] == old.values["geometry"] for old, new in edits):
        return {}
    shapes = [
        held if new.values["geometry"] == old.values["geometry"] else new.values["geometry"]
        for held, (old, new) in zip(members(location["geometry"]), edits, strict=True)
        if new
    ]
    return {"geometry": documents.joined(shapes)}


def _unromanized(tag: str) -> str:
    language = tag.removesuffix("-Latn")
    return language if is_language_tag(language) and romanized_tag(language) == tag else tag


def _words(text: str) -> tuple[str, ...]:
    """LPF writes a line break as a space."""
    return tuple(text.split())
