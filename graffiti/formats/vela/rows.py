"""From a row to a document and back, losing no cell."""

from collections.abc import Iterable, Mapping

from curation.records.documents.shapes import Document
from graffiti.formats.vela.cells import NO, YES
from graffiti.formats.vela.columns import MAPPING_OF, MAPPINGS
from graffiti.formats.vela.implied import STATE_NOTE, STATE_TYPE, Implying, StateField
from graffiti.formats.vela.mappings import Cells, Interpreter, Row, YesNo
from graffiti.formats.vela.mappings import Mapping as ColumnMapping

_YES_NO = {column: mapping for column, mapping in MAPPING_OF.items() if isinstance(mapping, YesNo)}
_IMPLYING = [mapping for mapping in MAPPINGS if isinstance(mapping, Implying)]


def standard_row(row: Mapping[str, str]) -> Row:
    return {
        column: cell
        if cell == NO or column not in MAPPING_OF
        else MAPPING_OF[column].standard(column, cell)
        for column, cell in row.items()
    }


def row_of(document: Document, interpreter: Interpreter) -> Row:
    """The cells that hold something: as the sheet had them, unless the parts now say otherwise."""
    row = dict(document["sheet_cells"])
    for mapping in MAPPINGS:
        row.update(zip(mapping.columns, _cells_of(mapping, document, interpreter), strict=True))
    return {column: cell for column, cell in row.items() if cell}


def with_row(document: Document, row: Row, interpreter: Interpreter) -> Document:
    """The document after these cells. Only a cell that differs from `row_of` changes anything."""
    result, kept = dict(document), dict(document["sheet_cells"])
    # Two thirds of a row say "no" about something that the document does not have.
    denials = {
        column: NO
        for column, mapping in _YES_NO.items()
        if row.get(column) == NO and kept.get(column) != YES and not mapping.get(document)
    }
    kept.update(denials)
    shown = dict(kept)
    for mapping in _mappings_of(row.keys() - denials.keys()):
        before = _cells_of(mapping, document, interpreter)
        after = tuple(map(row.get, mapping.columns, before))
        if after == before:
            continue
        value = interpreter.value(mapping, after)
        # What the cells cannot express, such as a third survey, stays while their meaning does.
        if value != interpreter.value(mapping, before):
            mapping.put(result, value)
        mapping.annotate(result, mapping.cells_in(document["sheet_cells"]), after)
        for at, column in enumerate(mapping.columns):
            shown[column], kept[column] = before[at], after[at]
    kept |= {column: cell for column, cell in row.items() if column not in MAPPING_OF}
    result["sheet_cells"] = {column: cell for column, cell in kept.items() if cell}
    for implying in _IMPLYING:
        old, new = implying.meant(shown, interpreter), implying.meant(kept, interpreter)
        if old != new and implying.get(result) in (old, implying.blank):
            implying.put(result, new)
        if isinstance(implying, StateField) and len(result["states"]) > len(document["states"]):
            implying.fill(result, interpreter)
    return result


def with_gaps_filled(document: Document, interpreter: Interpreter) -> Document:
    """The document with what its own cells say of its empty fields, which 0.1.0 left unread."""
    result = dict(document)
    for implying in _IMPLYING:
        implying.fill(result, interpreter)
    return result


def changed_cells(document: Document, row: Row) -> Row:
    """The row without what it repeats from the last sheet, whatever has been edited since."""
    if not (kept := document["sheet_cells"]):
        return row
    if STATE_NOTE in kept and STATE_NOTE not in row:
        kept = {STATE_TYPE: kept[STATE_NOTE]} | kept  # Where release 0.1.0 put that cell.
    changed = {MAPPING_OF.get(column) for column, cell in row.items() if cell != kept.get(column)}
    return {column: cell for column, cell in row.items() if MAPPING_OF.get(column) in changed}


def filled_columns(
    document: Document, columns: Iterable[str], interpreter: Interpreter
) -> list[str]:
    """Those of these columns in which `row_of` would have something."""
    filled = []
    for column in columns:
        mapping, cell = MAPPING_OF.get(column), document["sheet_cells"].get(column)
        if mapping:
            cell = _cells_of(mapping, document, interpreter)[mapping.columns.index(column)]
        if cell:
            filled.append(column)
    return filled


def examine(row: Row, interpreter: Interpreter) -> None:
    """Leaves in `interpreter` the row's warnings and the terms that it needs."""
    for mapping in _mappings_of([c for c, cell in row.items() if cell != NO or c not in _YES_NO]):
        interpreter.value(mapping, mapping.cells_in(row))


def _mappings_of(columns: Iterable[str]) -> list[ColumnMapping]:
    # In the table's order, so that the order of a file's columns makes no difference.
    named = set(map(MAPPING_OF.get, columns))
    return [mapping for mapping in MAPPINGS if mapping in named]


def _cells_of(mapping: ColumnMapping, document: Document, interpreter: Interpreter) -> Cells:
    kept = mapping.cells_in(document["sheet_cells"])
    if mapping.says(kept, document, interpreter):
        return kept
    return mapping.render(mapping.get(document), interpreter)
