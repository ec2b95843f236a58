"""Columns that need rules of their own."""

import re
from abc import abstractmethod
from contextlib import suppress
from datetime import date
from typing import Any

from curation.ground.text import fold, quoted
from curation.ground.wording import say
from curation.records.documents.shapes import Document
from graffiti.dates import CadmusDate
from graffiti.formats.vela import cells as syntax
from graffiti.formats.vela.cells import CellError, Size, is_unknown
from graffiti.formats.vela.dating import DATE_COLUMNS, read_dating, unread_remark, write_dating
from graffiti.formats.vela.mappings import (
    Cells,
    FieldMapping,
    Interpreter,
    Mapping,
    child_shape,
    one_line,
    update_part,
)
from graffiti.models.summary import DIMENSIONS

_LIST_SEPARATOR = re.compile(r"\s*(?:[,;+/\\\n]|\se\s)\s*", re.IGNORECASE)


def _is_blank(cell: str) -> bool:
    return not cell or is_unknown(cell)


class Indoors(FieldMapping):
    def parse(self, cells: Cells, interpreter: Interpreter) -> bool | None:
        side = {"interno": True, "esterno": False}.get(fold(cells[0]))
        if side is None and not _is_blank(cells[0]):
            interpreter.not_understood(
                self.columns[0], say("{cells} is not Interno or Esterno.", cells=quoted(cells[0]))
            )
        return side

    def render(self, value: bool | None, interpreter: Interpreter) -> Cells:
        return ({True: "Interno", False: "Esterno", None: ""}[value],)


class Measures(Mapping):
    columns = ("MISURE",)
    paths = tuple(f"frame.{name}{unit}" for name in DIMENSIONS for unit in ("", "_unit"))

    def parse(self, cells: Cells, interpreter: Interpreter) -> Size:
        try:
            return (None, None, None) if _is_blank(cells[0]) else syntax.parse_size(cells[0])
        except CellError as error:
            interpreter.not_understood(self.columns[0], str(error))
            return None, None, None

    def get(self, document: Document) -> tuple[float | None, ...]:
        frame = document["frame"] or child_shape("frame").blank
        return tuple(syntax.in_centimetres(frame[n], frame[f"{n}_unit"]) for n in DIMENSIONS)

    def put(self, document: Document, value: Size) -> None:
        for name, old, new in zip(DIMENSIONS, self.get(document), value, strict=True):
            if new != old:
                unit = "" if new is None else "cm"
                update_part(document, "frame", **{name: new, f"{name}_unit": unit})

    def render(self, value: Size, interpreter: Interpreter) -> Cells:
        return (syntax.format_size(value),)


class LineCount(FieldMapping):
    def parse(self, cells: Cells, interpreter: Interpreter) -> int | None:
        if match := re.fullmatch(r"([0-9]{1,6})(?:[.,]0+)?", cells[0]):
            (vocabulary,) = self.field.vocabularies
            is_counted = interpreter.keeps_term(vocabulary, "row", self.columns[0])
            return int(match[1]) if is_counted else None
        if not _is_blank(cells[0]):
            interpreter.not_understood(
                self.columns[0], say("{cells} is not a whole number.", cells=quoted(cells[0]))
            )
        return None

    def get(self, document: Document) -> int | None:
        return next((c.get("value") for c in super().get(document) if c.get("id") == "row"), None)

    def put(self, document: Document, value: int | None) -> None:
        counts = list(super().get(document))
        at = next((i for i, count in enumerate(counts) if count.get("id") == "row"), len(counts))
        count = counts[at] if at < len(counts) else {"id": "row"}
        counts[at : at + 1] = [] if value is None else [count | {"value": value}]
        super().put(document, counts)

    def render(self, value: int | None, interpreter: Interpreter) -> Cells:
        return ("" if value is None else str(value),)


