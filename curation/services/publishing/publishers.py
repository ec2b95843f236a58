"""What an app supplies to have its records published, and what it is given to do so."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any, ClassVar

from curation.ground.dates import Years
from curation.ground.geometry import Box, Geometry
from curation.records.documents import store
from curation.records.documents.models import Status
from curation.records.documents.record_types import RecordType, record_type
from curation.records.documents.references import Referrer, referrers
from curation.records.documents.shapes import Snapshot
from curation.records.vocabularies.thesaurus import Thesaurus
from curation.services.publishing.uris import BASE, absolute, path_segment


@dataclass(slots=True)
class Bundle:
    """A record with all that it owns, of every status, by kind."""

    root: Snapshot
    owned: dict[str, list[Snapshot]]


@dataclass(slots=True)
class Rendering:
    json: dict[str, Any]
    """Without its @context. URIs of our own begin with `uris.BASE`."""
    names: Iterable[str]
    """What a search should find it by, the title first."""
    draft_names: Iterable[str] = ()
    """Those that only editors should find."""
    summary: str = ""
    facets: Iterable[str] = ()
    years: Iterable[Years] = ()
    boxes: list[Box] = field(default_factory=list)
    texts: Iterable[str] = ()
    """Descriptions, whose words the ranked search finds and the filter `q` does not."""


class Viewpoint:
    """Who is looking, and when. It keeps what they may not see out of a rendering."""

    def __init__(self, *, drafts: bool = False, at: datetime | None = None) -> None:
        self.statuses = [Status.PUBLISHED.value, *([Status.DRAFT.value] if drafts else [])]
        self.at = at
        self.thesaurus = Thesaurus()

    def visible(self, snapshots: Iterable[Snapshot]) -> list[Snapshot]:
        return [found for found in snapshots if found.document["status"] in self.statuses]

    def bundles(self, root: RecordType, keys: Collection[str]) -> list[Bundle]:
        """These records, whatever their status, in the order given."""
        if self.at is None:
            roots = store.current(root, keys)
            owned = {other.kind: store.owned_by(other, keys) for other in root.owned}
        else:
            roots = {found.key: found for found in store.as_of(root, keys, self.at)}
            owned = {other.kind: {} for other in root.owned}
            for other in root.owned:
                for found in store.as_of(other, keys, self.at):
                    owned[other.kind].setdefault(other.root_key(found.key), []).append(found)
        return [
            Bundle(roots[key], {kind: by_root.get(key, []) for kind, by_root in owned.items()})
            for key in keys
            if key in roots
        ]

    def titles(self, kind: str, keys: Collection[str]) -> dict[str, str]:
        """The titles of those of these records that are visible. Mention no others."""
        if not keys:
            return {}
        target = record_type(kind)
        found = (
            store.as_of(target, keys, self.at) if self.at else store.current(target, keys).values()
        )
        return {s.key: target.label(s.key, s.document) for s in self.visible(found)}

    def referrers(
        self, kind: str, keys: Collection[str], *, others: bool
    ) -> dict[str, list[Referrer]]:
        """The visible records that point to these: of other types, or else of the same type.

        Revisions are not indexed by what they point to, so a view of the past has none.
        """
        if self.at:
            return {}
        return referrers(record_type(kind), keys, self.statuses, others=others)


class Publisher:
    kind: ClassVar[str]
    route: ClassVar[str]
    """The first segment of a record's URI, and of its API route."""
    list_key: ClassVar[str]
    """The member of a collection that holds its entries."""
    uncounted_facets: ClassVar[tuple[str, ...]] = ()
    """Facets with nearly a value for each record, which no page offers as a list."""
    follows: ClassVar[tuple[str, ...]] = ()
    """Fields that point to a record of which more than the title shows, such as its position."""
    names_are_texts: ClassVar[bool] = False
    """Whether its `names`, but for the first, are texts such as an edition, and rank as such."""

    @cached_property
    def record_type(self) -> RecordType:
        return record_type(self.kind)

    def render(self, bundles: Sequence[Bundle], viewpoint: Viewpoint) -> Iterable[Rendering]:
        """One rendering for each bundle, in order, with a fixed number of queries."""
        raise NotImplementedError

    def geometries(
        self, bundles: Sequence[Bundle], viewpoint: Viewpoint
    ) -> Iterable[list[Geometry]]:
        """For each bundle, the shapes that a search by area compares, if it renders boxes."""
        return ([] for _ in bundles)

    def entry_head(self) -> dict[str, Any]:
        """The members, such as @context, that go before an entry that is sent alone."""
        return {}

    def collection_head(self) -> dict[str, Any]:
        return self.entry_head()

    def path(self, key: str) -> str:
        return f"/{self.route}/{path_segment(key)}"

    def marked_uri(self, key: str) -> str:
        """A record's URI as stored JSON holds it."""
        return BASE + self.path(key)

    def uri(self, key: str) -> str:
        return absolute(self.path(key))


_registry: dict[str, Publisher] = {}


def register_publisher(publisher: Publisher) -> None:
    _registry[publisher.kind] = publisher


def publisher(kind: str) -> Publisher:
    return _registry[kind]


def publishers() -> list[Publisher]:
    return list(_registry.values())
