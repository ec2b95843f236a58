"""The ways in which editions write, between brackets, how much is missing."""

import re
from typing import NamedTuple

# Greek corpora type the dot leader, which looks like a full stop.
DOTS, DASHES = ".\u2024", "–—-"
_DOT, _FILLER = f"[{DOTS}]", f"[{DOTS}{DASHES}]"
_SPELLINGS = (
    # [c.3], [--- ca. 5-7 ---]
    rf"(?:{_FILLER} ?){{0,20}}(?<![^\W_])(?:ca?\.? ?|± ?)(?P<about>[0-9]{{1,3}})"
    rf"(?:[-–](?P<most>[0-9]{{1,3}}))?(?![0-9])(?: ?{_FILLER}){{0,20}}",
    # [.3.], but not the restored date [7.10.1683]
    rf"(?<![0-9]){_DOT}{{1,20}}(?P<exactly>[0-9]{{1,3}}){_DOT}++(?![0-9])",
    # [.?.], [-- ? --]
    rf"(?:{_FILLER} ?){{1,20}}\?(?: ?{_FILLER})+",
    rf"[{DASHES}](?: ?[{DASHES}])+",
    rf"(?P<dots>[…{DOTS}](?: ?[…{DOTS}])+|…)",
)
# With the spaces between it and its bracket, which stand for nothing.
GAP = rf"(?:(?<=[\[<⟦⟨]) )?(?:{'|'.join(_SPELLINGS)})(?: \Z)?"


class Extent(NamedTuple):
    """In letters. 0 where it is not known."""

    least: int = 0
    most: int = 0
    is_approximate: bool = False


def measured(gap: re.Match[str]) -> Extent:
    if gap["about"]:
        least, most = sorted([int(gap["about"]), int(gap["most"] or gap["about"])])
        return Extent(least, most if most > least else 0, is_approximate=True)
    return Extent(int(gap["exactly"] or dots_in(gap["dots"] or "")))


def dots_in(text: str) -> int:
    return sum(map(text.count, DOTS)) + 3 * text.count("…")
