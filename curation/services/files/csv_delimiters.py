"""Which character divides the cells of a text table."""

from contextlib import suppress
from dataclasses import dataclass

from curation.services.files.csv_splitting import Splitter
from curation.services.files.inputs import ReadError

_CANDIDATES = "\t;,|"  # Ties go to the earlier, which is less likely to be part of the text.
_MOST_TITLE_ROWS = 20


@dataclass(frozen=True)
class Layout:
    delimiter: str | None  # None for a file of one column.
    width: int = 1
    fit: float = 0.0


def detect_layout(lines: list[str], declared: str | None = None) -> Layout:
    """The delimiter under which a clean header near the top accounts for most rows below it."""
    layouts = [_best_header(lines, delimiter) for delimiter in declared or _CANDIDATES]
    best = max(layouts, key=lambda layout: layout.fit)
    return best if best.fit else Layout(declared)


def _best_header(lines: list[str], delimiter: str) -> Layout:
    records: list[list[str]] = []
    with suppress(ReadError):  # The sample may end inside a quoted cell.
        for cells in Splitter(lines, delimiter, longest_cell=sum(map(len, lines))):
            if any(map(str.strip, cells)):
                records.append(cells)
    unread = len(lines) - sum(1 + "".join(cells).count("\n") for cells in records)
    total = len(records) + max(unread, 0)
    layouts = [
        Layout(delimiter, len(header), _fit(records, index, delimiter) / total)
        for index, header in enumerate(records[:_MOST_TITLE_ROWS])
        if len(header) > 1
    ]
    return max(layouts, key=lambda layout: layout.fit, default=Layout(None))


def _fit(records: list[list[str]], index: int, delimiter: str) -> float:
    header, widths = records[index], [len(cells) for cells in records[index:]]
    if index and delimiter != "\t" and _is_one_column_of_prose(records, index):
        return 0.0
    full = widths.count(len(header))
    short = sum(1 < width < len(header) for width in widths)
    over = sum(width > len(header) for width in widths)
    others = _CANDIDATES.replace(delimiter, "")
    undivided = sum(name.strip().count(other) for name in header for other in others)
    purity = (len(header) - 1) / (len(header) - 1 + undivided)
    # The width settles a header alone under a title that has a comma in it.
    return (full + 0.9 * short + 0.3 * over + min(len(header), 50) / 100) * purity


def _is_one_column_of_prose(records: list[list[str]], index: int) -> bool:
    """Whether the undivided first row is the header rather than a title above one."""
    if len(records[0]) > 1:
        return False
    divided = [cells for cells in records[index:] if len(cells) > 1]
    if len(divided) <= (len(records) - index) / 2:
        return True
    is_one_word = len(records[0][0].split()) == 1
    return is_one_word and all(cell[:1] == " " for cells in divided for cell in cells[1:])
