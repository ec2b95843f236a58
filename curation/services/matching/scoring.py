"""Weighs the evidence that two profiles describe one thing.

Each piece of evidence is a reason with points, for or against. The points are log-odds, so they
add up, and the score is their sum on a scale from 0 to 100.
"""

import math
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from curation.ground.distances import kilometres
from curation.ground.wording import all_of, say, say_counted
from curation.services.matching.links import authority
from curation.services.matching.profiles import Profile, Years, years_in_words
from curation.services.names import sounds
from curation.services.names.comparison import Likeness, best_likeness, contradict

Curve = Sequence[tuple[float, float]]

_POINTS_BY_LIKENESS: Curve = ((0, -5), (0.5, -2.2), (0.75, 0), (1, 2.2))
_POINTS_BY_KILOMETRES: Curve = ((0, 2.2), (2, 2), (10, 1), (25, 0), (100, -2.5), (1000, -5))
_POINTS_BY_YEARS_APART: Curve = ((0, 1.6), (1, 1.1), (5, 0), (15, -1.5), (60, -3), (300, -4))
_SHARED_LINK = 5.0
_OBJECTION = -1.0
_UNRELATED_NAMES = 0.25
_UNLIKE_NAMES = 0.45
_PRECISE_YEARS = 10
_NOTABLE_LEEWAY_KM = 2

_SAFE_POINTS = 1.3
_SAFE_LEAD = 1.0
_SAFE_LIKENESS = 0.6
_SUFFICIENT_LIKENESS = 0.96
_TELLING_LENGTH = 6.5


@dataclass(frozen=True, slots=True)
class Reason:
    feature: str
    points: float
    text: str


@dataclass(frozen=True, slots=True)
class Comparison:
    reasons: tuple[Reason, ...]
    names: Likeness | None

    @property
    def points(self) -> float:
        return sum(reason.points for reason in self.reasons)

    @property
    def score(self) -> float:
        return round(100 / (1 + math.exp(-self.points)), 1)

    def points_for(self, *features: str) -> float:
        return sum(reason.points for reason in self.reasons if reason.feature in features)

    @property
    def shares_link(self) -> bool:
        return self.points_for("link") > 0

    @property
    def names_related(self) -> bool:
        return self.names is not None and self.names.value >= _UNRELATED_NAMES

    @property
    def likely_wrong_link(self) -> bool:
        """They share an outside link, but the rest of the evidence says that they differ."""
        if not self.shares_link:
            return False
        facts = self.points_for("distance", "born", "died", "lifetime", "gender")
        unlike = self.names is not None and not self.names_related
        return facts < 2 * _OBJECTION or (unlike and facts < 1)


def compare(one: Profile, other: Profile) -> Comparison:
    names = best_likeness(one.analysed_names, other.analysed_names)
    reasons = (
        *_name_reasons(names),
        *_numbering_reasons(one, other, names),
        *_link_reasons(one, other),
        *_place_reasons(one, other),
        *_date_reasons(one, other),
        *_nature_reasons(one, other),
    )
    return Comparison(reasons, names)


def is_safe(best: Comparison, runner_up: Comparison | None) -> bool:
    """Whether the best candidate can be taken without anybody looking at it."""
    if best.points < _SAFE_POINTS or best.likely_wrong_link:
        return False
    if runner_up and best.points - runner_up.points < _SAFE_LEAD:
        return False
    if any(r.points <= _OBJECTION and r.feature != "name" for r in best.reasons):
        return False
    if best.shares_link:
        return True
    if best.names is None or best.names.value < _SAFE_LIKENESS:
        return False
    return best.points_for("distance", "born", "died") >= 1 or _suffices(best.names)


def _suffices(names: Likeness) -> bool:
    """Short names sound alike by chance, above all in scripts that leave out vowels."""
    shorter = min(
        sum(sounds.length(word.letters) for word in name.proper_words)
        for name in (names.one, names.other)
    )
    return names.value == 1 or (shorter >= _TELLING_LENGTH and names.value >= _SUFFICIENT_LIKENESS)


def isolated(name: str) -> str:
    """In quotes. A right-to-left name is fenced off, lest it reorder the sentence around it."""
    is_leftward = any(unicodedata.bidirectional(char) in ("R", "AL") for char in name)
    return f"“\u2068{name}\u2069”" if is_leftward else f"“{name}”"


def _name_reasons(names: Likeness | None) -> Iterator[Reason]:
    if names is None:
        return
    one, other = isolated(names.one.text), isolated(names.other.text)
    if names.value == 1:
        text = say("Both are called {one}", one=one)
    elif names.value < _UNRELATED_NAMES:
        text = say("Their names are not alike")
    else:
        scripts = dict.fromkeys(n.words[0].script.name for n in (names.one, names.other))
        across = (
            say(", across {scripts} script", scripts=all_of(scripts)) if len(scripts) > 1 else ""
        )
        text = say(
            "{one} and {other} are {value:.0%} alike{across}",
            one=one,
            other=other,
            value=names.value,
            across=across,
        )
    yield Reason("name", _on(_POINTS_BY_LIKENESS, names.value), text)


