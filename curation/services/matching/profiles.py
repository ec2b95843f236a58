"""What the matcher knows about a record, or about a query."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from curation.ground.dates import HistoricalDate
from curation.ground.dates.reading_words import DateWords
from curation.ground.wording import series
from curation.services.names.analysis import Name, names_in

Years = tuple[int, int]
"""The earliest and the latest year; years BCE are negative."""

_MOST_NAMES = 300
_CIRCA_YEARS, _OPEN_YEARS = 5, 40


def enclosing(spans: Iterable[tuple[int | None, int | None]]) -> Years | None:
    """From the first to the last year that these spans name."""
    years = [year for span in spans for year in span if year is not None]
    return (min(years), max(years)) if years else None


def likely_years(date: HistoricalDate) -> Years | None:
    """The years in which another source may well put the same event."""
    if not (known := enclosing([date.years])):
        return None
    margin = _CIRCA_YEARS if date.approximate else 0
    before, after = (margin if side else _OPEN_YEARS for side in (date.earliest, date.latest))
    return known[0] - before, known[1] + after


def years_in_words(years: Years) -> str:
    sides = (f"{-year} BCE" if year < 0 else str(year) for year in dict.fromkeys(years))
    return DateWords(" to ".join(sides))


@dataclass(frozen=True)
class Profile:
    names: tuple[str, ...] = ()
    """The title first."""
    uri: str = ""
    """The record's own identity, as `links.identity` gives it; others may link to it."""
    links: tuple[str, ...] = ()
    """The outside records said to be this one, as `links.identity` gives them."""
    point: tuple[float, float] | None = None
    """Longitude and latitude."""
    radius: float = 0
    """In kilometres, how far from the point it may lie: a map square has a middle too."""
    countries: tuple[str, ...] = ()
    types: tuple[str, ...] = ()
    years: Years | None = None
    """When the place is attested, or the person alive."""
    born: Years | None = None
    died: Years | None = None
    gender: str = ""
    key: str = ""
    related: tuple[str, ...] = ()
    """The keys of its parent, neighbours or relatives, which are therefore other things."""
    are_countries_derived: bool = False

    @property
    def title(self) -> str:
        return self.names[0] if self.names else self.key

    @property
    def summary(self) -> str:
        """A line that tells it from its namesakes."""
        parts = [", ".join(self.types), ", ".join(self.countries)]
        if self.point:
            parts.append(f"{self.point[1]:.3f}, {self.point[0]:.3f}")
        events = {"born": self.born, "died": self.died}
        life = [
            DateWords(f"{event} {years_in_words(span)}") for event, span in events.items() if span
        ]
        parts += life or [years_in_words(self.years) if self.years else ""]
        return series(" · ", parts)

    @cached_property
    def analysed_names(self) -> list[Name]:
        return names_in(self.names)[:_MOST_NAMES]

    def as_json(self) -> dict[str, Any]:
        return {name: value for name in self.__dataclass_fields__ if (value := getattr(self, name))}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Profile":
        fields: dict[str, Any] = {
            name: tuple(value) if isinstance(value, list) else value
            for name, value in stored.items()
        }
        return cls(**fields)
