"""A text cut into numbers, words and signs, for the grammar to look at from any position."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from itertools import accumulate
from typing import NamedTuple, TypeVar

from curation.ground.dates.bounds import DateError
from curation.ground.text import fold

T = TypeVar("T")
LONGEST_DATE = 200
DEEPEST_BRACKETS = 3
BRACKETS = {"(": ")", "[": "]", "{": "}"}

_LONGEST_PHRASE = 5
_SAME_SIGNS = str.maketrans(dict.fromkeys("−–—‐‑‒", "-") | dict.fromkeys("’‘`´", "'"))
# A lone dot closes an abbreviation, and an apostrophe an elision. Before a number it is a sign.
_TOKEN = re.compile(r"[0-9]+|[^\W\d_]+|\.{2,}|(?:'|(?<!\w)\.)(?=[0-9])|[^\s.']")


class Token(NamedTuple):
    word: str
    start: int
    end: int


class Tokens:
    def __init__(self, text: str) -> None:
        if len(text) > LONGEST_DATE:
            raise DateError(f"a date has {LONGEST_DATE} characters at most")
        steps = ((sign in BRACKETS) - (sign in BRACKETS.values()) for sign in text)
        if max(accumulate(steps), default=0) > DEEPEST_BRACKETS:
            raise DateError(f"a date has {DEEPEST_BRACKETS} brackets within each other at most")
        self.text = text
        self._plain = "".join(map(_plain, text.translate(_SAME_SIGNS)))
        self._tokens = [
            Token((fold(found[0]) or found[0]).replace(" ", ""), *found.span())
            for found in _TOKEN.finditer(self._plain)
        ]

    def __len__(self) -> int:
        return len(self._tokens)

    def __getitem__(self, at: int) -> str:
        """Folded. Empty past the end."""
        return self._tokens[at].word if 0 <= at < len(self._tokens) else ""

    def number(self, at: int) -> int | None:
        return int(self[at]) if self[at].isascii() and self[at].isdecimal() else None

    def touches(self, at: int) -> bool:
        """Whether nothing stands between this token and the one before."""
        return 0 < at < len(self) and self._tokens[at - 1].end == self._tokens[at].start

    def source(self, start: int, end: int) -> str:
        """The words as typed, with the dot that closes them."""
        if start >= min(end, len(self)):
            return ""
        last = self._tokens[end - 1]
        has_dot = last.word.isalpha() and self[end][:1] != "." and self.text[last.end :][:1] == "."
        return self.text[self._tokens[start].start : last.end + has_dot]

    def phrases(self, at: int, table: Mapping[str, T]) -> Iterator[tuple[int, T]]:
        """Each phrase of the table that starts here, the longest first, and where it ends."""
        found, joined, end = [], "", at
        for _ in range(_LONGEST_PHRASE):
            joined, end = joined + self[end], end + 1
            if end <= len(self) and joined in table:
                found.append((end, table[joined]))
            if self[end] == "-" and self.touches(end + 1):
                end += 1
        return reversed(found)

    def match(self, at: int, pattern: re.Pattern[str]) -> tuple[int, re.Match[str]] | None:
        """Figures, in which dots and spaces count. The pattern must end where a token does."""
        found = pattern.match(self._plain, self._tokens[at].start) if at < len(self) else None
        if not found:
            return None
        end = next(
            (n for n in range(at, len(self)) if self._tokens[n].start >= found.end()), len(self)
        )
        return (end, found) if self._tokens[end - 1].end <= found.end() else None


def _plain(sign: str) -> str:
    """One character for one, so that positions stay those of the text."""
    if sign.isdecimal():
        return str(unicodedata.decimal(sign))
    return " " if unicodedata.category(sign) == "Cf" else sign.lower()[0]
