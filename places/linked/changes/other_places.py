"""Which place the other end of a parent, a relation or a link is."""

from collections.abc import Container, Iterable, Iterator
from functools import cached_property

from curation.ground.text import quoted
from curation.ground.wording import say
from curation.records.documents.changes import Origin
from curation.records.documents.models import Status
from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Document
from curation.records.writing import source_snapshots
from curation.services.publishing.publishers import publishers
from places.connections import split
from places.linked.lpf import RELATED_TO
from places.linked.members import MEMBERS, filled
from places.linked.parsing import lenient
from places.linked.reading.entries import Entry, Remarks
from places.linked.reading.identity import Identity, identify, own_path, own_place
from places.models import Place


class PlaceResolver:
    def __init__(self, source: str, identities: Iterable[Identity]) -> None:
        """`identities` are those of the whole import, since a row may point to a later one."""
        self._source = source
        self._coming: set[str | tuple[str, str]] = {
            found.origin[:2] if found.origin else found.own for found in identities
        }
        self._earlier: dict[tuple[str, str], str] = {}

    def look_up(self, entries: Iterable[Entry]) -> None:
        """Finds, for a batch of outside entries, the ends that an earlier import brought."""
        rows = (
            row for e in entries for n in ("parents", "relations") for row in e.values.get(n, ())
        )
        origins = {self._origin(row.get("uri", "")) for row in rows}
        known = source_snapshots.known_keys(record_type("place"), filter(None, origins))
        self._earlier = {
            o: key for o, key in known.items() if self._stored.get(key) != Status.WITHDRAWN
        }

    def resolve(
        self, entry: Entry, of: Identity, remarks: Remarks, outside: Container[str] = ()
    ) -> None:
        """Points the entry's rows to places of ours. The links in `outside` stay links."""
        values = entry.values
        for name in values.keys() & {"parents", "relations"}:
            values[name] = list(self._rows(name, values[name], of, remarks, outside))
        if "relations" in values:
            # A relation that says only that they are related is a connection of no kind.
            values |= split(
                _without(row, "type") if row.get("type") == RELATED_TO and len(row) == 2 else row
                for row in values["relations"]
            )
        elif of.own and "links" in values:
            # LPIF writes a connection as see_also.
            ours = [r for r in values["links"] if r["type"] == "see_also" and self._own(r["uri"])]
            values["links"] = [row for row in values["links"] if row not in ours]
            values["connections"] = [{"place": own_place(row["uri"])} for row in ours]

    def _rows(
        self,
        name: str,
        rows: list[Document],
        of: Identity,
        remarks: Remarks,
        outside: Container[str],
    ) -> Iterator[Document]:
        for row in rows:
            end = row.get("uri", "")
            key = self._own(end) or ("" if of.own else self._brought(end, of, outside))
            if key:
                yield _without(_labelled_by_source(row) if of.own else row, "uri") | {"place": key}
            elif lenient.mended_link(end):
                yield row | {"uri": lenient.link(end, name, remarks)}
            elif name == "parents" and (end or row.get("label")):
                if end:
                    reason = say(
                        "{end} is neither a link nor an id of this source.", end=quoted(end)
                    )
                    remarks.set_aside(name, end, reason)
                yield {"label": end} | _without(row, "uri")
            else:
                remarks.set_aside(
                    name, row, say("{end} is neither a link nor a known id.", end=quoted(end))
                )

    def _own(self, uri: str) -> str:
        """The key of the place that a URI of ours names, if we hold it or soon will."""
        key = own_place(uri)
        return key if key and (key in self._coming or key in self._stored) else ""

    def _brought(self, end: str, of: Identity, outside: Container[str]) -> str:
        """The key of the place that this import, or an earlier one, makes for an outside id."""
        origin = self._origin(end)
        if origin is None or origin == of.origin:
            return ""
        if origin[:2] in self._coming:
            return origin.key
        return "" if end in outside else self._earlier.get(origin[:2], "")

    def _origin(self, end: str) -> Origin | None:
        return identify(end.removeprefix("#"), self._source).origin

    @cached_property
    def _stored(self) -> dict[str, str]:
        return dict(Place.objects.values_list("pk", "status").iterator())


def is_mention(link: Document) -> bool:
    """Whether this is the link that we write for a person or a graffito that names the place."""
    route = own_path(link["uri"])[1:].partition("/")[0]
    others = {found.route for found in publishers() if found.kind != "place"}
    return link["type"] == "see_also" and route in others


def _labelled_by_source(row: Document) -> Document:
    """In our own export `label` is the other place's title, and the row's own is `sourceLabel`."""
    extras = row.get("extras", {})
    members = extras.get(MEMBERS, {})
    rest = filled(extras | {MEMBERS: _without(members, "sourceLabel")})
    return filled(row | {"label": lenient.text(members.get("sourceLabel")), "extras": rest})


def _without(row: Document, name: str) -> Document:
    return {key: value for key, value in row.items() if key != name}
