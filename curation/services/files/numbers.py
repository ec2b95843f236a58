"""Ids and numbers as people and spreadsheets write them."""

import math
import re

from curation.ground.text import quoted
from curation.ground.wording import say
from curation.services.files.cells import DIRECTION_MARKS, DateCell, NumberCell

_SPREADSHEET_DIGITS = 15
_EXPONENT_ID = re.compile(r"-?\d(?:[.,]\d+[eE]\+?|[eE]\+)\d+")
_WHOLE_ID = re.compile(r"(-?\d+)\.0")
_SIGNS = str.maketrans(
    {"\u2212": "-", "\u2013": "-", "\u2010": "-", "\u2011": "-", "\u066b": "."}
    | {"\uff0d": "-", "\uff0e": "."}
    | dict.fromkeys("\xa0\u2009\u202f\u066c'\u2019", " ")
    | dict.fromkeys(DIRECTION_MARKS, "")
)
_DECIMAL = re.compile(r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d+)?")
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([., ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_DECIMAL_OR_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_SCIENTIFIC = re.compile(r"[+-]?\d(?:[.,](\d{1,14}))?[eE]\+?(\d\d?)")
_INTEGER = re.compile(r"([+-]?\d{1,100})(?:[.,]0*)?")


def parse_id(cell: str) -> str:
    """The id in a cell, unless a spreadsheet has destroyed it."""
    mend = say("Format the column as text and enter the id again.")
    if isinstance(cell, DateCell):
        raise ValueError(
            say(
                "The spreadsheet has turned this id into the date {cell}. {mend}",
                cell=cell,
                mend=mend,
            )
        )
    too_long = isinstance(cell, NumberCell) and (
        len(cell.lstrip("-").partition(".")[0]) > _SPREADSHEET_DIGITS
    )
    if too_long or _EXPONENT_ID.fullmatch(cell):
        raise ValueError(
            say(
                "{cell} is not the id: the spreadsheet has rounded it. {mend}",
                cell=quoted(cell),
                mend=mend,
            )
        )
    whole = _WHOLE_ID.fullmatch(cell)
    return whole[1] if whole else str(cell)


def parse_number(cell: str, *, maximum: float = math.inf) -> float:
    """A finite number, with a decimal point or comma.

    "41,902" may be a decimal or thousands, and is refused, unless `maximum` (the largest size
    that makes sense, such as 180 for a longitude) leaves only the decimal.
    """
    text = _plain_signs(cell)
    if "," in text and _DECIMAL_OR_THOUSANDS.fullmatch(text):
        if abs(int(text.replace(",", ""))) <= maximum:
            raise _ambiguous(text)
    elif not _DECIMAL.fullmatch(text):
        grouped = _GROUPED.fullmatch(text)
        if not grouped:
            raise ValueError(
                say("{cell} is not a number. Write it like 12 or -3.75.", cell=quoted(cell))
            )
        text = f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}"
    number = float(text.replace(",", "."))
    if not math.isfinite(number):
        raise ValueError(say("{cell} is too large a number. Check its digits.", cell=quoted(cell)))
    return number


def parse_integer(cell: str) -> int:
    text = _plain_signs(cell)
    if _DECIMAL_OR_THOUSANDS.fullmatch(text) and not isinstance(cell, NumberCell):
        raise _ambiguous(text)
    if whole := _INTEGER.fullmatch(text):
        return int(whole[1])
    # "1.2E+01" shows every digit of its number. "1.2E+05" may be what is left of another.
    scientific = _SCIENTIFIC.fullmatch(text)
    is_exact = scientific and len(scientific[1] or "") >= int(scientific[2])
    if (is_exact or _GROUPED.fullmatch(text)) and (number := parse_number(text)).is_integer():
        return int(number)
    raise ValueError(
        say("{cell} is not a whole number. Write it like 12 or -320.", cell=quoted(cell))
    )


def _plain_signs(cell: str) -> str:
    if isinstance(cell, DateCell):
        raise ValueError(
            say(
                "The spreadsheet has turned this number into the date {cell}. Format the column as "
                "text and enter the number again.",
                cell=cell,
            )
        )
    return cell.translate(_SIGNS).strip()


def _ambiguous(text: str) -> ValueError:
    thousands = re.sub("[.,]", "", text)
    return ValueError(
        say(
            '"{text}" could be {replace} or {thousands}. Write decimals with a point, and '
            "thousands without a separator.",
            text=text,
            replace=text.replace(",", "."),
            thousands=thousands,
        )
    )
