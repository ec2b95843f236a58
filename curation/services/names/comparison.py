"""How alike two names are, whatever their scripts and the order of their words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from heapq import nlargest
from itertools import islice, pairwise, product
from operator import itemgetter

from rapidfuzz.distance import Indel

from curation.services.names import sounds
from curation.services.names.analysis import Name, Word, joined

# Any two words share a sound or two: likeness up to this much counts for nothing.
_CHANCE = 0.4
_SKELETON_FLOOR = 0.45
_AFFIX_COST = 0.04
_SPACING_COST = 0.03
_JOIN_FLOOR = 0.8
_RESPELLING_COST = 0.02
_INITIAL_LIKENESS = 0.7
# How much the name that is better accounted for counts: "Savonarola" is all in "Girolamo
# Savonarola", but only half of it.
_SHORTER_NAME_SHARE = 0.45
_TELLING_WEIGHT = 1.1
_NUMBER_WEIGHT = 0.6
_LONE_NUMBER_WEIGHT = 0.35
_CONTRADICTION = 0.7
_REORDERING = 0.97
_MOST_IF_RESPELT = 0.99
_LEAST_SUPPORT, _SUPPORT_SHARE = 0.6, 0.3
_UNQUALIFIED = 0.9
# Two records with a name in each of a hundred languages would be slow to compare in full.
_MOST_PAIRS = 600


@dataclass(frozen=True, slots=True)
class Likeness:
    value: float
    """From 0 to 1, which only the same spelling reaches."""
    one: Name
    other: Name
    runner_up: float = 0.0
    """The value of the next closest pair, unless this one has the same spelling."""

    @property
    def supported(self) -> float:
        """The value, raised if a second pair is alike too, which seldom happens by chance."""
        support = max(0.0, self.runner_up - _LEAST_SUPPORT) / (1 - _LEAST_SUPPORT)
        return self.value + (_MOST_IF_RESPELT - self.value) * support * _SUPPORT_SHARE


def best_likeness(ones: Sequence[Name], others: Sequence[Name]) -> Likeness | None:
    """The closest pair among two records' names; None if either has no name."""
    theirs = {other.spelling: other for other in others}
    for one in ones:
        if one.spelling in theirs:
            return Likeness(1.0, one, theirs[one.spelling])
    pairs = islice(product(ones, others), _MOST_PAIRS)
    best = nlargest(2, ((likeness(*pair), *pair) for pair in pairs), key=itemgetter(0))
    return Likeness(*best[0], runner_up=best[1][0] if best[1:] else 0.0) if best else None


def contradict(one: Name, other: Name) -> bool:
    """Whether the names are told apart on purpose: Otto II and III, North and South Gate."""
    return "pseudo" in one.contrasts ^ other.contrasts or any(
        ours and theirs and not (ours <= theirs or theirs <= ours)
        for ours, theirs in (
            (one.numbers, other.numbers),
            (one.contrasts, other.contrasts),
            (one.initials, other.initials),
        )
    )


def likeness(one: Name, other: Name) -> float:
    value = _likeness(one, other)
    # Where both are qualified, the qualifiers count: Bacon, Roger is not Bacon, Francis.
    if bool(one.head) != bool(other.head) and not contradict(one, other):
        return max(value, _UNQUALIFIED * _likeness(one.head or one, other.head or other))
    return value


def share_within(part: Name, whole: Name) -> float:
    """From 0 to 1: how much of one name is in another, as Ockam is in William of Ockham."""
    pairs = _pair_words(part.words, whole.words)
    found = sum(value * part.words[at].weight for value, ours, _ in pairs for at in ours)
    return found / sum(word.weight for word in part.words)


def _likeness(one: Name, other: Name) -> float:
    if one.spelling == other.spelling:
        return 1.0
    pairs = _pair_words(one.words, other.words)
    if not pairs:
        return 0.0
    shared_number = _NUMBER_WEIGHT if one.numbers & other.numbers else 0.0
    covered, weights = [], []
    for side, name in enumerate((one, other)):
        found = sum(
            value * name.words[position].weight
            for value, *positions in pairs
            for position in positions[side]
        )
        weights.append(found + shared_number)
        number = shared_number or (_LONE_NUMBER_WEIGHT if name.numbers else 0.0)
        covered.append((found + shared_number) / (sum(w.weight for w in name.words) + number))
    # A short word turns up inside a long name by chance, so it earns less of that share.
    share = _SHORTER_NAME_SHARE * min(1.0, min(weights) / _TELLING_WEIGHT)
    value = share * max(covered) + (1 - share) * min(covered)
    order = [theirs for _, _, theirs in sorted(pairs, key=lambda pair: pair[1])]
    if order != sorted(order):
        value *= _REORDERING
    if contradict(one, other):
        value *= _CONTRADICTION
    return min(value, _MOST_IF_RESPELT)


_Positions = tuple[int, ...]
_Pair = tuple[float, _Positions, _Positions]


def _pair_words(ones: Sequence[Word], others: Sequence[Word]) -> list[_Pair]:
    """Give each word its best partner, best pairs first."""
    pairs: list[_Pair] = []
    ours_taken: set[int] = set()
    theirs_taken: set[int] = set()
    for value, ours, theirs in sorted(_possible_pairs(ones, others), key=lambda pair: -pair[0]):
        if ours_taken.isdisjoint(ours) and theirs_taken.isdisjoint(theirs):
            ours_taken.update(ours)
            theirs_taken.update(theirs)
            pairs.append(((value - _CHANCE) / (1 - _CHANCE), ours, theirs))
    return pairs


def _possible_pairs(ones: Sequence[Word], others: Sequence[Word]) -> Iterator[_Pair]:
    for i, one in enumerate(ones):
        for j, other in enumerate(others):
            if (value := _word_likeness(one, other)) > _CHANCE:
                yield value, (i,), (j,)
    yield from _joined_pairs(ones, others)
    for value, theirs, ours in _joined_pairs(others, ones):
        yield value, ours, theirs


def _joined_pairs(spaced: Sequence[Word], solid: Sequence[Word]) -> Iterator[_Pair]:
    for i, (first, second) in enumerate(pairwise(spaced)):
        both = joined(first, second)
        for j, word in enumerate(solid):
            if Indel.distance(both.skeletons[0], word.skeletons[0]) <= 1:
                value = _word_likeness(both, word) - _SPACING_COST
                if value > _JOIN_FLOOR:
                    yield value, (i, i + 1), (j,)


@lru_cache(maxsize=100_000)
def _word_likeness(one: Word, other: Word) -> float:
    if one.spelling == other.spelling or (one.meaning and one.meaning == other.meaning):
        return 1.0
    our_vowels, their_vowels = one.script.writes_vowels, other.script.writes_vowels
    if one.is_initial or other.is_initial:
        first = sounds.likeness(one.letters[:1], our_vowels, other.letters[:1], their_vowels)
        return _INITIAL_LIKENESS if first > 0.85 else 0.0
    # Most pairs of words are nothing alike, which their skeletons show at a fraction of the cost.
    if not any(
        Indel.normalized_similarity(ours, theirs) >= _SKELETON_FLOOR
        for ours in one.skeletons
        for theirs in other.skeletons
    ):
        return 0.0
    value = max(
        sounds.likeness(ours, our_vowels, theirs, their_vowels)
        - _AFFIX_COST * (ours is not one.letters or theirs is not other.letters)
        for ours in (one.letters, *one.variants)
        for theirs in (other.letters, *other.variants)
    )
    return value - _RESPELLING_COST if one.script is other.script else value
