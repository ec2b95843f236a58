"""Which row of a table is its header, under titles and notes, if any is."""

import re
from collections import Counter
from collections.abc import Sequence

from curation.services.exchange.detection import HEADER_DEPTH
from curation.services.mapping.fields import targets
from curation.services.mapping.guessing import known_headings

Row = tuple[int, list[str]]

_VALUE = re.compile(
    r"[-+−]?\d[\d\s.,°′″'\"/:-]*[NSEWO]?|https?://\S+|(POINT|POLYGON|LINE)\w* ?\(.*"
)


def header_of(rows: Sequence[Row]) -> int:
    """Its number, or 0 if the rows begin with a record."""
    kinds = list(targets().values())
    usual = Counter(_filled(cells) for _, cells in rows).most_common(1)[0][0]
    wide = [row for row in rows[:HEADER_DEPTH] if _filled(row[1]) > usual / 2] or rows[:1]
    scores = [known_headings(cells[:200], kinds) for _, cells in wide]
    # A record may have a word such as "Town" in it, but it has values too.
    points = [score - _values(cells) for score, (_, cells) in zip(scores, wide, strict=True)]
    best = points.index(max(points))
    if points[best] > 1 or scores[best] > 2:
        return wide[best][0]
    number, cells = wide[0]
    return 0 if _values(cells) > scores[0] - 1 and _values(cells) else number


def _filled(cells: list[str]) -> int:
    return sum(map(bool, cells))


def _values(cells: list[str]) -> int:
    return sum(1 for cell in cells if _VALUE.fullmatch(cell[:200]))
