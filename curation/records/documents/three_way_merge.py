"""The three-way merge of documents."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from curation.ground.fields import ItemsField, ListField
from curation.records.documents.changes import Resolution
from curation.records.documents.diff import differences, same_value
from curation.records.documents.shapes import Document, Path, Shape


class Clash(NamedTuple):
    path: Path
    base: Any
    current: Any
    proposed: Any


class Merged(NamedTuple):
    document: Document
    clashes: list[Clash]


def merge(
    shape: Shape,
    base: Document | None,
    current: Document,
    proposed: Document,
    resolutions: Mapping[Path, Resolution] | None = None,
) -> Merged:
    """Takes into `current` what `proposed` changed since `base`. A clash keeps the current value.

    With no base, nothing says who changed what, so every value that differs is a clash.
    """
    merger = _Merger(resolutions or {})
    if base is None:
        return Merged(merger.without_base(shape, current, proposed), merger.clashes)
    return Merged(merger.document((), shape, base, current, proposed), merger.clashes)


class _Merger:
    def __init__(self, resolutions: Mapping[Path, Resolution]) -> None:
        self.resolutions = resolutions
        self.clashes: list[Clash] = []

    def without_base(self, shape: Shape, current: Document, proposed: Document) -> Document:
        for path, stored, given in list(differences(shape, current, proposed)):
            values = self.clash(path, None, stored, given)
            if values is not stored:
                for name in reversed(path):
                    values = {name: values}
                current = shape.updated(current, values)
        return current

    def document(
        self, path: Path, shape: Shape, base: Document, current: Document, proposed: Document
    ) -> Document:
        merged = dict(current)
        for name, ours in proposed.items():
            if ours != base[name]:
                merged[name] = self.field((*path, name), shape, base[name], current[name], ours)
        return merged

    def field(self, path: Path, shape: Shape, base: Any, current: Any, proposed: Any) -> Any:
        name = path[-1]
        if same_value(shape, name, proposed, base) or same_value(shape, name, proposed, current):
            return current
        if name in shape.parts and current is not None and proposed is not None:
            part = shape.parts[name]
            return self.document(path, part, base or part.blank, current, proposed)
        if current == base:
            return proposed
        if name in shape.members:
            return self.members(path, base, current, proposed)
        if name in shape.rows:
            return self.rows(path, shape.rows[name], base, current, proposed)
        if isinstance(shape.fields.get(name), ItemsField):
            return self.whole_items(path, base, current, proposed)
        if isinstance(shape.fields.get(name), ListField):
            return _merged_items(base, current, proposed)
        return self.clash(path, base, current, proposed)

    def value(self, path: Path, base: Any, current: Any, proposed: Any) -> Any:
        if proposed in (base, current):
            return current
        return proposed if current == base else self.clash(path, base, current, proposed)

    def members(self, path: Path, *sides: Document) -> Document:
        merged = {
            key: self.value((*path, key), *(side.get(key) for side in sides))
            for key in sides[1] | sides[2]
        }
        return {key: value for key, value in merged.items() if value is not None}

    def rows(self, path: Path, shape: Shape, *sides: list[Document]) -> list[Document]:
        identity = getattr(shape.model, "identity", ())
        keyed = [{_item_name(row, identity): row for row in side} for side in sides]
        if any(len(rows) != len(side) for rows, side in zip(keyed, sides, strict=True)):
            identity = ()
        if not identity or _rewritten_twice(*map(list, keyed)):
            if _rewritten_twice(*sides) and _edited_in_place(*sides):
                return [
                    self.document((*path, str(index)), shape, *rows)
                    for index, rows in enumerate(zip(*sides, strict=True))
                ]
            return self.whole_items(path, *sides)
        merged = []
        for item in _merged_order(*map(list, keyed)):
            base, current, proposed = (rows.get(item) for rows in keyed)
            if current is None or proposed is None:
                merged.append(self.value((*path, item), base, current, proposed))
            else:
                base = base or shape.blank
                merged.append(self.document((*path, item), shape, base, current, proposed))
        return [row for row in merged if row is not None]

    def whole_items(self, path: Path, *sides: list[Any]) -> list[Any]:
        if _rewritten_twice(*sides):
            return list(self.clash(path, *sides))
        return _merged_items(*sides)

    def clash(self, path: Path, base: Any, current: Any, proposed: Any) -> Any:
        resolution = self.resolutions.get(path)
        if resolution is not None and resolution.current == current:
            return resolution.value
        self.clashes.append(Clash(path, base, current, proposed))
        return current


def _merged_order(base: list[str], current: list[str], proposed: list[str]) -> list[str]:
    """That of the side which moved an item. If both did, the stored order stays."""
    shared = set(base).intersection(current, proposed)
    old, stored = ([item for item in side if item in shared] for side in (base, current))
    moved = [item for item in proposed if item in shared]
    sides = (proposed, current) if stored == old != moved else (current, proposed)
    return list(dict.fromkeys(item for side in sides for item in side))


def _merged_items(base: list[Any], current: list[Any], proposed: list[Any]) -> list[Any]:
    kept = [item for item in current if item in proposed or item not in base]
    return kept + [item for item in proposed if item not in base and item not in current]


def _rewritten_twice(base: list[Any], current: list[Any], proposed: list[Any]) -> bool:
    """Whether both sides did away with one item, and not for the same replacement.

    An edited item looks like one removed and one added; keeping both edits would hide a clash.
    """
    both_removed = any(item not in current and item not in proposed for item in base)
    theirs, ours = ([item for item in side if item not in base] for side in (current, proposed))
    agree = all(item in ours for item in theirs) or all(item in theirs for item in ours)
    return both_removed and (not agree or bool(theirs) != bool(ours))


def _edited_in_place(base: list[Any], *sides: list[Any]) -> bool:
    """Whether no side added, removed or moved an item, so that positions pair the items."""
    return all(
        len(side) == len(base)
        and all(new == old or new not in base for old, new in zip(base, side, strict=True))
        for side in sides
    )


def _item_name(row: Document, identity: tuple[str, ...]) -> str:
    return "(" + ", ".join(str(row[name]) for name in identity if row[name]) + ")"
