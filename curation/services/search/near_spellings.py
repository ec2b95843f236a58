"""The records whose names are nearly what was typed: mistyped, respelt, or in another script.

The listing and the matcher's index only propose them. Each is judged by the names that the listing
holds now, so an index that lags behind cannot give away a name that has become a draft.
"""

from typing import NamedTuple

from rapidfuzz.distance import OSA

from curation.ground.database import sql
from curation.ground.text import fold
from curation.services.matching import index
from curation.services.matching.matchables import matchables
from curation.services.matching.search import Effort, keys_named_like
from curation.services.names.analysis import Name, analyse, names_in
from curation.services.names.comparison import likeness, share_within
from curation.services.search import conditions
from curation.services.search.conditions import Sql, all_of, any_of, composed, names_like
from curation.services.search.questions import Question

MOST_OF_A_KIND = 10
_EFFORT = Effort(candidates=30, postings=300, least_weight=0, exhaustive=True)
_MOST_ROWS = 300
_MOST_NAMES = 100
_SHORTEST_TEXT = 3
_LENGTHS_WITH_SLIPS = range(4, 61)
_LEAST_LIKENESS = 0.62
# Beside a very likely spelling, a remote one is noise.
_WIDEST_GAP = 0.2
_SLIP_LIKENESS = 0.85
# A reader may well type only a surname, which a whole name that is as close should still precede.
_PART_LIKENESS = 0.85
_SHORTEST_WORD_TO_SLIP, _SLIP_IN_A_WORD = 5, 0.82
_TITLE_BONUS = 0.02


class Near(NamedTuple):
    kind: str
    key: str
    name: str


def near_spellings(question: Question) -> tuple[Near, ...]:
    """Likeliest first, and none that the words themselves find."""
    if len(question.folded) < _SHORTEST_TEXT or not (wanted := analyse(question.text)):
        return ()
    index.catch_up_if_quick()
    kinds = [kind for kind in question.kinds if kind in matchables()]
    proposed = keys_named_like(question.text, kinds, _EFFORT, public=not question.drafts)
    query = composed(
        f"SELECT kind, key, {'names || draft_names' if question.drafts else 'names'}"
        " FROM publishing_listing WHERE {} AND {} AND NOT {} ORDER BY kind, key"
        f" LIMIT {_MOST_ROWS}",
        conditions.in_scope(question),
        any_of([conditions.with_keys(proposed), _one_slip_away(question)]),
        conditions.worded(question),
    )
    judged = []
    for kind, key, names in sql.fetch(*query):
        value, name = _closest(question, wanted, names[:_MOST_NAMES])
        judged.append((-value, -len(names), Near(kind, key, name)))
    judged.sort()
    least = max(_LEAST_LIKENESS, -judged[0][0] - _WIDEST_GAP) if judged else 0
    found: list[Near] = []
    for value, _, near in judged:
        if -value >= least and sum(near.kind == other.kind for other in found) < MOST_OF_A_KIND:
            found.append(near)
    return tuple(found)


def _closest(question: Question, wanted: Name, names: list[str]) -> tuple[float, str]:
    """The likeness of the closest name, from 0 to about 1, and that name."""
    best = (0.0, "")
    for position, text in enumerate(names):
        value = max((_likeness(wanted, name) for name in names_in([text])), default=0.0)
        if _is_a_slip(question.folded, folded := fold(text)):
            # A finger slips to any key, so sound only decides among such names.
            value = _SLIP_LIKENESS + (1 - _SLIP_LIKENESS) * value
        elif len(question.folded) >= _SHORTEST_WORD_TO_SLIP and any(
            _is_a_slip(question.folded, word) for word in folded.split()
        ):
            value = max(value, _SLIP_IN_A_WORD)
        best = max(best, (value + _TITLE_BONUS * (not position), text), key=lambda pair: pair[0])
    return best


def _is_a_slip(typed: str, meant: str) -> bool:
    return OSA.distance(typed, meant, score_cutoff=1) <= 1


def _likeness(wanted: Name, name: Name) -> float:
    value = likeness(wanted, name)
    if value and len(name.words) > len(wanted.words):
        return max(value, _PART_LIKENESS * share_within(wanted, name))
    return value


def _one_slip_away(question: Question) -> Sql:
    """A whole name differs by one letter that is wrong, missing, extra or swapped with the next.

    The matcher's index is of sounds, and misses many of these. One half of the text must be right,
    and the listing's index finds the names that have that half.
    """
    text = question.folded
    if len(text) not in _LENGTHS_WITH_SLIPS or text.replace(" ", "").isdecimal():
        return conditions.NOTHING
    slips = {text + "_"}
    for at in range(len(text)):
        start, rest = text[:at], text[at + 1 :]
        swapped = rest[:1] + text[at] + rest[1:]
        slips |= {start + end for end in ("_" + rest, "_" + text[at:], rest, swapped)}
    # Where the text is long enough, a letter between the halves lets a swap spoil only one.
    middle = len(text) // 2
    first, second = text[:middle], text[middle + (len(text) > 4) :]
    names = "search || draft_search" if question.drafts else "search || ''"
    return all_of(
        [
            any_of(names_like(question, half) for half in (f"%|{first}%", f"%{second}|%")),
            # Not the bare column, or PostgreSQL would consult the index once for each pattern.
            Sql(f"{names} LIKE ANY(%s::text[])", [sql.text_array(f"%|{s}|%" for s in slips)]),
        ]
    )