class Languages(FieldMapping):
    """The ISO codes, or the names where there are no codes."""

    # The thesaurus has these two under their bibliographic codes, which ISO 639-3 does not use.
    ISO_CODES = {"fre": "fra", "gre": "ell"}

    def __init__(self, names: str, codes: str) -> None:
        super().__init__(codes, "writing.languages")
        self.columns = (codes, names)

    def parse(self, cells: Cells, interpreter: Interpreter) -> list[str]:
        cell = next((cell for cell in cells if not _is_blank(cell)), "")
        keys = (
            interpreter.term(self.field.vocabulary, name) for name in _LIST_SEPARATOR.split(cell)
        )
        return sorted(set(filter(None, keys)))

    def get(self, document: Document) -> list[str]:
        return sorted(super().get(document))

    def render(self, value: list[str], interpreter: Interpreter) -> Cells:
        codes = (self.ISO_CODES.get(key, key) for key in value)
        names = (interpreter.spelling(self.field.vocabulary, key) for key in value)
        return ", ".join(codes).upper(), ", ".join(names).upper()


class Blades(FieldMapping):
    TERMS = ("curved-blade", "straight-blade")

    def parse(self, cells: Cells, interpreter: Interpreter) -> list[str]:
        if _is_blank(cells[0]) or syntax.answer(cells[0]) == syntax.NO:
            return []
        names = _LIST_SEPARATOR.split(cells[0])
        keys = {interpreter.thesaurus.find(self.field.vocabulary, name) for name in names}
        if not keys <= set(self.TERMS):
            reason = say("{cells} is not Lama curva or Lama dritta.", cells=quoted(cells[0]))
            interpreter.not_understood(self.columns[0], reason)
        return [term for term in self.TERMS if term in keys]

    def get(self, document: Document) -> list[str]:
        tools = super().get(document)
        return [term for term in self.TERMS if term in tools]

    def put(self, document: Document, value: list[str]) -> None:
        others = [tool for tool in super().get(document) if tool not in self.TERMS]
        super().put(document, others + value)

    def render(self, value: list[str], interpreter: Interpreter) -> Cells:
        return (", ".join(interpreter.spelling(self.field.vocabulary, key) for key in value),)


class Date(FieldMapping):
    def __init__(self) -> None:
        super().__init__("", "historical_date.date")
        self.columns, self.paths = DATE_COLUMNS, (*self.paths, "date_note")

    def standard(self, column: str, cell: str) -> str:
        return _standard_day(cell)

    def parse(self, cells: Cells, interpreter: Interpreter) -> str:
        dating = read_dating(cells)
        for column, problem in dating.problems:
            interpreter.warn(
                column,
                say("{problem} The cells are kept, and quoted in the date note.", problem=problem),
            )
        return str(dating.date or "")

    def says(self, cells: Cells, document: Document, interpreter: Interpreter) -> bool:
        """A cell that the date note gives as unread stays so, though we could read it now."""
        if super().says(cells, document, interpreter):
            return True
        note = (document["date_note"] or {"text": ""})["text"]
        read = tuple("" if unread_remark(cell) in note else cell for cell in cells)
        return read != cells and super().says(read, document, interpreter)

    def render(self, value: str, interpreter: Interpreter) -> Cells:
        return write_dating(CadmusDate.parse(value) if value else None)

    def annotate(self, document: Document, before: Cells, after: Cells) -> None:
        """Our line in the date note follows the cells. What an editor wrote there stays."""
        old, new = read_dating(before).note, read_dating(after).note
        if old != new:
            lines = (document["date_note"] or {"text": ""})["text"].split("\n")
            lines = [line for line in lines if not line or line not in (old, new)]
            update_part(document, "date_note", text="\n".join([*lines, new]).strip())


