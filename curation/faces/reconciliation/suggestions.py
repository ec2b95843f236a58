"""What OpenRefine offers while an editor types: records, properties and types."""

from collections.abc import Iterable
from typing import Any

from curation.faces.reconciliation import extension
from curation.faces.reconciliation.entities import entity_id, entity_type
from curation.faces.reconciliation.properties import QUERY_PROPERTIES
from curation.ground.text import fold
from curation.services.matching.matchables import reconciled
from curation.services.search.finding import best
from curation.services.search.questions import Question

PAGE_SIZE = 20

Suggestions = list[dict[str, Any]]


def entities(prefix: str, kind: str, cursor: int) -> Suggestions:
    question = Question(prefix.strip(), (kind,) if kind in reconciled() else tuple(reconciled()))
    return [
        {
            "id": entity_id(reconciled()[hit.kind], hit.key),
            "name": hit.title,
            "description": hit.summary,
            "notable": [entity_type(reconciled()[hit.kind])],
        }
        for hit in best(question, PAGE_SIZE, cursor, typing=True)
    ]


def properties(prefix: str, kind: str, cursor: int) -> Suggestions:
    """OpenRefine asks here both for what narrows a query and for what can be fetched."""
    known = {
        p.id: {"id": p.id, "name": p.name, "description": p.description} for p in QUERY_PROPERTIES
    }
    for each in extension.properties_of(kind):
        known.setdefault(each.id, each.as_json() | {"description": "Only for fetching"})
    return _containing(prefix, known.values())[cursor:]


def types(prefix: str, kind: str, cursor: int) -> Suggestions:
    return _containing(prefix, map(entity_type, reconciled().values()))[cursor:]


def _containing(prefix: str, items: Iterable[dict[str, str]]) -> Suggestions:
    return [item for item in items if fold(prefix) in fold(f"{item['id']} {item['name']}")]
