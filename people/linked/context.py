"""The SCTA context, which is never fetched, and the local one that we write after it."""

from typing import Any

from curation.services.publishing.uris import BASE

Json = dict[str, Any]

SCTA_CONTEXT = "http://scta.info/api/core/1.0/people/context.json"
SCTA_PREFIXES = {
    "schema": "http://www.schema.org/",
    "oa": "http://www.w3.org/ns/oa#",
    "cnt": "http://www.w3.org/2011/content#",
    "dc": "http://purl.org/dc/elements/1.1/",
    "dcterms": "http://purl.org/dc/terms/",
    "dctypes": "http://purl.org/dc/dcmitype/",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "sctap": "http://scta.info/property/",
    "sctar": "http://scta.info/resource/",
}
LOCAL_PREFIXES = {
    "event": "http://purl.org/NET/c4dm/event.owl#",
    "tl": "http://purl.org/NET/c4dm/timeline.owl#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "hydra": "http://www.w3.org/ns/hydra/core#",
}
PREFIXES = SCTA_PREFIXES | LOCAL_PREFIXES

PERSON_CLASS = "sctar:person"
VARIATION_KEY = "sctap:nameVaration"
"""As the guidelines spell it."""

LINK_TERMS = {
    "skos:closeMatch": {"@type": "@id"},
    "next": {"@id": "hydra:next", "@type": "@id"},
    "previous": {"@id": "hydra:previous", "@type": "@id"},
}
"""In our documents, a text under one of these is a link."""

CONTEXT = [
    SCTA_CONTEXT,
    {
        **LOCAL_PREFIXES,
        "curation": f"{BASE}/terms#",
        # JSON-LD allows nothing beside @value. Unmapped, these two are for JSON readers alone.
        VARIATION_KEY: None,
        "source": None,
        **LINK_TERMS,
    },
]

OWN_TERMS = {
    "titleSource": "Where the person's title comes from: a citation (rdfs:label), a link, or both.",
    "relationship": "A tie to another person, with the details that foaf:knows has no room for.",
    "role": "Of a relationship: what the other is to this person, as a key among relationships.",
    "person": "Of a relationship: the other person, by their @id, their foaf:name, or both.",
    "inverse": "Of a relationship: true if it is stated in the other person's record.",
    "certainty": "Of a relationship or an event: certain, less-certain or uncertain.",
    "citation": "A work that the record cites, with an rdfs:label.",
    "work": "Of a citation: the work, by its URI.",
    "locator": "Of a citation: where in the work.",
    "purpose": "Of a citation: evidence, further reading, data source or related.",
    "link": "Of a citation: the address of the very passage.",
    "about": "Of a citation: the name, event or relationship that it is for, if not the person.",
    "record": "Our record: its address (dcterms:identifier) and its version (owl:versionInfo).",
    "draft": "Of our record: true if it is not published. Only editors' exports have it.",
}
"""What each `curation:` property means. The page at /terms lists them."""
