"""Historical dates as text that keeps its precision: 1135, 1135-03, -0320, -0299/-0200.

As in Linked Places and Linked People, -0320 is 320 BCE.
"""

import calendar
import re
from collections.abc import Iterable
from functools import lru_cache

from curation.ground.text import quoted

Years = tuple[int | None, int | None]
"""First and last year, inclusive. None leaves that side open."""

MAX_YEAR = 999_999_999

_DATE = re.compile(
    r"([-+]?)(\d{1,9})(?:\.0)?(?:-(\d\d?)(?:-(\d\d?)(?:[T ]00:00(?::00)?Z?)?)?)?", re.ASCII
)
_YEAR_LAST = re.compile(r"(\d\d?)[./\\-](\d\d?)[./\\-](\d{4})", re.ASCII)
_YEAR_FIRST = re.compile(r"(\d{4})[./](\d\d?)[./](\d\d?)", re.ASCII)
_WITH_ERA = re.compile(r"(.*\d) ?(bce?|ce|ad)|(.*?)\bad ?(\d+)", re.ASCII)
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_WITH_MONTH_NAME = (
    re.compile(rf"(?:{_DAY} (?:of )?)?(?P<month>[a-z]{{3,9}}) (?P<year>\d+)", re.ASCII),
    re.compile(rf"(?P<month>[a-z]{{3,9}}) {_DAY} (?P<year>\d+)", re.ASCII),
)
_LAST_YEAR = 9999
_DASHES = str.maketrans("−–‐‑", "----")
_MONTHS = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
]


@lru_cache(maxsize=4096)
def parse_date(text: str) -> str:
    """The date in its standard spelling. Raises ValueError with a message for editors."""
    plain = text.strip().translate(_DASHES)
    match = _DATE.fullmatch(_in_iso_order(plain)) or _DATE.fullmatch(_from_words(plain))
    if not match:
        raise ValueError(
            f"{quoted(text)} is not a date. Write 1135, 1135-03 or 1135-03-30; -0320 is 320 BCE."
        )
    year = int(match[1] + match[2])
    if year > _LAST_YEAR:
        raise ValueError(
            f"{quoted(text)} lies far in the future. If it is a spreadsheet's number for a day, "
            "or a date without hyphens, write it like 1135-03-30."
        )
    month, day = (int(part) if part else None for part in match.group(3, 4))
    if month is None:
        return format_year(year)
    if not 1 <= month <= 12:
        raise ValueError(f"{quoted(text)} is not a date: there is no month {month}.")
    if day is None:
        return f"{format_year(year)}-{month:02}"
    if not 1 <= day <= _days_in(year, month):
        raise ValueError(f"{quoted(text)} is not a date: {_MONTHS[month - 1]} has no day {day}.")
    return f"{format_year(year)}-{month:02}-{day:02}"


@lru_cache(maxsize=4096)
def parse_date_range(text: str) -> str:
    """A date, or the earliest and latest possible dates with a slash between them."""
    if text.count("/") != 1:
        return parse_date(text)
    earliest, latest = (parse_date(side) for side in text.split("/"))
    if is_after(earliest, latest):
        raise ValueError(f"{quoted(text)} ends before it begins. Put the earlier date first.")
    return f"{earliest}/{latest}"


def format_year(year: int) -> str:
    return f"-{-year:04}" if year < 0 else f"{year:04}"


def year_of(date: str) -> int:
    return _parts(date)[0]


@lru_cache(maxsize=4096)
def years_of(date_range: str) -> tuple[int, int]:
    earliest, _, latest = date_range.partition("/")
    return year_of(earliest), year_of(latest or earliest)


def first_day(date_range: str) -> tuple[int, ...]:
    """The earliest day that a date or range allows, as a sortable value."""
    return (*_parts(date_range.partition("/")[0]), 1, 1)[:3]


def last_day(date_range: str) -> tuple[int, ...]:
    year, *rest = _parts(date_range.rpartition("/")[2])
    return (year, *rest, *(12, 31)[len(rest) :])


def is_after(one: str, other: str) -> bool:
    """Whether all of one date or range lies after all of the other."""
    return first_day(one) > last_day(other)


def in_words(date_range: str) -> str:
    """Gives "between 299 BCE and 200 BCE" for -0299/-0200."""
    if "/" in date_range:
        earliest, latest = date_range.split("/")
        return f"between {in_words(earliest)} and {in_words(latest)}"
    year, *rest = _parts(date_range)
    words = f"{-year} BCE" if year < 0 else str(year)
    if rest:
        words = f"{_MONTHS[rest[0] - 1]} {words}"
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
def _parts(date: str) -> tuple[int, ...]:
    year, *rest = (int(part) for part in date.removeprefix("-").split("-"))
    return (-year if date.startswith("-") else year, *rest)


def _days_in(year: int, month: int) -> int:
    # Sources may be Julian, so 29 February stands in every fourth year. 1 BCE was one.
    is_leap = (year + 1 if year < 0 else year) % 4 == 0
    return calendar.monthrange(2000 if is_leap else 2001, month)[1]


def _in_iso_order(text: str) -> str:
    if match := _YEAR_FIRST.fullmatch(text):
        return "-".join(match.groups())
    if not (match := _YEAR_LAST.fullmatch(text)):
        return text
    first, second, year = int(match[1]), int(match[2]), match[3]
    if first != second and max(first, second) <= 12:
        raise ValueError(
            f"{quoted(text)} could be day first or month first. Write it as year-month-day: "
            f"{year}-{second:02}-{first:02} or {year}-{first:02}-{second:02}."
        )
    return f"{year}-{min(first, second)}-{max(first, second)}"


def _from_words(text: str) -> str:
    """Gives 1850-3-12 for "12 March 1850", -320 for "320 BC", and nothing for other words."""
    words = re.sub(r"(?<=\b[abc])\.(?=[cde]\b)", "", text.lower())  # B.C.E. is BCE.
    words = re.sub(r"[\s.,/-]+", " ", words.removesuffix("."))
    sign = ""
    if era := _WITH_ERA.fullmatch(words):
        words = era[1] or era[3] + era[4]
        sign = "-" if era[2] in ("bc", "bce") else ""
        if words.isdecimal():
            return sign + words
    match = next(filter(None, (pattern.fullmatch(words) for pattern in _WITH_MONTH_NAME)), None)
    # A spreadsheet shows 1850 and 1950 alike as "Mar-50", and "March 12" has no year.
    if not match or (not era and len(match["year"]) < 3):
        return ""
    for number, month in enumerate(_MONTHS, start=1):
        if month.lower().startswith(match["month"]):
            return f"{sign}{match['year']}-{number}" + (f"-{match['day']}" if match["day"] else "")
    return ""
