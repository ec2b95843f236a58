"""XLSX, XLS and ODS workbooks, a table for each sheet that has something in it."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import orjson
from django.conf import settings

from curation.limits import LimitExceeded, check_limit

from . import sheet_extraction
from .cells import DateCell, NumberCell, clean_row, clean_text
from .inputs import ReadError, Source, Table, column_letters
from .workspace import Workspace

_CELL_TYPES = {sheet_extraction.NUMBER: NumberCell, sheet_extraction.DATE: DateCell}
_LONGEST_WAIT_SECONDS = 600
_PASSWORD = "The workbook is protected by a password. Save a copy without one."
_DAMAGED = "The file is damaged, or is not a workbook. Open it and save it again as XLSX or CSV."
_ENCRYPTED_XLSX = "EncryptedPackage".encode("utf-16-le")


class Sheet(Table):
    def __init__(self, source: Source, about: dict[str, Any], *, only_sheet: bool) -> None:
        super().__init__(source)
        self.sheet = clean_text(about["name"])
        self.estimated_rows = about["rows"]
        self._path = Path(about["path"])
        if not only_sheet:
            self.file = f"{source.name} [{self.sheet}]"
        if about["hidden"]:
            self._warn(f'The sheet "{self.sheet}" is hidden in the workbook.')

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        longest = settings.CURATION_MAX_CELL_LENGTH
        with self._path.open("rb") as file:
            for line in file:
                number, kinds, texts = orjson.loads(line)
                cells = clean_row(texts)
                for index, (kind, cell) in enumerate(zip(kinds, cells, strict=False)):
                    if len(cell) > longest:
                        column = column_letters(index)
                        raise self._over_limit("CURATION_MAX_CELL_LENGTH", number, column)
                    if kind in _CELL_TYPES:
                        cells[index] = _CELL_TYPES[kind](cell)
                if cells:
                    yield number, cells


def open_workbook(source: Source, workspace: Workspace) -> list[Sheet]:
    sheets = _extract(source.path, workspace)
    if not sheets:
        raise ReadError("The workbook is empty.")
    for about in sheets:
        check_limit("CURATION_MAX_ROWS", about["rows"])
    return [Sheet(source, about, only_sheet=len(sheets) == 1) for about in sheets]


def _extract(path: Path, workspace: Workspace) -> list[dict[str, Any]]:
    folder = workspace.new_path()
    folder.mkdir()
    memory = settings.CURATION_MAX_WORKBOOK_MEMORY_BYTES
    # -P keeps this package's module names from hiding those of the standard library.
    command = [sys.executable, "-P", sheet_extraction.__file__, str(path), str(folder), str(memory)]
    try:
        child = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, timeout=_LONGEST_WAIT_SECONDS
        )
    except subprocess.TimeoutExpired:
        raise ReadError("The workbook takes too long to open. Save it as CSV.") from None
    if child.returncode == 0:
        result = orjson.loads(child.stdout)
    else:
        starved = b"memory allocation" in child.stderr or b"MemoryError" in child.stderr
        result = {"fault": "memory" if starved else "damage"}
    match result.get("fault"):
        case None:
            return result["sheets"]
        case "memory":
            raise ReadError(
                f"{LimitExceeded('CURATION_MAX_WORKBOOK_MEMORY_BYTES')} A stray cell far from the "
                "table can cause this (Ctrl+End goes to it): delete it, or save the sheet as CSV."
            )
        case "system":
            raise ReadError(f"The workbook cannot be read: {result['detail']}.")
        case fault:
            encrypted = fault == "password" or _ENCRYPTED_XLSX in path.read_bytes()
            raise ReadError(_PASSWORD if encrypted else _DAMAGED)
