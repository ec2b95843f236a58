"""The grammar of a whole date: hedged points, their alternatives, ranges, and the events of a life.

    phrase = [from] side [to side] | until side | phrase "(" phrase ")"
    side   = term (or term)* | between term and term | "[" terms "]"
    term   = hedge* [limit] hedge* point hedge* [limit]

Each rule yields its readings, the likeliest first, with where each one ends.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

from curation.ground.dates import words
from curation.ground.dates.point_grammar import PointGrammar, Readings, optional
from curation.ground.dates.points import Point
from curation.ground.dates.tokens import BRACKETS, Tokens

_MOST_HEDGES = 3
_MOST_ALTERNATIVES = 8


@dataclass(frozen=True)
class Term:
    point: Point
    limit: str | None = None
    hedges: int = 0


@dataclass(frozen=True)
class Side:
    """The terms that one date is made of. It has none if it is left open."""

    terms: tuple[Term, ...] = ()
    joint: str = ""
    """ "/" or "between" for an earliest and a latest; "or" for alternatives."""
    start: int = 0
    end: int = 0


@dataclass(frozen=True)
class Phrase:
    sides: tuple[Side, ...]
    """One, or the two of a range."""
    is_dangling: bool = False
    """A dash has nothing on one side, which in a life is no doubt about that date."""
    gloss: "Phrase | None" = None
    """The same date again, in brackets."""


class Grammar(PointGrammar):
    def __init__(self, tokens: Tokens) -> None:
        super().__init__(tokens)
        # Without this, a text that fails at its end would be read again in every way.
        self._terms = cache(self._first_for_each_end)

    def phrase(self, at: int) -> Readings[Phrase]:
        for end, phrase in self._range(at):
            yield end, phrase
            if self.tokens[end] in ("(", "[", "="):
                closing = BRACKETS.get(self.tokens[end])
                for glossed, gloss in self._range(end + 1):
                    if closing is None or self.tokens[glossed] == closing:
                        yield glossed + bool(closing), replace(phrase, gloss=gloss)
        for start, hedges in self._hedges(at, words.HEDGES_BEFORE):
            if closing := BRACKETS.get(self.tokens[start]):
                for closed, phrase in self.phrase(start + 1):
                    if self.tokens[closed] == closing:
                        for end, more in self._hedges(closed + 1, words.HEDGES_AFTER):
                            yield end, _hedged(phrase, hedges | more)

    def events(self, at: int) -> Readings[dict[str, Phrase]]:
        """ "b. 1630, d. 1665", "fl. 1787-1808"."""
        for start, event in self.tokens.phrases(at, words.EVENTS):
            for end, phrase in self.phrase(self.past(start, ":")):
                yield end, {event: phrase}
                for last, others in self.events(self.past(end, ",", ";", "-")):
                    if event not in others:
                        yield last, {event: phrase, **others}

    def _range(self, at: int) -> Readings[Phrase]:
        tokens = self.tokens
        for start, is_from in reversed(list(optional(at, tokens.phrases(at, words.FROM)))):
            for middle, first in self._side(start):
                yield middle, Phrase((first, Side()) if is_from else (first,))
                # Without "ab", "ad" is an era.
                is_era = tokens[middle] == "ad" and not is_from
                for joined in () if is_era else self._dashes(middle, first):
                    yield from ((end, Phrase((first, last))) for end, last in self._side(joined))
                    for table in (words.UNKNOWN, words.ONGOING):
                        for end, _ in tokens.phrases(joined, table):
                            yield end, Phrase((first, Side()))
                    if tokens[joined].startswith(".."):
                        yield joined + 1, Phrase((first, Side()), is_dangling=True)
                    if tokens[joined - 1] in ("-", ".."):
                        yield (
                            joined,
                            Phrase(
                                (first, Side()),
                                is_dangling=joined == middle + 1 and tokens[middle] == "-",
                            ),
                        )
        openings = [(end, False) for end, _ in tokens.phrases(at, words.UNTIL)]
        if tokens[at] == "?" or tokens[at].startswith(".."):
            openings += [(end, False) for end in self._dashes(at + 1, Side())]
        openings += [
            (end, end == at + 1 and tokens[at] == "-")
            for end in self._dashes(at, Side())
            if not tokens[at].isalpha()
        ]
        for start, is_dangling in openings:
            for end, last in self._side(start):
                yield end, Phrase((Side(), last), is_dangling)

    def _dashes(self, at: int, first: Side) -> Iterator[int]:
        tokens = self.tokens
        # In "-384--322" the second hyphen is a minus.
        is_signed = any(term.point.is_signed for term in first.terms) and tokens.touches(at + 2)
        if tokens[at] == tokens[at + 1] == "-" and not is_signed:
            yield at + 2
        elif tokens[at] in ("-", ".."):
            yield at + 1
        yield from (end for end, _ in tokens.phrases(at, words.TO))

    def _side(self, at: int) -> Readings[Side]:
        for end, (terms, joint) in self._joined_terms(at):
            yield end, Side(terms, joint, at, end)

    def _joined_terms(self, at: int) -> Readings[tuple[tuple[Term, ...], str]]:
        tokens = self.tokens
        for middle, first in self._terms(at):
            yield middle, ((first,), "")
            if tokens[middle] == "/":
                yield from ((end, ((first, last), "/")) for end, last in self._terms(middle + 1))
                if first.limit is None:
                    yield self.past(middle + 1, ".."), ((replace(first, limit=words.AFTER),), "/")
            for end, others in self._alternatives(middle, _MOST_ALTERNATIVES):
                yield end, ((first, *others), "or")
            if first.limit == words.AFTER:
                start = self.past(middle, ",", ";")
                for joined, _ in optional(start, tokens.phrases(start, words.AND)):
                    for end, last in self._terms(joined):
                        if last.limit == words.BEFORE:
                            yield end, ((first, last), "between")
        if tokens[self.past(at, "..")] == "/":
            for end, last in self._terms(self.past(at, "..") + 1):
                if last.limit is None:
                    yield end, ((replace(last, limit=words.BEFORE),), "/")
        yield from ((end, (terms, "between")) for end, terms in self._between(at))
        if tokens[at] in ("[", "{"):
            for end, terms in self._members(at + 1, _MOST_ALTERNATIVES):
                if tokens[end] == BRACKETS[tokens[at]]:
                    yield end + 1, (terms, "or")

    def _alternatives(self, at: int, most: int) -> Readings[tuple[Term, ...]]:
        """ ", 1490 or 1491": the last one follows an "or"."""
        start = self.past(at, ",")
        for joined, is_or in optional(start, self.tokens.phrases(start, words.OR)) if most else ():
            for middle, term in self._terms(joined) if joined > at else ():
                if is_or:
                    yield middle, (term,)
                for end, others in self._alternatives(middle, most - 1):
                    yield end, (term, *others)

    def _between(self, at: int) -> Readings[tuple[Term, ...]]:
        for begun, hedges in self._hedges(at, words.HEDGES_BEFORE):
            for start, _ in self.tokens.phrases(begun, words.BETWEEN):
                for middle, first in self._terms(start):
                    for joined, _ in self.tokens.phrases(middle, words.AND | {"-": True}):
                        for end, last in self._terms(joined):
                            yield end, (replace(first, hedges=first.hedges | hedges), last)

    def _members(self, at: int, most: int) -> Readings[tuple[Term, ...]]:
        """Of an EDTF set: "..1760,1767,1770..1772,1780.."."""
        is_open = self.tokens[at] == ".." and most == _MOST_ALTERNATIVES
        for middle, found in self._terms(at + is_open) if most else ():
            term = replace(found, limit=words.BEFORE) if is_open else found
            yield middle, (term,)
            if self.tokens[middle] == "..":
                yield middle + 1, (replace(term, limit=words.AFTER),)
            if self.tokens[middle] in (",", ".."):
                for end, others in self._members(middle + 1, most - 1):
                    yield end, (term, *others)

    def _first_for_each_end(self, at: int) -> list[tuple[int, Term]]:
        found: dict[int, Term] = {}
        for end, term in self._term(at):
            found.setdefault(end, term)
        return list(found.items())

    def _term(self, at: int) -> Readings[Term]:
        tokens = self.tokens
        if (tokens[at], tokens[at + 1]) == ("?", "-") and not tokens[at + 2].startswith("0"):
            return  # "?-1685" has an unknown start.
        for begun, hedges in self._hedges(at, words.HEDGES_BEFORE):
            for limited, limit in [(begun, None), *tokens.phrases(begun, words.LIMITS)]:
                inner = (
                    self._hedges(self.past_hyphen(limited), words.HEDGES_BEFORE)
                    if limit
                    else [(begun, 0)]
                )
                for start, more in inner:
                    for end, term in self._hedged_point(start):
                        if not (limit and term.limit):
                            yield (
                                end,
                                Term(term.point, limit or term.limit, hedges | more | term.hedges),
                            )

    def _hedged_point(self, at: int) -> Readings[Term]:
        for start in self.past_fillers(at):
            for dated, point in self.point(start):
                for hedged, hedges in self._hedges(dated, words.HEDGES_AFTER):
                    for end, limit in optional(
                        hedged, self.tokens.phrases(hedged, words.LIMITS_AFTER)
                    ):
                        yield end, Term(point, limit, hedges)

    def _hedges(self, at: int, table: dict[str, int], most: int = _MOST_HEDGES) -> Readings[int]:
        """None at all comes first, so that the "c." of "13th c." is the century's."""
        yield at, 0
        start = self.past(at, ",") if table is words.HEDGES_AFTER else at
        closing = BRACKETS.get(self.tokens[start])
        for said, hedge in self.tokens.phrases(start + bool(closing), table) if most else ():
            if closing is None or self.tokens[said] == closing:
                for end, more in self._hedges(said + bool(closing), table, most - 1):
                    yield end, hedge | more


def _hedged(phrase: Phrase, hedges: int) -> Phrase:
    sides = (
        replace(side, terms=tuple(replace(t, hedges=t.hedges | hedges) for t in side.terms))
        for side in phrase.sides
    )
    return replace(phrase, sides=tuple(sides))
