"""An item's `cites`, a member of our own."""

from collections.abc import Container, Iterable
from typing import Any

from curation.ground.text import quoted
from curation.ground.wording import say
from curation.records.documents.shapes import Document
from works.citing import Citation
from works.fields import Cite, cite

_DETAILS = ("locator", "purpose", "link")


def whole_cites(document: Document) -> list[dict[str, Any]]:
    return [_member(item) for item in document["cites"]]


def public_cites(citations: Iterable[Citation]) -> list[dict[str, Any]]:
    return [
        _member(cite(c.key, c.locator, c.purpose, c.link)) | {"uri": c.uri, "title": c.label}
        for c in citations
    ]


def cite_row(member: dict[str, Any], known: Container[str]) -> Document:
    """Raises LookupError for a work that is not here yet."""
    key = member.get("workId")
    if isinstance(key, str) and key not in known:
        raise LookupError(
            say("There is no work {key}. Import it, then this file again.", key=quoted(key))
        )
    return {"work": key} | {name: member.get(name) or "" for name in _DETAILS}


def _member(item: Cite) -> dict[str, Any]:
    return {"workId": item["work"]} | {name: item[name] for name in _DETAILS if item[name]}
