"""Values that a row gives outside their own column, or by saying that they cannot be told."""

from abc import abstractmethod
from typing import Any

from curation.records.documents.shapes import Document
from graffiti.formats.vela.cells import is_undeterminable, is_unknown
from graffiti.formats.vela.mappings import (
    Cells,
    Interpreter,
    Mapping,
    Row,
    Term,
    child_shape,
    one_line,
)
from graffiti.formats.vela.special_mappings import Languages

STATE_TYPE, STATE_NOTE = "STATO DI CONSERVAZIONE", "OSSERVAZIONI SULLO STATO DI CONSERVAZIONE"


class Implying(Mapping):
    """Its own cells go first. Where they give no value, the rest of the row may."""

    blank: Any

    @abstractmethod
    def implied(self, row: Row, interpreter: Interpreter) -> Any: ...

    def meant(self, row: Row, interpreter: Interpreter) -> Any:
        own = interpreter.value(self, self.cells_in(row))
        return own or self.implied(row, interpreter) or self.blank

    def says(self, cells: Cells, document: Document, interpreter: Interpreter) -> bool:
        if super().says(cells, document, interpreter):
            return True
        return bool(self.get(document) == self.meant(document["sheet_cells"], interpreter))

    def fill(self, document: Document, interpreter: Interpreter) -> None:
        """Gives the document what its cells mean, where it has nothing."""
        if not self.get(document) and (value := self.meant(document["sheet_cells"], interpreter)):
            self.put(document, value)

    def undetermined(self, row: Row, interpreter: Interpreter, vocabulary: str, key: str) -> str:
        is_said = any(is_undeterminable(row.get(column, "")) for column in self.columns)
        return (is_said and interpreter.thesaurus.find(vocabulary, key)) or ""


class WritingTerm(Implying, Term):
    """`also` is a column of the metadata that names the same terms among others."""

    def __init__(self, column: str, path: str, undetermined: str, also: str = "") -> None:
        Term.__init__(self, column, path)
        self.undetermined_key, self.also = undetermined, also

    def implied(self, row: Row, interpreter: Interpreter) -> str:
        vocabulary, other = self.field.vocabulary, row.get(self.also, "")
        if other and (key := interpreter.thesaurus.find(vocabulary, other)):
            return key
        if is_undeterminable(other):
            row = {self.columns[0]: other}
        return self.undetermined(row, interpreter, vocabulary, self.undetermined_key)


class WritingLanguages(Implying, Languages):
    def implied(self, row: Row, interpreter: Interpreter) -> list[str]:
        key = self.undetermined(row, interpreter, self.field.vocabulary, "und")
        return [key] if key else []


class StateField(Implying):
    """One cell for both surveys of a row: the first state, and the last while it agrees."""

    name: str
    blank = ""

    def says(self, cells: Cells, document: Document, interpreter: Interpreter) -> bool:
        # Release 0.1.0 kept these cells without reading them.
        return not self.get(document) or super().says(cells, document, interpreter)

    def get(self, document: Document) -> str:
        return str(document["states"][0][self.name]) if document["states"] else ""

    def put(self, document: Document, value: str) -> None:
        self._set(document, value, over=("", self.get(document)))

    def fill(self, document: Document, interpreter: Interpreter) -> None:
        if value := self.meant(document["sheet_cells"], interpreter):
            self._set(document, value, over=("",))

    def _set(self, document: Document, value: str, over: tuple[str, ...]) -> None:
        blank = child_shape("states").blank
        states = list(document["states"]) or [blank]
        for index in {0, len(states) - 1}:
            if states[index][self.name] in over:
                states[index] = states[index] | {self.name: value}
        document["states"] = [state for state in states if state != blank]


class StateType(StateField):
    name, columns, paths = "type", (STATE_TYPE,), ("states.type",)
    vocabulary = "grf-states"

    def parse(self, cells: Cells, interpreter: Interpreter) -> str:
        return interpreter.term(self.vocabulary, cells[0])

    def implied(self, row: Row, interpreter: Interpreter) -> str:
        """Release 0.1.0 kept the type's cell as the note, and wrote it there."""
        return interpreter.thesaurus.find(self.vocabulary, row.get(STATE_NOTE, "")) or ""

    def render(self, value: str, interpreter: Interpreter) -> Cells:
        return (interpreter.spelling(self.vocabulary, value),)


class Reporter(StateField):
    name, columns, paths = "reporter", ("AUTORE RILIEVO",), ("states.reporter",)

    def parse(self, cells: Cells, interpreter: Interpreter) -> str:
        # NR and ND could be initials, but no sheet tells them from "not recorded".
        return "" if is_unknown(cells[0]) else one_line(cells[0])

    def implied(self, row: Row, interpreter: Interpreter) -> str:
        return self.parse((row.get("AUTORE", ""),), interpreter)

    def render(self, value: str, interpreter: Interpreter) -> Cells:
        return (value,)
