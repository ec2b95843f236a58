"""An item's `people`, a member of our own."""

from collections.abc import Container, Mapping, Sequence
from typing import Any

from curation.ground.text import quoted
from curation.ground.wording import say
from curation.records.documents.shapes import Document
from curation.services.publishing.publishers import Viewpoint, publisher
from graffiti.models import PersonLink


def visible_titles(
    documents: Sequence[Document], viewpoint: Viewpoint
) -> dict[str, dict[str, str]]:
    """Of the places and the people that these graffiti point to, by kind and key."""
    keys = {
        "place": {document["place"] for document in documents} - {None},
        "person": {row["person"] for document in documents for row in document["people"]},
    }
    return {kind: viewpoint.titles(kind, wanted) for kind, wanted in keys.items()}


def whole_people(document: Document) -> list[dict[str, Any]]:
    return [_link(row) for row in document["people"]]


def public_people(document: Document, titles: Mapping[str, str]) -> list[dict[str, Any]]:
    uri = publisher("person").marked_uri
    return [
        _link(row) | {"uri": uri(row["person"]), "title": titles[row["person"]]}
        for row in document["people"]
        if row["person"] in titles
    ]


def person_row(link: dict[str, Any], known: Container[str]) -> Document:
    """Raises LookupError for a person who is not here yet."""
    key = link.get("personId")
    if isinstance(key, str) and key not in known:
        raise LookupError(
            say("There is no person {key}. Import them, then this file again.", key=quoted(key))
        )
    role = link.get("role") or PersonLink.Role.NAMED.value
    return {"person": key, "role": role, "note": link.get("note") or ""}


def _link(row: Document) -> dict[str, Any]:
    note = {"note": row["note"]} if row["note"] else {}
    return {"personId": row["person"], "role": row["role"], **note}
