"""Lines into records of cells: the csv module where quotes are sound, and care where not."""

import csv
import re
import sys
from collections.abc import Iterable, Iterator

from curation.ground.limits import LimitExceeded
from curation.ground.wording import say
from curation.services.files.inputs import ReadError, column_letters

_UP_TO_CLOSING_QUOTE = re.compile(r'(?:[^"]++|"")*+')
_OPENING_QUOTE = re.compile(r' *"')

# The module's own bound is global and small. Ours is checked by the caller, which can name it.
csv.field_size_limit(2**31 - 1)


class Splitter:
    """Iterates over records, empty ones included, so that counting them gives row numbers.

    In a TSV, which many programs write without quoting, a quote that does not enclose a cell is
    text. Elsewhere it is an error if it leaves in doubt where the cell ends. `width`, the number
    of columns if known, helps to tell the two apart.
    """

    def __init__(
        self,
        lines: Iterable[str],
        delimiter: str,
        longest_cell: int,
        width: int = 0,
        most_cells: int = sys.maxsize,
    ) -> None:
        self._lines = iter(lines)
        self._returned: list[str] = []
        self._delimiter = delimiter
        self._longest_cell = longest_cell
        self._width = width
        self._most_cells = most_cells
        # The csv reader is fed one line at a time, so an open quote cannot swallow the next.
        self._fed: list[str] = []
        self._csv = csv.reader(
            iter(self._fed.pop, None), delimiter=delimiter, strict=True, skipinitialspace=True
        )
        self._cell_end = re.compile(rf" *(?={re.escape(delimiter)}|\n|\Z)")
        self.ran_past_limit = False

    def __iter__(self) -> Iterator[list[str]]:
        while line := self._next_line():
            if len(line) >= self._most_cells and line.count(self._delimiter) >= self._most_cells:
                # A geometry has this many commas too. Only a cell at a time can we stop early.
                yield self._split_by_hand(line)[0]
            elif '"' in line:
                yield self._split_quoted(line)
            else:
                yield line.rstrip("\n").split(self._delimiter)

    def _next_line(self) -> str:
        return self._returned.pop() if self._returned else next(self._lines, "")

    def _split_quoted(self, line: str) -> list[str]:
        self._fed.append(line)
        try:
            cells = next(self._csv)
        except (csv.Error, IndexError):  # A stray quote, or a cell that goes on in the next line.
            cells, later_lines = self._split_by_hand(line)
        else:
            later_lines = []
        if self._delimiter == "\t" and self._has_swallowed_cells(cells, [line, *later_lines]):
            self._returned.extend(reversed(later_lines))
            return self._split_by_hand(line, quotes_span=False)[0]
        return cells

    def _has_swallowed_cells(self, cells: list[str], lines: list[str]) -> bool:
        """Whether two stray quotes have paired up across tabs that really divide cells."""
        if not self._width or sum(line.count("\t") for line in lines) < len(cells):
            return False
        last_line_is_a_row = lines[-1].count("\t") + 1 == self._width
        if len(lines) == 1:
            return last_line_is_a_row
        spans_both = any("\t" in cell and "\n" in cell for cell in cells)
        if lines[-1].startswith('"\t'):  # The quote closes a first cell that ends in a line break.
            last_line_is_a_row = False
        return spans_both and (last_line_is_a_row or len(cells) != self._width)

    def _split_by_hand(self, line: str, quotes_span: bool = True) -> tuple[list[str], list[str]]:
        """The record that starts on this line, and the further lines that it took."""
        cells: list[str] = []
        taken: list[str] = []
        position = 0
        while True:
            end = line.find(self._delimiter, position)
            end = len(line.rstrip("\n")) if end < 0 else end
            cell = line[position:end]
            if opening := _OPENING_QUOTE.match(cell):
                if not quotes_span:
                    cell = _unquoted(cell)
                elif quoted := self._quoted_cell(line, position + opening.end(), taken):
                    cell, line, end = quoted
                elif self._delimiter != "\t" and cell.count('"') % 2:
                    raise ReadError(
                        say(
                            'A cell opens with a quotation mark (") that does not close at its '
                            'end. Close it, and write each mark inside the cell twice ("").'
                        ),
                        column=column_letters(len(cells)),
                    )
            cells.append(cell)
            if not line.startswith(self._delimiter, end):
                return cells, taken
            if len(cells) == self._most_cells:
                raise ReadError(str(LimitExceeded("CURATION_MAX_COLUMNS")))
            position = end + 1

    def _quoted_cell(self, line: str, start: int, taken: list[str]) -> tuple[str, str, int] | None:
        """The cell's text, the line it ends on and where; None if no quote ends a cell."""
        parts: list[str] = []
        further: list[str] = []
        length = 0
        while line:
            inside = _UP_TO_CLOSING_QUOTE.match(line, start)
            stop = inside.end() if inside else start
            parts.append(line[start:stop])
            if stop < len(line):
                if end := self._cell_end.match(line, stop + 1):
                    taken.extend(further)
                    return "".join(parts).replace('""', '"'), line, end.end()
                break
            length += stop - start
            if length > 2 * self._longest_cell:
                self.ran_past_limit = True
                break
            if line := self._next_line():
                further.append(line)
            start = 0
        self._returned.extend(reversed(further))
        return None


def _unquoted(cell: str) -> str:
    text = cell.strip(" ")
    if len(text) > 1 and text[-1] == '"' and _UP_TO_CLOSING_QUOTE.fullmatch(text[1:-1]):
        return text[1:-1].replace('""', '"')
    return cell
