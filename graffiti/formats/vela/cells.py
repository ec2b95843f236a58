"""What VeLA's surveyors write in a cell, and how we write it back."""

import re
from contextlib import suppress
from datetime import date
from functools import lru_cache

from curation.ground.dates import parse_date
from curation.ground.dates.figures import DAY_FIRST, in_order
from curation.ground.text import quoted
from curation.ground.wording import say

YES, NO = "si", "no"
_ANSWERS = {
    **dict.fromkeys(("si", "sì", "sí", "si'", "x", "yes", "true", "vero", "1"), YES),
    **dict.fromkeys(("no", "false", "falso", "0"), NO),
}
_NOT_AVAILABLE = re.compile(r"n\s*[\\/]\s*d", re.IGNORECASE)
_UNKNOWN = re.compile(r"n\s*[\\/.]?\s*[dr]\.?", re.IGNORECASE)
_MEASURE = r"([0-9]{1,4}(?:[.,][0-9]+)?|\?)\s*(cm|mm|m)?\.?"
_SIZE = re.compile(rf"(?:cm\.?\s*)?{_MEASURE}\s*[x×*]\s*{_MEASURE}(?:\s*[x×*]\s*{_MEASURE})?")
_CENTIMETRES = {"mm": 0.1, "cm": 1, "": 1, "m": 100}
_LINE_NUMBER = re.compile(r"\(\s*([0-9]{1,3})\s*\)")
# A slash between digits belongs to a date or a fraction.
_LINE_BREAK = re.compile(r"\n|(?<![0-9])/+|/+(?![0-9])")
_SPACES = re.compile(r"[ \t\n]{2,}|[\t\n]")

Size = tuple[float | None, float | None, float | None]
"""Width, height and depth in centimetres."""


class CellError(ValueError):
    """A cell that we can keep but cannot interpret."""


def is_not_available(cell: str) -> bool:
    return len(cell) < 6 and bool(_NOT_AVAILABLE.fullmatch(cell))


def is_unknown(cell: str) -> bool:
    """Whether the surveyor marked the value as unknown. In an edition, NR would be two letters."""
    return len(cell) < 6 and bool(_UNKNOWN.fullmatch(cell))


def is_undeterminable(cell: str) -> bool:
    """The surveyor looked and could not tell. NR says only that nobody recorded it."""
    return is_unknown(cell) and "d" in cell.lower()


def answer(cell: str) -> str:
    """Yes as "si" and no as "no", however it was spelt. Any other cell comes back as it is."""
    return _ANSWERS.get(cell.lower(), cell)


def parse_size(cell: str) -> Size:
    match = _SIZE.fullmatch(cell.lower())
    if not match:
        raise CellError(
            say('{cell} is not a size. Write width by height in cm: "7,5x11,5".', cell=quoted(cell))
        )
    numbers, units = match.groups()[::2], match.groups()[1::2]
    last_unit = next(filter(None, reversed(units)), "cm")
    width, height, depth = (
        in_centimetres(float(number.replace(",", ".")), unit or last_unit)
        if number and number != "?"
        else None
        for number, unit in zip(numbers, units, strict=True)
    )
    return width, height, depth


def in_centimetres(value: float | None, unit: str) -> float | None:
    """None for a unit that an editor has added, such as the Venetian foot."""
    if value is None or unit not in _CENTIMETRES:
        return None
    return round(value * _CENTIMETRES[unit], 6)


def format_size(size: Size) -> str:
    if size == (None, None, None):
        return ""
    shown = size if size[2] is not None else size[:2]
    return "x".join(
        "?" if value is None else f"{value:f}".rstrip("0").rstrip(".").replace(".", ",")
        for value in shown
    )


@lru_cache(maxsize=4096)  # A survey has few days.
def parse_day(cell: str) -> date:
    """VeLA writes the day first; a workbook's date cell reaches us year first."""
    with suppress(ValueError):
        # Figures only: the cell is written back in VeLA's own spelling, and would lose any word.
        if cell[:1].isdecimal() and not re.search(r"[^\W\d_TZ]", cell):
            return date.fromisoformat(parse_date(in_order(cell, DAY_FIRST)).text)
    raise CellError(
        say('{cell} is not a day. Write the day first, like "06/07/2022".', cell=quoted(cell))
    )


def format_day(day: date) -> str:
    """With VeLA's backslashes: given slashes, a spreadsheet may swap day and month."""
    return f"{day.day:02}\\{day.month:02}\\{day.year:04}"


def edition_lines(edition: str) -> list[str]:
    """The lines of "(1) AVE (2) MARIA" or of "AVE / MARIA"."""
    markers: list[re.Match[str]] = []
    for match in _LINE_NUMBER.finditer(edition):
        # A number out of sequence is part of the text, as in "(17)84".
        if int(match[1]) == len(markers) + 1:
            markers.append(match)
    if markers:
        starts = [0, *(match.end() for match in markers)]
        ends = [*(match.start() for match in markers), len(edition)]
        lines = [
            edition[start:end].strip().strip("/") for start, end in zip(starts, ends, strict=True)
        ]
    else:
        lines = _LINE_BREAK.split(edition)
    return [_SPACES.sub(" ", line.strip()) for line in lines if line.strip()]
