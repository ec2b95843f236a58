"""A record that was found, with the name or the words by which it was."""

import unicodedata
from collections.abc import Sequence
from enum import StrEnum, auto
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from curation.ground.text import fold
from curation.services.matching.scoring import isolated
from curation.services.search.conditions import Tier
from curation.services.search.questions import Question

_WORDS_AROUND = 5
_LONGEST_EXCERPT = 160


class How(StrEnum):
    ID = auto()
    TITLE = auto()
    NAME = auto()
    PREFIX = auto()
    WORDS = auto()
    TEXT = auto()
    SPELLING = auto()
    SCRIPT = auto()


# A page says so of these, since the reader cannot see their words in a name.
_MARKS = {
    How.TEXT: _("in the text"),
    How.SPELLING: _("near spelling"),
    How.SCRIPT: _("another script"),
}

_HOW = {
    Tier.ID: How.ID,
    Tier.TITLE: How.TITLE,
    Tier.NAME: How.NAME,
    Tier.TITLE_START: How.PREFIX,
    Tier.NAME_START: How.PREFIX,
    Tier.WORDS: How.WORDS,
    Tier.PART: How.WORDS,
}


class Row(NamedTuple):
    """What a search reads of a listing."""

    kind: str
    key: str
    status: str
    title: str
    summary: str
    longitude: float | None
    latitude: float | None
    texts: str
    names: list[str]
    rank: int


class Hit(NamedTuple):
    kind: str
    key: str
    status: str
    title: str
    summary: str
    position: tuple[float | None, float | None]
    how: How
    matched: str
    """The name that was found, or a few words of the text."""

    @property
    def other_name(self) -> str:
        """What was found, unless it is the title."""
        return self.matched * (self.matched != self.title)

    @property
    def mark(self) -> str:
        return str(_MARKS.get(self.how, ""))

    @property
    def found_as(self) -> str:
        """Both in one line of plain text."""
        name = isolated(self.other_name) if self.other_name else ""
        return f"{name} ({self.mark})" if name and self.mark else name or self.mark


def hit_from(row: Row, question: Question, near_name: str = "") -> Hit:
    tier = Tier.of(row.rank)
    if tier == Tier.NEAR:
        is_respelt = _script(near_name) == _script(question.text)
        how, matched = How.SPELLING if is_respelt else How.SCRIPT, near_name
    elif tier in (Tier.ID, Tier.TITLE, Tier.TITLE_START):
        how, matched = _HOW[tier], row.title
    elif tier in _HOW:
        how, matched = _HOW[tier], _fittest(row.names, question)
    else:
        texts = row.names if tier == Tier.EDITION else row.texts.splitlines()
        text = _fittest(texts, question)
        how, matched = How.WORDS if text == row.title else How.TEXT, _excerpt(text, question)
    position = row.longitude, row.latitude
    return Hit(row.kind, row.key, row.status, row.title, row.summary, position, how, matched)


def _fittest(texts: Sequence[str], question: Question) -> str:
    """Of equals the first, which is the title."""

    def fitness(text: str) -> tuple[bool, bool, int, int]:
        folded = fold(text)
        return (
            folded == question.folded,
            folded.startswith(question.folded),
            sum(word in folded for word in question.words),
            sum(f" {word}" in f" {folded}" for word in question.words),
        )

    return max(texts, key=fitness, default="")


def _excerpt(text: str, question: Question) -> str:
    """The words round the longest of those that were asked for."""
    folded, tokens = fold(text), text.split()
    word = max((word for word in question.words if word in folded), key=len, default="")
    at = next((n for n, token in enumerate(tokens) if word in fold(token)), 0)
    first, last = max(at - _WORDS_AROUND, 0), at + _WORDS_AROUND + 1
    kept = " ".join(tokens[first:last])
    is_cut = last < len(tokens) or len(kept) > _LONGEST_EXCERPT
    return "… " * bool(first) + kept[:_LONGEST_EXCERPT] + " …" * is_cut


def _script(text: str) -> str:
    letter = next(filter(str.isalpha, fold(text)), "a")
    return unicodedata.name(letter, "").partition(" ")[0]
