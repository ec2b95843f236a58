"""A historical date: the words as typed, its bounds, and how sure it is."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from curation.ground.dates.bounds import (
    LAST_YEAR,
    Years,
    first_day,
    format_year,
    in_words,
    is_after,
    last_day,
    year_of,
)
from curation.ground.dates.points import Point
from curation.ground.dates.reading_words import DateWords


@dataclass(frozen=True, slots=True)
class HistoricalDate:
    """Two are equal if they mean the same, whatever their words. One without bounds is false."""

    earliest: str | None = None
    latest: str | None = None
    approximate: bool = False
    uncertain: bool = False
    typed: str = field(default="", compare=False)
    """Empty for a plain date, whose standard spelling says all that its words did."""
    warning: str = field(default="", compare=False)
    points: tuple[Point, ...] = field(default=(), compare=False, repr=False)
    """What it was read from, for a notation that tells a century from its years."""

    def __bool__(self) -> bool:
        return bool(self.earliest or self.latest)

    @property
    def is_hedged(self) -> bool:
        return self.approximate or self.uncertain

    @property
    def standard(self) -> str:
        """The bounds alone: 1135, 1201/1300, /1685."""
        if self.earliest == self.latest:
            return self.earliest or ""
        return f"{self.earliest or ''}/{self.latest or ''}"

    @property
    def text(self) -> str:
        """What a record stores, and `stored_date` reads back."""
        return self.typed or (self.reading[:] if self.is_hedged else self.standard)

    @property
    def words(self) -> str:
        """What a page shows."""
        if self.typed:
            return self.typed
        if self.earliest and self.latest and self.earliest != self.latest and not self.is_hedged:
            return DateWords("between {} and {}".format(*_side_by_side(self.earliest, self.latest)))
        return self.reading

    @property
    def reading(self) -> str:
        """What it is taken to mean: "about 1215", "1201 to 1300", "not after 1685"."""
        first, last = (in_words(side) if side else "" for side in (self.earliest, self.latest))
        about = "about " * self.approximate
        if self.earliest and self.latest:
            words = about + " to ".join(dict.fromkeys(_side_by_side(self.earliest, self.latest)))
        else:
            words = f"not before {about}{first}" if first else last and f"not after {about}{last}"
        return words and DateWords("perhaps " * self.uncertain + words)

    @property
    def edtf(self) -> str | None:
        """EDTF level 1, which has no way to join a year of five digits to another date."""
        if not self:
            return None
        sides = [_in_edtf(side) if side else ".." for side in (self.earliest, self.latest)]
        if any(side.startswith("Y") for side in sides):
            return sides[0] if sides[0] == sides[1] and sides[0][2:].isdecimal() else None
        mark = ("", "~", "?", "%")[self.approximate + 2 * self.uncertain]
        return "/".join(dict.fromkeys(side if side == ".." else side + mark for side in sides))

    @property
    def years(self) -> Years:
        return (
            year_of(self.earliest) if self.earliest else None,
            year_of(self.latest) if self.latest else None,
        )

    def is_after(self, other: "HistoricalDate") -> bool:
        """Whether all of this date lies after all of the other."""
        return is_after(self.earliest, other.latest)

    def holds(self, other: "HistoricalDate") -> bool:
        """Whether all of the other date lies within this one."""
        return _first(self) <= _first(other) and _last(other) <= _last(self)

    def worded(self, typed: str) -> "HistoricalDate":
        return replace(self, typed=typed)


NO_DATE = HistoricalDate()


def covering(dates: Sequence[HistoricalDate]) -> HistoricalDate:
    """From the earliest of them to the latest, with the doubts of them all."""
    if not dates:
        return NO_DATE
    return HistoricalDate(
        min(dates, key=_first).earliest,
        max(dates, key=_last).latest,
        any(date.approximate for date in dates),
        any(date.uncertain for date in dates),
        warning=next((date.warning for date in dates if date.warning), ""),
        points=tuple(point for date in dates for point in date.points),
    )


class Span(NamedTuple):
    """Something that lasted. Without an end it goes on."""

    start: HistoricalDate
    end: HistoricalDate
    typed: str = ""
    """Empty if both ends are plain."""


class Life(NamedTuple):
    birth: HistoricalDate = NO_DATE
    death: HistoricalDate = NO_DATE
    active: HistoricalDate = NO_DATE


def _side_by_side(earliest: str, latest: str) -> list[str]:
    """A short year gets its era, or "120 to 50" would end in 150."""
    both = [in_words(earliest), in_words(latest)]
    is_short = [len(words) < 3 for words in both]
    return [
        w + " CE" * (short and not all(is_short)) for w, short in zip(both, is_short, strict=True)
    ]


def _first(date: HistoricalDate) -> tuple[float, ...]:
    return first_day(date.earliest) if date.earliest else (-math.inf,)


def _last(date: HistoricalDate) -> tuple[float, ...]:
    return last_day(date.latest) if date.latest else (math.inf,)


def _in_edtf(date: str) -> str:
    """EDTF counts a year 0, so 320 BCE is its -0319."""
    year = year_of(date)
    counted = year + 1 if year < 0 else year
    rest = date.removeprefix(format_year(year))
    return "Y" * (counted < -LAST_YEAR) + format_year(counted) + rest
