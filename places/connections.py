"""A place's connections as one list.

A document has two: `connections`, whose kind is a term, and `relations`, whose kind is a link.
"""

import re
from collections.abc import Iterable

from curation.records.documents.shapes import Document
from curation.records.vocabularies.thesaurus import Thesaurus
from places.models import KINDS

LISTS = ("connections", "relations")
_UNSPECIFIED = "connection"


def joined(values: Document) -> list[Document]:
    return [*values.get("connections", ()), *values.get("relations", ())]


def split(rows: Iterable[Document]) -> Document:
    """A term goes before a link."""
    lists: Document = {name: [] for name in LISTS}
    for row in rows:
        is_relation = bool(row.get("type")) and not row.get("kind")
        unused = "kind" if is_relation else "type"
        lists[LISTS[is_relation]].append({name: v for name, v in row.items() if name != unused})
    return lists


def with_what_is_known(given: list[Document], held: list[Document]) -> list[Document]:
    """Rows that have only their other ends, each with all that was held of it."""
    ends = list(dict.fromkeys(map(_end, given)))
    if ends == list(dict.fromkeys(map(_end, held))):
        return held
    bare = {_end(row): [row] for row in given}
    return [row for end in ends for row in [r for r in held if _end(r) == end] or bare[end]]


def kind_in_words(row: Document, thesaurus: Thesaurus) -> str:
    if link := row.get("type"):
        return _link_in_words(link)
    return thesaurus.label(KINDS, row["kind"] or _UNSPECIFIED)


def inverse_in_words(row: Document, thesaurus: Thesaurus) -> str:
    """As the other end sees it. A kind with no inverse says only that they are connected."""
    term = thesaurus.terms(KINDS).get(row.get("kind", ""))
    return thesaurus.label(KINDS, term.inverse if term and term.inverse else _UNSPECIFIED)


def _end(row: Document) -> str:
    return str(row["place"] or row["uri"])


def _link_in_words(uri: str) -> str:
    """ "gvp:tgn3101_near-adjacent_to" gives "near-adjacent to"."""
    name = re.sub(r"^tgn\d+_", "", re.split("[:/#]", uri.rstrip("/"))[-1])
    return re.sub("(?<=[a-z])(?=[A-Z])|_", " ", name).lower() or uri
