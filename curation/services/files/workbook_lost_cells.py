"""Cells that calamine does not give as they are: errors, unworked formulas and early dates."""

import html
import re
import zipfile
import zlib
from collections.abc import Container
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO
from xml.etree import ElementTree

from xlsxwriter.utility import xl_cell_to_rowcol

from curation.ground.wording import say
from curation.services.files.inputs import column_letters
from curation.services.files.workbook_early_dates import as_libreoffice_shows, day_of_serial
from curation.services.files.workspace import CHUNK_BYTES

_CELL = rb'<c r="([A-Z]{1,3}[1-9]\d{0,6})"'
_ERROR = re.compile(_CELL + rb'[^<>]* t="e"[^<>/]*>')
# A cell of type "str" has a result, even if that is the empty string.
_NO_RESULT = re.compile(
    _CELL + rb'(?![^<>]* t="str")[^<>]*><f[^<>]*>([^<]+)</f>(?:<v ?/>|<v></v>)?</c>'
)
_EARLY_SERIAL = re.compile(_CELL + rb"[^<>]*>(?:<f[^<>]*>[^<]*</f>)?<v>(-\d{1,7}|[1-5]?\d)</v>")
_EPOCH_1904 = re.compile(rb'date1904="(?:1|true)"')
_BY_LIBREOFFICE = re.compile(rb"<(?:Application|meta:generator)>(?:LibreOffice|Collabora)")
_EARLY_ODS_DAY = re.compile(rb'office:date-value="((?:-\d\d|0\d|1[0-5])\d\d-\d\d-\d\d)"')
_LARGEST_INDEX_BYTES = 2**22
_MOST_NAMED = 5
_DAMAGE = (
    EOFError,
    LookupError,
    OSError,
    RuntimeError,
    ValueError,
    ElementTree.ParseError,
    zipfile.BadZipFile,
    zlib.error,
)


@dataclass
class LostCells:
    errors: list[str] = field(default_factory=list)
    # Scripts that write workbooks store any text that begins with = as a formula with no result.
    formulas: dict[int, dict[int, str]] = field(default_factory=dict)  # By row, then column index.
    early_days: dict[tuple[int, int], str] = field(default_factory=dict)
    """By row and column index: the day that each small number stands for, if it is a date."""

    def warnings(self) -> list[str]:
        formulas = [
            f"{column_letters(index)}{number}"
            for number, row in self.formulas.items()
            for index in row
        ]
        kinds = {
            say("Cells that show an error such as #N/A were read as empty"): self.errors,
            say("Formulas with no saved result were read as the text typed"): formulas,
        }
        return [f"{kind}: {_listed(cells)}." for kind, cells in kinds.items() if cells]


def find_lost_cells(path: Path, with_early_dates: Container[str]) -> dict[str, LostCells]:
    """Of an XLSX file, by sheet name. Whether the workbook is sound is for calamine to say."""
    found = {}
    try:
        with zipfile.ZipFile(path) as archive:
            is_libreoffice = _holds(archive, "docProps/app.xml", _BY_LIBREOFFICE)
            counts_from_1900 = not _holds(archive, "xl/workbook.xml", _EPOCH_1904)
            for sheet, member in _sheet_members(archive).items():
                has_dates = counts_from_1900 and sheet in with_early_dates
                with archive.open(member) as stream:
                    found[sheet] = _scan(stream, has_dates, is_libreoffice)
    except _DAMAGE:
        return {}
    return found


def find_julian_days(path: Path) -> dict[str, str]:
    """Of an ODS file: what LibreOffice showed for each early date that it stored."""
    stored: set[bytes] = set()
    with suppress(*_DAMAGE), zipfile.ZipFile(path) as archive:
        if _holds(archive, "meta.xml", _BY_LIBREOFFICE):
            with archive.open("content.xml") as stream:
                overlap = b""
                while chunk := stream.read(CHUNK_BYTES):
                    stored.update(_EARLY_ODS_DAY.findall(overlap + chunk))
                    overlap = chunk[-100:]
    return {day: as_libreoffice_shows(day) for day in map(bytes.decode, stored)}


def _holds(archive: zipfile.ZipFile, member: str, pattern: re.Pattern[bytes]) -> bool:
    if member not in archive.namelist():
        return False
    with archive.open(member) as stream:
        return bool(pattern.search(stream.read(_LARGEST_INDEX_BYTES)))


def _listed(cells: list[str]) -> str:
    more = (
        say(" and {count:,} more", count=len(cells) - _MOST_NAMED)
        if len(cells) > _MOST_NAMED
        else ""
    )
    return ", ".join(cells[:_MOST_NAMED]) + more


def _sheet_members(archive: zipfile.ZipFile) -> dict[str, str]:
    def index(name: str) -> ElementTree.Element:
        with archive.open(name) as stream:
            return ElementTree.fromstring(stream.read(_LARGEST_INDEX_BYTES))

    targets = {
        link.attrib["Id"]: "xl/" + link.attrib["Target"].removeprefix("/xl/")
        for link in index("xl/_rels/workbook.xml.rels")
    }
    return {
        sheet.attrib["name"]: targets[value]
        for sheet in index("xl/workbook.xml").iterfind("{*}sheets/{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id")
    }


def _scan(stream: IO[bytes], has_early_dates: bool, is_libreoffice: bool) -> LostCells:
    lost, rest = LostCells(), b""
    while chunk := stream.read(CHUNK_BYTES):
        xml, end, rest = (rest[-CHUNK_BYTES:] + chunk).rpartition(b"</c>")
        if b't="e"' in xml:
            lost.errors += [name.decode() for name in _ERROR.findall(xml)]
        for name, serial in _EARLY_SERIAL.findall(xml) if has_early_dates else ():
            if day := day_of_serial(int(serial), is_libreoffice=is_libreoffice):
                row, column = xl_cell_to_rowcol(name.decode())
                lost.early_days[row + 1, column] = day
        if b"</f>" in xml:
            for name, formula in _NO_RESULT.findall(xml + end):
                row, column = xl_cell_to_rowcol(name.decode())
                typed = "=" + html.unescape(formula.decode())
                lost.formulas.setdefault(row + 1, {})[column] = typed
    return lost
