"""A place as an LPIF Feature."""

from typing import Any

from curation.geometry import Geometry, to_wkt
from curation.history.shapes import Snapshot
from curation.publishing.uris import term_uri
from places.linked.visible import UNKNOWN_TYPE, OtherPlace, Toponym, VisiblePlace
from places.models import TYPES

Json = dict[str, Any]

# Of the draft's three spellings of an unknown location, the only one that is GeoJSON.
NO_GEOMETRY: Json = {"type": "MultiPoint", "coordinates": []}
_NO_TYPE: Json = {"@id": term_uri(TYPES, UNKNOWN_TYPE), "label": UNKNOWN_TYPE}


def lpif_feature(place: VisiblePlace) -> Json:
    document = place.document
    namings = [_naming(place, toponym) for toponym in place.toponyms()]
    geometries = [_geometry(place, *found) for found in place.geometries()]
    credit = {name: document[name] for name in ("creators", "authors", "tags")}
    return filled(
        {
            "@id": place.uri,
            "type": "Feature",
            "properties": filled(
                {"title": document["title"], "ccode": next(iter(document["countries"]), "")}
            ),
            "when": place.when(),
            "namings": namings or [{"toponym": document["title"]}],
            "placetypes": list(map(place.terms.type_entry, place.type_keys())) or [_NO_TYPE],
            "geometry": {"type": "GeometryCollection", "geometries": geometries or [NO_GEOMETRY]},
            "descriptions": descriptions(place),
            "parthood": [_parthood(place, parent) for parent in place.parents],
            "related": _related(place),
            "depictions": [
                filled({"@id": row["uri"], "title": row["title"], "license": row["license"]})
                for row in document["depictions"]
            ],
            "record": record_mark(place.root) | filled(credit),
        }
    )


def filled(members: Json) -> Json:
    """Without its empty members: some readers throw on them."""
    return {key: value for key, value in members.items() if value}


def record_mark(record: Snapshot) -> Json:
    """Which record and version an entry is, so that our own export merges when it comes back."""
    return {"identifier": record.key.split("/", 1)[-1], "version": record.version}


def descriptions(place: VisiblePlace) -> list[Json]:
    main = place.document["description"]
    return [{"value": main}] * bool(main) + [
        filled({"value": row["value"], "lang": row["language"], "source": row["source"]})
        for row in place.document["descriptions"]
    ]


def _naming(place: VisiblePlace, toponym: Toponym) -> Json:
    name = toponym.name.document
    return filled(
        {
            "toponym": toponym.text,
            "lang": toponym.tag,
            "attestation": filled({"publisher": name["publisher"], "evidence": name["evidence"]}),
            "when": place.terms.when(name),
            "record": record_mark(toponym.name),
        }
    )


def _geometry(place: VisiblePlace, geometry: Geometry, location: Snapshot | None) -> Json:
    return filled(
        {
            "type": geometry["type"],
            "coordinates": geometry["coordinates"],
            "geo_wkt": geometry["type"] == "Point" and to_wkt(geometry),
            "when": location and place.terms.when(location.document),
            "certainty": location and location.document["certainty"],
            "record": location and record_mark(location),
        }
    )


def _parthood(place: VisiblePlace, parent: OtherPlace) -> Json:
    # The draft says parentLabel; Recogito reads label.
    labels = dict.fromkeys(("parentLabel", "label"), parent.label or parent.uri)
    return filled({"parent": parent.uri, **labels, "when": place.terms.when(parent.row)})


def _related(place: VisiblePlace) -> list[Json]:
    links = [(row["type"], row["uri"]) for row in place.document["links"]]
    links += [("see_also", other.uri) for other in place.connections]
    links += [("see_also", uri) for uri in place.mentions]
    return [{kind: uri} for kind, uri in dict.fromkeys(links)]
