"""What a heading says, however it is cut, run together, wrapped or prefixed."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from curation.ground.dates.words import LANGUAGES
from curation.ground.text import fold
from curation.services.mapping.fields import Field

_BETWEEN_WORDS = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z]{2})(?=\d)")
# "dc:title", "properties.name", "SMR_NAME"
_PREFIX = re.compile(r"\w{1,12}(?:[:.]|__)(?=\w\w)|(?!(?i:alt|old|min|max|end|is|no|has)_)\w{1,4}_")
_NOISE_WORDS = """
    the of in s de di del della des du der site sito place location person item feature main primary
    preferred gps wgs wgs84 dd dms dec decimal deg degrees approx approximate modern current present
    centroid point repr representative ad ce label
"""
_NOISE = frozenset(_NOISE_WORDS.split())
_DBF_LENGTH = 10
# Languages in which names are often given, beside those of the headings themselves.
_NAME_LANGUAGES = "grc el he ar tr ru pt nl pl cs hu sv da fi ca fa hy syr cop yi zh ja cy ga sl hr"


class Match(NamedTuple):
    """The lesser is the better."""

    liberties: int
    rank: int


def matching(heading: str, field: Field) -> Match | None:
    for liberties, key in enumerate(_readings(heading)):
        if key in field.ranks:
            return Match(liberties, field.ranks[key])
    whole = _readings(heading)[0]
    if len(heading) == _DBF_LENGTH and len(whole) >= 8:
        ranks = [rank for key, rank in field.ranks.items() if key.startswith(whole)]
        if ranks:
            return Match(9, min(ranks))
    return Match(10, 0) if field.keywords and set(field.keywords) & set(words_of(heading)) else None


def words_of(heading: str) -> list[str]:
    return fold(_BETWEEN_WORDS.sub(" ", heading[:200])).split()


def language_in(heading: str) -> str:
    """ "Latin name", "name_de" and "Nome (greco)" each name one."""
    words = words_of(heading)
    if "ancient" in words and "greek" in words:
        return "grc"
    named = [_languages()[word] for word in words if word in _languages()]
    coded = re.search(r"[_@:(\[. ]([a-z]{2,3})[)\]]?$", heading, re.IGNORECASE)
    code = coded[1].lower() if coded else ""
    return named[0] if named else code if code in _languages().values() else ""


@lru_cache(maxsize=4096)
def _readings(heading: str) -> list[str]:
    """The keys that it may stand for, from the most literal to the least."""
    return list(dict.fromkeys("".join(words) for words in _word_lists(heading)))


def _word_lists(heading: str) -> Iterator[list[str]]:
    prefix = _PREFIX.match(heading)
    for text in (heading, heading[prefix.end() :] if prefix else heading):
        yield (words := words_of(text))
        yield (words := [word for word in words if not word.isdecimal()])
        # "Modern name" is a heading of its own, so noise is dropped a word at a time.
        for index in (0, -1):
            while len(words) > 1 and words[index] in _NOISE:
                yield (words := words[1:] if index == 0 else words[:-1])
        yield [word for word in words if word not in _NOISE]


def without_language(heading: str) -> str:
    code = language_in(heading)
    dropped = {code, "ancient", *_languages()}
    return " ".join(word for word in words_of(heading) if word not in dropped) if code else heading


@cache
def _languages() -> dict[str, str]:
    from babel import Locale  # Slow to import, and most commands never need it.

    codes = [*LANGUAGES, *_NAME_LANGUAGES.split()]
    names = (Locale(language).languages for language in LANGUAGES if language != "la")
    return {fold(of[code]): code for of in names for code in codes if code in of}
