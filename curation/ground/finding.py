"""Finding words in a text, with or without regard to case and accents, and replacing them."""

import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple


class Splice(NamedTuple):
    start: int
    end: int
    text: str


class Pattern(NamedTuple):
    """Plain text, with no special characters."""

    find: str
    put: str
    by_case: bool = False
    by_accents: bool = True
    whole_words: bool = False

    def splices(self, text: str) -> Iterator[Splice]:
        wanted, pieces = "".join(self._pieces(self.find)), self._pieces(text)
        plain = "".join(pieces)
        if not wanted or wanted not in plain:
            return
        # Where each letter begins. An accent belongs to the letter before it.
        edges, length = {}, 0
        for index, piece in enumerate(pieces):
            if piece and not _is_mark(text[index]):
                edges[length] = index
            length += len(piece)
        edges[length] = len(text)
        at = plain.find(wanted)
        while at >= 0:
            start, end = edges.get(at), edges.get(at + len(wanted))
            if start is None or end is None or (self.whole_words and _is_inside(text, start, end)):
                at = plain.find(wanted, at + 1)
            else:
                yield Splice(start, end, self._cased_like(text[start:end]))
                at = plain.find(wanted, at + len(wanted))

    def _pieces(self, text: str) -> list[str]:
        return [_plain(letter, self.by_case, self.by_accents) for letter in text]

    def _cased_like(self, found: str) -> str:
        """What was typed in lower case takes the capitals of what it replaces."""
        if self.find != self.find.lower() or self.put != self.put.lower():
            return self.put
        if found.isupper() and sum(map(str.isalpha, found)) > 1:
            return self.put.upper()
        return self.put[:1].title() + self.put[1:] if found[:1].istitle() else self.put


def spliced(text: str, splices: Sequence[Splice]) -> str:
    pieces, done = [], 0
    for start, end, put in splices:
        pieces += [text[done:start], put]
        done = end
    return "".join(pieces) + text[done:]


def moved_span(start: int, end: int, splices: Sequence[Splice]) -> tuple[int, int]:
    """Where a stretch is afterwards. It takes in the whole of a replacement that it touches."""
    new_start, new_end, shift = start, end, 0
    for splice in splices:
        growth = len(splice.text) - (splice.end - splice.start)
        # Letter for letter, an edge inside the replaced words can stay where it is.
        if splice.end <= start:
            new_start += growth
        elif splice.start < start and growth:
            new_start = splice.start + shift
        if splice.end <= end:
            new_end += growth
        elif splice.start < end and growth:
            new_end = splice.start + shift + len(splice.text)
        shift += growth
    return new_start, new_end


@cache
def _plain(letter: str, by_case: bool, by_accents: bool) -> str:
    parts = unicodedata.normalize("NFD", letter)
    parts = parts if by_accents else "".join(part for part in parts if not _is_mark(part))
    return parts if by_case else parts.casefold()


def _is_mark(character: str) -> bool:
    return unicodedata.category(character) == "Mn"


def _is_inside(text: str, start: int, end: int) -> bool:
    around = text[max(start - 1, 0) : start] + text[end : end + 1]
    return any(character.isalnum() or _is_mark(character) for character in around)
