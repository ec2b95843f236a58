"""Where two documents differ, what an editor may choose there, and the document that results."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from curation.ground.fields import ItemsField, ListField
from curation.records.documents.diff import same_value
from curation.records.documents.shapes import Document, Path, Shape
from curation.services.merging.lists import distinct_items, distinct_rows

_NOT_CHOSEN = ("status", "merged_into")


class Take(StrEnum):
    SURVIVOR = "survivor"
    DUPLICATE = "duplicate"
    BOTH = "both"


@dataclass(frozen=True)
class Choice:
    paths: tuple[Path, ...]
    """One field, or several that go together."""
    options: Mapping[Take, tuple[Any, ...]]
    """For each option, a value for each path."""
    default: Take

    @property
    def name(self) -> str:
        return ".".join(self.paths[0])

    def taken(self, answers: Mapping[str, str]) -> Take:
        return next((t for t in self.options if t == answers.get(self.name)), self.default)


def choices_between(
    shape: Shape, survivor: Document, duplicate: Document, together: Iterable[Sequence[str]]
) -> list[Choice]:
    """One for each field that differs. By default lists are joined and gaps are filled."""
    differing = [path for path in _paths(shape) if _differs(shape, path, survivor, duplicate)]
    groups = [tuple(tuple(name.split(".")) for name in group) for group in together]
    led_by = {group[0]: group for group in groups if group[0] in differing}
    following = {path for group in led_by.values() for path in group[1:]}
    return [
        _choice(shape, led_by.get(path, (path,)), survivor, duplicate)
        for path in differing
        if path not in following
    ]


def chosen(
    shape: Shape, survivor: Document, choices: Iterable[Choice], answers: Mapping[str, str]
) -> Document:
    document = survivor
    for choice in choices:
        if (take := choice.taken(answers)) != Take.SURVIVOR:
            for (name, *inner), value in zip(choice.paths, choice.options[take], strict=True):
                document = shape.updated(document, {name: {inner[0]: value} if inner else value})
    return document


def _paths(shape: Shape) -> Iterator[Path]:
    """Those of the values that editors see."""
    names = [name for name in shape.fields if name not in (*_NOT_CHOSEN, *shape.members)]
    yield from ((name,) for name in names)
    for name, part in shape.parts.items():
        yield from ((name, inner) for inner in part.fields)
    yield from ((name,) for name in shape.rows)


def _holder(shape: Shape, path: Path) -> Shape:
    return shape.parts[path[0]] if len(path) > 1 else shape


def _value(shape: Shape, path: Path, document: Document) -> Any:
    if len(path) > 1:
        document = document[path[0]] or _holder(shape, path).blank
    return document[path[-1]]


def _differs(shape: Shape, path: Path, *sides: Document) -> bool:
    return not same_value(_holder(shape, path), path[-1], *(_value(shape, path, d) for d in sides))


def _choice(
    shape: Shape, paths: tuple[Path, ...], survivor: Document, duplicate: Document
) -> Choice:
    own, other, blank = (
        tuple(_value(shape, path, document) for path in paths)
        for document in (survivor, duplicate, shape.blank)
    )
    options = {Take.SURVIVOR: own, Take.DUPLICATE: other}
    if blank in (own, other):
        return Choice(paths, options, Take.DUPLICATE if own == blank else Take.SURVIVOR)
    if len(paths) == 1 and (joined := _joined(shape, paths[0], own[0], other[0])):
        return Choice(paths, options | {Take.BOTH: (joined,)}, Take.BOTH)
    return Choice(paths, options, Take.SURVIVOR)


def _joined(shape: Shape, path: Path, own: Any, other: Any) -> list[Any] | None:
    """None if the values are not lists."""
    holder, name = _holder(shape, path), path[-1]
    if name in holder.rows:
        return distinct_rows(holder.rows[name], [*own, *other])
    is_list = isinstance(holder.fields[name], ListField | ItemsField)
    return distinct_items([*own, *other]) if is_list else None
