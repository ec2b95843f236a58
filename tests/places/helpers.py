"""Short ways to make, change and read places in tests."""

import csv
import io

import orjson

from curation.records.documents import store
from curation.records.documents.changes import Change, Expect
from curation.records.documents.record_types import record_type
from curation.records.models import Channel
from curation.records.writing.apply import apply
from curation.records.writing.submission import Intent
from curation.services.exchange.exporting import export_chunks
from curation.services.exchange.formats import Export, ReadOptions, writable_formats
from curation.services.exchange.importing import import_files
from places.models import Place

EDIT = Intent(channel=Channel.FORM)


def applied(*changes):
    report = apply(changes, EDIT)
    assert (report.errors, report.conflicts) == ([], [])
    return report


def new_place(key="1", version=None, **values):
    return Change("place", key, {"title": f"Place {key}", **values}, version, Expect.NEW)


def new_name(key="1/roma", **values):
    given = {"title": "Roma", "romanized": "Roma", "place": key.split("/")[0], **values}
    return Change("name", key, given, expect=Expect.NEW)


def new_location(key="1/forum", at=(12.5, 41.9), **values):
    geometry = at and {"type": "Point", "coordinates": list(at)}
    given = {"title": "Forum", "geometry": geometry, "place": key.split("/")[0], **values}
    return Change("location", key, given, expect=Expect.NEW)


def edit(key="1", kind="place", **values):
    return applied(Change(kind, key, values))


def stored(key="1", kind="place"):
    return store.current(record_type(kind), [key])[key]


def ends(key="1"):
    return [row["place"] or row["uri"] for row in stored(key).document["connections"]]


def write_csv(path, rows):
    """Rows are dicts; the header is every key that any of them has."""
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list({name: None for row in rows for name in row}))
        writer.writeheader()
        writer.writerows(rows)
    return path


def run_import(*paths, dry_run=False, options=None, **intent):
    terms = Intent(channel=Channel.IMPORT, with_differences=dry_run, **intent)
    return import_files(paths, options or ReadOptions(), terms, dry_run=dry_run)


def exported(name, **options):
    export = Export(Place.objects.all(), **options)
    return b"".join(export_chunks(writable_formats()[name], export))


def exported_rows(name):
    return list(csv.DictReader(io.StringIO(exported(name).decode("utf-8-sig"), newline="")))


def fetch(client, path, **query):
    response = client.get(path, query)
    assert response.status_code == 200, response.content
    return orjson.loads(response.getvalue())


def feature(client, key="1"):
    return fetch(client, f"/api/places/{key}/")


def found(client, **query):
    features = fetch(client, "/api/places/", **query)["features"]
    return [entry["record"]["identifier"] for entry in features]


def problems(report):
    return [(note.row, note.column) for note in report.errors]
