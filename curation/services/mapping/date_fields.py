"""Columns of dates, in which only the heading may say that "13" is a century."""

import re
from collections.abc import Callable
from typing import Any

from curation.services.mapping.common_fields import CENTURY_HEADINGS, most
from curation.services.mapping.fields import Column, Context, Field
from curation.services.mapping.headings import words_of

_ORDINAL = r"(\d{1,2}(?:st|nd|rd|th|\.)?|[IVX]{1,5}e?)"
_BARE_CENTURIES = re.compile(rf"{_ORDINAL}(?: ?[-–/] ?{_ORDINAL})?")
_RECENT_DAY = re.compile(r"(199|20\d)\d-\d\d-\d\d.*|\d\d?[/.]\d\d?[/.](199|20\d)\d.*")


def date_field(
    name: str, label: str, headings: str, parse: Callable[[str], Any], **more: Any
) -> Field:
    def read(text: str, column: Column, context: Context) -> Any:
        if column.settings.get("unit") == "century" and _BARE_CENTURIES.fullmatch(text):
            text = re.sub(r"(?<![\d])(\d+)(?![\d.a-z])", r"\1.", text) + " century"
        return parse(str(text)) or None

    if CENTURY_HEADINGS in headings:
        more |= {"settle": _unit, "settings": ("unit",)}
    return Field(name, label, headings, read, is_date=True, **more)


def is_of_our_days(column: Column) -> bool:
    """Such days say when a row was written or a site was visited."""
    return most(column, _RECENT_DAY.fullmatch)


def _unit(column: Column) -> dict[str, str]:
    is_century = set(words_of(column.heading)) & set(CENTURY_HEADINGS.split(", "))
    return {"unit": "century"} if is_century else {}
