"""Joining lists so that nothing is said twice, and nothing points to its own record."""

from collections.abc import Callable, Collection, Iterable
from typing import Any

from curation.ground.fields import ListField
from curation.ground.links import canonical_link, expanded_link
from curation.records.documents.shapes import Document, Shape


def comparable(value: Any) -> Any:
    """Two spellings of one link come out the same. Any other value is left as it is."""
    is_link = isinstance(value, str) and expanded_link(value).startswith(("http://", "https://"))
    return canonical_link(value) if is_link else value


def distinct_items(items: Iterable[Any]) -> list[Any]:
    kept, seen = [], []
    for item in items:
        if (form := comparable(item)) not in seen:
            kept.append(item)
            seen.append(form)
    return kept


def distinct_rows(
    shape: Shape, rows: Iterable[Document], among: Callable[[Document], bool] = bool
) -> list[Document]:
    """Rows that say the same become one, in the place of the first. Rows that disagree all stay."""
    kept: list[Document] = []
    for row in rows:
        earlier = enumerate(kept) if among(row) else ()
        twin = next(
            (i for i, old in earlier if among(old) and _say_the_same(shape, old, row)), None
        )
        if twin is None:
            kept.append(row)
        else:
            kept[twin] = row | shape.without_blanks(kept[twin])
    return kept


def points_to(shape: Shape, row: Document, model: type, key: str) -> bool:
    return any(found[1:] == (model, key) for found in shape.references(row))


def without_self(shape: Shape, document: Document, key: str, uris: Collection[str]) -> Document:
    """The document less whatever points to this key of its own type, or to one of these URIs."""
    own, result = [comparable(uri) for uri in uris], dict(document)
    for name, field in shape.fields.items():
        if shape.links.get(name) is shape.model and document[name] == key:
            result[name] = None
        elif isinstance(field, ListField):
            result[name] = [item for item in document[name] if comparable(item) not in own]
    for name, child in shape.rows.items():
        result[name] = [
            row
            for row in document[name]
            if not points_to(child, row, shape.model, key) and comparable(row.get("uri")) not in own
        ]
    return result


def _say_the_same(shape: Shape, one: Document, other: Document) -> bool:
    """They agree wherever both are filled in, and are one item or one merely says more."""
    first, second = (shape.without_blanks(row).keys() - shape.members for row in (one, other))
    identity = getattr(shape.model, "identity", ())
    if not identity and not (first <= second or second <= first):
        return False
    return all(comparable(one[n]) == comparable(other[n]) for n in {*identity, *first & second})
