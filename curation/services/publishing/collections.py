"""Joining finished JSON entries into the documents that we send."""

from collections.abc import Generator, Iterable, Iterator
from typing import Any

import orjson
from django.db.models import QuerySet

from curation.ground.database import sql
from curation.services.publishing.models import Listing
from curation.services.publishing.uris import with_base_url

CHUNK_ENTRIES = 500
# Few enough that their bytes stay in the processor's cache from the database to the socket.
_SENT_TOGETHER = 100


def entry_document(head: dict[str, Any], entry: bytes) -> bytes:
    return with_base_url(orjson.dumps(head)[:-1] + b"," + entry[1:] if head else entry)


def collection_chunks(
    head: dict[str, Any], list_key: str | None, entries: Iterable[bytes]
) -> Iterator[bytes]:
    """An object with the entries under `list_key`, one a line; or without a key, a bare list."""
    yield with_base_url(orjson.dumps({**head, list_key: []})[:-2]) if list_key else b"["
    separator = b"\n"
    for batch in sql.weighed_batches(entries, len, _SENT_TOGETHER):
        batch[0] = separator + batch[0]
        yield with_base_url(b",\n".join(batch))
        separator = b",\n"
    yield b"\n]}\n" if list_key else b"\n]\n"


def stored_entries(
    listings: QuerySet[Listing], *, unbroken: bool = False
) -> Generator[bytes, None, None]:
    """Call it inside `sql.snapshot()`: outside one, PostgreSQL copies all rows before the first."""
    texts = listings.order_by("key").values_list("json")
    return sql.stream_bytes(texts, _SENT_TOGETHER, unbroken=unbroken)
