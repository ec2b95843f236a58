"""An edition's pieces as the content of an `ab`, with anchors where its layers begin and end."""

from collections.abc import Iterable, Iterator
from itertools import groupby, takewhile
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from graffiti.formats.epidoc.elements import append, element
from graffiti.text.leiden import Kind, Meaning, Piece, Sign, parse_edition, without_underdots


class Wrapper(NamedTuple):
    """An element around a piece. Neighbours whose wrappers are equal share the element."""

    tag: str
    attributes: tuple[tuple[str, str], ...] = ()
    start: int = 0


_WRAPPERS = {
    Meaning.LOST: Wrapper("supplied", (("reason", "lost"),)),
    Meaning.OMITTED: Wrapper("supplied", (("reason", "omitted"),)),
    Meaning.SUPERFLUOUS: Wrapper("surplus"),
    Meaning.ERASED: Wrapper("del", (("rend", "erasure"),)),
}
_TEXT_ONLY = ("ex", "unclear")
_TEXT = (Kind.LETTERS, Kind.UNCLEAR, Kind.OTHER)
_IN_A_WORD = (Kind.LETTERS, Kind.UNCLEAR, Kind.BREAK_IN_WORD)


def edition_block(text: str, anchors: Iterable[tuple[int, str]] = ()) -> Element:
    """`anchors` are offsets into the text, each with the id to give it."""
    block = _Block(anchors)
    if text:
        block.break_line()
    for is_word, run in groupby(parse_edition(text), _is_in_a_word):
        pieces = list(run)
        is_abbreviation = is_word and any(map(_is_expansion, pieces))
        for piece, wrappers in _abbreviation(pieces) if is_abbreviation else map(_alone, pieces):
            block.add(piece, wrappers)
    return block.finished()


def _is_in_a_word(piece: Piece) -> bool:
    return piece.kind in _IN_A_WORD or piece.within(Meaning.EXPANDED)


def _is_expansion(piece: Piece) -> bool:
    return piece.kind in _TEXT and piece.within(Meaning.EXPANDED)


def _alone(piece: Piece) -> tuple[Piece, list[Wrapper]]:
    return piece, _wrappers(piece, piece.signs)


def _abbreviation(word: list[Piece]) -> Iterator[tuple[Piece, list[Wrapper]]]:
    """Signs around the whole word go outside its `expan`, and the others inside."""
    has_gap = any(piece.kind == Kind.GAP for piece in word)  # Which no `supplied` may hold.
    shared = 0 if has_gap else _common_length(*(piece.signs for piece in word))
    for piece in word:
        outer, inner = (_wrappers(piece, s) for s in (piece.signs[:shared], piece.signs[shared:]))
        wrappers = [*outer, Wrapper("expan", start=word[0].start)]
        if _is_expansion(piece):
            yield piece, [*wrappers, *inner, Wrapper("ex")]
        elif piece.kind in _TEXT:
            yield piece, [*wrappers, Wrapper("abbr"), *inner]
        else:
            yield piece, [*wrappers, *inner]


def _wrappers(piece: Piece, signs: Iterable[Sign]) -> list[Wrapper]:
    found = (_WRAPPERS[s.meaning]._replace(start=s.start) for s in signs if s.meaning in _WRAPPERS)
    # EpiDoc's rule: what is missing is not supplied.
    return [each for each in found if piece.kind != Kind.GAP or each.tag != "supplied"]


def _common_length(*paths: Iterable[Any]) -> int:
    steps = zip(*paths, strict=False)
    return len(list(takewhile(lambda step: len(set(step)) == 1, steps)))


class _Block:
    def __init__(self, anchors: Iterable[tuple[int, str]]) -> None:
        self._anchors = sorted(anchors, key=lambda anchor: anchor[0])[::-1]
        self._path: list[Wrapper] = []
        self._elements = [element("ab")]
        self._milestones: list[Element | str] = []
        """They wait to see what follows, and then stand in no more elements than they must."""
        self._lines = 0

    def break_line(self, *, in_word: bool = False) -> None:
        self._lines += 1
        if in_word:
            self._milestones.append(element("lb", n=self._lines, **{"break": "no"}))
        else:
            self._milestones += ["\n", element("lb", n=self._lines)]

    def add(self, piece: Piece, wrappers: list[Wrapper]) -> None:
        self._pass_anchors(piece.start)
        if piece.kind in _TEXT:
            self._add_text(piece, wrappers)
        elif piece.kind in (Kind.GAP, Kind.SPACE):
            self._write(_missing(piece), wrappers)
        else:
            self.break_line(in_word=piece.kind == Kind.BREAK_IN_WORD)

    def finished(self) -> Element:
        self._milestones += [element("anchor", xml_id=name) for _, name in self._anchors[::-1]]
        self._write("\n" if self._lines else "", [])
        return self._elements[0]

    def _add_text(self, piece: Piece, wrappers: list[Wrapper]) -> None:
        is_unclear = piece.kind == Kind.UNCLEAR or (
            piece.kind == Kind.LETTERS and piece.within(Meaning.ILLEGIBLE)
        )
        is_marked = is_unclear and not _is_expansion(piece)
        start, end = piece.start, piece.start + len(piece.text)
        while start < end:
            self._pass_anchors(start)
            cut = min(self._anchors[-1][0], end) if self._anchors else end
            text = piece.text[start - piece.start : cut - piece.start]
            if is_marked:
                self._write(without_underdots(text), [*wrappers, Wrapper("unclear")])
            else:
                self._write(text, wrappers)
            start = cut

    def _pass_anchors(self, offset: int) -> None:
        while self._anchors and self._anchors[-1][0] <= offset:
            self._milestones.append(element("anchor", xml_id=self._anchors.pop()[1]))

    def _write(self, content: Element | str, wrappers: list[Wrapper]) -> None:
        kept = _common_length(self._path, wrappers)
        if self._milestones and kept and wrappers[kept - 1].tag in _TEXT_ONLY:
            kept -= 1
        del self._elements[kept + 1 :]
        for milestone in self._milestones:
            append(self._elements[-1], milestone)
        for wrapper in wrappers[kept:]:
            self._elements.append(element(wrapper.tag, **dict(wrapper.attributes)))
            self._elements[-2].append(self._elements[-1])
        append(self._elements[-1], content)
        self._path, self._milestones = wrappers, []


def _missing(piece: Piece) -> Element:
    least, most, is_approximate = piece.extent
    extent: dict[str, Any] = {"quantity": least} if least else {"extent": "unknown"}
    if most:
        extent = {"atLeast": str(least), "atMost": most}
    precision = "low" if is_approximate and least and not most else ""
    tag = "gap" if piece.kind == Kind.GAP else "space"
    return element(tag, reason=piece.reason, **extent, unit="character", precision=precision)
