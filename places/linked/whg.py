"""Why World Historical Gazetteer would refuse a Feature that we wrote.

These are the rules of its schema that our LPF can break only by inventing something, and its
separate check of polygons.
"""

import re
from collections.abc import Iterator
from typing import Any

from curation.ground.geometry import members
from curation.ground.text import quoted
from places.linked.members import Json

LINK_PREFIXES = ("bnf", "cerl", "dbp", "gn", "gnd", "gov", "loc", "pl", "tgn", "viaf", "wd", "wp")

_URL = re.compile(r"https?://[a-zA-Z0-9.-]{2,256}\.[a-z]{2,63}(:\d{1,5})?(/.*)?")
_TERM = re.compile(r"\w+:\S+")
_DATE = re.compile(r"-\d{5,}|-?\d{4}(-\d\d){0,2}")
UNLISTED_COUNTRIES = ("GS", "PS", "TW", "XK")


def refusals(feature: Json) -> list[str]:
    return list(dict.fromkeys(_refusals(feature)))


def is_address(uri: str) -> bool:
    return bool(_URL.fullmatch(uri))


def _refusals(feature: Json) -> Iterator[str]:
    shapes = list(members(feature["geometry"])) if feature["geometry"] else []
    relations = feature.get("relations", [])
    parts = [feature, *feature["names"], *feature["types"], *relations]
    dated = any("when" in part for part in parts) or (shapes and all("when" in s for s in shapes))
    if relations and not dated:
        yield "it has relations but no date"
    for code in feature["properties"].get("ccodes", ()):
        if code in UNLISTED_COUNTRIES:
            yield f"the country code {code} is not on its list"
    for link in (link["identifier"] for link in feature.get("links", ())):
        if link.partition(":")[0] not in LINK_PREFIXES:
            yield from _address("link", link)
    for description in feature.get("descriptions", ()):
        if "source" in description:
            yield from _address("source", description["source"])
    for image in feature.get("depictions", ()):
        yield from _term(image["@id"])
        for key, name in (("title", "title"), ("license", "licence")):
            if key not in image:
                yield f"the image {quoted(image['@id'])} has no {name}"
    for part in (*parts, *shapes):
        yield from _dates(part.get("when", {}))
    for part in (*feature["names"], *relations, *shapes):
        yield from _citations(part.get("citations", ()))
    for part in (*feature["types"], *relations):
        for key in part.keys() & {"identifier", "relationType", "relationTo"}:
            yield from _term(part[key])
    for part in (*relations, *shapes):
        if "approximation" in part and not _is_approximation(part["approximation"]):
            yield "an approximation is neither a term nor a tolerance"
    yield from (reason for shape in shapes for reason in _polygon(shape))


def _address(name: str, uri: str) -> Iterator[str]:
    if not is_address(uri):
        yield f"the {name} {quoted(uri)} is not a web address with a domain name"


def _term(uri: str) -> Iterator[str]:
    if not _TERM.fullmatch(uri):
        yield f"{quoted(uri)} is neither a web address nor a prefixed term"


def _citations(citations: list[Json]) -> Iterator[str]:
    for citation in citations:
        if "@id" in citation:
            yield from _term(citation["@id"])
        elif "label" not in citation:
            yield "a citation has neither a label nor a link"


def _dates(when: Json) -> Iterator[str]:
    for period in when.get("periods", ()):
        if "uri" in period and not is_address(period["uri"]):
            yield "the link of a period is not a web address with a domain name"
    for bound in (bound for span in when.get("timespans", ()) for bound in span.values()):
        if "in" in bound and len(bound) > 1:
            yield "a date is both exact and a range"
        for date in bound.values():
            if not _DATE.fullmatch(date):
                yield f"the date {date} is out of its range"


def _is_approximation(value: Any) -> bool:
    if not isinstance(value, dict) or not isinstance(value.get("type"), str):
        return False
    if value.keys() == {"type", "tolerance"} and value["type"] == "geo:hasSpatialAccuracy":
        return type(value["tolerance"]) in (int, float) and value["tolerance"] >= 0
    return len(value) == 1 and bool(_TERM.fullmatch(value["type"]))


def _polygon(geometry: Json) -> Iterator[str]:
    if geometry["type"].endswith("Polygon"):
        import shapely  # Brings numpy with it, so it loads only when needed.

        shape = shapely.geometry.shape(geometry)
        if not shape.is_valid:
            yield f"a polygon is not valid: {shapely.is_valid_reason(shape)}"
