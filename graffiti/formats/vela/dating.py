"""From the sheet's date cells to one historical date, and back."""

import re
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from curation.ground.text import quoted
from curation.services.files import parse_integer
from graffiti.dates import FROM_ROMAN, ROMAN, Datation, DateError, HistoricalDate
from graffiti.formats.vela.cells import CellError, is_unknown, parse_day

POST, ANTE, CHRONOLOGY, CENTURY = "TERMINUS POST QUEM", "TERMINUS ANTE QUEM", "CRONOLOGIA", "SECOLO"
DATE_COLUMNS = (POST, ANTE, CHRONOLOGY, CENTURY)

_CENTURY_WORD = r"(?:secol[oi]|sec\.?)"
_CENTURIES = re.compile(
    rf"""(?P<hint>(?:fine|inizio|inizi|(?:prima\ |seconda\ )?met[aà]))?\s*(?:del(?:l')?\s*)?
    {_CENTURY_WORD}?\s*(?P<first>[IVX]+)(?:\s*[-–/\\]\s*(?P<last>[IVX]+))?\s*{_CENTURY_WORD}?
    \s*(?P<dubious>\?)?""",
    re.VERBOSE | re.IGNORECASE,
)
_YEARS = re.compile(r"([0-9]{4})\s*[-–]\s*([0-9]{4})")
_CIRCA = re.compile(r"(?:circa|ca\.?)\s*([0-9]{3,4})|([0-9]{3,4})\s*(?:circa|ca\.?)", re.IGNORECASE)


class Dating(NamedTuple):
    date: HistoricalDate | None
    note: str
    """The cells in words, where the date alone would not say all that they do."""
    problems: tuple[tuple[str, str], ...]
    """Each with its column."""


@lru_cache(maxsize=4096)
def read_dating(cells: tuple[str, ...]) -> Dating:
    """`cells` are those of DATE_COLUMNS."""
    given = {c: text for c, text in zip(DATE_COLUMNS, cells, strict=True) if text}
    given = {column: text for column, text in given.items() if not is_unknown(text)}
    dates, problems = {}, []
    for column, text in given.items():
        try:
            is_number = column == CENTURY and text.isdecimal() and len(text) < 3
            dates[column] = parse_date_cell(ROMAN.get(int(text), "") if is_number else text)
        except DateError:
            problems.append((column, f"{quoted(text)} could not be read as a date."))
    post, ante = dates.get(POST), dates.get(ANTE)
    estimate = dates.get(CHRONOLOGY) or dates.get(CENTURY)
    try:
        date = _from_termini(post, ante, estimate) or estimate
    except DateError:
        date = estimate
        problems.append((POST, f"{quoted(given[POST])} is later than {quoted(given[ANTE])}."))
    for column in (CHRONOLOGY, CENTURY):
        if date and column in dates and not _overlap(date, dates[column]):
            problems.append((column, f'{quoted(given[column])} contradicts "{date.words}".'))
    if not problems and dates.get(CHRONOLOGY, date) == date and (estimate == date or not estimate):
        return Dating(date, "", ())
    listed = "; ".join(f"{column.lower()}: {text}" for column, text in given.items())
    note = " ".join([f"{listed[0].upper()}{listed[1:]}.", *(text for _, text in problems)])
    return Dating(date, " ".join(note.split()), tuple(problems))


def write_dating(date: HistoricalDate | None) -> tuple[str, ...]:
    if date is None:
        return "", "", "", ""
    a, b = (_cell(end) if end else "" for end in (date.a, date.b))
    return (a, b, "", "") if date.is_range else ("", "", a, "")


def parse_date_cell(cell: str) -> HistoricalDate:
    """A year, a day, centuries in Italian, or anything in Cadmus' own syntax."""
    cell = " ".join(cell.split())
    with suppress(ValueError):  # A year that a spreadsheet wrote as 1683.0.
        cell = str(parse_integer(cell))
    if match := _CENTURIES.fullmatch(cell):
        first, last = (
            Datation(FROM_ROMAN.get(numeral.upper(), 0), True, is_dubious=bool(match["dubious"]))
            for numeral in (match["first"], match["last"] or match["first"])
        )
        first = replace(first, hint=(match["hint"] or "").lower())
        return HistoricalDate.between(first, last) if match["last"] else HistoricalDate(first)
    if match := _YEARS.fullmatch(cell):
        return HistoricalDate.between(Datation(int(match[1])), Datation(int(match[2])))
    if match := _CIRCA.fullmatch(cell):
        return HistoricalDate(Datation(int(match[1] or match[2]), is_approximate=True))
    try:
        day = parse_day(cell)
    except CellError:
        return HistoricalDate.parse(cell)
    return HistoricalDate(Datation(day.year, day=day.day, month=day.month))


def _from_termini(
    post: HistoricalDate | None, ante: HistoricalDate | None, estimate: HistoricalDate | None
) -> HistoricalDate | None:
    if post and post == (ante or estimate):
        return post
    a = post.a if post else None
    b = (ante.b or ante.a) if ante else None
    if a and b and a.sort_value >= b.sort_value and a.years[0] <= b.years[1]:
        # "1481" to "XV secolo" is no contradiction, but Cadmus would sort the century first.
        a = Datation(a.years[0]) if a.is_century else a
        b = Datation(b.years[1]) if b.is_century else b
        if a.value == b.value and not (a.month and b.month):
            return HistoricalDate(a)
    return HistoricalDate.between(a, b) if a or b else None


def _overlap(one: HistoricalDate, other: HistoricalDate) -> bool:
    # A year's grace, because many count 1600 as the first year of the 17th century.
    grace = any(end and end.is_century for end in (one.a, one.b, other.a, other.b))
    return all(
        first is None or last is None or first <= last + grace
        for first, last in ((one.years[0], other.years[1]), (other.years[0], one.years[1]))
    )


def _cell(end: Datation) -> str:
    if end.value > 0 and end == Datation(end.value):
        return str(end.value)
    if 0 < end.value < 40 and end == Datation(end.value, is_century=end.is_century):
        return f"{ROMAN[end.value]} SECOLO"
    return str(end)
