"""Answers a batch of queries from the published records."""

from collections.abc import Mapping
from typing import Any

from curation.faces.reconciliation.entities import entity_id, entity_type
from curation.faces.reconciliation.queries import Query
from curation.ground.database import sql
from curation.services.matching import index
from curation.services.matching.matchables import reconciled
from curation.services.matching.profiles import Profile
from curation.services.matching.scoring import is_safe
from curation.services.matching.search import THOROUGH, Candidate, best_first, search

_QUERIES_AT_ONCE = 50


def answer(queries: Mapping[str, Query]) -> dict[str, Any]:
    index.catch_up()
    results: dict[str, Any] = {}
    for names in sql.batches(queries, _QUERIES_AT_ONCE):
        found: dict[str, list[Candidate]] = {name: [] for name in names}
        for kind in reconciled():
            asking = [name for name in names if kind in queries[name].kinds]
            profiles = [queries[name].profile for name in asking]
            each = search(kind, profiles, THOROUGH, public=True)
            for name, candidates in zip(asking, each, strict=True):
                found[name] += candidates
        results |= {name: _result(queries[name], found[name]) for name in names}
    return results


def _result(query: Query, candidates: list[Candidate]) -> dict[str, Any]:
    ranked = best_first([found for found in candidates if _is_relevant(query.profile, found)])
    runner_up = ranked[1].comparison if ranked[1:] else None
    safe = bool(ranked) and is_safe(ranked[0].comparison, runner_up)
    shown = [_candidate(c, match=safe and c is ranked[0]) for c in ranked[: query.limit]]
    return {"result": shown, **({"warnings": query.warnings} if query.warnings else {})}


def _is_relevant(wanted: Profile, candidate: Candidate) -> bool:
    comparison = candidate.comparison
    if comparison.shares_link:
        return True
    if not wanted.names:
        return comparison.points > 0
    # If either is "Untitled" there are no names to compare, and nothing else may make it a match.
    return comparison.names is not None and (
        comparison.names_related or comparison.points_for("distance", "born", "died") >= 2
    )


def _candidate(candidate: Candidate, *, match: bool) -> dict[str, Any]:
    matchable, profile = reconciled()[candidate.kind], candidate.profile
    reasons = candidate.comparison.reasons
    return {
        "id": entity_id(matchable, profile.key),
        "name": profile.title,
        "description": profile.summary,
        "type": [entity_type(matchable)],
        "score": candidate.comparison.score,
        "match": match,
        "features": [{"id": r.feature, "value": round(r.points, 2)} for r in reasons],
        "reasons": [reason.text for reason in reasons],
    }
