"""Which of our places a link stands for."""

from collections.abc import Collection, Iterable
from urllib.parse import unquote

from curation import sql
from curation.history.models import Status
from curation.links import canonical_link
from curation.publishing.listing import facet
from curation.publishing.publishers import publisher
from places.models import Place


def own_key(kind: str, link: str) -> str | None:
    """The key in one of our own URIs, whether or not there is such a record."""
    prefix = publisher(kind).uri("")
    return unquote(link.removeprefix(prefix)).rstrip("/") if link.startswith(prefix) else None


class PlaceLinks:
    """Looks a batch of links up in two queries at most."""

    def __init__(self, links: Iterable[str]) -> None:
        self._places: dict[str, set[str]] = {link: set() for link in links}
        own = {link: key for link in self._places if (key := own_key("place", link))}
        stored = set(Place.objects.filter(pk__in=own.values()).values_list("pk", flat=True))
        for link, key in own.items():
            self._places[link] = {key} & stored
        self._add_matches([link for link in self._places if link not in own])

    def candidates(self, links: Iterable[str]) -> list[str]:
        return sorted({key for link in links for key in self._places.get(link, ())})

    def place(self, links: Iterable[str]) -> str | None:
        """The place that has any of these links, unless several have."""
        found = self.candidates(links)
        return found[0] if len(found) == 1 else None

    def _add_matches(self, links: Collection[str]) -> None:
        if not links:
            return
        facets = {link: facet("match", canonical_link(link)) for link in links}
        # With thousands of links, "&&" would compare each of them with each facet of each place.
        rows = sql.fetch(
            "SELECT value, array_agg(key) FROM publishing_listing, unnest(facets) value"
            " WHERE kind = 'place' AND status <> %s AND value = ANY(%s::text[]) GROUP BY value",
            [Status.WITHDRAWN.value, list(set(facets.values()))],
        )
        keys = dict(rows)
        for link, value in facets.items():
            self._places[link] = set(keys.get(value, ()))
