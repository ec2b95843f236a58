"""Which of our places a link stands for, when a person or a graffito points to it."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cached_property

from curation.ground.database import sql
from curation.ground.links import canonical_link
from curation.ground.wording import say
from curation.records.documents.changes import Change, is_provisional, spoken_key
from curation.records.documents.models import Status
from curation.records.documents.record_types import record_type
from curation.records.writing import source_snapshots
from curation.records.writing.identities import survivors
from curation.services.publishing.listing import facet
from curation.services.publishing.publishers import publisher
from places.linked.reading.identity import own_place
from places.models import Link, Place

_MATCHES = (Link.Type.EXACT_MATCH, Link.Type.CLOSE_MATCH)
_MOST_NAMED = 5


class PlaceLinks:
    """Finds a place by its own URI or by a match. Call `look_up` for each batch of links."""

    def __init__(self, arriving: Iterable[Change] = ()) -> None:
        """`arriving` are the changes to places in the same import."""
        self._changes = arriving
        self._places: dict[str, set[str]] = {}

    def look_up(self, links: Iterable[str]) -> None:
        own = {link: own_place(link) for link in links}
        keys = Place.objects.filter(pk__in=filter(None, own.values())).values_list("pk", flat=True)
        stored, matched = set(keys), _matched([link for link, key in own.items() if not key])
        self._places = {
            link: {key} if key in stored else matched.get(link, set()) | self._arriving_with(link)
            for link, key in own.items()
        }

    def place(self, links: Iterable[str]) -> str | None:
        """The place that has any of these links, unless several have."""
        found = self._candidates(links)
        return found.pop() if len(found) == 1 else None

    def doubt(self, links: Iterable[str]) -> str:
        """A warning if several places have these links."""
        names = sorted(map(spoken_key, self._candidates(links)))[:_MOST_NAMED]
        if len(names) < 2:
            return ""
        return say(
            "This matches the places {names}, so it is linked to none.", names=", ".join(names)
        )

    def _candidates(self, links: Iterable[str]) -> set[str]:
        return {key for link in links for key in self._places.get(link, ())}

    def _arriving_with(self, link: str) -> set[str]:
        return self._arriving.get(canonical_link(link), set())

    @cached_property
    def _arriving(self) -> dict[str, set[str]]:
        """By canonical link. A place that we hold goes by its real key, so that it counts once."""
        places, found = record_type("place"), defaultdict(set)
        merged, uri = survivors(places), publisher("place").uri
        for batch in sql.batches(self._changes):
            known = source_snapshots.known_keys(
                places, (change.origin for change in batch if change.origin)
            )
            for change in batch:
                key = known.get(change.origin[:2], change.key) if change.origin else change.key
                rows = (change.defaults | change.values).get("links", ())
                links = [row["uri"] for row in rows if row["type"] in _MATCHES]
                for link in links if is_provisional(key) else [*links, uri(key)]:
                    found[canonical_link(link)].add(merged.get(key, key))
        return found


def _matched(links: Collection[str]) -> dict[str, set[str]]:
    if not links:
        return {}
    facets = {link: facet("match", canonical_link(link)) for link in links}
    # With thousands of links, "&&" would compare each of them with each facet of each place.
    rows = sql.fetch(
        "SELECT value, array_agg(key) FROM publishing_listing, unnest(facets) value"
        " WHERE kind = 'place' AND status <> %s AND value = ANY(%s::text[]) GROUP BY value",
        [Status.WITHDRAWN.value, list(set(facets.values()))],
    )
    keys = dict(rows)
    return {link: set(keys.get(value, ())) for link, value in facets.items()}
