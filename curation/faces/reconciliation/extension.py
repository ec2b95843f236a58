"""Data extension: the values of chosen properties, for records already reconciled."""

from typing import Any

from curation.faces.reconciliation.entities import published_facts
from curation.faces.reconciliation.queries import Malformed
from curation.ground.text import quoted, suggestion
from curation.services.matching.matchables import Property, Value, reconciled

_MOST_IDS = 5000
_CELL_TYPES = {str: "str", int: "int", float: "float"}


def properties_of(kind: str = "") -> list[Property]:
    """Those of one type, or of all if that is not a type."""
    chosen = [reconciled()[kind]] if kind in reconciled() else reconciled().values()
    return list({known.id: known for each in chosen for known in each.properties}.values())


def extend(request: Any) -> dict[str, Any]:
    ids, wanted = _read(request)
    found = {given: facts for given, (_, facts) in published_facts(ids).items()}
    rows = {
        given: {
            p.id: [_cell(value) for value in found.get(given, {}).get(p.id, ())] for p in wanted
        }
        for given in ids
    }
    return {"meta": [known.as_json() for known in wanted], "rows": rows}


def _read(request: Any) -> tuple[list[str], list[Property]]:
    ids, asked = (
        request.get(k) if isinstance(request, dict) else None for k in ("ids", "properties")
    )
    if not (
        isinstance(ids, list)
        and isinstance(asked, list)
        and all(isinstance(given, str) for given in ids)
        and all(isinstance(entry, dict) and isinstance(entry.get("id"), str) for entry in asked)
    ):
        raise Malformed(
            '"extend" must look like {"ids": ["places/79288"], "properties": [{"id": "country"}]}.'
        )
    if len(ids) > _MOST_IDS:
        raise Malformed(f"Ask for {_MOST_IDS:,} ids at most in one request.")
    known = {each.id: each for each in properties_of()}
    pids = list(dict.fromkeys(entry["id"] for entry in asked))
    for pid in pids:
        if pid not in known:
            raise Malformed(f"There is no property {quoted(pid)}.{suggestion(pid, known)}")
    return ids, [known[pid] for pid in pids]


def _cell(value: Value) -> dict[str, Value]:
    # A translatable text is of a subclass of str.
    return {_CELL_TYPES[str if isinstance(value, str) else type(value)]: value}