def _numbering_reasons(one: Profile, other: Profile, names: Likeness | None) -> Iterator[Reason]:
    if names is None or names.value < _UNLIKE_NAMES:
        return
    # North Cemetery and South Cemetery may both be called Cemetery as well. But kings are numbered
    # anew in each realm, so where the closest names agree on a number, the titles are not asked.
    titles = one.analysed_names[0], other.analysed_names[0]
    if contradict(names.one, names.other) or (not names.one.numbers and contradict(*titles)):
        yield Reason(
            "numbering", -1.5, say("A number, a letter or an epithet in the names tells them apart")
        )


def _link_reasons(one: Profile, other: Profile) -> Iterator[Reason]:
    if shared := set(one.links) & set(other.links):
        yield Reason(
            "link", _SHARED_LINK, say("Both link to {shared}", shared=", ".join(sorted(shared)))
        )
    elif one.uri in other.links or other.uri in one.links:
        yield Reason("link", _SHARED_LINK, say("One links to the other"))
    elif both := {*map(authority, one.links)} & {*map(authority, other.links)} - {""}:
        yield Reason(
            "link",
            -2.0,
            say("They link to different records in {both}", both=", ".join(sorted(both))),
        )


def _place_reasons(one: Profile, other: Profile) -> Iterator[Reason]:
    if one.point and other.point:
        km = kilometres(one.point, other.point)
        yield _distance_reason(km, one.radius + other.radius)
        if km < 25:
            return  # Sources disagree on which side of a border a place lies.
        if one.are_countries_derived or other.are_countries_derived:
            return  # That would count the distance twice.
    if one.countries and other.countries:
        if shared := set(one.countries) & set(other.countries):
            yield Reason(
                "country", 0.6, say("Both are in {shared}", shared=", ".join(sorted(shared)))
            )
        else:
            ours, theirs = ", ".join(one.countries), ", ".join(other.countries)
            yield Reason(
                "country",
                -1.5,
                say("One is in {ours}, the other in {theirs}", ours=ours, theirs=theirs),
            )


def _distance_reason(km: float, leeway: float) -> Reason:
    apart = f"{km * 1000:.0f} m" if km < 1 else f"{km:,.0f} km"
    text = (
        say("They are {apart} apart", apart=apart)
        if km >= 0.001
        else say("They are at the same point")
    )
    if leeway >= _NOTABLE_LEEWAY_KM:
        text += say(", give or take {leeway:,.0f} km", leeway=leeway)
    # Leeway weakens the evidence, whichever way it points.
    at_worst = _on(_POINTS_BY_KILOMETRES, max(km, leeway))
    at_best = _on(_POINTS_BY_KILOMETRES, max(km - leeway, 0))
    return Reason("distance", max(at_worst, min(at_best, 0)), text)


def _date_reasons(one: Profile, other: Profile) -> Iterator[Reason]:
    events = [
        _event_reason(event, ours, theirs)
        for event, ours, theirs in (("born", one.born, other.born), ("died", one.died, other.died))
        if ours and theirs
    ]
    yield from events
    if events or not (one.years and other.years):
        return
    gap = _years_apart(one.years, other.years)
    if not gap:
        yield Reason("years", 0.3, say("Their dates overlap"))
    elif gap > 80 and (one.born or one.died or other.born or other.died):
        yield Reason("lifetime", -3.0, say("They lived {gap:,} years apart", gap=gap))
    else:
        # A place outlasts its sources, so this says little.
        yield Reason(
            "years", -min(0.8, gap / 100), say("Their dates are {gap:,} years apart", gap=gap)
        )


def _event_reason(event: str, ours: Years, theirs: Years) -> Reason:
    gap = _years_apart(ours, theirs)
    points = _on(_POINTS_BY_YEARS_APART, gap)
    if max(ours[1] - ours[0], theirs[1] - theirs[0]) > _PRECISE_YEARS:
        points = min(points, 0.3)
    verb = say("were born") if event == "born" else say("died")
    if gap:
        return Reason(
            event,
            points,
            say_counted(
                "They {verb} {count:,} year apart",
                "They {verb} {count:,} years apart",
                gap,
                verb=verb,
            ),
        )
    if ours == theirs and ours[0] == ours[1]:
        return Reason(
            event,
            points,
            say("Both {verb} in {years_in_words}", verb=verb, years_in_words=years_in_words(ours)),
        )
    return Reason(event, points, say("They {verb} at about the same time", verb=verb))


def _nature_reasons(one: Profile, other: Profile) -> Iterator[Reason]:
    if one.types and other.types and set(one.types).isdisjoint(other.types):
        ours, theirs = ", ".join(one.types), ", ".join(other.types)
        yield Reason(
            "type",
            -0.9,
            say("Their types differ: {ours} against {theirs}", ours=ours, theirs=theirs),
        )
    if one.gender and other.gender and one.gender != other.gender:
        yield Reason("gender", -2.5, say("Their genders differ"))
    if one.key in other.related or other.key in one.related:
        yield Reason("related", -2.5, say("One is recorded as related to the other"))


def _years_apart(one: Years, other: Years) -> int:
    return max(0, one[0] - other[1], other[0] - one[1])


def _on(curve: Curve, x: float) -> float:
    """The value at `x` of the line through these points, level beyond the last."""
    for (x1, y1), (x2, y2) in pairwise(curve):
        if x <= x2:
            return y1 + (y2 - y1) * (x - x1) / (x2 - x1)
    return curve[-1][1]
