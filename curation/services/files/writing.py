"""Tables as CSV, TSV or XLSX that a spreadsheet opens safely and our reader gets back exactly."""

import csv
import io
import os
import secrets
import shutil
import tempfile
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, Literal

import xlsxwriter
from xlsxwriter.exceptions import XlsxFileError

from curation.ground.wording import say
from curation.services.files import column_letters
from curation.services.files.formulas import escape_formula, protect_apostrophe
from curation.services.files.workspace import chunks_of

FileType = Literal["csv", "tsv", "xlsx"]

CONTENT_TYPES: dict[str, str] = {
    "csv": "text/csv; charset=utf-8",
    "tsv": "text/tab-separated-values; charset=utf-8",
    "bib": "application/x-bibtex; charset=utf-8",
    "geojson": "application/geo+json",
    "gpkg": "application/geopackage+sqlite3",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
XLSX_CELL_LENGTH = 32_767
XLSX_ROWS = 1_048_576
_CHUNK_CHARACTERS = 2**16


class WriteError(Exception):
    """The export cannot be written whole."""


def table_chunks(rows: Iterable[Sequence[str]], file_type: FileType) -> Iterator[bytes]:
    """The bytes of a table whose first row is the header.

    An XLSX file is complete before its first chunk, so its WriteError comes before any output.
    """
    if file_type == "xlsx":
        return _xlsx_chunks(rows)
    if file_type == "csv":  # Without the byte-order mark Excel assumes a legacy code page.
        return _text_chunks(rows, start="\ufeff", delimiter=",", lineterminator="\r\n")
    if file_type == "tsv":
        return _text_chunks(map(_tsv_row, rows), start="", delimiter="\t", lineterminator="\n")
    raise WriteError(
        say(
            'A table can be written as csv, tsv or xlsx, not as "{file_type}".', file_type=file_type
        )
    )


def zip_chunks(members: Iterable[tuple[str, Iterable[bytes]]]) -> Iterator[bytes]:
    """An archive of files, each given as its name and its bytes."""
    with tempfile.TemporaryDirectory(prefix="curation-") as folder:
        path = Path(folder, "files.zip")
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, chunks in members:
                with archive.open(name, "w", force_zip64=True) as member:
                    member.writelines(chunks)
        yield from chunks_of(path)


def write_atomically(path: Path, chunks: Iterable[bytes]) -> None:
    """Write beside the target and rename, so that a failure leaves the target as it was."""
    try:
        if path.exists() and not path.is_file():  # A pipe or a device must not be replaced.
            with path.open("wb") as stream:
                stream.writelines(chunks)
        else:
            _write_and_rename(path.resolve(), chunks)
    except OSError as error:
        raise WriteError(
            say(
                "{path} cannot be written: {strerror}.", path=path, strerror=error.strerror or error
            )
        ) from error


def _write_and_rename(target: Path, chunks: Iterable[bytes]) -> None:
    partial = target.with_name(f".curation-{secrets.token_hex(6)}.partial")
    try:
        with partial.open("xb") as file:
            if target.exists():
                shutil.copymode(target, partial)
            file.writelines(chunks)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def _text_chunks(rows: Iterable[Sequence[str]], start: str, **dialect: Any) -> Iterator[bytes]:
    buffer = io.StringIO()
    buffer.write(start)
    writer = csv.writer(buffer, **dialect)
    for row in rows:
        writer.writerow([cell and escape_formula(cell) for cell in row])
        if buffer.tell() >= _CHUNK_CHARACTERS:
            yield buffer.getvalue().encode()
            buffer.seek(0)
            buffer.truncate()
    if buffer.tell():
        yield buffer.getvalue().encode()


def _tsv_row(row: Sequence[str]) -> Sequence[str]:
    # With a cell that has both tabs and line breaks, the row's last line could pass for a row
    # between stray quotes. A final line break, which reading trims, leaves only a quote there.
    if any(cell and "\t" in cell and "\n" in cell for cell in row):
        return [*row[:-1], f"{row[-1] or ''}\n"]
    return row


def _xlsx_chunks(rows: Iterable[Sequence[str]]) -> Iterator[bytes]:
    with tempfile.TemporaryDirectory(prefix="curation-") as folder:
        path = Path(folder, "table.xlsx")
        options = {"constant_memory": True, "tmpdir": folder, "use_zip64": True}
        try:
            with xlsxwriter.Workbook(path, options) as workbook:
                _fill(workbook, rows)
        except XlsxFileError as error:
            raise WriteError(
                say("The workbook cannot be written: {error}.", error=error)
            ) from error
        yield from chunks_of(path)


def _fill(workbook: xlsxwriter.Workbook, rows: Iterable[Sequence[str]]) -> None:
    sheet = workbook.add_worksheet()
    text = workbook.add_format({"num_format": "@"})
    bold = workbook.add_format({"num_format": "@", "bold": True})
    header: Sequence[str] = ()
    for index, row in enumerate(rows):
        if index == 0:
            header = row
            sheet.freeze_panes(1, 0)
            # Whole columns are text, so that ids and dates typed in later stay as typed.
            for column, name in enumerate(header):
                sheet.set_column(column, column, min(max(len(name) + 3, 14), 40), text)
        elif index == XLSX_ROWS:
            raise WriteError(
                say(
                    "An XLSX sheet holds {xlsx_rows:,} rows. Export as CSV instead.",
                    xlsx_rows=XLSX_ROWS,
                )
            )
        for column, value in enumerate(row):
            if not value:
                continue
            cell = protect_apostrophe(value)
            if (length := _excel_length(cell)) > XLSX_CELL_LENGTH:
                name = header[column] if column < len(header) else column_letters(column)
                raise WriteError(
                    say(
                        "Row {index}, column {name}: the value has {length:,} characters, and an "
                        "XLSX cell holds {xlsx_cell_length:,}. Export as CSV instead.",
                        index=index + 1,
                        name=name,
                        length=length,
                        xlsx_cell_length=XLSX_CELL_LENGTH,
                    )
                )
            style = text if index else bold
            if cell.startswith("<r>") and cell.endswith("</r>"):
                # XlsxWriter would take this for its own markup and copy it into the XML unescaped.
                sheet.write_rich_string(index, column, cell[0], cell[1], cell[2:], style)
            else:
                sheet.write_string(index, column, cell, style)


def _excel_length(cell: str) -> int:
    return len(cell) if cell.isascii() else len(cell.encode("utf-16-le")) // 2
