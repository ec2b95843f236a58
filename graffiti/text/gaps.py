"""The ways in which editions write, between brackets, how much is missing."""

import re
from typing import NamedTuple

_FILLER = r"(?: ?[-–—.]){0,20}"
GAP = (
    # [c.3], [--- ca. 5-7 ---]
    rf"(?:[-–—.] ?){{0,20}}(?<![^\W_])(?:ca?\.? ?|± ?)(?P<about>[0-9]{{1,3}})"
    rf"(?:[-–](?P<most>[0-9]{{1,3}}))?(?![0-9]){_FILLER}"
    # [.3.], but not the restored date [7.10.1683]
    r"|(?<![0-9])\.{1,20}(?P<exactly>[0-9]{1,3})\.++(?![0-9])"
    r"|[-–—](?: ?[-–—])+"
    r"|(?P<dots>[.…](?: ?[.…])+|…)"
)


class Extent(NamedTuple):
    """In letters. 0 where it is not known."""

    least: int = 0
    most: int = 0
    is_approximate: bool = False


def measured(gap: re.Match[str]) -> Extent:
    if gap["about"]:
        least, most = sorted([int(gap["about"]), int(gap["most"] or gap["about"])])
        return Extent(least, most if most > least else 0, is_approximate=True)
    dots = gap["dots"] or ""
    return Extent(int(gap["exactly"] or dots.count(".") + 3 * dots.count("…")))
