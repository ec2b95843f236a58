"""A place as an LPIF Feature."""

from curation.ground.geometry import Geometry, to_wkt
from curation.records.documents.shapes import Snapshot
from places.linked import members
from places.linked.members import MEMBERS, PROPERTIES, Json, citations, filled, record_mark, written
from places.linked.visible import OtherPlace, Toponym, VisiblePlace

# Of the draft's three spellings of an unknown location, the only one that is GeoJSON.
NO_GEOMETRY: Json = {"type": "MultiPoint", "coordinates": []}


def lpif_feature(place: VisiblePlace) -> Json:
    document, countries = place.document, place.countries
    namings = [_naming(place, toponym) for toponym in place.toponyms()]
    geometries = [_geometry(place, *found) for found in place.geometries()]
    properties = {
        "title": document["title"],
        "ccode": countries and countries[0],
        "ccodes": len(countries) > 1 and countries,
        "fclasses": document["feature_classes"],
    }
    return written(
        {
            "@id": place.uri,
            "type": "Feature",
            "properties": written(properties, document, PROPERTIES),
            "when": place.when(),
            "namings": namings or [{"toponym": document["title"]}],
            "placetypes": members.types(place, "@id", place.terms.when),
            "geometry": {"type": "GeometryCollection", "geometries": geometries or [NO_GEOMETRY]},
            "descriptions": members.descriptions(place),
            "parthood": [parthood(place, parent) for parent in place.parents],
            "related": _related(place),
            "depictions": members.depictions(place),
            "citations": members.place_citations(place),
            "record": members.place_mark(place, place.derived_countries),
        },
        document,
    )


def parthood(place: VisiblePlace, parent: OtherPlace) -> Json:
    # The draft says parentLabel; Recogito reads label.
    labels = dict.fromkeys(("parentLabel", "label"), parent.label or parent.uri)
    when, details = place.terms.when(parent.row), members.relation_details(place, parent)
    return written({"parent": parent.uri, **labels, "when": when, **details}, parent.row)


# These two run for every name and location of a bulk import, so they add only what is there.


def _naming(place: VisiblePlace, toponym: Toponym) -> Json:
    name = toponym.name.document
    naming: Json = {"toponym": toponym.text}
    if toponym.tag:
        naming["lang"] = toponym.tag
    if name["publisher"] or name["evidence"] or name["citations"] or name["cites"]:
        evidence = name["evidence"] or next((c["link"] for c in name["citations"] if c["link"]), "")
        attestation = filled({"publisher": name["publisher"], "evidence": evidence})
        naming |= filled({"attestation": attestation, "citations": citations(place, name)})
    if when := place.terms.when(name):
        naming["when"] = when
    naming["record"] = record_mark(toponym.name)
    return written(naming, name) if MEMBERS in name["extras"] else naming


def _geometry(place: VisiblePlace, geometry: Geometry, location: Snapshot | None) -> Json:
    shape = {"type": geometry["type"], "coordinates": geometry["coordinates"]}
    if geometry["type"] == "Point":
        shape["geo_wkt"] = to_wkt(geometry)
    if location is None:
        return shape
    document = location.document
    if when := place.terms.when(document):
        shape["when"] = when
    if document["certainty"] or document["citations"] or document["cites"]:
        shape |= filled(
            {"certainty": document["certainty"], "citations": citations(place, document)}
        )
    shape["record"] = record_mark(location)
    return written(shape, document) if MEMBERS in document["extras"] else shape


def _related(place: VisiblePlace) -> list[Json]:
    links = [(row["type"], row["uri"]) for row in place.document["links"]]
    # Read back, only our own places become connections again. Put last, they keep their order.
    others = sorted(place.connections, key=lambda other: bool(other.row["place"]))
    links += [("see_also", uri) for uri in (*place.mentions, *(other.uri for other in others))]
    return [{kind: uri} for kind, uri in dict.fromkeys(links)]
