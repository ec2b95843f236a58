"""Clean text: trimmed, NFC, with one kind of newline and nothing PostgreSQL cannot store."""

import re
import unicodedata

from curation.services.files.formulas import unescape_formula

_NEWLINES = re.compile("\r\n?|[\x0b\x0c\x85\u2028\u2029]")
_TERMINAL_COLOUR = r"\x1b\[[0-9;]*m"
_UNWANTED = re.compile(
    _TERMINAL_COLOUR + "|[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]"
)
_RIGHT_TO_LEFT = re.compile("[\u0590-\u061b\u061d-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
_SPACES = (
    " \t\n\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a"
    "\u200b\u202f\u205f\u2060\u3000"
)
DIRECTION_MARKS = "\u061c\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"


class NumberCell(str):
    """A workbook cell that held a number: "12" for 12.0, and never exponent notation."""

    __slots__ = ()


class DateCell(str):
    """A workbook cell that held a date: ISO 8601, with the time if it has one."""

    __slots__ = ()


def is_plain(text: str) -> bool:
    """Whether trimming is all that this text, or any cell joined into it, can need."""
    return text.isprintable() and unicodedata.is_normalized("NFC", text)


def clean_text(text: str) -> str:
    if text.isprintable():
        return unicodedata.normalize("NFC", text.strip())
    text = _UNWANTED.sub("", _NEWLINES.sub("\n", text))
    # At the edge of Hebrew or Arabic a direction mark places the punctuation. Around an id or
    # a number it is an invisible leftover of copying, which would only spoil a match.
    edges = _SPACES if _RIGHT_TO_LEFT.search(text) else _SPACES + DIRECTION_MARKS
    return unicodedata.normalize("NFC", text.strip(edges))


def clean_row(cells: list[str]) -> list[str]:
    """The cells cleaned and unescaped, without the empty ones at the end."""
    whole = "".join(cells)
    cleaned = list(map(str.strip if is_plain(whole) else clean_text, cells))
    while cleaned and not cleaned[-1]:
        cleaned.pop()
    if "'" in whole:
        return [unescape_formula(cell) if cell[:1] == "'" else cell for cell in cleaned]
    return cleaned
