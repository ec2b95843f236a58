"""A person's relationships as a small diagram. The list beneath it says the same in words."""

import textwrap
from collections.abc import Sequence
from typing import NamedTuple

from django.utils.text import Truncator

from curation.faces.public.content import Text
from curation.ground.wording import say

MOST_DRAWN = 12
_ROW, _MARGIN, _LINE = 38, 26, 16


class Branch(NamedTuple):
    role: str
    other: Text
    is_doubtful: bool
    y: int = 0


class Diagram(NamedTuple):
    subject: list[tuple[int, str]]
    """The lines of the name, each with its height."""
    height: int
    middle: int
    branches: list[Branch]


def diagram(subject: str, branches: Sequence[Branch]) -> Diagram | None:
    if not branches:
        return None
    drawn = list(branches[:MOST_DRAWN])
    if more := len(branches[MOST_DRAWN:]):
        drawn[-1] = Branch("", Text(say("and {more} more", more=more + 1)), False)
    placed = [
        branch._replace(
            other=branch.other._replace(text=_cut(branch.other.text, 26)), y=_MARGIN + at * _ROW
        )
        for at, branch in enumerate(drawn)
    ]
    height = 2 * _MARGIN + (len(drawn) - 1) * _ROW
    lines = textwrap.wrap(subject, 15, max_lines=3, placeholder="…")
    top = height // 2 - (len(lines) - 1) * _LINE // 2
    rows = [(top + at * _LINE, line) for at, line in enumerate(lines)]
    return Diagram(rows, height, height // 2, placed)


def _cut(text: str, length: int) -> str:
    return Truncator(text).chars(length)
