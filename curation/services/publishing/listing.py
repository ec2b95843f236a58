"""Turning a rendering into its row of the listing."""

import hashlib
from collections.abc import Iterable
from typing import Any

import orjson

from curation.ground.dates import MAX_YEAR, Years
from curation.ground.geometry import Box, representative_point
from curation.ground.text import fold
from curation.records.documents.models import Status
from curation.services.publishing.publishers import Bundle, Publisher, Rendering

SUMMARY_LENGTH = 300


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
    return {
        "kind": publisher.kind,
        "key": key,
        "status": document["status"],
        "merged_into": document["merged_into"],
        "title": publisher.record_type.label(key, document),
        "summary": rendering.summary[:SUMMARY_LENGTH],
        "search": _search_text(rendering.names),
        "draft_search": _search_text(rendering.draft_names),
        "facets": list(dict.fromkeys(rendering.facets)),
        "years": _multirange(rendering.years),
        "extent": _box(_union(boxes)) if boxes[1:] else next(iter(literals), None),
        "boxes": literals or None,
        "longitude": longitude,
        "latitude": latitude,
        "digest": hashlib.blake2b(json, digest_size=12).hexdigest() if json else "",
        "json": json.decode(),
    }


def _search_text(names: Iterable[str]) -> str:
    folded = dict.fromkeys(filter(None, map(fold, dict.fromkeys(names))))
    return f"|{'|'.join(folded)}|" if folded else ""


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
