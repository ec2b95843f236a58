"""XLSX, XLS and ODS workbooks, a table for each sheet that has something in it."""

import heapq
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any

import orjson
from django.conf import settings

from curation.ground.limits import LimitExceeded, check_limit
from curation.ground.wording import say
from curation.services.files import workbook_extraction
from curation.services.files.cells import DateCell, NumberCell, clean_row, clean_text
from curation.services.files.child_process import run_reader
from curation.services.files.inputs import ReadError, Source, Table, column_letters
from curation.services.files.workbook_lost_cells import LostCells, find_julian_days, find_lost_cells
from curation.services.files.workspace import Workspace, chunks_of

_CELL_TYPES = {workbook_extraction.NUMBER: NumberCell, workbook_extraction.DATE: DateCell}
_PASSWORD = say("The workbook is protected by a password. Save a copy without one.")
_DAMAGED = say(
    "The file is damaged, or is not a workbook. Open it and save it again as XLSX or CSV."
)
_STRAY_CELL = say(
    "A stray cell far from the table can cause this (Ctrl+End goes to it): delete it, or save the "
    "sheet as CSV."
)
_ENCRYPTED_XLSX = "EncryptedPackage".encode("utf-16-le")


class Worksheet(Table):
    def __init__(
        self, source: Source, about: dict[str, Any], lost: LostCells, *, only_sheet: bool
    ) -> None:
        super().__init__(source)
        self.sheet = clean_text(about["name"])
        self.estimated_rows = about["rows"]
        self._path = Path(about["path"])
        if not only_sheet:
            self.file = f"{source.name} [{self.sheet}]"
        if about["hidden"]:
            self._warn(say('The sheet "{sheet}" is hidden in the workbook.', sheet=self.sheet))
        self.warnings += lost.warnings()
        self._formulas, self._early_days = lost.formulas, lost.early_days
        self._julian_days = find_julian_days(source.path) if about["early"] else {}

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        longest = settings.CURATION_MAX_CELL_LENGTH
        for number, kinds, texts in self._raw_rows():
            if len(texts) > settings.CURATION_MAX_COLUMNS:
                raise self._over_limit("CURATION_MAX_COLUMNS", number)
            cells = clean_row(texts)
            for index, cell in enumerate(cells):
                if len(cell) > longest:
                    column = column_letters(index)
                    raise self._over_limit("CURATION_MAX_CELL_LENGTH", number, column)
                if cell_type := _CELL_TYPES.get(kind := kinds[index : index + 1]):
                    cells[index] = cell_type(cell)
                elif kind == workbook_extraction.EARLY:
                    cells[index] = self._early_date(cell, number, index)
            if cells:
                yield number, cells

    def _early_date(self, cell: str, number: int, index: int) -> str:
        if day := self._early_days.get((number, index)) or self._julian_days.get(cell):
            return DateCell(day)
        is_text_or_midnight = cell.startswith("-") or ":" in cell
        return cell if is_text_or_midnight else DateCell(cell)

    def _raw_rows(self) -> Iterator[tuple[int, str, list[str]]]:
        """The rows that calamine found, with the formulas that it left out put back."""
        with self._path.open("rb") as file:
            placeholders: Iterator[Any] = ([number, "", []] for number in sorted(self._formulas))
            merged = heapq.merge(map(orjson.loads, file), placeholders, key=itemgetter(0))
            for _, same_row in groupby(merged, key=itemgetter(0)):
                number, kinds, texts = next(same_row)
                for index, formula in self._formulas.get(number, {}).items():
                    texts += [""] * (index + 1 - len(texts))
                    texts[index] = texts[index] or formula
                yield number, kinds, texts


def open_workbook(source: Source, workspace: Workspace) -> list[Worksheet]:
    sheets = _extract(source.path, workspace)
    if not sheets:
        raise ReadError(say("The workbook is empty."))
    for about in sheets:
        check_limit("CURATION_MAX_ROWS", about["rows"])
    lost = find_lost_cells(source.path, {about["name"] for about in sheets if about["early"]})
    return [
        Worksheet(source, about, lost.get(about["name"], LostCells()), only_sheet=len(sheets) == 1)
        for about in sheets
    ]


def _extract(path: Path, workspace: Workspace) -> list[dict[str, Any]]:
    folder = workspace.new_path()
    folder.mkdir()
    memory = settings.CURATION_MAX_WORKBOOK_MEMORY_BYTES
    result = run_reader(workbook_extraction.__file__, path, folder, memory=memory, addresses=True)
    match result.get("fault"):
        case "time":
            raise ReadError(say("The workbook takes too long to open. Save it as CSV."))
        case None:
            return list(result["sheets"])
        case "memory":
            raise ReadError(f"{LimitExceeded('CURATION_MAX_WORKBOOK_MEMORY_BYTES')} {_STRAY_CELL}")
        case "extent":
            raise ReadError(
                say(
                    "A sheet spans over the limit of 100 million cells. {stray_cell}",
                    stray_cell=_STRAY_CELL,
                )
            )
        case "system":
            raise ReadError(say("The workbook cannot be read: {detail}.", detail=result["detail"]))
        case fault:
            encrypted = fault == "password" or any(_ENCRYPTED_XLSX in c for c in chunks_of(path))
            raise ReadError(_PASSWORD if encrypted else _DAMAGED)
