"""What an app tells the matcher about a type of record."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import ClassVar, NamedTuple

from django.contrib.auth.models import AnonymousUser, User

from curation.ground.wording import say
from curation.records.documents.models import Status
from curation.records.documents.record_types import RecordType
from curation.records.documents.shapes import Document
from curation.records.writing.permissions import may
from curation.services.matching.links import identity
from curation.services.matching.profiles import Profile
from curation.services.publishing.publishers import Bundle, Publisher, Viewpoint, publisher

Value = str | int | float
Facts = dict[str, Sequence[Value]]


class Property(NamedTuple):
    """Something that is shown of a record, and that OpenRefine can fetch as a column."""

    id: str
    name: str
    shown: bool = True
    """False for what a page says in some other way."""

    def as_json(self) -> dict[str, str]:
        return {"id": self.id, "name": self.name}


COMMON_PROPERTIES = (
    Property("title", say("Title"), shown=False),
    Property("uri", "URI", shown=False),
    Property("name", say("Other names")),
    Property("description", say("Description")),
)


class Matchable:
    kind: ClassVar[str]
    properties: ClassVar[tuple[Property, ...]]
    is_reconciled: ClassVar[bool] = True
    """Whether the reconciliation API offers it."""

    def describe(self, bundles: Sequence[Bundle], viewpoint: Viewpoint) -> Iterable[Profile]:
        """The evidence that each record offers, in order. `profiles` adds its key and URI."""
        raise NotImplementedError

    def facts(self, bundles: Sequence[Bundle], viewpoint: Viewpoint) -> Iterable[Facts]:
        """The values of each record's `properties`, in order."""
        raise NotImplementedError

    def match_link(self, uri: str) -> Document:
        """The additions to a document which say that the record matches the one at `uri`."""
        raise NotImplementedError

    @property
    def publisher(self) -> Publisher:
        return publisher(self.kind)

    @property
    def record_type(self) -> RecordType:
        return self.publisher.record_type

    @property
    def name(self) -> str:
        return str(self.record_type.model._meta.verbose_name)

    @property
    def plural(self) -> str:
        return str(self.record_type.model._meta.verbose_name_plural)

    def allows(self, user: User | AnonymousUser, action: str) -> bool:
        return may(user, action, self.record_type)

    def visible(self, keys: Collection[str], viewpoint: Viewpoint) -> list[Bundle]:
        bundles = viewpoint.bundles(self.record_type, keys)
        return [b for b in bundles if b.root.document["status"] in viewpoint.statuses]

    def profiles(self, bundles: Sequence[Bundle], viewpoint: Viewpoint) -> dict[str, Profile]:
        keys = [bundle.root.key for bundle in bundles]
        return {
            key: replace(profile, key=key, uri=identity(self.publisher.uri(key)))
            for key, profile in zip(keys, self.describe(bundles, viewpoint), strict=True)
        }


def has_drafts(bundle: Bundle) -> bool:
    owned = (snapshot for snapshots in bundle.owned.values() for snapshot in snapshots)
    return any(found.document["status"] == Status.DRAFT for found in (bundle.root, *owned))


_registry: dict[str, Matchable] = {}


def register_matchable(matchable: Matchable) -> None:
    _registry[matchable.kind] = matchable


def matchables() -> Mapping[str, Matchable]:
    """By kind."""
    return _registry


def reconciled() -> Mapping[str, Matchable]:
    return {kind: found for kind, found in _registry.items() if found.is_reconciled}
