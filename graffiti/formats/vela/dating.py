"""From the sheet's date cells to one historical date, and back."""

from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from curation.ground.dates import DateError
from curation.ground.dates.figures import DAY_FIRST, in_order
from curation.ground.dates.words import ROMAN
from curation.ground.text import quoted
from curation.ground.wording import say
from curation.services.files import parse_integer
from graffiti.dates import CadmusDate, Datation
from graffiti.formats.vela.cells import is_unknown

POST, ANTE, CHRONOLOGY, CENTURY = "TERMINUS POST QUEM", "TERMINUS ANTE QUEM", "CRONOLOGIA", "SECOLO"
DATE_COLUMNS = (POST, ANTE, CHRONOLOGY, CENTURY)


class Dating(NamedTuple):
    date: CadmusDate | None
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
            if date := parse_date_cell(ROMAN.get(int(text), "0") if is_number else text):
                dates[column] = date
        except DateError:
            problems.append((column, unread_remark(text)))
    post, ante = dates.get(POST), dates.get(ANTE)
    estimate = dates.get(CHRONOLOGY) or dates.get(CENTURY)
    try:
        date = _from_termini(post, ante, estimate) or estimate
    except DateError:
        date = estimate
        problems.append(
            (
                POST,
                say(
                    "{given} is later than {given2}.",
                    given=quoted(given[POST]),
                    given2=quoted(given[ANTE]),
                ),
            )
        )
    for column in (CHRONOLOGY, CENTURY):
        if date and column in dates and not _overlap(date, dates[column]):
            problems.append(
                (
                    column,
                    say(
                        '{given} contradicts "{words}".',
                        given=quoted(given[column]),
                        words=date.words,
                    ),
                )
            )
    if not problems and dates.get(CHRONOLOGY, date) == date and (estimate == date or not estimate):
        return Dating(date, "", ())
    listed = "; ".join(f"{column.lower()}: {text}" for column, text in given.items())
    note = " ".join([f"{listed[0].upper()}{listed[1:]}.", *(text for _, text in problems)])
    return Dating(date, " ".join(note.split()), tuple(problems))


def unread_remark(cell: str) -> str:
    return say("{cell} could not be read as a date.", cell=quoted(cell))


def write_dating(date: CadmusDate | None) -> tuple[str, ...]:
    if date is None:
        return "", "", "", ""
    a, b = (_cell(end) if end else "" for end in (date.a, date.b))
    return (a, b, "", "") if date.is_range else ("", "", a, "")


def parse_date_cell(cell: str) -> CadmusDate | None:
    """The day comes first, and "fine XVI secolo" is that century with a hint, as VeLA has it."""
    words, brace, hint = cell.partition("{")
    cell = in_order(words.replace("\\", "/"), DAY_FIRST) + brace + hint
    with suppress(ValueError):  # A year that a spreadsheet wrote as 1.683.
        cell = str(parse_integer(cell))
    return CadmusDate.read(cell, parts_as_hints=True)


def _from_termini(
    post: CadmusDate | None, ante: CadmusDate | None, estimate: CadmusDate | None
) -> CadmusDate | None:
    if post and post == (ante or estimate):
        return post
    a = post.a if post else None
    b = (ante.b or ante.a) if ante else None
    if a and b and a.sort_value >= b.sort_value and a.years[0] <= b.years[1]:
        # "1481" to "XV secolo" is no contradiction, but Cadmus would sort the century first.
        a = Datation(a.years[0]) if a.is_century else a
        b = Datation(b.years[1]) if b.is_century else b
        if a.value == b.value and not (a.month and b.month):
            return CadmusDate(a)
    return CadmusDate.between(a, b) if a or b else None


def _overlap(one: CadmusDate, other: CadmusDate) -> bool:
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
