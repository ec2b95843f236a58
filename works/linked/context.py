"""What makes a work's CSL-JSON into JSON-LD, at its own URI."""

from typing import Any

CONTEXT: dict[str, Any] = {
    "@version": 1.1,
    "@vocab": "urn:x-curation:csl:",
    "dct": "http://purl.org/dc/terms/",
    "bibo": "http://purl.org/ontology/bibo/",
    "id": "dct:identifier",
    "type": "dct:type",
    "title": "dct:title",
    "title-short": "bibo:shortTitle",
    "author": {"@id": "bibo:authorList", "@container": "@list"},
    "editor": {"@id": "bibo:editorList", "@container": "@list"},
    "date-parts": {"@container": "@list"},
    "publisher": "dct:publisher",
    "abstract": "dct:abstract",
    "volume": "bibo:volume",
    "issue": "bibo:issue",
    "page": "bibo:pages",
    "DOI": "bibo:doi",
    "ISBN": "bibo:isbn",
    "URL": "bibo:uri",
    "sameAs": {"@id": "http://www.w3.org/2002/07/owl#sameAs", "@type": "@id"},
}
