"""Sentences that are English wherever they are stored or sent, and translated on a page.

One plan's messages reach a terminal, the API's report, the history and an editor's page. Only the
last may vary with the language, so `say` gives English text that remembers how it was made.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, Self, SupportsIndex

from django.conf import settings
from django.utils import translation
from django.utils.formats import get_format
from django.utils.functional import Promise
from django.utils.html import escape


class Message(str):
    """Templates and `format_html` show its translation. Most operations give plain English."""

    def translated(self) -> str:
        raise NotImplementedError

    def __str__(self) -> Self:
        # So that it comes out of an exception as it went in.
        return self

    def __html__(self) -> str:
        return escape(self.translated())

    def __add__(self, other: str) -> str:
        return series("", [self, other]) if isinstance(other, str) else NotImplemented

    def __radd__(self, other: str) -> str:
        return series("", [other, self]) if isinstance(other, str) else NotImplemented

    def __mul__(self, times: SupportsIndex) -> str:
        return self if times == 1 else self[:] * times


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


class _Named(Message):
    def translated(self) -> str:
        return translation.gettext(self[:])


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
        text = int.__format__(self, spec)
        return text.replace(",", get_format("THOUSAND_SEPARATOR")) if "," in spec else text


def say(text: str, /, **values: Any) -> str:
    """`text` is a literal, with `str.format`'s named fields."""
    return _sentence(text, (text,), values)


def say_counted(one: str, many: str, count: int, /, **values: Any) -> str:
    return _sentence(one if count == 1 else many, (one, many), values | {"count": count})


def named(word: Any) -> str:
    """A word of ours that arrives as a value, such as a status. It is marked elsewhere."""
    return word if isinstance(word, Message) else _Named(english(word))


def series(separator: str, items: Iterable[Any]) -> str:
    """Like `separator.join`, less the empty items."""
    kept = tuple(item for item in map(_text, items) if item)
    if len(kept) < 2:
        return kept[0] if kept else ""
    message = _Series(separator.join(kept))
    message._separator, message._items = separator, kept
    return message


def sentences(*items: Any) -> str:
    return series(" ", items)


def all_of(items: Iterable[Any]) -> str:
    return series(say(" and "), items)


def any_of(items: Iterable[Any]) -> str:
    return series(say(" or "), items)


def tally(numbers: Mapping[Any, int]) -> str:
    """As in "3 created, 1 updated", less those of which there are none."""
    counts = (say("{count:,} {what}", count=n, what=named(w)) for w, n in numbers.items() if n)
    return series(", ", counts)


def capitalised(text: Any) -> str:
    return altered(text, _capital)


def uncapitalised(text: Any) -> str:
    return altered(text, _small)


def with_flag(text: Any, flag: str) -> str:
    """A sentence that ends by naming the option which mends it."""
    return altered(text, _unstopped) + f" ({flag})."


def altered(text: Any, alter: Callable[[str], str]) -> str:
    """In whichever language. `alter` must be one that can be pickled."""
    text = _text(text)
    if not isinstance(text, Message):
        return alter(text)
    message = _Altered(alter(text))
    message._text, message._alter = text, alter
    return message


def translated(text: Any) -> str:
    return text.translated() if isinstance(text := _text(text), Message) else text


def english(text: Any) -> str:
    """A lazy translation too, whichever language is active."""
    if not isinstance(text, Promise):
        return str(text)
    with translation.override(None):
        return str(text)


@contextmanager
def in_english() -> Iterator[None]:
    """For a block or a function whose result is stored, or is read by programs."""
    with translation.override(settings.LANGUAGE_CODE):
        yield


def translations_of(texts: Sequence[str]) -> list[dict[str, str]]:
    """By language, to store beside each English text. `remembered` puts the two together again."""
    found: list[dict[str, str]] = [{} for _ in texts]
    for code in dict(settings.LANGUAGES).keys() - {settings.LANGUAGE_CODE}:
        with translation.override(code):
            for text, others in zip(texts, found, strict=True):
                if (other := translated(text)) != text:
                    others[code] = other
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
    message = _Sentence(text.format_map(plain))
    message._forms, message._values = forms, plain
    return message


def _text(value: Any) -> str:
    return named(value) if isinstance(value, Promise) else "" if value is None else str(value)


def _shown(value: Any) -> Any:
    if type(value) is int:
        return _Number(value)
    return value if isinstance(value, int | float) else translated(value)


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _small(text: str) -> str:
    return text[:1].lower() + text[1:]


def _unstopped(text: str) -> str:
    return text.removesuffix(".")
