"""A bound is a year, a month or a day in our standard spelling: 1135, 1135-03, -0320-03-30.

As in Linked Places and Linked People, -0320 is 320 BCE.
"""

import calendar
import re
from collections.abc import Iterable
from functools import lru_cache

from curation.ground.wording import say

Years = tuple[int | None, int | None]
"""First and last year, inclusive. None leaves that side open."""

MAX_YEAR = 999_999_999
LAST_YEAR = 9999
MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)
BOUND = re.compile(r"(-(?!0000)[0-9]{4}|-[1-9][0-9]{4,8}|[0-9]{4})(?:-([0-9]{2})(?:-([0-9]{2}))?)?")


class DateError(ValueError):
    """A date that cannot be read or cannot exist. The message is for the editor."""


def bound(year: int, month: int | None = None, day: int | None = None) -> str:
    if year > LAST_YEAR:
        raise DateError(
            say(
                "it lies far in the future. If it is a spreadsheet's number for a day, or a date "
                "without hyphens, write it like 1135-03-30"
            )
        )
    if year < -MAX_YEAR:
        raise DateError(say("it lies too far in the past"))
    if month is None:
        return format_year(year)
    if not 1 <= month <= 12:
        raise DateError(say("there is no month {month}", month=month))
    if day is None:
        return f"{format_year(year)}-{month:02}"
    if not 1 <= day <= _days_in(year, month):
        raise DateError(
            say("{month_names} has no day {day}", month_names=MONTH_NAMES[month - 1], day=day)
        )
    return f"{format_year(year)}-{month:02}-{day:02}"


@lru_cache(maxsize=4096)
def is_bound(text: str) -> bool:
    try:
        return bool(BOUND.fullmatch(text)) and bound(*parts_of(text)) == text
    except DateError:
        return False


def format_year(year: int) -> str:
    return f"-{-year:04}" if year < 0 else f"{year:04}"


def year_of(date: str) -> int:
    return parts_of(date)[0]


def first_day(date: str) -> tuple[int, ...]:
    """The earliest day that a bound allows, as a sortable value."""
    return (*parts_of(date), 1, 1)[:3]


def last_day(date: str) -> tuple[int, ...]:
    year, *rest = parts_of(date)
    return (year, *rest, *(12, 31)[len(rest) :])


def is_after(one: str | None, other: str | None) -> bool:
    """Whether all of one bound lies after all of the other. An open one never does."""
    return bool(one and other and first_day(one) > last_day(other))


def in_words(date: str) -> str:
    """Gives "1 March 200 BCE" for -0200-03-01."""
    year, *rest = parts_of(date)
    words = f"{-year} BCE" if year < 0 else str(year)
    if rest:
        # "March 12" would be a day.
        words = f"{MONTH_NAMES[rest[0] - 1]} {words}{' CE' * (0 <= year < 100)}"
    return f"{rest[1]} {words}" if len(rest) == 2 else words


def join_overlapping(spans: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    """Spans of years in order, with those that touch made one. Gaps stay."""
    joined: list[tuple[int, int]] = []
    for start, end in sorted(spans):
        if joined and start <= joined[-1][1] + 1:
            joined[-1] = (joined[-1][0], max(end, joined[-1][1]))
        else:
            joined.append((start, end))
    return joined


@lru_cache(maxsize=4096)
def parts_of(date: str) -> tuple[int, ...]:
    year, *rest = (int(part) for part in date.removeprefix("-").split("-"))
    return (-year if date.startswith("-") else year, *rest)


def _days_in(year: int, month: int) -> int:
    # Sources may be Julian, so 29 February stands in every fourth year. 1 BCE was one.
    is_leap = (year + 1 if year < 0 else year) % 4 == 0
    return calendar.monthrange(2000 if is_leap else 2001, month)[1]
