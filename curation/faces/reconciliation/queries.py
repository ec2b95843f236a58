"""Reads a batch of queries. A malformed batch is refused; an untidy cell only earns a warning."""

from dataclasses import dataclass
from typing import Any

from curation.faces.reconciliation.properties import WIKIDATA_ID, Cell, read_profile
from curation.ground.limits import LimitExceeded, check_limit
from curation.ground.text import quoted
from curation.services.matching.links import authority, identity
from curation.services.matching.matchables import reconciled
from curation.services.matching.profiles import Profile
from curation.services.matching.search import THOROUGH

_DEFAULT_LIMIT = 10
_MOST_VALUES = 200


class Malformed(ValueError):
    """The request does not follow the protocol."""


@dataclass(frozen=True)
class Query:
    profile: Profile
    kinds: list[str]
    limit: int
    warnings: list[str]


def read_batch(batch: Any) -> dict[str, Query]:
    if not isinstance(batch, dict):
        raise Malformed('"queries" must be an object, like {"q0": {"query": "Abingdon"}}.')
    try:
        check_limit("CURATION_MAX_QUERY_BATCH", len(batch))
    except LimitExceeded as error:
        raise Malformed(str(error)) from error
    queries = {}
    for name, given in batch.items():
        try:
            queries[name] = _read_query(given)
        except Malformed as error:
            raise Malformed(f"Query {quoted(name)}: {error}") from error
    return queries


def _read_query(given: Any) -> Query:
    if not isinstance(given, dict) or not ("query" in given or given.get("properties")):
        raise Malformed('it must be an object with a "query" or with "properties".')
    text, limit = given.get("query") or "", given.get("limit")
    if not isinstance(text, str):
        raise Malformed('"query" must be text.')
    if limit is not None and (type(limit) not in (int, float) or limit < 0):
        raise Malformed('"limit" must be a number, zero or more.')
    text, values = text.strip(), _property_values(given.get("properties") or [])
    is_link = text.startswith(("http://", "https://")) or WIKIDATA_ID.fullmatch(text)
    if is_link or (":" in text and authority(identity(text))):
        text, values = "", [("link", Cell(text)), *values]
    profile, warnings = read_profile(text, values)
    types = _listed(given.get("type") or list(reconciled()))
    if not all(isinstance(name, str) for name in types):
        raise Malformed('"type" must be text, or a list of texts.')
    known = " and ".join(reconciled())
    warnings += [
        f"There is no type {quoted(name)}. The types are {known}."
        for name in types
        if name not in reconciled()
    ]
    kinds = [kind for kind in reconciled() if kind in types]
    if given.get("type") and given.get("type_strict") == "all" and len(set(types)) > 1:
        kinds = []
    limit = _DEFAULT_LIMIT if limit is None else min(int(limit), THOROUGH.candidates)
    return Query(profile, kinds, limit, warnings)


def _property_values(properties: Any) -> list[tuple[str, Cell]]:
    if not isinstance(properties, list) or not all(
        isinstance(entry, dict) and isinstance(entry.get("pid"), str) and "v" in entry
        for entry in properties
    ):
        raise Malformed('"properties" must be a list, like [{"pid": "country", "v": "GB"}].')
    values = [(entry["pid"], _cell(value)) for entry in properties for value in _listed(entry["v"])]
    if len(values) > _MOST_VALUES:
        raise Malformed(f"it has more than {_MOST_VALUES} property values.")
    return values


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _cell(value: Any) -> Cell:
    """A cell that was itself reconciled comes as an object with a name and an id."""
    parts = (value.get("name"), value.get("id")) if isinstance(value, dict) else (value,)
    return Cell(*("" if part is None else str(part).strip() for part in parts))
