"""Find and replace in chosen text fields of many records."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple

from django.db import models

from curation.ground.fields import ListField
from curation.ground.finding import Pattern, spliced
from curation.records.documents import store
from curation.records.documents.changes import Change
from curation.records.documents.record_types import RecordType
from curation.records.documents.shapes import Document, Path, Shape
from curation.records.history.undoing import at_record
from curation.records.vocabularies.fields import UsesVocabulary
from curation.services.desk.bulk import standing_keys


def text_fields(own: RecordType) -> Iterator[Path]:
    """Each as the kind, the part or list if any, and the field."""
    for child, shape in [("", own.shape), *own.shape.children.items()]:
        for name, field in shape.fields.items():
            is_text = isinstance(field, models.CharField | models.TextField | ListField)
            is_free = field.editable and not field.choices and not isinstance(field, UsesVocabulary)
            spellings = {name, name.rpartition("_")[2], f"{child}.{name}"}
            if is_text and is_free and spellings.isdisjoint(own.not_prose):
                yield tuple(filter(None, [own.kind, child, name]))


class Replacement(NamedTuple):
    """Plain JSON, so that a job can carry it."""

    pattern: Sequence[Any]
    fields: Sequence[Sequence[str]]

    def changes(
        self, root: RecordType, keys: Collection[str], credits: Document
    ) -> Iterator[Change]:
        """Only for the records in which something is found."""
        pattern = Pattern(*self.pattern)
        for own in (root, *root.owned):
            paths = [tuple(path) for kind, *path in self.fields if kind == own.kind]
            wanted = keys if own is root else standing_keys(own, keys)
            for batch in store.key_batches(own, wanted) if paths else ():
                for key, found in sorted(store.current(own, batch).items()):
                    after = _replaced(own.shape, found.document, paths, pattern)
                    if after != found.document:
                        after = own.respelt(found.document, after, pattern)
                        values = own.shape.values_between(found.document, after)
                        where = at_record(own.kind, key)
                        yield Change(
                            own.kind, key, values, found.version, where=where, credits=credits
                        )


def _replaced(shape: Shape, document: Document, paths: list[Path], pattern: Pattern) -> Document:
    result = dict(document)
    for name, *rest in paths:
        if not (value := result[name]):
            continue
        if name in shape.rows:
            result[name] = [_replaced(shape.rows[name], r, [(*rest,)], pattern) for r in value]
        elif rest:
            result[name] = _replaced(shape.parts[name], value, [(*rest,)], pattern)
        elif isinstance(value, list):
            texts = [_text(item, pattern) for item in value]
            result[name] = value if texts == value else list(dict.fromkeys(filter(None, texts)))
        else:
            result[name] = _text(value, pattern)
    return result


def _text(text: str, pattern: Pattern) -> str:
    splices = list(pattern.splices(text))
    return spliced(text, splices).strip() if splices else text
