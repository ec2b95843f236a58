"""Finds the records most like a profile: candidates from the index, then a score for each."""

from collections.abc import Sequence
from dataclasses import dataclass

import orjson

from curation.ground.database import sql
from curation.services.matching.index_terms import search_terms
from curation.services.matching.profiles import Profile
from curation.services.matching.scoring import Comparison, compare


@dataclass(frozen=True)
class Effort:
    """How hard to look. Each bound holds whatever the size of the database."""

    candidates: int
    postings: int
    """How many entries are read for one term."""
    least_weight: float
    """How much a candidate must share with the profile, rare terms counting for more."""
    exhaustive: bool
    """Use terms too common to read in full, and position alone, rather than find nothing."""


THOROUGH = Effort(candidates=50, postings=400, least_weight=0, exhaustive=True)
QUICK = Effort(candidates=8, postings=40, least_weight=0.8, exhaustive=False)

_CANDIDATES = """
    SELECT query, profile FROM (
        SELECT query, entry, row_number() OVER (
            PARTITION BY query ORDER BY sum(shared) DESC, entry
        ) AS rank
        FROM json_to_recordset(%s) AS wanted(query int, term bigint, weight float), LATERAL (
            SELECT entry, count(*) OVER () AS found,
                wanted.weight * weight / sqrt(count(*) OVER () + 2.0::float) * 2 AS shared
            FROM (
                SELECT entry, weight FROM matching_posting
                WHERE term = wanted.term AND (public OR NOT %s) ORDER BY entry LIMIT %s
            ) postings
        ) hits
        WHERE found < %s OR %s
        GROUP BY query, entry HAVING sum(shared) >= %s
    ) ranked, LATERAL (
        SELECT (CASE WHEN %s THEN public_profile ELSE profile END)::text AS profile
        FROM matching_entry WHERE id = entry LIMIT 1
    ) described
    WHERE rank <= %s
"""


@dataclass(frozen=True, slots=True)
class Candidate:
    kind: str
    profile: Profile
    comparison: Comparison

    @property
    def by_title(self) -> bool:
        """Whether its title, rather than one of its other names, is the closest."""
        names = self.comparison.names
        return names is not None and names.other.text in self.profile.title


def search(
    kind: str, profiles: Sequence[Profile], effort: Effort, *, public: bool = False
) -> list[list[Candidate]]:
    """For each profile its candidates, best first, in one query. Call `index.catch_up` before."""
    each = _candidates([(kind, profile) for profile in profiles], effort, public)
    return [
        best_first(
            [Candidate(kind, o, compare(profile, o)) for o in others if o.key != profile.key]
        )
        for profile, others in zip(profiles, each, strict=True)
    ]


def keys_named_like(
    name: str, kinds: Sequence[str], effort: Effort, *, public: bool
) -> list[tuple[str, str]]:
    """The kinds and keys of the candidates for a name, unscored."""
    profile = Profile(names=(name,))
    each = _candidates([(kind, profile) for kind in kinds], effort, public)
    return [(kind, o.key) for kind, others in zip(kinds, each, strict=True) for o in others]


def _candidates(
    asked: Sequence[tuple[str, Profile]], effort: Effort, public: bool
) -> list[list[Profile]]:
    if not asked:
        return []
    wanted = [
        {"query": number, "term": term, "weight": weight}
        for number, (kind, profile) in enumerate(asked)
        for term, weight in search_terms(kind, profile, nearby=effort.exhaustive).items()
    ]
    rows = sql.fetch(
        _CANDIDATES,
        [
            *(orjson.dumps(wanted).decode(), public, effort.postings),
            *(effort.postings, effort.exhaustive, effort.least_weight, public, effort.candidates),
        ],
    )
    known = {text: Profile.from_json(orjson.loads(text)) for text in {text for _, text in rows}}
    found: list[list[Profile]] = [[] for _ in asked]
    for number, text in rows:
        found[number].append(known[text])
    return found


def best_first(candidates: Sequence[Candidate]) -> list[Candidate]:
    return sorted(candidates, key=lambda c: (-c.comparison.points, not c.by_title, c.profile.key))
