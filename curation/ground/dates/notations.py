"""The ways in which a field may read its text, so that /api/dates/ can say what it will do."""

from collections.abc import Callable
from typing import NamedTuple

from curation.ground.dates.parsing import parse_date
from curation.ground.dates.value import HistoricalDate
from curation.ground.wording import say, series


class Echo(NamedTuple):
    date: HistoricalDate
    """All the time that the text covers."""
    reading: str

    @classmethod
    def of(cls, date: HistoricalDate, reading: str = "") -> "Echo":
        reading = reading or date.reading or say("no date")
        return cls(date, series(". ", [reading, date.warning]))


NOTATIONS: dict[str, Callable[[str], Echo]] = {"date": lambda text: Echo.of(parse_date(text))}


def register_notation(name: str, read: Callable[[str], Echo]) -> None:
    """`read` raises DateError."""
    NOTATIONS[name] = read
