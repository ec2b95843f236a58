"""An edition without its signs, in the ways that a reader may search for it."""

from collections.abc import Iterator

from graffiti.models.text import MAX_TEXT_LENGTH
from graffiti.text.leiden import Kind, Meaning, Piece, parse_edition

_AS_MEANT = (Meaning.SUPERFLUOUS,)
_AS_WRITTEN = (Meaning.EXPANDED, Meaning.OMITTED)


def readings(text: str) -> Iterator[str]:
    """As it was meant and as it was written, each also with its lines run together.

    Editions seldom mark a word that a line break divides, so any break may be one.
    """
    pieces = parse_edition(text[:MAX_TEXT_LENGTH])
    for left_out in ((), _AS_MEANT, _AS_WRITTEN):
        kept = "".join(_read(piece) for piece in pieces if not piece.within(*left_out))
        yield from (kept, "".join(line.strip() for line in kept.split("\n")))


def _read(piece: Piece) -> str:
    if piece.kind in (Kind.GAP, Kind.SPACE):
        return " - "
    if piece.kind == Kind.BREAK_IN_WORD:
        return ""
    return piece.text.strip("[]()<>{}⟨⟩⟦⟧") if piece.kind == Kind.OTHER else piece.text
