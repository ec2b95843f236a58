"""Our JSON-LD context. It gives every key that we write a term, the published one if any exists."""

from typing import Any

from curation.links import PREFIXES
from curation.publishing.uris import BASE
from places.linked.lpf import LINK_TYPES

CONTEXT_PATH = "/api/contexts/lpif.jsonld"
CONTEXT_URI = BASE + CONTEXT_PATH

_NAMESPACES = {
    **PREFIXES,
    "geo": "http://www.opengis.net/ont/geosparql#",
    "periodo": "http://n2t.net/ark:/99152/",
    "cito": "http://purl.org/spar/cito#",
    "crm": "http://erlangen-crm.org/current/",
    "dct": "http://purl.org/dc/terms/",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "geojson": "https://purl.org/geojson/vocab#",
    "geonames": "http://www.geonames.org/ontology#",
    "gvp": "http://vocab.getty.edu/ontology#",
    "hydra": "http://www.w3.org/ns/hydra/core#",
    "lawd": "http://lawd.info/ontology/",
    "lpo": "http://linkedpasts.org/ontology/",
    "owl": "http://www.w3.org/2002/07/owl#",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "schema": "http://schema.org/",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "time": "http://www.w3.org/2006/time#",
}
_CLASSES = [
    "Feature",
    "FeatureCollection",
    "GeometryCollection",
    "Point",
    "MultiPoint",
    "LineString",
    "MultiLineString",
    "Polygon",
    "MultiPolygon",
]
_VALUES = {
    "approximation": "lpo:approximation",
    "attestation": "lawd:hasAttestation",
    "authors": "dct:bibliographicCitation",
    "ccode": "geonames:countryCode",
    "certainty": "lpo:certainty",
    "duration": "time:hasXSDDuration",
    "earliest": "lpo:earliest",
    "end": "time:intervalFinishedBy",
    "ethnonym": "lpo:ethnonym",
    "fullLang": "schema:inLanguage",
    "geo_wkt": "http://www.opengis.net/ont/geosparql#asWKT",
    "geometry": "geojson:geometry",
    "identifier": "dct:identifier",
    "in": "lpo:in",
    "label": "rdfs:label",
    "lang": "dct:language",
    "latest": "lpo:latest",
    "license": "dct:license",
    "name": "skos:prefLabel",
    "parentLabel": "rdfs:label",
    "properties": "geojson:properties",
    "publisher": "dct:publisher",
    "record": "dct:provenance",
    "source": "dct:source",
    "sourceLabel": "lpo:source_label",
    "source_id": "dct:identifier",
    "start": "time:intervalStartedBy",
    "status": "schema:creativeWorkStatus",
    "title": "dct:title",
    "tolerance": "lpo:tolerance",
    "toponym": "lpo:Toponym",
    "unread": "skos:editorialNote",
    "value": "rdf:value",
    "version": "owl:versionInfo",
    "when": "lpo:when",
    "year": "dct:date",
}
_LINKS = {
    "close_match": "skos:closeMatch",
    "evidence": "cito:citesAsEvidence",
    "exact_match": "skos:exactMatch",
    "follows": "time:intervalAfter",
    "next": "hydra:next",
    "parent": "lpo:Parent",
    "previous": "hydra:previous",
    "primary_topic_of": "foaf:isPrimaryTopicOf",
    "relationTo": "lpo:relation_to",
    "relationType": "lpo:relation_type",
    "see_also": "rdfs:seeAlso",
    "subject_of": "crm:P129i_is_subject_of",
    "uri": "owl:sameAs",
}
_SETS = {
    "ccodes": "geonames:countryCode",
    "citations": "cito:cites",
    "creators": "dct:creator",
    "depictions": "foaf:depiction",
    "descriptions": "dct:description",
    "fclasses": "geonames:featureClass",
    "features": "geojson:features",
    "geometries": "lpo:geometries",
    "holds": "dct:hasPart",
    "links": "lpo:link_attestation",
    "names": "lpo:name_attestation",
    "namings": "lpo:NameAttest",
    "parthood": "lpo:PartAttest",
    "periods": "lpo:periods",
    "placetypes": "gvp:placeTypePreferred",
    "related": "dct:relation",
    "relations": "lpo:rel_attestation",
    "sourceLabels": "lpo:source_label",
    "tags": "schema:keywords",
    "timespans": "lpo:timespans",
    "types": "lpo:type_attestation",
}

CONTEXT: dict[str, Any] = {
    # 1.1 allows the lists within lists that lines and polygons are.
    "@version": 1.1,
    # For the members that a file brought with it, whose names we cannot know.
    "@vocab": "urn:x-curation:member:",
    **_NAMESPACES,
    "type": "@type",
    **{name: f"geojson:{name}" for name in _CLASSES},
    **{lpf: _LINKS[lpif] for lpif, lpf in LINK_TYPES.items()},
    **_VALUES,
    **{key: {"@id": iri, "@type": "@id"} for key, iri in _LINKS.items()},
    **{key: {"@id": iri, "@container": "@set"} for key, iri in _SETS.items()},
    "coordinates": {"@id": "geojson:coordinates", "@container": "@list"},
}
