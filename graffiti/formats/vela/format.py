"""VeLA's spreadsheet: three layouts in, the original one out."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from curation.ground.spool import Spool
from curation.ground.text import quoted
from curation.ground.wording import say
from curation.records.documents.changes import Change, Expect, Origin, Where
from curation.records.documents.models import Status
from curation.records.vocabularies.thesaurus import Thesaurus
from curation.records.writing.report import Note
from curation.services.exchange.formats import Export, Reading, ReadOptions
from curation.services.exchange.sheets import Sheet, SheetRow
from curation.services.exchange.tables import Column, TableFormat
from curation.services.exchange.widgets import CLEAR, CellWidget, IdWidget, VersionWidget
from curation.services.files import column_letters
from curation.services.mapping.memory import survey_of
from graffiti.formats.vela.cells import is_unknown
from graffiti.formats.vela.columns import (
    HEADINGS,
    ID,
    LATER_HEADERS,
    MAPPINGS,
    ORIGINAL_HEADERS,
    SECOND_SIZE,
    SIZE,
    VERSION,
)
from graffiti.formats.vela.edition import EDITION, differs_from_note
from graffiti.formats.vela.edits import EmptyCells, RowEdit
from graffiti.formats.vela.headers import KNOWN_HEADERS, columns_of
from graffiti.formats.vela.implied import STATE_NOTE, STATE_TYPE, StateType
from graffiti.formats.vela.mappings import Interpreter, Row
from graffiti.formats.vela.repeats import Repeats
from graffiti.formats.vela.rows import examine, row_of, standard_row

_TOTALS = re.compile(r"(conteggio|total[ei]?)(\s.*|:)?", re.IGNORECASE)
_COMMON_HEADERS = {ID, VERSION, "IMMAGINE", "NOTE"}
# Real sheets have a colour legend to the right of their last header.
_MARGIN = 100
_MOST_NAMED = 5
_TEXT = CellWidget()


class Vela(TableFormat):
    name = "vela"
    label = say("VeLA spreadsheet")
    kind = "graffito"
    is_archive = True
    keeps_unknown_columns = True
    identifying = say("ID (whose header may be blank) and one of VeLA's own, such as SUPPORTO")

    def __init__(self) -> None:
        super().__init__()
        widgets = {ID: IdWidget(), VERSION: VersionWidget()}
        self.fields = {header: Column(header, widgets.get(header)) for header in KNOWN_HEADERS}

    def identifies(self, names: Collection[str]) -> bool:
        own = set(names) - _COMMON_HEADERS
        # A blank id header cannot be seen when it is the last, so many others must do instead.
        return len(own) >= (1 if ID in names else 20)

    def suffices(self, sheet: Sheet, options: ReadOptions) -> bool:
        """An Italian list of places may well have an ID and a SECOLO too."""
        return len(sheet.unknown) < len(sheet.present) or not survey_of(sheet.table, options).target

    def match_headers(self, headers: Sequence[str]) -> list[str | None]:
        return columns_of(headers)

    def get_export_headers(self, selected_fields: Any = None) -> list[str]:
        return list(ORIGINAL_HEADERS)

    def read(self, sources: Sequence[Sheet], reading: Reading) -> Iterator[Change]:
        repeats = Repeats(sources, reading)
        for sheet in sources:
            if self.check_header(sheet, reading):
                yield from _SheetReader(self, sheet, reading, repeats).changes()

    def rows(self, export: Export) -> Iterable[Sequence[str]]:
        # The header names only those further columns that hold data, so it comes to be known last.
        rows, filled = Spool[Row](), set[str]()
        differing = []
        for batch in export.batches(self.kind):
            interpreter = Interpreter(export.viewpoint.thesaurus)
            for found in batch:
                row = {c: _TEXT.render(v) for c, v in row_of(found.document, interpreter).items()}
                rows.append(row | {ID: found.key, VERSION: str(found.version)})
                filled.update(row)
                if differs_from_note(found.document):
                    differing.append(found.key)
        if differing:
            export.warnings.append(_edition_warning(differing))
        later = [header for header in LATER_HEADERS if header in filled]
        headers = [*ORIGINAL_HEADERS, *later, *sorted(filled.difference(KNOWN_HEADERS)), VERSION]
        yield headers
        yield from ([row.get(header, "") for header in headers] for row in rows)


class _SheetReader:
    def __init__(self, vela: Vela, sheet: Sheet, reading: Reading, repeats: Repeats) -> None:
        self.vela, self.reading, self.width = vela, reading, len(sheet.headers)
        names = [*sheet.names, *([] if ID in sheet.names else [ID]), *[None] * _MARGIN]
        headers = [*sheet.headers, *[""] * (len(names) - self.width)]
        self.sheet = replace(sheet, headers=headers, names=names)
        self.unheaded = {f"column {column_letters(i)}" for i, h in enumerate(headers) if not h}
        self.headers = {name: sheet.header(name) for name in sheet.names if name}
        self.columns = {
            **{"id": sheet.header(ID), "version": VERSION, "text": sheet.header(EDITION)},
            **{f"sheet_cells.{name}": header for name, header in self.headers.items()},
            **{path: sheet.header(m.columns[0]) for m in MAPPINGS for path in m.paths},
        }
        self.repeats = repeats

    def changes(self) -> Iterator[Change]:
        for row in self.sheet.rows(self.reading):
            if (
                all(cell == self.headers.get(name) for name, cell in row.cells.items())
                and row.cells
            ):
                continue  # Joined files repeat their header.
            if self._is_record(row) and (change := self._change(row)):
                yield change
            else:
                self.reading.skip()

    def _is_record(self, row: SheetRow) -> bool:
        if _TOTALS.fullmatch(row.cells.get(ID) or next(iter(row.cells.values()), "")):
            return False
        defaults = self.sheet.defaults
        own = any(name != ID and cell != defaults.get(name) for name, cell in row.cells.items())
        return own or not self.unheaded.issuperset(row.extras)

    def _change(self, row: SheetRow) -> Change | None:
        values, sound = self.vela.clean_row(row, self.reading)
        if problem := self._problem(row):
            self.reading.error(row.where, *problem)
        if problem or not sound:
            return None
        key, version = values.pop(ID), values.pop(VERSION, None)
        cells = _cells(values, row.extras, self.reading.thesaurus)
        if not (own_key := self.repeats.key_for(key, cells, row.where)):
            return None
        thesaurus = self.reading.thesaurus
        examine(cells, interpreter := Interpreter(thesaurus))
        for column, message in interpreter.warnings:
            self.reading.warn(row.where, self.sheet.header(column), message)
        given = cells.keys() | row.cells.keys() | {ID, VERSION}
        empty = {name: header for name, header in self.headers.items() if name not in given}
        version = version if own_key == key else None
        return Change(
            self.vela.kind,
            own_key,
            {},
            base_version=version,
            expect=Expect.EITHER,
            origin=Origin(self.reading.options.source, own_key),
            where=Where(row.where.file, row.where.row, self.columns),
            edit=RowEdit(cells, version is not None, thesaurus),
            defaults={"status": Status.DRAFT.value},
            left_empty=EmptyCells(empty, thesaurus),
            new_terms=tuple(interpreter.new_terms),
        )

    def _problem(self, row: SheetRow) -> tuple[str | None, str] | None:
        if ID not in row.cells:
            return ID, say('This row has no id. Give it one, like "CASTELLO_01-0001".')
        overflow = row.extras.get(f"column {column_letters(self.width)}")
        if (
            overflow
            and self.sheet.table.delimiter
            and self.sheet.names[self.width - 1] in row.cells
        ):
            return None, (
                say(
                    "This row runs on past the last header, into {overflow}. Quote a cell that "
                    "holds the delimiter, or add a header.",
                    overflow=quoted(overflow),
                )
            )
        return None


def _edition_warning(keys: list[str]) -> Note:
    more = say(" and {count:,} more", count=len(keys) - _MOST_NAMED) if keys[_MOST_NAMED:] else ""
    message = say(
        "For {keys}{more}, {edition} has the text note, from which the edited text differs. Only "
        "Cadmus JSON holds both.",
        keys=", ".join(keys[:_MOST_NAMED]),
        more=more,
        edition=EDITION,
    )
    return Note(None, None, None, message)


def _cells(values: Row, extras: Row, thesaurus: Thesaurus) -> Row:
    # 2025 has MISURE twice; which of them has the sizes depends on the month of the sheet.
    if SECOND_SIZE in values and SIZE not in values:
        values[SIZE] = values.pop(SECOND_SIZE)
    # Some surveyors describe the state in words of their own, which are no new type.
    state = values.get(STATE_TYPE, "")
    is_remark = state and not (is_unknown(state) or thesaurus.find(StateType.vocabulary, state))
    if is_remark and STATE_NOTE not in values:
        values[STATE_NOTE] = values.pop(STATE_TYPE)
    for heading in HEADINGS.intersection(values):
        values[f"{heading} (2)"] = values.pop(heading)
    for header, cell in extras.items():
        values[header] = "" if cell.lower() == CLEAR else _TEXT.clean(cell)
    return standard_row(values)
