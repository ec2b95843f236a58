"""Invented records, written through the one path that there is."""

import json

from curation.records.documents.changes import Change, Expect
from curation.records.models import Channel
from curation.records.writing.apply import apply
from curation.records.writing.submission import Intent

INTENT = Intent(channel=Channel.IMPORT)


def write(*changes):
    report = apply(changes, INTENT)
    assert not report.refused, report.errors
    return report


def new(kind, key, **values):
    return Change(kind, key, {"status": "published", **values}, expect=Expect.NEW)


def place(key, title, **values):
    return new("place", key, title=title, **values)


def name(owner, text, **values):
    return new("name", f"{owner}/n{len(text)}", place=owner, title=text, attested=text, **values)


def location(owner, longitude, latitude, **values):
    point = {"type": "Point", "coordinates": [longitude, latitude]}
    return new("location", f"{owner}/site", place=owner, title="Site", geometry=point, **values)


def reconcile(client, query="", *, type="place", **properties):
    given = [{"pid": pid, "v": value} for pid, value in properties.items()]
    batch = {"q": {"query": query, "type": type, "properties": given}}
    return client.post("/api/reconcile/", {"queries": json.dumps(batch)}).json()["q"]


def found(client, query="", **options):
    return [candidate["id"] for candidate in reconcile(client, query, **options)["result"]]
