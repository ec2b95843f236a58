"""A Cadmus item as JSON-LD: the same members, under a context of our own."""

from curation.services.publishing.uris import BASE

CONTEXT_URI = f"{BASE}/api/contexts/graffiti.jsonld"
HEAD = {"@context": CONTEXT_URI, "@type": "crm:E25_Human-Made_Feature"}

# Cadmus publishes no IRIs for its members, so all that are not named here fall under ours.
CONTEXT = {
    "@vocab": f"{CONTEXT_URI}#",
    "crm": "http://www.cidoc-crm.org/cidoc-crm/",
    "dct": "http://purl.org/dc/terms/",
    "uri": "@id",
    "title": "dct:title",
    "description": "dct:description",
    "place": "dct:spatial",
    **{name: {"@container": "@list"} for name in ("lines", "authors", "contributors", "pieces")},
}
