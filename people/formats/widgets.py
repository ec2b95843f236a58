"""The cells of Linked People TSV."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from curation.ground.text import is_language_tag, quoted
from curation.ground.validators import is_uri
from curation.ground.wording import say
from curation.services.exchange.widgets import CellWidget, ListWidget
from curation.services.files import parse_integer
from people.models import Person
from people.names import Literal

_BARE_SEMICOLON = re.compile(r"(?<!\\);")
_TYPE_NUMBERS = dict(zip("123", Person.Type.values, strict=True))


def parse_tagged(text: str) -> Literal:
    r"""What follows the last "@" is the language, if it is a BCP 47 tag. "\@" is never one."""
    value, at, tag = text.rpartition("@")
    if at and is_language_tag(tag := tag.strip()):
        return Literal(f"{value[:-1]}@{tag}") if value[-1:] == "\\" else Literal(value.strip(), tag)
    return Literal(text)


def spell_tagged(name: Literal) -> str:
    if name.language:
        return f"{name.value}@{name.language}"
    looks_tagged = parse_tagged(name.value).language
    return "\\@".join(name.value.rsplit("@", 1)) if looks_tagged else name.value


class TitleWidget(CellWidget):
    cleared = Literal("")

    def clean(self, value: str, row: Any = None, **kwargs: Any) -> Literal:
        return parse_tagged(super().clean(value))

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> str:
        return super().render(spell_tagged(value))


class SemicolonsWidget(ListWidget):
    r"""A semicolon within an item is written "\;"."""

    def __init__(self) -> None:
        super().__init__(";")

    def items(self, value: str) -> list[str]:
        pieces = (piece.strip() for piece in _BARE_SEMICOLON.split(value))
        return [piece.replace("\\;", ";") for piece in pieces if piece]

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> str:
        return super().render([item.replace(";", "\\;") for item in value or ()])


class LinksWidget(SemicolonsWidget):
    def clean(self, value: str, row: Any = None, **kwargs: Any) -> list[str]:
        links = super().clean(value)
        if wrong := [link for link in links if not is_uri(link) or ",http" in link]:
            raise ValueError(
                say(
                    "{wrong} is not a link. Write links in full, without spaces, and put a "
                    "semicolon between them.",
                    wrong=quoted(wrong[0]),
                )
            )
        return links


class VariantsWidget(SemicolonsWidget):
    def clean(self, value: str, row: Any = None, **kwargs: Any) -> list[Literal]:
        names = map(parse_tagged, super().clean(value))
        return list({name.key: name for name in names if name.value}.values())

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> str:
        return super().render(list(map(spell_tagged, value)))


class TypeWidget(CellWidget):
    """Reads the number or the word, and writes the number."""

    repeats = True

    def clean(self, value: str, row: Any = None, **kwargs: Any) -> str:
        text = value.lower()
        with suppress(ValueError):
            text = str(parse_integer(value))
        if (found := _TYPE_NUMBERS.get(text, text)) not in Person.Type.values:
            raise ValueError(
                say(
                    "{value} is not a type. Use 1 (individual), 2 (collective) or 3 (family).",
                    value=quoted(value),
                )
            )
        return found

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> str:
        return next((number for number, word in _TYPE_NUMBERS.items() if word == value), "")


class DateWidget(CellWidget):
    repeats = True

    def __init__(self, parse: Callable[[str], str]) -> None:
        super().__init__()
        self.parse = parse

    def clean(self, value: str, row: Any = None, **kwargs: Any) -> str:
        return self.parse(str(value))
