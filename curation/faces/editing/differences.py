"""Differences made ready to show: by word for text, by item for lists, as shapes for geometry."""

import re
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher
from typing import Any, NamedTuple

import orjson

from curation.ground.fields import GeometryField
from curation.ground.wording import translated
from curation.records.documents.diff import Difference
from curation.records.documents.shapes import Shape
from curation.services.describing import Describer, holder_of
from curation.services.photographs.models import PHOTOGRAPHS
from curation.services.photographs.showing import thumbnail_path

_WORDS = re.compile(r"\s+|\w+|.", re.DOTALL)
# Comparing takes time by the square of the length.
_MOST_WORDS = 5000


class Piece(NamedTuple):
    tag: str
    """The HTML element that marks it: ins, del, or span for what stays."""
    text: str


class ShownDifference(NamedTuple):
    label: str
    is_list: bool
    pieces: list[Piece]
    shapes: str
    """For a geometry: the one before and the one after, as a JSON pair."""
    photographs: Sequence[tuple[Piece, str]] = ()
    """In place of the pieces: each with the address of its thumbnail."""


def shown(shape: Shape, found: Iterable[Difference], describer: Describer) -> list[ShownDifference]:
    return [_shown(shape, difference, describer) for difference in found]


def shown_for_record(
    shape: Shape, found: Iterable[Difference], describer: Describer, *, is_new: bool
) -> list[ShownDifference]:
    """What is merely kept for a source comes after the fields that editors work on."""
    ordered = sorted(found, key=lambda difference: difference.path[0] in shape.members)
    if is_new:
        # It was compared with a blank record, whose defaults it never had.
        ordered = [one._replace(before=None) for one in ordered if one.path != ("position",)]
    return shown(shape, ordered, describer)


def _shown(shape: Shape, difference: Difference, describer: Describer) -> ShownDifference:
    path, *values = difference
    before, after = (describer.items(shape, path, value) for value in values)
    if path == (PHOTOGRAPHS,):
        return ShownDifference(
            shape.label(path), True, [], "", _photographs(shape, values, describer)
        )
    is_list = any(isinstance(value, list) for value in values)
    is_geometry = isinstance(holder_of(shape, path), GeometryField)
    if is_list or is_geometry:
        pieces = [Piece("del", item) for item in before if item not in after]
        pieces += [Piece("span" if item in before else "ins", item) for item in after]
    else:
        pieces = _by_word(*("".join(map(translated, side)) for side in (before, after)))
    shapes = orjson.dumps(values).decode() if is_geometry else ""
    return ShownDifference(shape.label(path), is_list or is_geometry, pieces, shapes)


def _photographs(shape: Shape, sides: list[Any], describer: Describer) -> list[tuple[Piece, str]]:
    before, after = (rows or [] for rows in sides)
    marked = [("del", row) for row in before if row not in after]
    marked += [("span" if row in before else "ins", row) for row in after]
    return [
        (
            Piece(tag, describer.text(shape, (PHOTOGRAPHS,), [row])),
            thumbnail_path(row["image"], row["region"]),
        )
        for tag, row in marked
    ]


def _by_word(before: str, after: str) -> list[Piece]:
    old, new = _WORDS.findall(before), _WORDS.findall(after)
    if max(len(old), len(new)) > _MOST_WORDS:
        old, new = before.splitlines(keepends=True), after.splitlines(keepends=True)
    pieces = []
    for change, a, b, c, d in SequenceMatcher(str.isspace, old, new, autojunk=False).get_opcodes():
        removed, added = "".join(old[a:b]), "".join(new[c:d])
        pieces += [("span", added)] if change == "equal" else [("del", removed), ("ins", added)]
    return [Piece(*piece) for piece in pieces if piece[1]]
