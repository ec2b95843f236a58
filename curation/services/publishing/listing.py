"""Turning a rendering into its row of the listing."""

import hashlib
from collections.abc import Collection, Iterable
from typing import Any

import orjson

from curation.ground.dates import MAX_YEAR, Years
from curation.ground.geometry import Box, representative_point
from curation.ground.text import fold
from curation.records.documents.models import Status
from curation.services.publishing.publishers import Bundle, Publisher, Rendering

SUMMARY_LENGTH = 300
# PostgreSQL limits the size of a word, and of all the words of a row.
LONGEST_WORD, _LONGEST_TEXTS = 100, 20_000


def facet(name: str, value: str) -> str:
    # An index entry has a size limit, and no two values that we filter by agree this far.
    return f"{name}:{value[:500]}"


def listing_row(publisher: Publisher, bundle: Bundle, rendering: Rendering) -> dict[str, Any]:
    """Every column but those that depend on the row it replaces."""
    key, document = bundle.root.key, bundle.root.document
    json = orjson.dumps(rendering.json) if document["status"] == Status.PUBLISHED else b""
    boxes = rendering.boxes
    literals = list(map(_box, boxes))
    longitude, latitude = representative_point(boxes) or (None, None)
    names, draft_names = _by_folded(rendering.names), _by_folded(rendering.draft_names)
    texts = "\n".join(filter(None, rendering.texts))[:_LONGEST_TEXTS]
    return {
        "kind": publisher.kind,
        "key": key,
        "status": document["status"],
        "merged_into": document["merged_into"],
        "title": publisher.record_type.label(key, document),
        "summary": rendering.summary[:SUMMARY_LENGTH],
        "search": _search_text(names),
        "draft_search": _search_text(draft_names),
        "names": list(names.values()),
        "draft_names": list(draft_names.values()),
        "texts": texts,
        "words": _words(texts),
        "facets": list(dict.fromkeys(rendering.facets)),
        "years": _multirange(rendering.years),
        "extent": _box(_union(boxes)) if boxes[1:] else next(iter(literals), None),
        "boxes": literals or None,
        "longitude": longitude,
        "latitude": latitude,
        "digest": hashlib.blake2b(json, digest_size=12).hexdigest() if json else "",
        "json": json.decode(),
    }


def _by_folded(names: Iterable[str]) -> dict[str, str]:
    """Of the names that fold alike, the first."""
    found: dict[str, str] = {}
    for name in dict.fromkeys(names):
        if name and (folded := fold(name)):
            found.setdefault(folded, name)
    return found


def _search_text(folded: Collection[str]) -> str:
    return f"|{'|'.join(folded)}|" if folded else ""


def _words(texts: str) -> str:
    folded = fold(texts)
    if len(folded) <= LONGEST_WORD:
        return folded
    return " ".join([word[:LONGEST_WORD] for word in folded.split()])


def _multirange(spans: Iterable[Years]) -> str | None:
    ranges = [
        f"[{-MAX_YEAR if start is None else start},{MAX_YEAR if end is None else end}]"
        for start, end in dict.fromkeys(spans)
        if start is None or end is None or start <= end
    ]
    return f"{{{','.join(ranges)}}}" if ranges else None


def _union(boxes: list[Box]) -> Box:
    west, south, east, north = zip(*boxes, strict=True)
    return min(west), min(south), max(east), max(north)


def _box(box: Box) -> str:
    return "({},{}),({},{})".format(*box)
