"""The values of Wikidata's claims, and above all its dates with their qualifiers."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from curation.ground.dates import NO_DATE, DateError, HistoricalDate, parse_date
from curation.ground.dates.bounds import bound
from curation.ground.dates.value import covering
from people.linked.context import Json
from people.linked.nodes import listed, text_of

_EARLIEST, _LATEST, _CIRCUMSTANCES = "P1319", "P1326", "P1480"
_CIRCA = {"Q5727902"}
# Presumably, possibly, probably, disputed.
_DOUBTS = {"Q18122778", "Q30230067", "Q56644435", "Q18912752"}
_TIME = re.compile(r"([-+]?\d{1,16})-(\d\d)-(\d\d)T", re.ASCII)
_MILLENNIUM, _DECADE, _YEAR = 6, 8, 9


def members(value: Any) -> Json:
    """An empty object often comes as an empty list."""
    return value if isinstance(value, dict) else {}


def snak_value(snak: Any) -> Any:
    return members(members(snak).get("datavalue")).get("value")


def claimed_date(claims: Sequence[Json]) -> HistoricalDate:
    """Claims of one rank that differ give the range that holds them all."""
    dates = list(dict.fromkeys(filter(None, map(_qualified, claims))))
    finest = [a for a in dates if not any(a.holds(b) and not b.holds(a) for b in dates)]
    return finest[0] if len(finest) == 1 else covering(finest)


def activity(floruit: Sequence[Json], start: Sequence[Json], end: Sequence[Json]) -> HistoricalDate:
    """A floruit, and the start and the end of the work period, as one date."""
    within, first, last = map(claimed_date, (floruit, start, end))
    if not within and bool(first) != bool(last):
        one_end = replace(first, latest=None) if first else replace(last, earliest=None)
        return one_end.worded("")
    dates = list(filter(None, (within, first, last)))
    return dates[0] if len(dates) == 1 else covering(dates)


def _qualified(claim: Json) -> HistoricalDate:
    qualifiers = members(claim.get("qualifiers"))
    earliest, latest, circumstances = (
        list(map(snak_value, listed(qualifiers.get(key))))
        for key in (_EARLIEST, _LATEST, _CIRCUMSTANCES)
    )
    said = {text_of(members(value).get("id")) for value in circumstances}
    given = _time(snak_value(claim.get("mainsnak")))
    date = replace(given, approximate=bool(said & _CIRCA), uncertain=bool(said & _DOUBTS))
    bounded = replace(
        date,
        earliest=_time(next(iter(earliest), None)).earliest or date.earliest,
        latest=_time(next(iter(latest), None)).latest or date.latest,
    )
    if bounded.is_after(bounded):
        bounded = date
    if not date or date.earliest != date.latest:
        return bounded
    words = f"{'c. ' * date.approximate}{given.words}{'?' * date.uncertain}"
    if bounded != date:
        # The best guess stays in the words, unless its own bounds contradict it.
        with suppress(DateError):
            return parse_date(f"{words} ({HistoricalDate(bounded.earliest, bounded.latest).words})")
    return date.worded(words) if date.is_hedged else date


def _time(value: Any) -> HistoricalDate:
    """Wikidata's JSON counts years as we do: -0384 is 384 BCE."""
    time = members(value)
    match, precision = _TIME.match(text_of(time.get("time"))), time.get("precision")
    if not match or not isinstance(precision, int) or precision < _MILLENNIUM:
        return NO_DATE
    year, parts = int(match[1]), [int(part) for part in match.group(2, 3) if part != "00"]
    try:
        if precision >= _YEAR:
            return HistoricalDate(known := bound(year, *parts[: precision - _YEAR]), known)
        first, last = map(bound, _period(year, precision))
    except DateError:
        return NO_DATE
    return HistoricalDate(first, last)


def _period(year: int, precision: int) -> list[int]:
    """The 1950s are 1950 to 1959, but the 3rd century is 201 to 300."""
    length = 10 ** (_YEAR - precision)
    if precision == _DECADE:
        first = abs(year) // length * length
    else:
        first = max(abs(year) - 1, 0) // length * length + 1
    ends = [max(first, 1), first + length - 1]
    return sorted(-end for end in ends) if year < 0 else ends
