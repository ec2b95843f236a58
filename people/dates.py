"""What the dates of a person say about their life."""

from functools import lru_cache

from django.utils import timezone

from curation.ground.dates import (
    NO_DATE,
    DateError,
    HistoricalDate,
    Years,
    format_year,
    in_words,
    parse_date,
    parse_life,
    stored_date,
)
from curation.ground.dates.notations import Echo
from curation.ground.dates.reading_words import DateWords
from curation.ground.text import quoted
from curation.ground.wording import say, sentences, series
from curation.records.documents.shapes import Document


def parse_life_date(text: str) -> str:
    """A date that has begun. Later years are serial numbers, or of another calendar."""
    date = parse_date(text)
    if (date.years[0] or 0) > timezone.now().year:
        raise DateError(
            say(
                "{text} lies in the future. If it is a spreadsheet's number for a day, or a year "
                "of another calendar, write it like 1135-03-30.",
                text=quoted(text),
            )
        )
    return date.text


def parse_activity(text: str) -> str:
    """A date; or words, such as "under Saladin", as they are."""
    try:
        return parse_life_date(text)
    except DateError:
        if any(map(str.isalpha, text)):
            return text
        raise


@lru_cache(maxsize=4096)
def date_in(text: str) -> HistoricalDate:
    """Of any stored date of a person. An activity may begin with "fl.", or be mere words."""
    try:
        return stored_date(text)
    except DateError:
        pass
    try:
        life = parse_life(text)
    except DateError:
        return NO_DATE
    return NO_DATE if life.birth or life.death else life.active


def in_iso(text: str) -> str:
    """For a place that takes only a date or a pair of them. Empty if a bound is open."""
    date = date_in(text)
    return date.standard if date.earliest and date.latest else ""


def echo_activity(text: str) -> Echo:
    stored = parse_activity(text)
    is_words = stored and not date_in(stored)
    return Echo.of(date_in(stored), say("kept as words, which no year finds") if is_words else "")


def life_years(person: Document) -> list[Years]:
    """From the earliest to the latest year that birth, activity and death name.

    No length of life is guessed: with only a birth, that is all we know.
    """
    dates = (date_in(person[name]) for name in ("birth", "active", "death"))
    years = [year for date in dates for year in date.years if year is not None]
    return [(min(years), max(years))] if years else []


def date_in_words(text: str) -> str:
    return date_in(text).words or text


def life_in_words(birth: str, death: str, active: str) -> str:
    """As a list shows it: "c. 1138 – 1204", "born 384 BCE", "active 1150/1160"."""
    if birth and death:
        return series(" – ", [_briefly(birth), _briefly(death)])
    for verb, date in (("born", birth), ("died", death), ("active", active)):
        if date:
            return sentences(DateWords(verb), _briefly(date))
    return ""


@lru_cache(maxsize=4096)
def _briefly(text: str) -> str:
    first, last = (date := date_in(text)).years
    if date.typed or first is None or last is None:
        return date_in_words(text)
    return DateWords("/".join(dict.fromkeys(in_words(format_year(y)) for y in (first, last))))
