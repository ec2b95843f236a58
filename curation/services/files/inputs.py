"""What the reader hands to its callers."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from curation.ground.limits import LimitExceeded
from curation.ground.wording import say, sentences, series

_SUFFIXES = r"(\.[A-Za-z][A-Za-z0-9]{1,6}){1,2}$"
EMPTY_FILE = say("The file is empty.")


class ReadError(Exception):
    """A fault in a file, with where it is and how to mend it."""

    def __init__(
        self, message: str, file: str = "", row: int | None = None, column: str | None = None
    ) -> None:
        super().__init__(message)
        self.message = message
        self.file = file
        self.row = row
        self.column = column

    def __str__(self) -> str:
        place = sentences(self.file, "" if self.row is None else say("row {row}", row=self.row))
        return series(": ", [series(", ", [place, self.column]), self.message])


@dataclass(frozen=True)
class Source:
    """Unpacked content: where its bytes are, and what reports call it."""

    path: Path
    name: str
    packed: bool = False
    digest: str = ""


class BaseInput:
    def __init__(self, source: Source) -> None:
        self.file = source.name
        self.container = source.name
        self.packed = source.packed
        self.digest = source.digest
        self.warnings: list[str] = []

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.file}>"

    def _warn(self, message: str) -> None:
        """Warn once, however often the input is read."""
        if message not in self.warnings:
            self.warnings.append(message)

    def _over_limit(
        self, setting_name: str, row: int | None = None, column: str | None = None
    ) -> ReadError:
        return ReadError(str(LimitExceeded(setting_name)), self.file, row, column)


class Unreadable(BaseInput):
    """A file that is missing, empty, binary, corrupt, encrypted or over a limit."""

    def __init__(self, source: Source, message: str, row: int | None = None) -> None:
        super().__init__(source)
        self.error = ReadError(message, source.name, row)


class Table(BaseInput, ABC):
    """A CSV or TSV file, or one sheet of a workbook."""

    sheet: str | None = None
    delimiter: str | None = None
    estimated_rows: int = 0
    width: int | None = None
    """How many cells the lines of a text file have, empty ones included."""
    crs = ""
    """The coordinate system that the file names for itself."""

    @abstractmethod
    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each non-empty row, titles and header included, with the number a spreadsheet shows.

        Cells are cleaned and trailing empty ones dropped. Each call starts from the top.
        Raises ReadError at a row that cannot be read.
        """


def column_letters(index: int) -> str:
    """A spreadsheet's name for a column counted from 0: A, B, ... AA."""
    rest, last = divmod(index, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)


def stem_of(file: str) -> str:
    """What a file is called without its folder and suffixes: "a.zip/b.xlsx [C]" gives "b C"."""
    path, _, sheet = file.removesuffix("]").partition(" [") if file[-1:] == "]" else (file, "", "")
    name = path.removesuffix("/doc.kml").rpartition("/")[2]
    return f"{re.sub(_SUFFIXES, '', name) or name} {sheet}".strip()
