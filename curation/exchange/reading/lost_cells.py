"""XLSX cells that calamine gives as empty although they are not: errors and unworked formulas."""

import html
import re
import zipfile
import zlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO
from xml.etree import ElementTree

from xlsxwriter.utility import xl_cell_to_rowcol

from .inputs import column_letters
from .workspace import CHUNK_BYTES

_CELL = rb'<c r="([A-Z]{1,3}[1-9]\d{0,6})"'
_ERROR = re.compile(_CELL + rb'[^<>]* t="e"[^<>/]*>')
# A cell of type "str" has a result, even if that is the empty string.
_NO_RESULT = re.compile(
    _CELL + rb'(?![^<>]* t="str")[^<>]*><f[^<>]*>([^<]+)</f>(?:<v ?/>|<v></v>)?</c>'
)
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

    def warnings(self) -> list[str]:
        formulas = [
            f"{column_letters(index)}{number}"
            for number, row in self.formulas.items()
            for index in row
        ]
        kinds = {
            "Cells that show an error such as #N/A were read as empty": self.errors,
            "Formulas with no saved result were read as the text typed": formulas,
        }
        return [f"{kind}: {_listed(cells)}." for kind, cells in kinds.items() if cells]


def find_lost_cells(path: Path) -> dict[str, LostCells]:
    """By sheet name. Whether the workbook is sound is for calamine to say."""
    found = {}
    try:
        with zipfile.ZipFile(path) as archive:
            for sheet, member in _sheet_members(archive).items():
                with archive.open(member) as stream:
                    found[sheet] = _scan(stream)
    except _DAMAGE:
        return {}
    return found


def _listed(cells: list[str]) -> str:
    more = f" and {len(cells) - _MOST_NAMED:,} more" if len(cells) > _MOST_NAMED else ""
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


def _scan(stream: IO[bytes]) -> LostCells:
    lost, rest = LostCells(), b""
    while chunk := stream.read(CHUNK_BYTES):
        xml, end, rest = (rest[-CHUNK_BYTES:] + chunk).rpartition(b"</c>")
        if b't="e"' in xml:
            lost.errors += [name.decode() for name in _ERROR.findall(xml)]
        if b"</f>" in xml:
            for name, formula in _NO_RESULT.findall(xml + end):
                row, column = xl_cell_to_rowcol(name.decode())
                lost.formulas.setdefault(row + 1, {})[column] = "=" + html.unescape(
                    formula.decode()
                )
    return lost
