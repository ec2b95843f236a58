"""A point in time as it was written, what it borrows from its neighbours, and its bounds."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from curation.ground.dates.bounds import DateError, bound
from curation.ground.dates.calendars import converted
from curation.ground.dates.words import Era, Unit
from curation.ground.wording import say

_LENGTHS = {Unit.DECADE: 10, Unit.CENTURY: 100, Unit.MILLENNIUM: 1000}
_COUNTED = (Unit.CENTURY, Unit.MILLENNIUM)
LATEST_CENTURY = 21
# How far a short second year may reach past a hundred, as in 1699/00, or down, as in 384/3 BC.
_NEAR = 10


class Part(NamedTuple):
    """The second half is 2 of 2."""

    number: int
    of: int
    words: str = ""


@dataclass(frozen=True, slots=True)
class Point:
    number: int | None = None
    """Of the year, century or millennium; for a decade, of its first year."""
    unit: Unit = Unit.YEAR
    era: Era | None = None
    month: int | None = None
    day: int | None = None
    part: Part | None = None
    digits: int = 0
    """How many it was written with, if it is a bare number, which a neighbour may explain."""
    lends_era: bool = False
    """Its era stood before it, and so holds for what follows: "AH 595-600"."""
    borrows_era: bool = False
    is_signed: bool = False
    is_iso: bool = False
    """ "10-12", which before an era is two years."""
    is_roman: bool = False
    is_worded: bool = False
    """Its standard spelling would say less than it did."""
    given_bounds: tuple[str, str] | None = None
    problem: str = ""
    warning: str = ""

    @property
    def is_foreign(self) -> bool:
        return self.era in (Era.HIJRI, Era.HEBREW)

    @property
    def is_plain(self) -> bool:
        is_more = self.is_worded or self.is_foreign or self.part or self.given_bounds
        return self.unit == Unit.YEAR and not is_more

    def bounds(self) -> tuple[str, str]:
        if self.problem:
            raise DateError(self.problem)
        if self.given_bounds:
            return self.given_bounds
        if self.number is None:
            raise DateError(say("it has no year. Write the year in full, or give its era"))
        if self.unit == Unit.UNSAID:
            raise DateError(say('it does not say what it counts. Write it like "13th century"'))
        if self.day is not None and self.month is None:
            raise DateError(say("its day has no month"))
        if self.unit != Unit.YEAR:
            return self._years(self.number)
        if self.is_foreign and self.era and not self.part:
            return converted(self.era, self.number, self.month, self.day)
        year = -self.number if self.era == Era.BCE else self.number
        if self.part is None:
            return (bound(year, self.month, self.day),) * 2
        if self.month or self.is_foreign:
            raise DateError(
                say(
                    '"{words}" is not read of such a date. Give its first and last day',
                    words=self.part.words,
                )
            )
        first, last = _share(1, 12, self.part)
        return bound(year, first), bound(year, last)

    def _years(self, number: int) -> tuple[str, str]:
        length = _LENGTHS[self.unit]
        if self.unit == Unit.DECADE:
            _check_decade(number, self.era)
        elif number < 1 or (number > LATEST_CENTURY and self.era is None):
            raise DateError(say("there is no {unit} {number}", unit=self.unit, number=number))
        first = number if self.unit == Unit.DECADE else (number - 1) * length + 1
        if self.era == Era.BCE:
            first = -(first + length - 1)
        first, last = _share(first, length, self.part or Part(1, 1))
        if self.is_foreign and self.era:
            return converted(self.era, first, None, None)[0], converted(self.era, last, None, None)[
                1
            ]
        return bound(first), bound(last)


def completed(points: Sequence[Point]) -> list[Point]:
    """Each with what it leaves to its neighbours: "12th-13th century", "384-322 BC", "1767/9"."""
    done = list(points)
    for at in reversed(range(len(done) - 1)):
        done[at] = _from_next(done[at], done[at + 1])
    for at in range(1, len(done)):
        done[at] = _from_last(done[at], done[at - 1])
    return [
        replace(point, unit=Unit.CENTURY) if _is_lone_century(point) else point for point in done
    ]


def _from_next(point: Point, following: Point) -> Point:
    if (
        point.number is None
        and not point.problem
        and (following.month or following.day or not point.month)
    ):
        point = replace(point, number=following.number, unit=following.unit)
    elif following.day and _is_bare_below(point, 32) and not point.era:
        point = replace(following, day=point.number)
    point = _counted_like(point, following)
    is_shared = following.era != Era.CE and not (following.lends_era or following.is_signed)
    if point.era is None and is_shared and not point.is_signed:
        point = replace(point, era=following.era, borrows_era=True)
    return point


def _from_last(point: Point, last: Point) -> Point:
    # In "25 BC to 3 BC" and "120 to 50 AD" the second year is whole.
    has_own_era = point.era is not None and not last.borrows_era
    if point.era is None and last.lends_era:
        point = replace(point, era=last.era, lends_era=True)
    if point.number is None and point.month and last.month:
        return replace(point, number=last.number, era=last.era)
    if point.day and point.month is None:
        return replace(point, month=last.month)
    point = _counted_like(point, last)
    if point.unit != Unit.YEAR or last.unit != Unit.YEAR or last.number is None:
        return point
    if has_own_era or not 0 < point.digits < min(len(str(last.number)), 3):
        return point
    if last.month:
        if last.day and _is_bare_below(point, 32):
            return replace(last, day=point.number)
        return replace(
            point, problem=say("its last number could be a day or a year. Write it in full")
        )
    return _short_year(point, last.number) if point.era == last.era else point


def _short_year(point: Point, last: int) -> Point:
    step, short = 10**point.digits, point.number or 0
    year = last - last % step + short
    if point.era == Era.BCE:
        if year >= last:  # 100-44 BC.
            return point
        if last - year > _NEAR:
            return replace(
                point,
                problem=say(
                    "{short} could be {short} or {year} BCE. Write it in full",
                    short=short,
                    year=year,
                ),
            )
    elif year <= last:
        year += step
        if year - last > min(_NEAR, step // 3):
            return point
    return replace(point, number=year, digits=0, is_worded=True)


def _counted_like(point: Point, other: Point) -> Point:
    could_count = point.unit == Unit.UNSAID or _is_bare_below(point, LATEST_CENTURY + 1)
    return replace(point, unit=other.unit) if could_count and other.unit in _COUNTED else point


def _is_bare_below(point: Point, limit: int) -> bool:
    return point.unit == Unit.YEAR and 0 < point.digits <= 2 and (point.number or 0) < limit


def _is_lone_century(point: Point) -> bool:
    """ "XIII", but not an "x" or a "v", which may be a tick."""
    is_letter = point.number in (1, 5, 10) and not (point.era or point.part)
    return point.unit == Unit.UNSAID and point.is_roman and not is_letter


def _check_decade(first: int, era: Era | None) -> None:
    if first % 10:
        raise DateError(say("a decade begins with a round year, like the 1120s"))
    if first % 100 == 0:
        low, high = sorted(-n if era == Era.BCE else n for n in (first, first + 9))
        hundred = sorted(-n if era == Era.BCE else n for n in (first, first + 99))
        raise DateError(
            say(
                "it could be ten years or a hundred. Which is it? Write {bound}/{bound2} or "
                "{bound3}/{bound4}",
                bound=bound(low),
                bound2=bound(high),
                bound3=bound(hundred[0]),
                bound4=bound(hundred[1]),
            )
        )
    if first < 100 and era is None:
        raise DateError(
            say("it does not say of which century. Write it like 1950s, or give its era")
        )


def _share(first: int, length: int, part: Part) -> tuple[int, int]:
    if not 1 <= part.number <= part.of:
        raise DateError(say('there is no "{words}"', words=part.words))
    return (
        first + length * (part.number - 1) // part.of,
        first + length * part.number // part.of - 1,
    )
