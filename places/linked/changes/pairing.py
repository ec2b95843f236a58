"""Which of a file's toponyms and geometries are the ones that it had before."""

from collections.abc import Callable, Hashable, Sequence

import orjson
from rapidfuzz import fuzz

from curation.ground.text import fold
from places.linked.reading.entries import Item

# Toponyms that are at least this alike, out of 100, are taken for a correction of one another.
_CORRECTION = 70
_MOST_COMPARISONS = 10_000

Key = Callable[[Item], Hashable]


def pair(
    kind: str, old: Sequence[Item], new: Sequence[Item], *, marked: bool = False, guess: bool = True
) -> dict[int, int]:
    """For each new item that has one, the index of its old one.

    Where the file is `marked`, it says which record each is. To `guess` pairs unequal ones.
    """
    content, rough = (_spelling, _text) if kind == "name" else (_dated_shape, _shape)
    keys: list[Key] = [content, rough]
    if marked:
        keys[:0] = [_with_mark(key) for key in (content, rough, lambda item: None)]
    pairs: dict[int, int] = {}
    for key in keys:
        _pair_equal(old, new, key, pairs)
    if guess and kind == "name":
        _pair_alike(old, new, pairs)
    if guess:
        left, right = _unpaired(old, new, pairs)
        # A different name is a correction only if it alone changed, and stands where the old stood.
        if kind == "location" or (len(left) == 1 and left == right and len(old) == len(new)):
            pairs.update(zip(right, left, strict=False))
    return pairs


def _unpaired(
    old: Sequence[Item], new: Sequence[Item], pairs: dict[int, int]
) -> tuple[list[int], list[int]]:
    taken = set(pairs.values())
    left = [index for index in range(len(old)) if index not in taken]
    return left, [index for index in range(len(new)) if index not in pairs]


def _pair_equal(old: Sequence[Item], new: Sequence[Item], key: Key, pairs: dict[int, int]) -> None:
    left, right = _unpaired(old, new, pairs)
    waiting: dict[Hashable, list[int]] = {}
    for index in reversed(left) if right else ():
        waiting.setdefault(key(old[index]), []).append(index)
    for index in right if left else ():
        if found := waiting.get(key(new[index])):
            pairs[index] = found.pop()


def _pair_alike(old: Sequence[Item], new: Sequence[Item], pairs: dict[int, int]) -> None:
    left, right = _unpaired(old, new, pairs)
    if len(left) * len(right) > _MOST_COMPARISONS:
        return
    scores = [(fuzz.ratio(fold(old[i].text), fold(new[j].text)), i, j) for i in left for j in right]
    for score, before, after in sorted(scores, key=lambda found: -found[0]):
        if score >= _CORRECTION and after not in pairs and before not in pairs.values():
            pairs[after] = before


def _with_mark(key: Key) -> Key:
    return lambda item: (item.mark and item.mark.id, key(item))


def _text(item: Item) -> Hashable:
    return item.text


def _spelling(item: Item) -> Hashable:
    return item.text, item.values.get("language", "")


def _shape(item: Item) -> Hashable:
    geometry = item.values.get("geometry") or {}
    # 13 and 13.0 are one coordinate.
    numbers = orjson.dumps(geometry.get("coordinates")).replace(b".0,", b",").replace(b".0]", b"]")
    return geometry.get("type"), numbers


def _dated_shape(item: Item) -> Hashable:
    return _shape(item), orjson.dumps(item.values.get("when"), option=orjson.OPT_SORT_KEYS)
