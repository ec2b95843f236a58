"""The JSON forms in which one type of record can be had."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, closing, nullcontext
from typing import Any

import orjson
from django.db.models import QuerySet

from curation.records.documents import store
from curation.services.publishing.collections import CHUNK_ENTRIES, stored_entries
from curation.services.publishing.models import Listing
from curation.services.publishing.publishers import Bundle, Publisher, Viewpoint


class Dialect:
    """A form that is rendered from the records each time it is asked for."""

    def __init__(self, name: str, publisher: Publisher) -> None:
        self.name, self.publisher, self.list_key = name, publisher, publisher.list_key

    def render(self, bundles: Sequence[Bundle], viewpoint: Viewpoint) -> Iterable[dict[str, Any]]:
        raise NotImplementedError

    def entry_head(self) -> dict[str, Any]:
        return self.publisher.entry_head()

    def collection_head(self) -> dict[str, Any]:
        return self.publisher.collection_head()

    def entries(self, listed: Sequence[tuple[str, str]]) -> Iterable[bytes]:
        """The entries of published records, given the key and the stored JSON of each."""
        return self.rendered([key for key, _ in listed], Viewpoint())

    def all_entries(self, listings: QuerySet[Listing]) -> Iterable[bytes]:
        keys = listings.order_by("key").values_list("key", flat=True)
        return self.rendered(keys.iterator(chunk_size=CHUNK_ENTRIES), Viewpoint())

    def dump(self, listings: QuerySet[Listing]) -> AbstractContextManager[Iterable[bytes]]:
        """`all_entries`, for a caller that makes no query until it has left the block."""
        return nullcontext(self.all_entries(listings))

    def rendered(self, keys: Iterable[str], viewpoint: Viewpoint) -> Iterator[bytes]:
        for batch in store.key_batches(self.publisher.record_type, keys, CHUNK_ENTRIES):
            bundles = viewpoint.bundles(self.publisher.record_type, batch)
            yield from map(orjson.dumps, self.render(bundles, viewpoint))


class StoredDialect(Dialect):
    """The publisher's own form, which the listing holds ready."""

    def render(self, bundles: Sequence[Bundle], viewpoint: Viewpoint) -> Iterable[dict[str, Any]]:
        return (rendering.json for rendering in self.publisher.render(bundles, viewpoint))

    def entries(self, listed: Sequence[tuple[str, str]]) -> Iterable[bytes]:
        return [json.encode() for _, json in listed]

    def all_entries(self, listings: QuerySet[Listing]) -> Iterable[bytes]:
        return stored_entries(listings)

    def dump(self, listings: QuerySet[Listing]) -> AbstractContextManager[Iterable[bytes]]:
        if type(self).all_entries is not StoredDialect.all_entries:
            return super().dump(listings)  # A subclass's entries may need queries of their own.
        return closing(stored_entries(listings, unbroken=True))


_registry: dict[str, dict[str, Dialect]] = {}


def register_dialect(dialect: Dialect) -> None:
    """The first one of a type is what the API sends unless `?format=` names another."""
    _registry.setdefault(dialect.publisher.kind, {})[dialect.name] = dialect


def dialects_of(kind: str) -> dict[str, Dialect]:
    return _registry[kind]
