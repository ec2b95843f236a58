"""Folding names for search, making short names, and checking language tags."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import cache

from anyascii import anyascii

from curation.ground.wording import say

# Letters that Unicode does not decompose, and marks that people leave out when they type.
_PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"}
    | {"ٱ": "ا", "ى": "ي", "ی": "ي", "ک": "ك", "װ": "וו", "ױ": "וי", "ײ": "יי"}
    | dict.fromkeys("'`´‘’ʻʼʽʾʿʹʺ׳״ـ")
)
_SEPARATORS = re.compile(r"[\W_]+")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")
_ASCII_FOLDED = bytes(code if chr(code).isalnum() else ord(" ") for code in range(256)).lower()
_TAG_SHAPE = re.compile(r"[A-Za-z]{2,3}(-[A-Za-z0-9]{1,8})*")
SHORT_NAME_LENGTH = 70

FLAGS_IN_A_MESSAGE = re.compile(
    r" \((?:leave )?--([a-z-]+)(?: (?:'[^']*'|[^()'])*)?\)(?=[.,]| if|$)"
)
"""A message names the command's flags only in brackets, where a page puts links to its controls."""
_TEX_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    # BibTeX counts braces even when they are escaped.
    | {"{": r"\textbraceleft{}", "}": r"\textbraceright{}"}
)


def fold(text: str) -> str:
    """Lower-case words without accents, vowel marks or punctuation, in their own script."""
    if text.isascii():
        return b" ".join(text.encode().translate(_ASCII_FOLDED, b"'`").split()).decode()
    letters = unicodedata.normalize("NFKD", text)
    text = _NOT_ASCII.sub(_without_marks, letters)
    return _SEPARATORS.sub(" ", text.casefold().translate(_PLAIN_LETTERS)).strip()


def _without_marks(match: re.Match[str]) -> str:
    return "".join([c for c in match[0] if unicodedata.category(c) not in ("Mn", "Cf")])


def short_name(title: str) -> str:
    """An id made from a title: "York, Eboracum" gives "york"."""
    for candidate in (title.split(",")[0], title):
        if words := fold(anyascii(candidate)):
            return words.replace(" ", "-")[:SHORT_NAME_LENGTH].strip("-")
    return "untitled"


def unused_name(wanted: str, is_taken: Callable[[str], bool]) -> str:
    """`wanted`, or else the first free one of `wanted-1`, `wanted-2`..."""
    name, number = wanted, 0
    while is_taken(name):
        number += 1
        name = f"{wanted}-{number}"
    return name


def suggestion(text: str, choices: Iterable[str]) -> str:
    """The sentence that ends a message about a misspelling, or nothing."""
    by_folded = {fold(choice): choice for choice in choices}
    nearest = difflib.get_close_matches(fold(text)[:100], by_folded, n=1, cutoff=0.7)
    return say(' Did you mean "{by_folded}"?', by_folded=by_folded[nearest[0]]) if nearest else ""


def tex_escaped(text: str) -> str:
    return text.translate(_TEX_ESCAPES)


def quoted(text: object, length: int = 60) -> str:
    """A value as a message shows it: in quotes, and cut when it is long."""
    shown = str(text)
    return f'"{shown}"' if len(shown) <= length else f'"{shown[:length]}…"'


@cache
def is_language_tag(tag: str) -> bool:
    """Whether this is a valid BCP 47 tag."""
    import langcodes  # Slow to import, and most commands never need it.

    return bool(_TAG_SHAPE.fullmatch(tag)) and langcodes.tag_is_valid(tag)


@cache
def romanized_tag(tag: str) -> str:
    """The tag of a language written in Latin letters: "grc" gives "grc-Latn", "la" stays."""
    import langcodes

    language = langcodes.Language.get(tag, normalize=False)
    if language.maximize().script == "Latn":
        return tag
    return f"{language.language}-Latn"


def without_flags(message: str) -> str:
    return FLAGS_IN_A_MESSAGE.sub("", message)
