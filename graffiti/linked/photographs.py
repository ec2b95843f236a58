"""An item's `photographs`, a member of our own. It names each image, and does not hold it."""

from collections.abc import Container
from typing import Any

from curation.ground.text import quoted
from curation.ground.wording import say
from curation.records.documents.shapes import Document
from curation.services.photographs.showing import picture_path, service_path
from curation.services.publishing.uris import BASE

_PUBLIC = ("image", "caption", "photographer", "date", "licence", "region")
_MEMBERS = {name: name for name in _PUBLIC} | {"file_name": "fileName"}


def whole_photographs(document: Document) -> list[dict[str, Any]]:
    return [
        {member: row[name] for name, member in _MEMBERS.items() if row[name]}
        for row in document["photographs"]
    ]


def public_photographs(document: Document) -> list[dict[str, Any]]:
    return [
        {
            "uri": BASE + picture_path(row["image"], row["region"]),
            "iiif": BASE + service_path(row["image"]),
            **{name: row[name] for name in _PUBLIC if row[name]},
        }
        for row in document["photographs"]
    ]


def photograph_row(given: dict[str, Any], stored: Container[str]) -> Document:
    """Raises LookupError for an image that is not here yet."""
    if isinstance(digest := given.get("image"), str) and digest not in stored:
        name = quoted(given.get("fileName") or digest)
        raise LookupError(
            say("The image {name} is not here. Import it, then this file again.", name=name)
        )
    return {name: given.get(member) or "" for name, member in _MEMBERS.items()}


def with_file_names(rows: list[Document], base: Document) -> list[Document]:
    """For the rows of a public item, which leaves them out."""
    held = base["photographs"]
    return [
        row
        | {
            "file_name": next(
                (old["file_name"] for old in held if old["image"] == row["image"]), ""
            )
        }
        for row in rows
    ]