class Surveys(Mapping):
    """The first state's date and note, and the last state's date."""

    columns = (
        "DATA PRIMO RILIEVO",
        "DATA ULTIMA RICOGNIZIONE",
        "OSSERVAZIONI SULLO STATO DI CONSERVAZIONE",
    )
    paths = ("states",)

    def standard(self, column: str, cell: str) -> str:
        return cell if column == self.columns[2] else _standard_day(cell)

    def parse(self, cells: Cells, interpreter: Interpreter) -> tuple[str | None, str | None, str]:
        first, last = (self._day(self.columns[at], cells[at], interpreter) for at in (0, 1))
        limit = child_shape("states").fields["note"].max_length
        note = "" if _is_blank(cells[2]) else interpreter.clipped(self.columns[2], cells[2], limit)
        if last == first or not (first or note):
            return last, None, note
        return first, last, note

    def get(self, document: Document) -> tuple[str | None, str | None, str]:
        first, *later = document["states"] or [child_shape("states").blank]
        return first["date"], later[-1]["date"] if later else None, first["note"]

    def put(self, document: Document, value: tuple[str | None, str | None, str]) -> None:
        (first, last, note), blank = value, child_shape("states").blank
        states = list(document["states"]) or [blank]
        if len(states) == 1 and last:
            # A survey keeps its type and reporter when an earlier one is added.
            states.insert(0 if states[0]["date"] == last != first else 1, blank)
        states[0] = states[0] | {"date": first, "note": note}
        if len(states) > 1:
            states[-1] = states[-1] | {"date": last}
        document["states"] = [state for state in states if state != blank]

    def render(self, value: tuple[str | None, str | None, str], interpreter: Interpreter) -> Cells:
        days = (syntax.format_day(date.fromisoformat(day)) if day else "" for day in value[:2])
        return (*days, value[2])

    @staticmethod
    def _day(column: str, cell: str, interpreter: Interpreter) -> str | None:
        try:
            return None if _is_blank(cell) else syntax.parse_day(cell).isoformat()
        except CellError as error:
            interpreter.not_understood(column, str(error))
            return None


class MarkedRows(Mapping):
    """A cell that lists the rows bearing a mark. Rows without it are the admin's alone."""

    rows: str
    mark: dict[str, str]
    separator: re.Pattern[str]
    joiner: str

    @abstractmethod
    def row_for(self, item: str) -> Document: ...

    @abstractmethod
    def item_of(self, row: Document) -> str: ...

    def parse(self, cells: Cells, interpreter: Interpreter) -> list[str]:
        items = [] if _is_blank(cells[0]) else self.separator.split(cells[0])
        return [interpreter.clipped(self.columns[0], one_line(item), 300) for item in items if item]

    def get(self, document: Document) -> list[str]:
        return [self.item_of(row) for row in document[self.rows] if self._is_marked(row)]

    def put(self, document: Document, value: list[str]) -> None:
        held = {self.item_of(row): row for row in document[self.rows] if self._is_marked(row)}
        blank = child_shape(self.rows).blank | self.mark
        document[self.rows] = [
            *(held.get(item) or blank | self.row_for(item) for item in value),
            *(row for row in document[self.rows] if not self._is_marked(row)),
        ]

    def render(self, value: list[str], interpreter: Interpreter) -> Cells:
        return (self.joiner.join(filter(None, value)),)

    def _is_marked(self, row: dict[str, Any]) -> bool:
        return all(row[name].lower() == value for name, value in self.mark.items())


class Bibliography(MarkedRows):
    columns, paths = ("BIBLIOGRAFIA",), ("references",)
    rows, mark = "references", {"tag": "bibliografia"}
    separator, joiner = re.compile(r"\s+\\\s*|\\\s+"), " \\ "

    def row_for(self, item: str) -> Document:
        # A citation is short in Cadmus, so a long one is cut and given whole in the note.
        limit = child_shape(self.rows).fields["citation"].max_length or len(item)
        if len(item) <= limit:
            return {"citation": item}
        return {"citation": item[: limit - 1] + "…", "note": item}

    def item_of(self, row: Document) -> str:
        is_cut = row["citation"].endswith("…") and row["note"].startswith(row["citation"][:-1])
        return str(row["note"] if is_cut else row["citation"])


class Iconclass(MarkedRows):
    columns, paths = ("CODICE ICONCLASS",), ("external_ids",)
    rows, mark = "external_ids", {"scope": "iconclass"}
    separator, joiner = re.compile(r"\s*[;\n]\s*"), "; "

    def row_for(self, item: str) -> Document:
        return {"value": item}

    def item_of(self, row: Document) -> str:
        return str(row["value"])


def _standard_day(cell: str) -> str:
    if len(cell) >= len("1/1/2000"):
        with suppress(CellError):
            return syntax.format_day(syntax.parse_day(cell))
    return cell
