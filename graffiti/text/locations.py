"""Cadmus' fragment locations (`1.2-1.4`, `1.2@3x2`) and the letters they point at in a text."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

from curation.ground.wording import say

_POINT = re.compile(r"([0-9]{1,5})\.([0-9]{1,5})(?:@([0-9]{1,5})(?:[x×]([0-9]{1,5}))?)?")
# Only the plain space parts tokens, so a no-break space keeps two words together.
_TOKEN = re.compile(r"[^ ]+")


class LocationError(ValueError):
    """A location that is malformed or is not in the text. The message is for the editor."""


@dataclass(frozen=True, slots=True)
class Point:
    """A token, or `run` characters of it from character `at`. Everything counts from 1."""

    line: int
    token: int
    at: int = 0
    run: int = 0

    def __str__(self) -> str:
        letters = f"@{self.at}" if self.at else ""
        return f"{self.line}.{self.token}{letters}{f'x{self.run}' if self.run > 1 else ''}"


@dataclass(frozen=True, slots=True)
class Location:
    first: Point
    last: Point

    @classmethod
    def parse(cls, text: str) -> Self:
        first, dash, last = text.partition("-")
        start = _parse_point(first, text)
        end = _parse_point(last, text) if dash else start
        if (end.line, end.token, end.at or float("inf")) < (start.line, start.token, start.at):
            raise LocationError(say('"{text}" ends before it begins.', text=text))
        return cls(start, end)

    def __str__(self) -> str:
        return str(self.first) if self.first == self.last else f"{self.first}-{self.last}"


def _parse_point(text: str, location: str) -> Point:
    match = _POINT.fullmatch(text.strip())
    if not match or any(number and not int(number) for number in match.groups()):
        raise LocationError(
            say(
                '"{location}" is not a location. Write "1.2" for line 1, word 2; "1.2-1.4" for '
                'words 2 to 4; "1.2@3x2" for two letters from the third.',
                location=location,
            )
        )
    line, token, at, run = (int(number or 0) for number in match.groups())
    return Point(line, token, at, run or int(bool(at)))


class Token(NamedTuple):
    line: int
    number: int
    offset: int
    text: str


class Span(NamedTuple):
    """Offsets into the whole text; `end` is exclusive."""

    start: int
    end: int

    def overlaps(self, other: "Span") -> bool:
        return self.start < other.end and other.start < self.end


class TokenText:
    """A text as Cadmus addresses it: lines of space-separated tokens."""

    def __init__(self, content: str) -> None:
        self.content = content

    @cached_property
    def tokens(self) -> list[Token]:
        tokens, offset = [], 0
        for y, line in enumerate(self.content.split("\n"), 1):
            for x, match in enumerate(_TOKEN.finditer(line), 1):
                tokens.append(Token(y, x, offset + match.start(), match[0]))
            offset += len(line) + 1
        return tokens

    @cached_property
    def _indexes(self) -> dict[tuple[int, int], int]:
        return {(token.line, token.number): index for index, token in enumerate(self.tokens)}

    def index(self, point: Point) -> int:
        try:
            return self._indexes[point.line, point.token]
        except KeyError:
            raise LocationError(
                say(
                    "The text has no word {token} in line {line}.",
                    token=point.token,
                    line=point.line,
                )
            ) from None

    def span(self, location: Location) -> Span:
        return Span(self._point_span(location.first).start, self._point_span(location.last).end)

    def location(self, span: Span) -> Location | None:
        """None if it holds no letter."""
        points = []
        for token in self.tokens:
            start, end = (
                max(span.start - token.offset, 0),
                min(span.end - token.offset, len(token.text)),
            )
            if start < end:
                letters = () if end - start == len(token.text) else (start + 1, end - start)
                points.append(Point(token.line, token.number, *letters))
        return Location(points[0], points[-1]) if points else None

    def words(self, location: Location) -> str:
        """What the location covers, on one line."""
        start, end = self.span(location)
        return re.sub(r"[ \n]+", " ", self.content[start:end])

    def _point_span(self, point: Point) -> Span:
        token = self.tokens[self.index(point)]
        if not point.at:
            return Span(token.offset, token.offset + len(token.text))
        if (last := point.at + point.run - 1) > len(token.text):
            raise LocationError(say('"{text}" has no letter {last}.', text=token.text, last=last))
        return Span(token.offset + point.at - 1, token.offset + last)
