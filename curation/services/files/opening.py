"""Decide from its content what each file is."""

import codecs
import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from curation.ground.limits import LimitExceeded
from curation.ground.wording import say
from curation.services.files.bibliographies import EntryFile, notation_of
from curation.services.files.cells import clean_text
from curation.services.files.charset_decoding import Text, decode
from curation.services.files.csv_table import DelimitedTable
from curation.services.files.inputs import EMPTY_FILE, ReadError, Source, Table, Unreadable
from curation.services.files.json_opening import open_json
from curation.services.files.json_readers import JsonFile
from curation.services.files.layers import Parts, layer_type, open_layers, parts_beside, with_parts
from curation.services.files.pictures import Picture, is_picture
from curation.services.files.unpacking import ZIP_SIGNATURES, describe_os_error, unpack
from curation.services.files.workbook_sheets import open_workbook
from curation.services.files.workspace import Workspace

Input = Table | JsonFile | Picture | Unreadable

_XLS_SIGNATURE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_GARBLED_MARKS = tuple(codecs.BOM_UTF8.decode(name) for name in ("cp1252", "cp1251", "mac-roman"))
_MARKUP = re.compile(r"<(\?xml|!doctype|html|table|meta)\b", flags=re.IGNORECASE)
# A table's title or first header may begin with a bracket too: "[Draft] places", "[id],[title]".
_SURELY_JSON = re.compile(
    r"""(?:(?://[^\n]*+|/\*.*?\*/)\s*+)*+(?:\{\s*["'}/]|\[\s*[\[{"\]/])""", re.S
)
_JSON_NAME = re.compile(r"\.(geo|nd)?json(l|ld)?(\.gz)?$", flags=re.IGNORECASE)


@contextmanager
def open_inputs(paths: Iterable[Path], *, encoding: str | None = None) -> Iterator[list[Input]]:
    """Every table, layer and JSON file at or under the paths, readable until the block ends.

    A file that cannot be read is an Unreadable in the list, never an exception. `encoding`
    is for text files that do not show their own.
    """
    with Workspace() as workspace:
        inputs: list[Input] = []
        given = list(map(Path, paths))
        given += [part for path in given for part in parts_beside(path) if part not in given]
        for found, parts in with_parts([f for path in given for f in unpack(path, workspace)]):
            if isinstance(found, Unreadable):
                inputs.append(found)
            else:
                inputs.extend(_open(found, parts, encoding, workspace))
        yield inputs


def _open(
    source: Source, parts: Parts, encoding: str | None, workspace: Workspace
) -> Sequence[Input]:
    try:
        with source.path.open("rb") as file:
            head = file.read(2**11)
            if is_picture(source, head):
                return [Picture(source)]
            file.seek(0)
            source = replace(source, digest=hashlib.file_digest(file, "sha256").hexdigest())
        if not head:
            raise ReadError(EMPTY_FILE)
        if kind := layer_type(head):
            return open_layers(source, kind, parts, encoding, workspace)
        if head.startswith((*ZIP_SIGNATURES, _XLS_SIGNATURE)):
            sheets = open_workbook(source, workspace)
            _refuse_garbled(sheets[0])
            return sheets
        text = decode(source.path, encoding, workspace)
        opened = _open_text(source, text, workspace)
    except ReadError as error:
        return [Unreadable(source, error.message, error.row)]
    except LimitExceeded as error:
        return [Unreadable(source, str(error))]
    except OSError as error:
        return [Unreadable(source, describe_os_error(error))]
    opened.warnings[:0] = text.warnings
    return [opened]


def _open_text(source: Source, text: Text, workspace: Workspace) -> Table | JsonFile:
    with text.path.open(encoding="utf-8-sig") as file:
        start = clean_text(file.read(2**14))
    if _MARKUP.match(start):
        raise ReadError(
            say(
                "This is a web page or XML, not a table or JSON. If a spreadsheet opens it, save "
                "it from there as XLSX or CSV."
            )
        )
    if start.startswith("```"):
        raise ReadError(
            say("The file begins with a Markdown fence. Delete the lines that have ```.")
        )
    if _SURELY_JSON.match(start) or (start[:1] in ("{", "[") and _JSON_NAME.search(source.name)):
        return open_json(source, text, workspace)
    if notation := notation_of(start):
        return EntryFile(source, text.path, notation)
    table = DelimitedTable(source, text)
    if next(table.rows(), None) is None:
        raise ReadError(EMPTY_FILE)
    _refuse_garbled(table)
    return table


def _refuse_garbled(table: Table) -> None:
    """A byte-order mark that became letters proves that all other text was garbled with it."""
    _, cells = next(table.rows(), (0, [""]))
    if cells[0].startswith(_GARBLED_MARKS):
        raise ReadError(
            say(
                "The text is garbled: a UTF-8 file was opened in another encoding and then saved. "
                "Open the original again, choosing UTF-8."
            )
        )
