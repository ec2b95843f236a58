"""What OpenRefine offers while an editor types: records, properties and types."""

from collections.abc import Iterable
from typing import Any

from django.db.models.functions import Length

from curation.faces.reconciliation import extension, results
from curation.faces.reconciliation.entities import entity_id, entity_type
from curation.faces.reconciliation.properties import QUERY_PROPERTIES
from curation.faces.reconciliation.queries import Query
from curation.ground.text import fold
from curation.services.matching.matchables import reconciled
from curation.services.matching.profiles import Profile
from curation.services.publishing import queries

PAGE_SIZE = 20

Suggestions = list[dict[str, Any]]


def entities(prefix: str, kind: str, cursor: int) -> Suggestions:
    """The records with a name that holds the prefix; failing that, those that sound like it."""
    kinds = [kind] if kind in reconciled() else list(reconciled())
    listings = queries.published().filter(queries.named(prefix), kind__in=kinds)
    ordered = listings.order_by(queries.relevance(prefix), Length("title"), "title", "kind", "key")
    rows = ordered.values_list("kind", "key", "title", "summary")[cursor : cursor + PAGE_SIZE]
    if rows or cursor:
        return [
            {
                "id": entity_id(reconciled()[kind], key),
                "name": title,
                "description": summary,
                "notable": [entity_type(reconciled()[kind])],
            }
            for kind, key, title, summary in rows
        ]
    query = Query(Profile(names=(prefix,)), kinds, PAGE_SIZE, [])
    return [
        {name: found[name] for name in ("id", "name", "description")} | {"notable": found["type"]}
        for found in results.answer({prefix: query})[prefix]["result"]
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
