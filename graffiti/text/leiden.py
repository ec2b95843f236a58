"""The Leiden signs of an edition, as a flat list of pieces that know which signs enclose them.

Flat, because a bracket may span words and lines, and layers cut across both.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from enum import StrEnum
from itertools import groupby
from typing import NamedTuple

from curation.ground.wording import say
from graffiti.text.gaps import DASHES, DOTS, GAP, Extent, dots_in, measured

UNDERDOT = "\u0323"
# The later ones often follow from the first.
_MOST_PROBLEMS = 5


class Meaning(StrEnum):
    LOST = "lost"
    EXPANDED = "expanded"
    OMITTED = "omitted"
    SUPERFLUOUS = "superfluous"
    ERASED = "erased"
    ILLEGIBLE = "illegible"


class Kind(StrEnum):
    LETTERS = "letters"
    UNCLEAR = "unclear"
    OTHER = "other"
    """Spaces, punctuation, and signs that are only text."""
    GAP = "gap"
    SPACE = "space"
    BREAK = "break"
    BREAK_IN_WORD = "break in word"


class Sign(NamedTuple):
    """A pair of brackets. `start` and `end` take them in."""

    meaning: Meaning
    start: int
    end: int
    width: int = 1


class Piece(NamedTuple):
    kind: Kind
    start: int
    text: str
    """As typed."""
    signs: tuple[Sign, ...]
    """The outermost first. One inside another of the same meaning adds nothing, and is left out."""
    extent: Extent = Extent()
    reason: str = ""
    """Of a gap: lost, illegible or omitted."""

    def within(self, *meanings: Meaning) -> bool:
        return any(sign.meaning in meanings for sign in self.signs)


class Problem(NamedTuple):
    line: int
    character: int
    message: str

    def __str__(self) -> str:
        return say(
            "Line {line}, character {character}: {message}",
            line=self.line,
            character=self.character,
            message=self.message,
        )


_BRACKETS = {
    "[]": Meaning.LOST,
    "()": Meaning.EXPANDED,
    "{}": Meaning.SUPERFLUOUS,
    **dict.fromkeys(("<>", "⟨⟩", "\u2329\u232a", "\u3008\u3009"), Meaning.OMITTED),
    **dict.fromkeys(("⟦⟧", "\u301a\u301b"), Meaning.ERASED),
}
_DOUBLED = {"[": Meaning.ERASED, "<": Meaning.ILLEGIBLE}
_OPENER_OF = {closer: opener for opener, closer in map(tuple, _BRACKETS)}
_MEANINGS = {pair[0]: meaning for pair, meaning in _BRACKETS.items()}
_ANY_BRACKET = re.compile(f"[{re.escape(''.join(_BRACKETS))}]")
_VACAT = r"\( ?(?i:vac(?:at|\.)?)(?: ?(?:ca?\. ?)?(?P<spaces>[0-9]{1,4}))? ?\)"
# These stand in round brackets, yet expand nothing.
_REMARK = re.compile(rf"{_VACAT}|\((?:[-–—?!.… ]*|sic!?)\)")
_ANYWHERE = (
    rf"(?P<space>{_VACAT}|(?<![^\W_])vac(?:at(?![^\W_])|\.))"
    r"|(?P<crosses>\+{2,})|(?P<divided>(?<![\s–—-])[-‐] {0,9}\n)|(?P<line>\n)"
)
_OUTSIDE, _WITH_GAPS = re.compile(_ANYWHERE), re.compile(f"{_ANYWHERE}|{GAP}")
_LONE_MARK = re.compile(f" *[{DOTS}{DASHES}]? *")
_ASCII_RUNS = re.compile("([A-Za-z0-9]+)|[^A-Za-z0-9]+")
_RUN_KINDS = (Kind.LETTERS, Kind.OTHER)
_GAP_REASONS = {
    Meaning.LOST: "lost",
    Meaning.ERASED: "lost",
    Meaning.ILLEGIBLE: "illegible",
    Meaning.OMITTED: "omitted",
}


def parse_edition(text: str) -> list[Piece]:
    """Never fails: a bracket without its partner stays as text."""
    signs, _ = _paired(text)
    edges = sorted(
        edge
        for sign in signs
        for edge in ((sign.start, True, sign), (sign.end - sign.width, False, sign))
    )
    pieces: list[Piece] = []
    opened: list[tuple[Sign, tuple[Sign, ...]]] = []
    position = 0
    for offset, opens, sign in edges:
        innermost, enclosing = opened[-1] if opened else (None, ())
        pieces += _pieces(text, position, offset, innermost, enclosing)
        if not opens:
            opened.pop()
        elif any(outer.meaning == sign.meaning for outer in enclosing):
            opened.append((sign, enclosing))
        else:
            opened.append((sign, (*enclosing, sign)))
        position = offset + sign.width
    pieces += _pieces(text, position, len(text), None, ())
    return pieces


def problems_in(text: str) -> list[Problem]:
    problems = []
    for offset in _paired(text)[1][:_MOST_PROBLEMS]:
        line, character = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
        fault = say("closes nothing") if text[offset] in _OPENER_OF else say("is not closed")
        problems.append(
            Problem(
                line,
                character,
                say('"{text}" {fault}, so it is read as text.', text=text[offset], fault=fault),
            )
        )
    return problems


def without_underdots(text: str) -> str:
    return unicodedata.normalize("NFC", unicodedata.normalize("NFD", text).replace(UNDERDOT, ""))


def _paired(text: str) -> tuple[list[Sign], list[int]]:
    """The signs, and the offsets of the brackets that have no partner."""
    ends: dict[int, int] = {}
    waiting: list[int] = []
    strays: list[int] = []
    counts: Counter[str] = Counter()
    for match in _ANY_BRACKET.finditer(text):
        if (opener := _OPENER_OF.get(match[0])) is None:
            waiting.append(match.start())
            counts[match[0]] += 1
        elif not counts[opener]:
            strays.append(match.start())
        else:
            while text[start := waiting.pop()] != opener:
                strays.append(start)
                counts[text[start]] -= 1
            counts[opener] -= 1
            ends[start] = match.end()
    return list(_signs(text, ends)), sorted([*strays, *waiting])


def _signs(text: str, ends: dict[int, int]) -> Iterator[Sign]:
    inner_half = -1
    for start, end in sorted(ends.items()):
        opener = text[start]
        if start == inner_half or end == start + 2 or _REMARK.fullmatch(text, start, end):
            continue
        if opener in _DOUBLED and text[start + 1] == opener and ends.get(start + 1) == end - 1:
            inner_half = start + 1
            yield Sign(_DOUBLED[opener], start, end, 2)
        else:
            yield Sign(_MEANINGS[opener], start, end)


def _pieces(
    text: str, start: int, end: int, innermost: Sign | None, signs: tuple[Sign, ...]
) -> Iterator[Piece]:
    """Of a stretch between two brackets."""
    reason = _GAP_REASONS.get(innermost.meaning, "") if innermost else ""
    is_whole = innermost and end - start == innermost.end - innermost.start - 2 * innermost.width
    if reason and is_whole and _LONE_MARK.fullmatch(text, start, end):
        extent = Extent(0 if reason == "illegible" else dots_in(text[start:end]))
        yield Piece(Kind.GAP, start, text[start:end], signs, extent, reason)
        return
    for match in (_WITH_GAPS if reason else _OUTSIDE).finditer(text, start, end):
        yield from _plain(text, start, match.start(), signs)
        yield _marked(match, signs, reason)
        start = match.end()
    yield from _plain(text, start, end, signs)


def _marked(match: re.Match[str], signs: tuple[Sign, ...], reason: str) -> Piece:
    place = match.start(), match[0], signs
    if match["space"]:
        return Piece(Kind.SPACE, *place, Extent(int(match["spaces"] or 0)))
    if match["crosses"]:
        return Piece(Kind.GAP, *place, Extent(len(match[0])), "illegible")
    if match["line"] or match["divided"]:
        return Piece(Kind.BREAK if match["line"] else Kind.BREAK_IN_WORD, *place)
    # VeLA's dots are not counted.
    is_counted = reason != "illegible" or not match["dots"]
    return Piece(Kind.GAP, *place, measured(match) if is_counted else Extent(), reason)


def _plain(text: str, start: int, end: int, signs: tuple[Sign, ...]) -> Iterator[Piece]:
    if text[start:end].isascii():
        for run in _ASCII_RUNS.finditer(text, start, end):
            yield Piece(_RUN_KINDS[run[1] is None], run.start(), run[0], signs)
        return
    for kind, letters in groupby(_letters(text[start:end]), _kind_of):
        typed = "".join(letters)
        yield Piece(kind, start, typed, signs)
        start += len(typed)


def _letters(text: str) -> Iterator[str]:
    """Each character with its accents."""
    letter = ""
    for character in text:
        if letter and unicodedata.category(character)[0] != "M":
            yield letter
            letter = ""
        letter += character
    if letter:
        yield letter


def _kind_of(letter: str) -> Kind:
    if letter.isascii():
        return Kind.LETTERS if letter.isalnum() else Kind.OTHER
    if UNDERDOT in unicodedata.normalize("NFD", letter)[1:] and not letter[0].isspace():
        return Kind.UNCLEAR
    return Kind.LETTERS if letter[0].isalnum() else Kind.OTHER
