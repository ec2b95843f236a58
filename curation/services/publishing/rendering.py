"""Making the listing's new rows for many records."""

from collections.abc import Collection, Iterator, Mapping
from functools import partial
from itertools import chain, islice
from typing import Any, NamedTuple

from curation.ground.database import sql
from curation.ground.database.pipelining import read_ahead
from curation.records.documents import store
from curation.services.publishing.counts import COUNTED_COLUMNS
from curation.services.publishing.listing import listing_row
from curation.services.publishing.publishers import Publisher, Viewpoint, publisher, publishers

Row = dict[str, Any]

# Smaller than a plan's: each of these brings all that it owns.
_BATCH_SIZE = 400


class _Batch(NamedTuple):
    kind: str
    keys: list[str]


class Rendered(NamedTuple):
    kind: str
    stored: dict[str, Row]
    """What the listing holds of them so far."""
    rows: list[Row]


def rendered(keys: Mapping[str, Collection[str]]) -> Iterator[Rendered]:
    """Within `pipelined`."""
    for kind, stored, fresh in read_ahead(partial(_read, Viewpoint()), _batches(keys)):
        yield Rendered(kind, stored, list(fresh))


def fresh_rows(own: Publisher, keys: Collection[str], viewpoint: Viewpoint) -> Iterator[Row]:
    bundles = viewpoint.bundles(own.record_type, keys)
    renderings = own.render(bundles, viewpoint)
    return (listing_row(own, *pair) for pair in zip(bundles, renderings, strict=True))


def _batches(keys: Mapping[str, Collection[str]]) -> Iterator[_Batch]:
    for own in publishers():
        in_order = sorted(keys.get(own.kind, ()))
        for batch in store.key_batches(own.record_type, in_order, _BATCH_SIZE):
            yield _Batch(own.kind, batch)


def _read(viewpoint: Viewpoint, batch: _Batch) -> tuple[str, dict[str, Row], Iterator[Row]]:
    """Makes all the queries for a batch. Its new rows are yet to be rendered."""
    fresh = fresh_rows(publisher(batch.kind), batch.keys, viewpoint)
    first = list(islice(fresh, 1))  # A publisher makes its own queries for the first row.
    stored = sql.fetch_dicts(
        f"SELECT key, digest, was_public, modified, {', '.join(COUNTED_COLUMNS)}"
        " FROM publishing_listing WHERE kind = %s AND key = ANY(%s::text[])",
        [batch.kind, sql.text_array(batch.keys)],
    )
    return batch.kind, {row["key"]: row for row in stored}, chain(first, fresh)
