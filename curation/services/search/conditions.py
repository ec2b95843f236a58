"""Which listings answer a question, and how well, as SQL.

It is written out because the ORM takes longer to compose a suggestion's query than PostgreSQL
does to answer it. Folded text holds only letters, figures and spaces, so a pattern needs no escape.
"""

from collections.abc import Iterable, Sequence
from enum import IntEnum
from typing import NamedTuple

from curation.ground.links import canonical_link
from curation.ground.validators import is_uri
from curation.services.publishing.listing import LONGEST_WORD, facet
from curation.services.publishing.publishers import publisher, publishers
from curation.services.publishing.uris import absolute
from curation.services.search.questions import Question

_TIER_SIZE = 1000
_MOST_NAMES = 99
_TRIGRAM = 3
_FIRST_IDEOGRAPH = "\u2e80"


class Tier(IntEnum):
    """The ways in which a record is found, best first."""

    ID = 0
    TITLE = 1
    NAME = 2
    TITLE_START = 3
    NAME_START = 4
    WORDS = 5
    PART = 6
    EDITION = 7
    DESCRIPTION = 8
    NEAR = 9

    @classmethod
    def of(cls, rank: int) -> "Tier":
        return cls(rank // _TIER_SIZE)


class Sql(NamedTuple):
    text: str
    parameters: Sequence[object] = ()


NOTHING = Sql("false")


def composed(template: str, *parts: Sql) -> Sql:
    """Each `{}` of the template is one of the parts."""
    text = template.format(*(part.text for part in parts))
    return Sql(text, [value for part in parts for value in part.parameters])


def any_of(parts: Iterable[Sql]) -> Sql:
    return _joined(" OR ", list(parts))


def all_of(parts: Iterable[Sql]) -> Sql:
    """Of no parts, nothing: a text without words is in no name."""
    return _joined(" AND ", list(parts))


def in_scope(question: Question) -> Sql:
    located = [Sql("longitude IS NOT NULL")] * question.located
    return all_of([_among("kind", question.kinds), _among("status", question.statuses), *located])


def with_keys(keys: Iterable[tuple[str, str]]) -> Sql:
    by_kind: dict[str, list[str]] = {}
    for kind, key in keys:
        by_kind.setdefault(kind, []).append(key)
    return any_of(
        all_of([_among("kind", [kind]), _among("key", own)]) for kind, own in by_kind.items()
    )


def starting(question: Question) -> Sql:
    """It has that id, or a name that begins so."""
    starts = [names_like(question, f"%|{question.folded}%")] if question.folded else []
    return any_of([_identified(question), *starts])


def named(question: Question) -> Sql:
    """It has that id, or every word in its names."""
    words = all_of(_in_names(question, word) for word in question.words)
    return any_of([_identified(question), words])


def worded(question: Question) -> Sql:
    """It has that id, or every word in its names or its descriptions."""
    words = all_of(any_of([_in_names(question, w), _in_texts(w)]) for w in question.words)
    return any_of([_identified(question), words])


def names_like(question: Question, pattern: str) -> Sql:
    if not question.drafts:
        return Sql("search LIKE %s", [pattern])
    # The test for drafts is the condition of their index.
    return Sql("(search LIKE %s OR draft_search <> '' AND draft_search LIKE %s)", [pattern] * 2)


def rank(question: Question, near: Sequence[tuple[str, str]] = ()) -> Sql:
    """One number to order by, of which `Tier.of` gives the tier.

    Within a tier, the title as it was typed comes first, and then the records with most names,
    which are the better known. The records in `near` keep its order.
    """
    folded, names = question.folded, "(search || draft_search)" if question.drafts else "search"
    starts = all_of(Sql(f"replace({names}, '|', ' ') LIKE %s", [f"% {w}%"]) for w in question.words)
    within = all_of(_in_names(question, word) for word in question.words)
    texts = _among("kind", [found.kind for found in publishers() if found.names_are_texts])
    tests = [(Tier.ID, _identified(question))]
    if folded:
        tests += [
            (Tier.TITLE, Sql("search LIKE %s", [f"|{folded}|%"])),
            (
                Tier.NAME,
                composed("NOT {} AND {}", texts, Sql(f"{names} LIKE %s", [f"%|{folded}|%"])),
            ),
            (Tier.TITLE_START, Sql("search LIKE %s", [f"|{folded}%"])),
            (Tier.EDITION, all_of([texts, within])),
            (Tier.NAME_START, Sql(f"{names} LIKE %s", [f"%|{folded}%"])),
            (Tier.WORDS, starts),
            (Tier.PART, within),
        ]
    cases = [composed(f"WHEN {{}} THEN {tier:d}", test) for tier, test in tests]
    literal = composed(
        f"CASE {'{} ' * len(cases)} ELSE {Tier.DESCRIPTION:d} END * {_TIER_SIZE}"
        f" + ({{}})::int * {_MOST_NAMES + 1} + greatest({_MOST_NAMES} - cardinality(names), 0)",
        *cases,
        Sql("title <> %s", [question.text]),
    )
    if not near:
        return literal
    position = Sql(
        f"{Tier.NEAR * _TIER_SIZE} + array_position(%s::text[], kind || ' ' || key)",
        [[f"{kind} {key}" for kind, key in near]],
    )
    return composed("coalesce({}, {})", position, literal)


def _identified(question: Question) -> Sql:
    """By its id, our URI or a matching one, for whoever comes with a citation."""
    by_key = all_of([_among("kind", question.kinds), _among("key", [question.text])])
    if not is_uri(question.text):
        return by_key
    link = canonical_link(question.text)
    starts = {k: canonical_link(absolute(f"/{publisher(k).route}")) + "/" for k in question.kinds}
    ours = [(kind, link[len(start) :]) for kind, start in starts.items() if link.startswith(start)]
    matching = Sql("facets && ARRAY[%s]::text[]", [facet("match", link)])
    return any_of([by_key, matching, with_keys(ours)])


def _in_names(question: Question, word: str) -> Sql:
    # A letter or two are inside most names, and the index knows them only at the start of a word.
    is_slight = len(word) < _TRIGRAM and word.isalpha() and word < _FIRST_IDEOGRAPH
    if is_slight and len(question.words) == 1:
        return any_of(names_like(question, f"%{edge}{word}%") for edge in "| ")
    return names_like(question, f"%{word}%")


def _in_texts(word: str) -> Sql:
    return Sql("words @@ %s::tsquery", [word[:LONGEST_WORD] + ":*" * (len(word) >= _TRIGRAM)])


def _among(column: str, values: Sequence[str]) -> Sql:
    return Sql(f"{column} IN ({', '.join(['%s'] * len(values))})", values) if values else NOTHING


def _joined(operator: str, parts: Sequence[Sql]) -> Sql:
    return composed(f"({operator.join(['{}'] * len(parts))})", *parts) if parts else NOTHING
