"""Short ways to make, change and read people in tests."""

import csv
import io

import orjson
from pyld import jsonld

from curation.records.documents.changes import Change, Expect
from curation.services.exchange.exporting import export_chunks
from curation.services.exchange.formats import Export, writable_formats
from people.linked.context import SCTA_CONTEXT, SCTA_PREFIXES
from people.models import Person
from tests.places import helpers as places
from tests.places.helpers import fetch

SCTA = "http://scta.info/resource/"
AQUINAS = {
    "@context": SCTA_CONTEXT,
    "@id": "sctar:Aquinas",
    "@type": "sctar:person",
    "dc:title": "Thomas Aquinas",
    "sctap:shortId": "Aquinas",
    "sctap:numberID": 100000,
    "owl:sameAs": ["http://dbpedia.org/resource/Thomas_Aquinas"],
    "schema:name": {"@value": "Thomas Aquinas", "@language": "en"},
}


def new_person(key="Aquinas", **values):
    return Change("person", key, {"title": key, **values}, expect=Expect.NEW)


def edit(key="Aquinas", **values):
    return places.edit(key, "person", **values)


def person(key="Aquinas"):
    return places.stored(key, "person").document


def name(value, language="", role="alternate", **values):
    return {"value": value, "language": language, "role": role, **values}


def names(key="Aquinas"):
    return [(row["value"], row["language"], row["role"]) for row in person(key)["names"]]


def text(value, language="en"):
    return {"@value": value, "@language": language}


def graph(client, key="Aquinas"):
    return fetch(client, f"/api/people/{key}/")


def found(client, **query):
    return [entry["sctap:shortId"] for entry in fetch(client, "/api/people/", **query)["@graph"]]


def exported(format_name, **options):
    export = Export(Person.objects.all(), file_type="tsv", **options)
    return b"".join(export_chunks(writable_formats()[format_name], export))


def exported_rows(**options):
    table = io.StringIO(exported("lpeople", **options).decode(), newline="")
    return list(csv.DictReader(table, delimiter="\t"))


def write_json(path, value):
    path.write_bytes(orjson.dumps(value))
    return path


def statements(document, context=None):
    """The RDF that pyld reads, one statement a line. The SCTA context is never fetched."""

    def load(url, options=None):
        assert url == SCTA_CONTEXT
        given = context or {"@context": SCTA_PREFIXES}
        return {"contextUrl": None, "documentUrl": url, "document": given}

    quads = jsonld.to_rdf(document, {"documentLoader": load, "format": "application/n-quads"})
    return set(quads.splitlines())
