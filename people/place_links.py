"""Which of our places a link stands for."""

from collections.abc import Collection, Iterable
from urllib.parse import unquote

from curation.history.models import Status
from curation.links import canonical_link
from curation.publishing import queries
from curation.publishing.listing import facet
from curation.publishing.models import Listing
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
        canonical = {link: canonical_link(link) for link in links}
        listings = Listing.objects.filter(
            queries.with_facet("match", set(canonical.values())), kind="place"
        ).exclude(status=Status.WITHDRAWN)
        by_facet: dict[str, set[str]] = {}
        for key, facets in listings.values_list("key", "facets"):
            for value in facets:
                by_facet.setdefault(value, set()).add(key)
        for link, value in canonical.items():
            self._places[link] = by_facet.get(facet("match", value), set())
