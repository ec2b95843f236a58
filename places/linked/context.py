"""Our JSON-LD context. It gives every key that we write a term, the published one if any exists."""

from typing import Any

from curation.links import PREFIXES
from curation.publishing.uris import BASE

CONTEXT_PATH = "/api/contexts/lpif.jsonld"
CONTEXT_URI = BASE + CONTEXT_PATH

_NAMESPACES = {
    **PREFIXES,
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
    "attestation": "lawd:hasAttestation",
    "authors": "dct:bibliographicCitation",
    "ccode": "geonames:countryCode",
    "certainty": "lpo:certainty",
    "duration": "time:hasXSDDuration",
    "earliest": "lpo:earliest",
    "end": "time:intervalFinishedBy",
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
    "start": "time:intervalStartedBy",
    "title": "dct:title",
    "toponym": "lpo:Toponym",
    "value": "rdf:value",
    "version": "owl:versionInfo",
    "when": "lpo:when",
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
    "see_also": "rdfs:seeAlso",
    "subject_of": "crm:P129i_is_subject_of",
    "uri": "owl:sameAs",
}
_SETS = {
    "creators": "dct:creator",
    "depictions": "foaf:depiction",
    "descriptions": "dct:description",
    "features": "geojson:features",
    "geometries": "lpo:geometries",
    "namings": "lpo:NameAttest",
    "parthood": "lpo:PartAttest",
    "periods": "lpo:periods",
    "placetypes": "gvp:placeTypePreferred",
    "related": "dct:relation",
    "tags": "schema:keywords",
    "timespans": "lpo:timespans",
}

CONTEXT: dict[str, Any] = {
    # 1.1 allows the lists within lists that lines and polygons are.
    "@version": 1.1,
    **_NAMESPACES,
    "type": "@type",
    **{name: f"geojson:{name}" for name in _CLASSES},
    **_VALUES,
    **{key: {"@id": iri, "@type": "@id"} for key, iri in _LINKS.items()},
    **{key: {"@id": iri, "@container": "@set"} for key, iri in _SETS.items()},
    "coordinates": {"@id": "geojson:coordinates", "@container": "@list"},
}
