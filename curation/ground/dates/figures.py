"""Points that are written in figures alone, and the order of a day and its month."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from curation.ground.dates.bounds import DateError, bound
from curation.ground.dates.calendars import is_hijri_year_of
from curation.ground.dates.points import Point
from curation.ground.dates.tokens import Tokens
from curation.ground.dates.words import FROM_ROMAN, Era
from curation.ground.wording import say

DAY_FIRST, MONTH_FIRST = "dmy", "mdy"
DATE_ORDERS = {DAY_FIRST: say("Day first: 30/03/1850"), MONTH_FIRST: say("Month first: 03/30/1850")}

_UNSAID = r"xx|uu|\?\?|00?(?!\d)"
_TIME = r"(?:[t ]\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?:z|[+-]\d\d(?::?\d\d)?)?)?"
_EITHER_ORDER = re.compile(r"(?<![\d./\\-])(\d\d?)([/\\-])(\d\d?)\2(\d{4})(?!\d)", re.ASCII)
_FIRST_SEASON, _WINTER = 21, 24

Reader = Callable[[re.Match[str], str], Point | None]
"""It is given the match, and the same stretch of the text as it was typed."""
_READERS: list[tuple[re.Pattern[str], Reader]] = []


def figures(tokens: Tokens, at: int) -> Iterator[tuple[int, Point]]:
    """Each reading that starts here, the likeliest first, and where it ends."""
    for pattern, read in _READERS:
        if found := tokens.match(at, pattern):
            end, match = found
            try:
                point = read(match, tokens.text[match.start() : match.end()])
            except DateError as error:
                point = Point(problem=str(error))
            if point:
                yield end, point


def order_shown_by(cells: Iterable[str]) -> str | None:
    """The order that these cells leave no doubt of, if they agree."""
    shown = {
        DAY_FIRST if int(first) > 12 else MONTH_FIRST
        for cell in cells
        for first, _, second, _ in _EITHER_ORDER.findall(cell)
        if (int(first) > 12) != (int(second) > 12)
    }
    return shown.pop() if len(shown) == 1 else None


def needs_order(text: str) -> bool:
    return any(_is_open(int(a), int(b)) for a, _, b, _ in _EITHER_ORDER.findall(text))


def in_order(text: str, order: str) -> str:
    """The text with each date that has its year last written year first."""

    def year_first(match: re.Match[str]) -> str:
        day, month = match.group(1, 3) if order == DAY_FIRST else match.group(3, 1)
        return f"{match[4]}-{month:0>2}-{day:0>2}"

    return _EITHER_ORDER.sub(year_first, text)


def _is_open(first: int, second: int) -> bool:
    return first != second and min(first, second) > 0 and max(first, second) <= 12


def _reads(pattern: str) -> Callable[[Reader], Reader]:
    def register(read: Reader) -> Reader:
        _READERS.append((re.compile(pattern), read))
        return read

    return register


def _number(text: str | None) -> int | None:
    return (int(text) or None) if text and text.isdecimal() else None


def _day(year: str, month: str | None, day: str | None, sign: str = "") -> Point:
    era = Era.BCE if sign == "-" else None
    return Point(int(year), era=era, month=_number(month), day=_number(day), is_signed=bool(sign))


@_reads(rf"(\d\d?|{_UNSAID})\. ?(\d\d?|[ivx]{{1,4}}|{_UNSAID})\. ?(\d{{3,4}}){_TIME}")
@_reads(r"(\d\d?)[ /-]([ivx]{1,4})[ /-](\d{3,4})")
def _day_first(match: re.Match[str], typed: str) -> Point:
    day, month, year = match.groups()
    if month != "xx":
        month = str(FROM_ROMAN.get(month.upper(), month))
    if day.isdecimal() and month.isdecimal() and int(day) <= 12 < int(month):
        day, month = month, day
    if _number(month) is None and month.strip("xu?0"):
        raise DateError(say("there is no month {match}", match=match[2]))
    return _day(year, month, day)


@_reads(rf"(\d\d?)([/\\-])(\d\d?)\2(\d{{4}}){_TIME}")
def _year_last(match: re.Match[str], typed: str) -> Point:
    first, second, year = int(match[1]), int(match[3]), match[4]
    if _is_open(first, second):
        raise DateError(
            say(
                "it could be day first or month first. Write it as year-month-day: "
                "{year}-{second:02}-{first:02} or {year}-{first:02}-{second:02}",
                year=year,
                second=second,
                first=first,
            )
        )
    month, day = sorted((first, second))
    return _day(year, str(month), str(day))


@_reads(rf"(\d{{4}})([./])(\d\d?)\2(\d\d?){_TIME}")
def _year_first(match: re.Match[str], typed: str) -> Point:
    return _day(match[1], match[3], match[4])


@_reads(r"([1-9]\d{0,3})(?:-\d\d?)? ?/ ?(\d{3,4})(?:-(\d\d?)(?![\d/]))?")
def _hijri_with_its_equivalent(match: re.Match[str], typed: str) -> Point | None:
    hijri, common = int(match[1]), int(match[2])
    if not match[3] and is_hijri_year_of(common, hijri) and match[2][0] != "0":
        hijri, common = common, hijri
    if not is_hijri_year_of(hijri, common) and not (
        "-" in match[0] and is_hijri_year_of(hijri + 1, common)
    ):
        return None
    last = int(match[2][: -len(match[3])] + match[3]) if match[3] else common
    if last < common:
        last += 10 ** len(match[3])
    warning = say(
        '{hijri} is read as the Hijri year of {common}. For a range of years, write "between '
        '{hijri} and {common}".',
        hijri=hijri,
        common=common,
    )
    return Point(common, given_bounds=(bound(common), bound(last)), warning=warning)


@_reads(r"(\d\d?)[./](\d{4})")
def _month_and_year(match: re.Match[str], typed: str) -> Point | None:
    is_range = match[1] == "1" and match[2].endswith("00")
    return _day(match[2], match[1], None) if 1 <= int(match[1]) <= 12 and not is_range else None


@_reads(rf"([-+]?)(\d{{1,9}})-(\d\d?|{_UNSAID})-(\d\d?|{_UNSAID}){_TIME}")
def _iso_day(match: re.Match[str], typed: str) -> Point:
    sign, year, month, day = match.groups()
    if not sign and len(year) <= 2 and int(year) <= 31:
        raise DateError(
            say("it does not say which number is the year. Write the year with four digits")
        )
    return _day(year, month, day, sign)


@_reads(rf"([-+]?)(\d{{1,9}})-(\d\d?|{_UNSAID})(?:-(?![\w-]))?")
def _iso_month(match: re.Match[str], typed: str) -> Point | None:
    sign, year, month = match.groups()
    number, could_be_year = _number(month) or 0, month.isdecimal() and month > year[-len(month) :]
    if could_be_year and not sign and "–" in typed:
        return None
    if len(year) == 4 and _FIRST_SEASON <= number <= _WINTER:
        warning = say(
            "{typed} is read as a season, as in EDTF. Write a range of years in full.", typed=typed
        )
        return season(int(sign + year), number, warning if could_be_year else "")
    is_slip = number == 13 and len(year) == 4
    return replace(_day(year, month, None, sign), is_iso=True) if number <= 12 or is_slip else None


def season(year: int, number: int, warning: str = "") -> Point:
    """Three months from March, June, September or December."""
    month = 3 * (number - _FIRST_SEASON + 1)
    last = bound(year + 1 or 1, 2) if number == _WINTER else bound(year, month + 2)
    return Point(abs(year), given_bounds=(bound(year, month), last), warning=warning)


@_reads(r"(-?)(\d)(xxx|uuu)")
@_reads(r"(-?)(\d\d)(xx|uu|\?\?|--(?![\d-])|\.\.(?![\d.]))")
@_reads(r"(-?)(1\d\d|20\d)(-(?=[\])?]|$))")
@_reads(r"(-?)(\d\d\d)(x|u)")
def _unsaid_digits(match: re.Match[str], typed: str) -> Point:
    sign, known, unsaid = match.groups()
    first, last = sorted(int(sign + known + digit * len(unsaid)) for digit in "09")
    return Point(abs(first), given_bounds=(bound(first), bound(last)))


@_reads(r"^(1\d\d|20\d)\.$")
def _year_or_decade(match: re.Match[str], typed: str) -> Point:
    raise DateError(
        say("it could be a year or a decade. Write {match} or {match}0s", match=match[1])
    )


@_reads(r"y?([-+])(\d{1,9})(?:\.0)?")
@_reads(r"y()(\d{5,9})")
def _signed_year(match: re.Match[str], typed: str) -> Point:
    return _day(match[2], None, None, match[1])


@_reads(r"[1-9]\d{0,2}(?:([,. ])\d{3})(?:\1\d{3})?(?= ?[abv])")
def _year_in_thousands(match: re.Match[str], typed: str) -> Point:
    return Point(int(re.sub(r"\D", "", match[0])))


@_reads(r"(\d{1,9})(?:\.0)?")
def _year(match: re.Match[str], typed: str) -> Point:
    return Point(int(match[1]), digits=len(match[1]))
