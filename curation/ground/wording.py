"""Sentences that are English wherever they are stored or sent, and translated on a page.

One plan's messages reach a terminal, the API's report, the history and an editor's page. Only the
last may vary with the language, so `say` gives English text that remembers how it was made.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, Self

from django.conf import settings
from django.utils import translation
from django.utils.functional import Promise
from django.utils.html import escape


class Message(str):
    """Templates and `format_html` show its translation. Any operation on it gives plain English."""

    def translated(self) -> str:
        raise NotImplementedError

    def __str__(self) -> Self:
        # So that it comes out of an exception as it went in.
        return self

    def __html__(self) -> str:
        return escape(self.translated())


class _Sentence(Message):
    _forms: tuple[str, ...]
    _values: dict[str, Any]

    def translated(self) -> str:
        forms, values = self._forms, self._values
        if forms[1:]:
            text = translation.ngettext(forms[0], forms[1], values["count"])
        else:
            text = translation.gettext(forms[0])
        return text.format_map({name: _shown(value) for name, value in values.items()})


class _Series(Message):
    _separator: str
    _items: tuple[Any, ...]

    def translated(self) -> str:
        return translated(self._separator).join(map(translated, self._items))


class _Altered(Message):
    _text: Any
    _alter: Callable[[str], str]

    def translated(self) -> str:
        return self._alter(translated(self._text))


class _Rendered(Message):
    _texts: Mapping[str, str]

    def translated(self) -> str:
        return self._texts.get(translation.get_language() or "") or self[:]


class _Number(int):
    """`{count:,}` groups its digits as the language does."""

    def __format__(self, spec: str) -> str:
        from django.utils.formats import get_format

        text = int.__format__(self, spec)
        return text.replace(",", get_format("THOUSAND_SEPARATOR")) if "," in spec else text


def say(text: str, /, **values: Any) -> Message:
    """`text` is a literal, with `str.format`'s named fields."""
    return _sentence(text, (text,), values)


def say_counted(one: str, many: str, count: int, /, **values: Any) -> Message:
    return _sentence(one if count == 1 else many, (one, many), values | {"count": count})


def series(separator: str, items: Iterable[Any]) -> Message:
    """Like `separator.join`, less the empty items."""
    kept = tuple(item for item in map(_text, items) if item)
    message = _Series(separator.join(map(english, kept)))
    message._separator, message._items = separator, kept
    return message


def sentences(*items: Any) -> Message:
    return series(" ", items)


def capitalised(text: Any) -> Message:
    return altered(text, _capital)


def uncapitalised(text: Any) -> Message:
    return altered(text, _small)


def altered(text: Any, alter: Callable[[str], str]) -> Message:
    """In whichever language. `alter` must be one that can be pickled."""
    message = _Altered(alter(english(text)))
    message._text, message._alter = _text(text), alter
    return message


def translated(text: Any) -> str:
    text = _text(text)
    return text.translated() if isinstance(text, Message) else str(text)


def english(text: Any) -> str:
    """A lazy translation too, whichever language is active."""
    if not isinstance(text, Promise):
        return str(text)
    with translation.override(None):
        return str(text)


def translations_of(text: Any) -> dict[str, str]:
    """By language, to store beside the English. `remembered` puts the two together again."""
    found = {}
    for code, _name in settings.LANGUAGES if isinstance(text, Message | Promise) else ():
        with translation.override(code):
            if (other := translated(text)) != english(text):
                found[code] = other
    return found


def remembered(text: str, translations: Mapping[str, str] | None) -> str:
    if not translations:
        return text
    message = _Rendered(text)
    message._texts = translations
    return message


def _sentence(text: str, forms: tuple[str, ...], values: dict[str, Any]) -> Message:
    # A message is pickled and kept, so it holds on to no model, exception or generator.
    plain = {n: v if isinstance(v, int | float) else _text(v) for n, v in values.items()}
    words = {n: english(v) if isinstance(v, Promise) else v for n, v in plain.items()}
    message = _Sentence(text.format_map(words))
    message._forms, message._values = forms, plain
    return message


def _text(value: Any) -> Any:
    return value if isinstance(value, Promise) else "" if value is None else str(value)


def _shown(value: Any) -> Any:
    if type(value) is int:
        return _Number(value)
    return value if isinstance(value, int | float) else translated(value)


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _small(text: str) -> str:
    return text[:1].lower() + text[1:]
