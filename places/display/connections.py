"""A place's connections from its own side, whichever end states them."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.text import capfirst

from curation.faces.public.content import Section, Shape, Text, joined, outside_link
from curation.faces.public.pages import MOST_MENTIONS
from curation.ground.wording import say
from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Document
from curation.services.publishing import queries
from curation.services.publishing.publishers import Viewpoint, publisher
from places import connections
from places.display.wording import citations, doubt, periods_in_words, when_in_words
from places.linked.visible import VisiblePlace
from works.citing import CitedWorks

_MOST_DRAWN = 150


class Tie(NamedTuple):
    kind: str
    other: Text
    key: str | None
    """Of the other end, if it is one of ours."""
    sources: list[Text]


def ties_of(place: VisiblePlace, viewpoint: Viewpoint) -> tuple[list[Tie], int]:
    """Also how many more places state one than are given."""
    thesaurus, key = viewpoint.thesaurus, place.root.key
    referrers = viewpoint.referrers("place", [key], others=False).get(key, ())
    keys = list(dict.fromkeys(r.key for r in referrers if r.through in connections.LISTS))
    inward = [
        (other, row)
        for other in (b.root for b in viewpoint.bundles(record_type("place"), keys[:MOST_MENTIONS]))
        for row in connections.joined(other.document)
        if row["place"] == key
    ]
    works = CitedWorks.by((row for _, row in inward), viewpoint)
    ties = [
        _tie(
            place, connections.kind_in_words(row, thesaurus), row["place"], label, row, place.works
        )
        for _, label, row in place.connections
    ] + [
        _tie(
            place,
            connections.inverse_in_words(row, thesaurus),
            o.key,
            o.document["title"],
            row,
            works,
        )
        for o, row in sorted(inward, key=lambda pair: pair[0].document["title"])
    ]
    # Both ends may state one connection.
    distinct = {(tie.kind, tie.other, tuple(tie.sources)): tie for tie in ties}
    return list(distinct.values()), len(keys[MOST_MENTIONS:])


def connections_section(ties: list[Tie], unlisted: int) -> Section:
    by_kind: dict[str, list[Tie]] = {}
    for tie in ties:
        by_kind.setdefault(capfirst(tie.kind), []).append(tie)
    more = (
        [Text(say("{unlisted:,} more places are connected to this one.", unlisted=unlisted))]
        if unlisted
        else []
    )
    return Section(
        say("Connections"), more, template="places/connections.html", data=list(by_kind.items())
    )


def connection_lines(ties: list[Tie], start: tuple[float, float] | None) -> Iterator[Shape]:
    by_key = {tie.key: tie for tie in reversed(ties[:_MOST_DRAWN]) if tie.key}
    located = queries.published("place").filter(key__in=by_key, longitude__isnull=False)
    for key, *end in located.values_list("key", "longitude", "latitude") if by_key else ():
        line = {"type": "LineString", "coordinates": [start or end, end]}
        yield Shape(by_key[key].other._replace(note=by_key[key].kind), line, is_connection=True)


def _tie(
    place: VisiblePlace, kind: str, key: str | None, label: str, row: Document, works: CitedWorks
) -> Tie:
    dates = (when_in_words(row["when"]), ", ".join(periods_in_words(place, row)))
    note = joined(
        row["label"] * (bool(key) and row["label"] != label), *dates, doubt(row["certainty"])
    )
    other = (
        Text(label, href=publisher("place").path(key), note=note)
        if key
        else outside_link(row["uri"], label, note)
    )
    return Tie(kind, other, key, citations(row, works))
