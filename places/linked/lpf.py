"""A place as a Feature of LPF 1.3, spelled so that World Historical Gazetteer takes it."""

import re
from collections.abc import Iterator, Sequence

from curation.ground.geometry import Geometry, flat
from curation.ground.validators import is_web_address
from curation.records.documents.shapes import Document, Snapshot
from curation.services.publishing.dialects import Dialect
from curation.services.publishing.publishers import Bundle, Viewpoint
from places.linked import members
from places.linked.feature_classes import feature_classes
from places.linked.lpf_dates import to_lpf
from places.linked.lpif import parthood
from places.linked.members import PROPERTIES, Json, citations, filled, record_mark, written
from places.linked.visible import OtherPlace, Toponym, VisiblePlace, visible_places
from places.linked.whg import UNLISTED_COUNTRIES
from places.models import KINDS
from places.when import When

PART_OF = "gvp:broaderPartitive"
RELATED_TO = "gvp:tgn3000_related_to"
LINK_TYPES = {
    "exact_match": "exactMatch",
    "close_match": "closeMatch",
    "primary_topic_of": "primaryTopicOf",
    "subject_of": "subjectOf",
    "see_also": "seeAlso",
}
_LINE_BREAK = re.compile(r"\s*\n\s*")


class LpfDialect(Dialect):
    def render(self, bundles: Sequence[Bundle], viewpoint: Viewpoint) -> Iterator[Json]:
        return map(lpf_feature, visible_places(bundles, viewpoint))


def lpf_feature(place: VisiblePlace) -> Json:
    document = place.document
    title = _one_line(document["title"])
    derived = [code for code in place.derived_countries if code not in UNLISTED_COUNTRIES]
    properties = {
        "title": title,
        "ccodes": document["countries"] or derived,
        "fclasses": document["feature_classes"] or feature_classes(place.type_keys()),
    }
    feature = {
        "@id": place.uri,
        "type": "Feature",
        "properties": written(properties, document, PROPERTIES),
        "when": to_lpf(place.when()),
        "names": [_name(place, toponym) for toponym in place.toponyms()] or [{"toponym": title}],
        "types": _types(place),
        "links": _links(place),
        "relations": [_relation(place, other, PART_OF) for other in place.parents if other.uri]
        + [_relation(place, other, RELATED_TO) for other in place.connections],
        # A relation must point somewhere, so a parent known only by name keeps the draft's key.
        "parthood": [
            filled(parthood(place, other) | {"when": _when(place, other.row)})
            for other in place.parents
            if not other.uri
        ],
        "descriptions": list(map(_description, members.descriptions(place))),
        "depictions": [_in_lines(found, "title") for found in members.depictions(place)],
        "citations": members.place_citations(place),
        "record": members.place_mark(place, derived),
    }
    return written(feature, document) | {"geometry": _geometries(place)}


def _name(place: VisiblePlace, toponym: Toponym) -> Json:
    name = toponym.name.document
    cited = _citations(place, name)
    attestation = filled({"label": _one_line(name["publisher"]), "@id": name["evidence"]})
    if attestation and not any(attestation.items() <= found.items() for found in cited):
        cited.append(attestation)
    return written(
        {
            "toponym": _one_line(toponym.text),
            **_language(toponym.tag),
            "citations": cited,
            "when": _when(place, name),
            "record": record_mark(toponym.name),
        },
        name,
    )


def _types(place: VisiblePlace) -> list[Json]:
    entries = members.types(place, "identifier", lambda row: _when(place, row))
    for entry in entries:
        for found in entry.get("sourceLabels", ()):
            found |= _in_lines(found, "label") | _language(found.get("lang", ""))
    return entries


def _geometries(place: VisiblePlace) -> Json | None:
    found = [_geometry(place, *pair) for pair in place.geometries()]
    if len(found) > 1:
        return {"type": "GeometryCollection", "geometries": found}
    return found[0] if found else None


def _geometry(place: VisiblePlace, geometry: Geometry, location: Snapshot | None) -> Json:
    shape = flat(geometry)
    if location is None:
        return shape
    document = location.document
    details = {
        "when": _when(place, document),
        "certainty": document["certainty"],
        "citations": _citations(place, document),
        "record": record_mark(location),
    }
    return written(shape | details, document)


def _links(place: VisiblePlace) -> list[Json]:
    rows = place.document["links"]
    held = {row["uri"] for row in rows if row["type"] == "see_also"}
    return [
        *(written({"type": LINK_TYPES[r["type"]], "identifier": r["uri"]}, r) for r in rows),
        *({"type": "seeAlso", "identifier": uri} for uri in place.mentions if uri not in held),
    ]


def _relation(place: VisiblePlace, other: OtherPlace, usual_type: str) -> Json:
    row = other.row
    kind = row.get("kind") and place.terms.identifier(KINDS, row["kind"])
    ends = {
        "relationType": kind or row.get("type", usual_type),
        "relationTo": other.uri,
        "label": _one_line(other.label),
    }
    details = members.relation_details(place, other) | {"citations": _citations(place, row)}
    return written({**ends, "when": _when(place, row), **details}, row)


def _description(found: Json) -> Json:
    found = _in_lines(found, "value") | _language(found.get("lang", ""))
    if "source" in found and not is_web_address(found["source"]):
        found["sourceLabel"] = found.pop("source")
    return found


def _citations(place: VisiblePlace, document: Document) -> list[Json]:
    return [_in_lines(citation, "label") for citation in citations(place, document)]


def _when(place: VisiblePlace, document: Document) -> When | None:
    return to_lpf(place.terms.when(document))


def _language(tag: str) -> Json:
    """WHG refuses the private part of a tag such as bo-x-ewts, so the whole goes beside it."""
    if not tag:
        return {}
    public = tag[: (tag.lower() + "-x-").index("-x-")]
    return {"lang": tag} if public == tag else {"lang": public, "fullLang": tag}


def _in_lines(entry: Json, key: str) -> Json:
    return entry | {key: _one_line(entry[key])} if key in entry else entry


def _one_line(text: str) -> str:
    """WHG refuses a line break in any text."""
    return _LINE_BREAK.sub(" ", text) if "\n" in text else text
