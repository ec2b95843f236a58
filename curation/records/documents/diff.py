"""Which values differ between two documents."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from curation.ground.fields import ListField
from curation.records.documents.shapes import Document, Path, Shape


class Difference(NamedTuple):
    path: Path
    before: Any
    after: Any


def differences(shape: Shape, before: Document | None, after: Document) -> Iterator[Difference]:
    """One for each field, each field of a part and each member. A list counts as one value."""
    # A record that was not there had no status, not even the one that is the default.
    before = before or shape.blank | {"status": ""}
    for name, new in after.items():
        old = before[name]
        if same_value(shape, name, old, new):
            continue
        if name in shape.members:
            yield from (
                Difference((name, key), old.get(key), new.get(key))
                for key in old | new
                if old.get(key) != new.get(key)
            )
        elif part := shape.parts.get(name):
            inner = list(differences(part, old or part.blank, new or part.blank))
            yield from (found._replace(path=(name, *found.path)) for found in inner)
            if not inner and (old is None or new is None):
                yield Difference((name,), old, new)
        else:
            yield Difference((name,), old, new)


def same_value(shape: Shape, name: str, one: Any, other: Any) -> bool:
    if one == other:
        return True
    return (
        isinstance(shape.fields.get(name), ListField)
        and isinstance(one, list)
        and isinstance(other, list)
        and sorted(map(str, one)) == sorted(map(str, other))
    )
