"""Short ways to write Linked Places files, and to look at what we make of them."""

from contextlib import contextmanager

import orjson
from django.db import transaction

from curation.services.exchange.exporting import export_chunks
from curation.services.exchange.formats import Export, writable_formats
from places.models import Place

BASE_URL = "https://gazetteer.example.org"
URI = "https://other.example.org/place/1"


def point(*position, **members):
    return {"type": "Point", "coordinates": list(position or (12.5, 41.9)), **members}


def span(start=None, end=None):
    sides = {"start": start, "end": end}
    return {"timespans": [{side: {"in": date} for side, date in sides.items() if date}]}


def lpf(uri=URI, title="Roma", **members):
    properties = {"title": title, **members.pop("properties", {})}
    names = [{"toponym": title}]
    given = {"@id": uri, "type": "Feature", "properties": properties, "names": names}
    return given | {"geometry": point()} | members


def export(name, **options):
    """The file, and the lines of its report."""
    job = Export(Place.objects.all(), **{"file_type": "tsv", **options})
    content = b"".join(export_chunks(writable_formats()[name], job))
    return content, [str(note) for note in job.warnings]


def features(name="lpf", **options):
    return orjson.loads(export(name, **options)[0])["features"]


def accepted(report):
    assert (report.errors, report.conflicts) == ([], [])
    return report


def altered(report):
    return sorted((e.type, e.key) for e in report.records if e.action != "unchanged")


def said(notes):
    return " ".join(note.message for note in notes)


@contextmanager
def then_emptied():
    """Whatever is stored within is gone afterwards."""
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def walk(value, key=None):
    """Each key and value, however deep. The items of a list have the list's key."""
    yield key, value
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from walk(inner, name)
    elif isinstance(value, list) and key != "coordinates":
        for inner in value:
            yield from walk(inner, key)
