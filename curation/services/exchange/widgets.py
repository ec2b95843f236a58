"""How cells are read and written. `clean` raises ValueError with a message for editors."""

import re
from decimal import Decimal
from typing import Any

import orjson
from import_export.widgets import Widget

from curation.ground.positions import LONGITUDE, parse_degrees, parse_shape
from curation.ground.rfc7946 import right_handed
from curation.ground.text import quoted
from curation.ground.wording import say, sentences
from curation.services.files import DateCell, parse_id, parse_integer, parse_number

CLEAR = "[clear]"
_LOOKS_LIKE_CLEAR = re.compile(r"\\*\[clear\]", re.IGNORECASE)


class CellWidget(Widget):
    """Text as it stands. `clean` is only given cells that hold something, and `reading`."""

    cleared: Any = ""
    """The value that [clear] gives."""
    repeats = False
    """Few different cells fill a column, so each is read once and rows share its value."""

    def clean(self, value: str, row: Any = None, **kwargs: Any) -> Any:
        return str(value[1:] if value[0] == "\\" and _LOOKS_LIKE_CLEAR.fullmatch(value) else value)

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> str:
        text = "" if value is None else str(value)
        return f"\\{text}" if _LOOKS_LIKE_CLEAR.fullmatch(text) else text


class IdWidget(CellWidget):
    def clean(self, value: str, row: Any = None, **kwargs: Any) -> Any:
        return parse_id(value)


class VersionWidget(CellWidget):
    repeats = True
    cleared = None

    def clean(self, value: str, row: Any = None, **kwargs: Any) -> int:
        version = parse_integer(value)
        if not 0 <= version < 10**9:
            raise ValueError(
                say(
                    "{value} is not a version. Give the number it was exported with.",
                    value=quoted(value),
                )
            )
        return version


class DegreesWidget(CellWidget):
    cleared = None

    def __init__(self, axis: str = LONGITUDE) -> None:
        super().__init__()
        self.axis = axis

    def clean(self, value: str, row: Any = None, **kwargs: Any) -> float:
        return degrees_in(value, self.axis)


class ListWidget(CellWidget):
    """Items with a separator between them. Empty and repeated items are dropped."""

    cleared: Any = []
    repeats = True

    def __init__(self, separator: str = ",", joiner: str | None = None) -> None:
        super().__init__()
        self.separator, self.joiner = separator, joiner or separator

    def items(self, value: str) -> list[str]:
        return [item for piece in value.split(self.separator) if (item := piece.strip())]

    def clean(self, value: str, row: Any = None, **kwargs: Any) -> list[Any]:
        return list(dict.fromkeys(self.items(super().clean(value))))

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> str:
        return super().render(self.joiner.join(value or ()))


class TermWidget(CellWidget):
    repeats = True

    def __init__(self, vocabulary: str) -> None:
        super().__init__()
        self.vocabulary = vocabulary

    def clean(self, value: str, row: Any = None, **kwargs: Any) -> Any:
        return kwargs["reading"].term(self.vocabulary, str(value))


class TermListWidget(ListWidget):
    def __init__(self, vocabulary: str, separator: str = ",") -> None:
        super().__init__(separator)
        self.vocabulary = vocabulary

    def clean(self, value: str, row: Any = None, **kwargs: Any) -> list[str]:
        reading, items = kwargs["reading"], self.items(value)
        known = reading.thesaurus.terms(self.vocabulary)
        # A label may hold the separator: "Roman, early Empire (30 BC-AD 300)".
        if any(item not in known for item in items) and reading.thesaurus.find(
            self.vocabulary, value
        ):
            items = [value]
        keys, faults = [], []
        for item in items:
            try:
                keys.append(item if item in known else reading.term(self.vocabulary, item))
            except ValueError as error:
                faults.append(str(error))
        if faults:
            raise ValueError(sentences(*faults))
        return list(dict.fromkeys(keys))


class GeometryWidget(CellWidget):
    """Reads GeoJSON, WKT or a position, and writes GeoJSON."""

    cleared = None

    def clean(self, value: str, row: Any = None, **kwargs: Any) -> Any:
        return parse_shape(value)

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> str:
        if not value:
            return ""
        return orjson.dumps({"type": value["type"], **right_handed(value)}).decode()


def degrees_in(cell: str, axis: str, o: str = "") -> float:
    """A cell may also have what spreadsheets make of a number: an exponent, other digits."""
    try:
        return parse_degrees(cell, axis, o)
    except ValueError as error:
        try:
            number = parse_number(cell, maximum=180)
        except ValueError as fault:
            raise (fault if isinstance(cell, DateCell) else error) from None
    return parse_degrees(format(Decimal(repr(number)), "f").removesuffix(".0"), axis)
