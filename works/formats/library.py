"""From the entries of a library, in any format, to changes: which work each entry is."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from django.conf import settings

from curation.ground.text import fold, quoted
from curation.ground.wording import say
from curation.records.documents.changes import Change, Expect, Origin, Where
from curation.records.documents.models import Status
from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Document
from curation.records.writing import source_snapshots
from curation.services.exchange.formats import Reading
from works.identifiers import ZOTERO, are_one, have_like_titles, held_works, identifiers, zotero_key
from works.linked.csl import UNTITLED
from works.wording import author_and_year

Rereading = Callable[[Document], Document]
"""The values that a format gives back for a work that it wrote."""

_MEMBERS = ("variables", "extras")


@dataclass(eq=False)
class Entry:
    values: Document
    where: Where
    given_id: str = ""
    uri: str = ""
    """In an export of ours, or of another site like it, the work's URI."""
    version: int | None = None
    is_draft: bool = False


@dataclass(frozen=True)
class _Edit:
    given: Document
    reread: Rereading | None = None

    def __call__(self, base: Document) -> Document:
        """Of our own export, only what differs from what we wrote: a format may say less."""
        shown = self.reread(base) if self.reread else base
        values = {name: value for name, value in self.given.items() if value != shown[name]}
        for name in values.keys() & _MEMBERS:
            values[name] = dict.fromkeys(shown[name]) | values[name]
        return values


def library_changes(
    entries: Iterable[Entry], reading: Reading, name: str, reread: Rereading | None = None
) -> Iterator[Change]:
    """`name` is the format's. Its ids mean nothing in a library of another."""
    source, foreign = f"{name} {reading.options.source}".strip(), []
    for entry in entries:
        if entry.values["title"] == UNTITLED:
            reading.warn(
                entry.where,
                "title",
                say("This has no title, and is called {untitled}.", untitled=UNTITLED),
            )
        key = entry.uri.removeprefix(f"{settings.CURATION_BASE_URL}/works/")
        if key != entry.uri:
            yield _change(entry, key, None, reread)
        else:
            foreign.append(entry)
    origins = _origins(list(_distinct(foreign, reading)), source)
    kind = record_type("work")
    known = source_snapshots.known_keys(kind, origins.values())
    new = [entry for entry, origin in origins.items() if origin[:2] not in known]
    held = dict(zip(new, held_works(entry.values for entry in new), strict=True))
    firsts = source_snapshots.origins_of(kind, [found[0].key for found in held.values() if found])
    claimed, used = set(known.values()), set(origins.values())
    for entry, origin in origins.items():
        key = origin.key
        if (found := held.get(entry)) and found[0].key not in claimed:
            claimed.add(key := found[0].key)
            if (first := firsts.get(key)) and first.source == source and first not in used:
                origin = first  # Zotero makes a BibTeX key from the title and the year.
            else:
                shared = found[1].partition(" ")[0]
                message = say(
                    "This has the {shared} of our work {key}, and only fills its gaps.",
                    shared=shared,
                    key=quoted(key),
                )
                reading.warn(entry.where, None, message)
        yield _change(entry, key, origin, None)


def _change(entry: Entry, key: str, origin: Origin | None, reread: Rereading | None) -> Change:
    status = {"status": Status.DRAFT.value} if entry.is_draft else {}
    return Change(
        "work",
        key,
        {},
        None if origin else entry.version,
        Expect.EITHER,
        origin,
        entry.where,
        _Edit(entry.values, reread),
        defaults=entry.values | status,
    )


def _distinct(entries: list[Entry], reading: Reading) -> Iterator[Entry]:
    """A work that the files list twice is read once, with all that either entry says."""
    firsts: dict[str, Entry] = {}
    for entry in entries:
        ids = identifiers(entry.values)
        twins = (i for i in ids if i in firsts and are_one(i, entry.values, firsts[i].values))
        if shared := next(twins, None):
            first = firsts[shared]
            first.values = entry.values | {name: v for name, v in first.values.items() if v}
            message = say(
                "This has the {partition} of row {row}",
                partition=shared.partition(" ")[0],
                row=first.where.row,
            )
            reading.warn(
                entry.where, None, say("{message}, and only fills its gaps.", message=message)
            )
            reading.skip()
        else:
            firsts.update((i, entry) for i in ids if i not in firsts)
            yield entry


def _origins(entries: list[Entry], source: str) -> dict[Entry, Origin]:
    """An id such as "item-1" may have stood for another work, in this library or an earlier one."""
    wanted = {entry: _origin(entry, source) for entry in entries}
    last = source_snapshots.latest(record_type("work"), wanted.values())
    origins, taken = {}, set()
    for entry, origin in wanted.items():
        earlier = last.get(origin[:2]) if origin.source == source else None
        if origin in taken or (earlier and _is_another(entry.values, earlier.document)):
            origin = Origin(origin.source, f"{origin.id} {fold(entry.values['title'])[:150]}")
        origins[entry] = origin
        taken.add(origin)
    return origins


def _origin(entry: Entry, source: str) -> Origin:
    if key := next(filter(None, map(zotero_key, entry.values["same_as"])), None):
        return Origin(ZOTERO, key)
    described = (*identifiers(entry.values), fold(entry.values["title"]))
    return Origin(source, (entry.uri or entry.given_id or described[0])[:300])


def _is_another(one: Document, other: Document) -> bool:
    return author_and_year(one) != author_and_year(other) and not have_like_titles(one, other)
