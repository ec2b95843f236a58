"""A place as the cells of an LP-TSV row."""

from collections.abc import Iterator
from typing import Any

import orjson

from curation.ground.dates import Years, first_day, format_year, last_day, stored_date
from curation.ground.geometry import Geometry, boxes, flat, representative_point
from curation.ground.links import PREFIXES, canonical_link
from curation.records.documents.shapes import Document
from curation.services.publishing.uris import BASE, absolute
from places.linked.changes.documents import joined
from places.linked.feature_classes import feature_classes
from places.linked.members import MEMBERS, PRIVATE, PRIVATE_MARK, PROPERTIES, descriptions
from places.linked.visible import Toponym, VisiblePlace
from places.linked.whg import LINK_PREFIXES
from places.models import Link
from places.when import Timespan, format_bound

Cells = dict[str, Any]
"""The values of the filled cells, by column."""

TOLERANCE = "geo:hasSpatialAccuracy"
_MATCHES = (Link.Type.EXACT_MATCH, Link.Type.CLOSE_MATCH)
_STEMS = {name: canonical_link(PREFIXES[name]) + "/" for name in LINK_PREFIXES}


def cells_of(place: VisiblePlace) -> Cells:
    document, title = place.document, _title_toponym(place)
    # The title's language can only be given in a variant. Put first, it is known for the title's.
    toponyms = sorted(place.toponyms(), key=lambda found: found.text != document["title"])
    variants = (f"{t.text}@{t.tag}" if t.tag else t.text for t in toponyms)
    matches = (_prefixed(row["uri"]) for row in document["links"] if row["type"] in _MATCHES)
    parent = next(iter(place.parents), None)
    cells = {
        "title": document["title"],
        **_title_source(document, title.name.document if title else None),
        **_dates(place),
        "fclasses": document["feature_classes"] or feature_classes(place.type_keys()),
        **_types(place),
        "ccodes": document["countries"],
        "matches": list(dict.fromkeys(matches)),
        "variants": [v for v in dict.fromkeys(variants) if v != document["title"]],
        "parent_name": parent and parent.label,
        "parent_id": parent and _in_full(parent.uri),
        **_geometry(place),
        "description": next((found["value"] for found in descriptions(place)), ""),
    }
    return {name: value for name, value in cells.items() if value or value == 0}


def extra_cells(document: Document) -> dict[str, str]:
    """The properties that we do not model, by header."""
    private = document["extras"].get(PRIVATE, {}).items()
    kept = document["extras"].get(PROPERTIES, {}) | {k + PRIVATE_MARK: v for k, v in private}
    return {k: v if isinstance(v, str) else orjson.dumps(v).decode() for k, v in kept.items()}


def _title_toponym(place: VisiblePlace) -> Toponym | None:
    same = [found for found in place.toponyms() if found.text == place.document["title"]]
    return min(same, key=lambda found: not found.tag, default=None)


def _title_source(place: Document, name: Document | None) -> Cells:
    """The title's first citation. Failing that, whoever the record says that it came from."""
    if name and name["citations"]:
        label, link, year = (name["citations"][0][key] for key in ("label", "link", "year"))
        return {
            "title_source": label,
            "title_uri": link,
            "attestation_year": stored_date(year).standard,
        }
    label = (name and name["publisher"]) or place["provenance"] or place["authors"]
    return {"title_source": label, "title_uri": name and name["evidence"]}


def _dates(place: VisiblePlace) -> Cells:
    """A row has one timespan, so it runs from the first start to the last end."""
    spans = (place.when() or {}).get("timespans") or list(map(_timespan, place.years()))
    starts, ends = ([span.get(side, {}) for span in spans] for side in ("start", "end"))
    dates = {}
    if spans and all(starts):
        dates["start"] = min(starts, key=lambda bound: min(map(first_day, bound.values())))
    if spans and all(ends):
        dates["end"] = max(ends, key=lambda bound: max(map(last_day, bound.values())))
    return {side: stored_date(format_bound(bound)) for side, bound in dates.items()}


def _timespan(years: Years) -> Timespan:
    sides = zip(("start", "end"), years, strict=True)
    return {side: {"in": format_year(year)} for side, year in sides if year is not None}


def _types(place: VisiblePlace) -> Cells:
    pairs = list(dict.fromkeys(_type_pairs(place)))
    numbers = [number for _, number in pairs]
    while numbers and not numbers[-1]:
        numbers.pop()
    return {"types": [label for label, _ in pairs], "aat_types": numbers}


def _type_pairs(place: VisiblePlace) -> Iterator[tuple[str, str]]:
    rows = place.document["type_attestations"]
    for key in place.type_keys():
        identifier, label = place.terms.type_entry(key)
        stem, _, number = canonical_link(identifier).rpartition("/")
        number = number if stem == canonical_link(PREFIXES["aat"]) else ""
        words = [row["source_label"] for row in rows if row["type"] == key and row["source_label"]]
        yield from ((word, number) for word in words or [label])


def _geometry(place: VisiblePlace) -> Cells:
    found = list(place.geometries())
    shapes: list[Geometry] = [geometry for geometry, _ in found]
    if not shapes:
        return {}
    if len({size for shape in shapes for size in _dimensions(shape["coordinates"])}) > 1:
        # WKT cannot mix positions with and without a height.
        shapes = list(map(flat, shapes))
    point = representative_point([box for shape in shapes for box in boxes(shape)])
    cells: Cells = dict(zip(("lon", "lat"), map(float, point or ()), strict=True))
    if shapes != [{"type": "Point", "coordinates": [cells["lon"], cells["lat"]]}]:
        cells = {name: round(degrees, 6) for name, degrees in cells.items()}
        cells["geowkt"] = joined(shapes)
    if first := found[0][1]:
        source: Document = next(iter(first.document["citations"]), {})
        cells |= {"geo_source": source.get("label"), "geo_id": source.get("link")}
        vague = first.document["extras"].get(MEMBERS, {}).get("approximation")
        if isinstance(vague, dict):
            cells["approximation"] = str(vague.get("tolerance", vague.get("type", "")))
    return cells


def _dimensions(coordinates: list[Any]) -> set[int]:
    if isinstance(coordinates[0], list):
        return {size for inner in coordinates for size in _dimensions(inner)}
    return {len(coordinates)}


def _prefixed(uri: str) -> str:
    """LP-TSV asks for wd:Q84 rather than the address in full."""
    if uri.startswith("http"):
        bare = canonical_link(uri)
        for name, stem in _STEMS.items():
            if bare.startswith(stem) and (rest := bare[len(stem) :]) in uri and " " not in rest:
                return f"{name}:{rest}"
    return uri


def _in_full(uri: str) -> str:
    return absolute(uri) if uri.startswith(BASE) else uri
