"""The usual slips in typing a position, each of which is its own cure."""

from collections.abc import Iterator, Sequence

from curation.ground.geometry import Box
from curation.ground.wording import say


def corrections(pieces: Sequence[Box]) -> Iterator[tuple[str, list[Box]]]:
    """What might have been meant, likeliest first, each with the words that say so."""
    if all(west >= -90 and east <= 90 for west, _, east, _ in pieces):
        yield say("its coordinates swapped"), [(s, w, n, e) for w, s, e, n in pieces]
    yield say("the sign of its longitude changed"), [(-e, s, -w, n) for w, s, e, n in pieces]
    yield say("the sign of its latitude changed"), [(w, -n, e, -s) for w, s, e, n in pieces]
    yield say("both its signs changed"), [(-e, -n, -w, -s) for w, s, e, n in pieces]
