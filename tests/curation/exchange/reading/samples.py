"""Files made in memory, and short ways to read them."""

import io
import tempfile
import zipfile
from contextlib import contextmanager
from pathlib import Path

import xlsxwriter

from curation.services.files import JsonFile, ReadError, Unreadable, open_inputs


@contextmanager
def opened(content, name="a.csv", encoding=None):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        with open_inputs([path], encoding=encoding) as inputs:
            yield inputs


def contents(source):
    if isinstance(source, Unreadable):
        raise source.error
    return list(source.items() if isinstance(source, JsonFile) else source.rows())


def numbered(content, **options):
    with opened(content, **options) as [source]:
        return contents(source)


def read(content, **options):
    return [entry for _, entry in numbered(content, **options)]


def warnings(content, **options):
    with opened(content, **options) as [source]:
        contents(source)
        return source.warnings


def refusal(content, **options):
    try:
        found = read(content, **options)
    except ReadError as error:
        return error
    raise AssertionError(f"The file was read as {found!r:.200}")


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def workbook(**sheets):
    """An XLSX file. Each sheet is a dictionary of values by cell name."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"default_date_format": "dd/mm/yyyy"}) as book:
        for name, cells in sheets.items():
            sheet = book.add_worksheet(name)
            for cell, value in cells.items():
                sheet.write(cell, value)
    return buffer.getvalue()
