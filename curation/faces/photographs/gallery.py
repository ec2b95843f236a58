"""What the template `photographs/gallery.html` shows of a record."""

from typing import Any

import orjson

from curation.faces.public.content import Section, outside_link
from curation.ground.wording import say
from curation.records.documents.shapes import Document, Snapshot
from curation.services.photographs.iiif import manifest_path
from curation.services.photographs.models import PHOTOGRAPHS
from curation.services.photographs.showing import online_url, shown

TEMPLATE = "photographs/gallery.html"


def gallery(kind: str, key: str, document: Document, *, drafts: bool) -> dict[str, Any] | None:
    figures = [
        {
            **found.row,
            "licence": outside_link(found.row["licence"]),
            "thumbnail": found.thumbnail,
            "address": found.whole,
            "for_viewer": orjson.dumps(found.for_viewer()).decode(),
        }
        for found in shown(document[PHOTOGRAPHS], drafts=drafts)
    ]
    if figures:
        return {"figures": figures, "manifest": not drafts and manifest_path(kind, key)}
    if url := key and online_url(kind, key):
        for_viewer = orjson.dumps({"url": url}).decode()
        return {"figures": [{"thumbnail": url, "address": url, "for_viewer": for_viewer}]}
    return None


def gallery_section(kind: str, record: Snapshot) -> Section:
    data = gallery(kind, record.key, record.document, drafts=False)
    return Section(say("Photographs"), template=TEMPLATE, data=data)
