"""What the dates of a person say about their life."""

from functools import lru_cache

from django.utils import timezone

from curation.ground.dates import Years, in_words, parse_date_range, years_of
from curation.ground.text import quoted
from curation.records.documents.shapes import Document


def parse_life_date(text: str) -> str:
    """A date or a range that has begun. Later years are serial numbers, or of another calendar."""
    date = parse_date_range(text)
    if years_of(date)[0] > timezone.now().year:
        raise ValueError(
            f"{quoted(text)} lies in the future. If it is a spreadsheet's number for a day, or a "
            "year of another calendar, write it like 1135-03-30."
        )
    return date


def parse_activity(text: str) -> str:
    """A date or a range in its standard spelling; words, such as "under Saladin", as they are."""
    try:
        return parse_life_date(text)
    except ValueError:
        if any(map(str.isalpha, text)):
            return text
        raise


def is_date(activity: str) -> bool:
    return bool(activity) and not any(map(str.isalpha, activity))


def life_years(person: Document) -> list[Years]:
    """From the earliest to the latest year that birth, activity and death allow.

    No length of life is guessed: with only a birth, that is all we know.
    """
    dates = (person["birth"], person["active"], person["death"])
    years = [year for date in dates if is_date(date) for year in years_of(date)]
    return [(min(years), max(years))] if years else []


def life_in_words(birth: str, death: str, active: str) -> str:
    """As a list shows it: "1138 – 1204", "born 384 BCE", "active 1150–1160"."""
    if birth and death:
        return f"{_years_in_words(birth)} – {_years_in_words(death)}"
    for verb, date in (("born", birth), ("died", death), ("active", active)):
        if date:
            return f"{verb} {_years_in_words(date) if is_date(date) else date}"
    return ""


@lru_cache(maxsize=4096)
def _years_in_words(date: str) -> str:
    return "/".join(dict.fromkeys(in_words(str(year)) for year in years_of(date)))
