"""Which of our people an entity of a feed is."""

from collections.abc import Collection, Iterable

from curation.ground.validators import is_web_address
from curation.records.documents.models import Status
from curation.records.documents.record_types import record_type
from curation.records.models import SourceMemory
from curation.records.writing.identities import survivors
from curation.services.matching.links import identity
from people.aggregation.entities import Entity
from people.links import own_person
from people.models import Person


class LinkIndex:
    """Everybody's links, read once. The id of one who was merged away leads to the survivor."""

    def __init__(self) -> None:
        self._survivors = survivors(record_type("person"))
        self._links: dict[str, list[str]] = {}
        self._holders: dict[str, set[str]] = {}
        self._owners: dict[str, str] = {}
        living = Person.objects.exclude(status=Status.WITHDRAWN).order_by("pk")
        for key, same_as, matches in living.values_list("pk", "same_as", "matches"):
            self._links[key] = []
            self.add(key, [*same_as, *matches])
        for key, uri in Person.objects.exclude(uri="").values_list("pk", "uri"):
            if owner := self._living(key):
                self._owners[identity(uri)] = owner
                self.add(owner, [uri])
        # A table from Wikidata has the entities' URIs as its ids.
        ids = SourceMemory.objects.filter(kind="person", source_id__startswith="http")
        for key, uri in ids.values_list("key", "source_id").distinct().order_by("source_id"):
            if (owner := self._living(key)) and is_web_address(uri) and not own_person(uri):
                self.add(owner, [uri])

    def add(self, key: str, links: Iterable[str]) -> None:
        for link in links:
            holders = self._holders.setdefault(identity(link), set())
            if key not in holders:
                holders.add(key)
                self._links[key].append(link)

    def links(self, keys: Collection[str] | None) -> list[str]:
        """Those of these people, or of everybody."""
        chosen = self._links if keys is None else sorted(keys)
        return [link for key in chosen for link in self._links.get(key, ())]

    def claimants(self, entity: Entity) -> list[str]:
        """The person whose own @id it has; otherwise, all who share a link with it."""
        owner = self._living(own_person(entity.uri)) or self._owners.get(identity(entity.uri))
        if owner:
            return [owner]
        links = filter(None, (entity.uri, *entity.aliases, *entity.links))
        return sorted({key for link in links for key in self._holders_of(link)})

    def other_holder(self, key: str, link: str) -> str | None:
        return min(self._holders_of(link) - {key}, default=None)

    def _holders_of(self, link: str) -> set[str]:
        own = self._living(own_person(link))
        return {own} if own else self._holders.get(identity(link), set())

    def _living(self, key: str | None) -> str | None:
        found = self._survivors.get(key or "", key)
        return found if found in self._links else None
