"""CSV and TSV files, streamed."""

import re
from collections.abc import Iterator
from itertools import islice

from django.conf import settings

from curation.services.files.cells import clean_row
from curation.services.files.charset_decoding import Text
from curation.services.files.csv_delimiters import detect_layout
from curation.services.files.csv_splitting import Splitter
from curation.services.files.inputs import EMPTY_FILE, ReadError, Source, Table, column_letters

_SEP_LINE = re.compile(r'"?sep=([^\w\n"])"?[,;\t ]*\n?', flags=re.IGNORECASE)
_BLANK = " \t\n,;"
_SAMPLE_LINES = 200
_SAMPLE_CHARACTERS = 2**18


class DelimitedTable(Table):
    def __init__(self, source: Source, text: Text) -> None:
        super().__init__(source)
        text.check_lines()
        self._path = text.path
        with self._path.open(encoding="utf-8-sig") as file:
            declared = _SEP_LINE.fullmatch(file.readline(2**12))
        # A spreadsheet does not show the sep= line, so it has no row number.
        self._hidden_lines = 1 if declared else 0
        if not (sample := self._sample()):
            raise ReadError(EMPTY_FILE)
        self._layout = detect_layout(sample, declared[1].strip(" ") if declared else None)
        self.delimiter = self._layout.delimiter
        self.width = self._layout.width
        self.estimated_rows = max(text.lines, 1)

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        longest, most_rows = settings.CURATION_MAX_CELL_LENGTH, settings.CURATION_MAX_ROWS
        width, widest = self._layout.width, settings.CURATION_MAX_COLUMNS
        splitter = Splitter(self._lines(), self.delimiter or "\t", longest, width, widest)
        can_hold_long_cell = self._path.stat().st_size > longest
        number = filled = 0
        try:
            for number, raw in enumerate(splitter, start=1):
                if not any(raw) or not (cells := clean_row(raw)):
                    continue
                filled += 1
                if filled > most_rows:
                    raise self._over_limit("CURATION_MAX_ROWS", number)
                if can_hold_long_cell and max(map(len, cells)) > longest:
                    column = column_letters(cells.index(max(cells, key=len)))
                    raise self._over_limit("CURATION_MAX_CELL_LENGTH", number, column)
                yield number, cells
        except ReadError as error:
            if error.row:
                raise
            if splitter.ran_past_limit:
                raise self._over_limit("CURATION_MAX_CELL_LENGTH", number + 1) from None
            raise ReadError(error.message, self.file, number + 1, error.column) from None

    def _lines(self) -> Iterator[str]:
        """Lines are bounded too, or a file without line ends would fill the memory."""
        longest = max(2 * settings.CURATION_MAX_CELL_LENGTH, 2**20)
        with self._path.open(encoding="utf-8-sig") as file:
            for _ in range(self._hidden_lines):
                file.readline()
            while line := file.readline(longest):
                if len(line) == longest:
                    raise self._over_limit("CURATION_MAX_CELL_LENGTH")
                yield line

    def _sample(self) -> list[str]:
        sample, size = [], 0
        filled = (line for line in self._lines() if line.strip(_BLANK))
        for line in islice(filled, _SAMPLE_LINES):
            sample.append(line[:_SAMPLE_CHARACTERS])
            size += len(line)
            if size > _SAMPLE_CHARACTERS:
                break
        return sample
