"""Dated things on one axis of years."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.utils import timezone

from curation.faces.public.content import Fact, Section, Text
from curation.ground.dates import HistoricalDate, Years
from curation.ground.dates.reading_words import DateWords
from curation.ground.wording import series

_MOST_TICKS = 5
_STEPS = [digit * 10**power for power in range(11) for digit in (1, 2, 5)]
# On an axis that went back to the Palaeolithic, all of written history would be one line wide.
_DEEP_PAST, _HISTORY = -5000, -3000


class Stretch(NamedTuple):
    """Years, of which either end may be open (None), or only approximate or uncertain."""

    first: int | None
    last: int | None
    rough_start: bool = False
    rough_end: bool = False
    has_ended: bool = False
    """Its end is open, as in "died after 1280", and yet it does not last until today."""

    @classmethod
    def between(cls, start: HistoricalDate, end: HistoricalDate) -> "Stretch":
        return cls(start.years[0], end.years[1], start.is_hedged, end.is_hedged, bool(end))


@dataclass(frozen=True)
class Entry:
    label: Text
    beside: Sequence[Text] = ()
    """Other forms of the label."""
    note: str = ""
    dates: str = ""
    spans: Sequence[Years | Stretch] = ()
    details: Sequence[Fact] = ()


class Bar(NamedTuple):
    """In percent of the axis. An open side goes on beyond it."""

    left: float
    width: float
    open_start: bool
    open_end: bool
    rough_start: bool
    rough_end: bool


class Tick(NamedTuple):
    left: float
    label: str


@dataclass(frozen=True)
class Axis:
    first: int
    last: int
    step: int

    @classmethod
    def covering(cls, spans: Iterable[Years | Stretch]) -> "Axis | None":
        known = [Stretch(*span) for span in spans]
        years = [year for span in known for year in span[:2] if year is not None]
        if not years:
            return None
        first, last, today = min(years), max(years), timezone.now().year
        open_ends = [span for span in known if span.last is None]
        if first < today and (last > today or not all(span.has_ended for span in open_ends)):
            last = today
        elif open_ends:
            last += max((last - first) // 5, 10)
        if any(span.first is None for span in known):
            first -= max((last - first) // 5, 10)
        if first < _DEEP_PAST and last > _HISTORY:
            first = _DEEP_PAST
        step = next(step for step in _STEPS if (last - first) / step <= _MOST_TICKS)
        margin = max((last - first) // 25, 1)
        return cls(first - margin, last + margin, step)

    def ticks(self) -> list[Tick]:
        years = range(self.first - self.first % -self.step, self.last + 1, self.step)
        return [Tick(self._percent(year), year_in_words(year or 1)) for year in years]

    def bar(self, span: Years | Stretch) -> Bar:
        start, end, *is_rough, _ = Stretch(*span)
        left = self._percent(self.first if start is None else start)
        right = self._percent(self.last if end is None else end)
        is_open = (start is None or start < self.first, end is None or end > self.last)
        return Bar(left, round(right - left, 2), *is_open, *is_rough)

    def _percent(self, year: int) -> float:
        return round(min(max((year - self.first) / (self.last - self.first), 0), 1) * 100, 2)


def timeline_sections(groups: Mapping[str, Sequence[Entry]]) -> list[Section]:
    """A section for each group, all to the same scale."""
    axis = Axis.covering(span for group in groups.values() for e in group for span in e.spans)
    return [
        Section(
            title,
            template="public/timeline.html",
            data={
                "ticks": axis.ticks() if axis and any(entry.spans for entry in group) else [],
                "rows": [(e, [axis.bar(span) for span in e.spans] if axis else []) for e in group],
            },
        )
        for title, group in groups.items()
        if group
    ]


def year_in_words(year: int) -> str:
    digits = f"{abs(year):,}" if abs(year) >= 10_000 else str(abs(year))
    return DateWords(f"{digits} BCE" if year < 0 else f"{digits} CE" if year < 1000 else digits)


def years_in_words(span: Years) -> str:
    start, end = span
    if start is None:
        return "" if end is None else DateWords(f"until {year_in_words(end)}")
    if end is None:
        return DateWords(f"from {year_in_words(start)}")
    if start < timezone.now().year < end:  # Vocabularies end the modern period in a year like 2100.
        return DateWords(f"{year_in_words(start)} – present")
    return series(" – ", dict.fromkeys(map(year_in_words, (start, end))))
