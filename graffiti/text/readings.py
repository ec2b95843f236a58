"""An edition without its signs, in the ways that a reader may search for it."""

from collections.abc import Iterator

from graffiti.models.text import MAX_TEXT_LENGTH
from graffiti.text.leiden import Kind, Meaning, parse_edition

_AS_MEANT = (Meaning.SUPERFLUOUS,)
_AS_WRITTEN = (Meaning.EXPANDED, Meaning.OMITTED)
_BRACKETS = "[]()<>{}⟨⟩⟦⟧"
_STAND_INS = {Kind.GAP: " - ", Kind.SPACE: " - ", Kind.BREAK_IN_WORD: ""}


def readings(text: str) -> Iterator[str]:
    """As it was meant and as it was written, each also with its lines run together.

    Editions seldom mark a word that a line break divides, so any break may be one.
    """
    pieces = parse_edition(text[:MAX_TEXT_LENGTH])
    read = [_STAND_INS[p.kind] if p.kind in _STAND_INS else p.text.strip(_BRACKETS) for p in pieces]
    present = {sign.meaning for piece in pieces for sign in piece.signs}
    whole = _with_lines_joined("".join(read))
    yield from whole
    for left_out in (_AS_MEANT, _AS_WRITTEN):
        if present.isdisjoint(left_out):
            yield from whole
        else:
            kept = (s for s, piece in zip(read, pieces, strict=True) if not piece.within(*left_out))
            yield from _with_lines_joined("".join(kept))


def _with_lines_joined(text: str) -> tuple[str, str]:
    return text, "".join(map(str.strip, text.split("\n")))
