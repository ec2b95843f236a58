"""Stored values in an editor's words: terms by their labels, records by their titles."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.apps import apps
from django.db import models

from curation.ground.fields import GeometryField, LinkingItemsField
from curation.ground.geometry import boxes, to_wkt
from curation.ground.wording import capitalised, named, say, series
from curation.records.documents.record_types import type_of
from curation.records.documents.shapes import Document, Path, Shape
from curation.records.vocabularies.fields import UsesVocabulary
from curation.records.vocabularies.thesaurus import Thesaurus
from curation.services.publishing.models import Listing

_LONGEST_WKT = 200


class Describer:
    """Use one for a whole page: it remembers what it has looked up."""

    def __init__(self) -> None:
        self.thesaurus = Thesaurus()
        self._titles: dict[type[models.Model], dict[str, str]] = defaultdict(dict)

    def expect(self, shape: Shape, documents: Iterable[Document]) -> None:
        """Looks up at once the titles of all the records that these documents point to."""
        wanted = defaultdict(set)
        for _, model, key in (found for d in documents for found in shape.references(d)):
            wanted[model].add(key)
        for model, keys in wanted.items():
            self._look_up(model, keys)

    def record(self, model: type[models.Model], key: str) -> str:
        self._look_up(model, {key})
        title = self._titles[model][key]
        return key if title in ("", key) else f"{title} ({key})"

    def term(self, vocabulary: str, key: str) -> str:
        return str(self.thesaurus.terms(vocabulary).get(key, key))

    def items(self, shape: Shape, path: Path, value: Any) -> list[str]:
        """The value at a path as lines of text: one for each item of a list, none if empty."""
        if value is None or value in ("", [], {}):
            return []
        holder = holder_of(shape, path)
        if isinstance(holder, Shape):
            return [
                self._row(holder, row) for row in (value if isinstance(value, list) else [value])
            ]
        if holder is None:
            return [_plain(value)]
        return [self._one(holder, item) for item in (value if isinstance(value, list) else [value])]

    def text(self, shape: Shape, path: Path, value: Any) -> str:
        return series("\n", self.items(shape, path, value))

    def _row(self, shape: Shape, row: Document) -> str:
        texts = []
        for name, field in shape.fields.items():
            value = row.get(name)
            text = series(", ", self.items(shape, (name,), value))
            if not isinstance(value, bool):
                texts.append(text)
            elif value != shape.blank[name]:
                texts.append(series(": ", [field.verbose_name, text]))
        return series(" · ", texts)

    def _one(self, field: models.Field, value: Any) -> str:
        if isinstance(field, UsesVocabulary):
            return self.term(field.vocabulary, str(value))
        if isinstance(field.related_model, type):
            return self.record(field.related_model, value)
        if isinstance(field, LinkingItemsField):
            title = self.record(apps.get_model(field.target), value[field.member])
            return ", ".join([title, *(v for k, v in value.items() if v and k != field.member)])
        if isinstance(field, GeometryField):
            wkt, (west, south, *_) = to_wkt(value), next(boxes(value))
            return (
                wkt
                if len(wkt) < _LONGEST_WKT
                else say("{type} near {west}, {south}", type=value["type"], west=west, south=south)
            )
        if describe := getattr(field, "describe", None):
            return str(describe(value))
        if field.choices:
            return capitalised(named(dict(field.flatchoices).get(value, value)))
        return _plain(value)

    def _look_up(self, model: type[models.Model], keys: set[str]) -> None:
        titles = self._titles[model]
        if missing := keys - titles.keys():
            titles |= dict.fromkeys(missing, "")
            listings = Listing.objects.filter(kind=type_of(model).kind, key__in=missing)
            titles.update(listings.values_list("key", "title"))


def holder_of(shape: Shape, path: Path) -> models.Field | Shape | None:
    """The field at a path, or the shape of the rows or the part there. None inside a JSON value."""
    name, *rest = path
    if name in shape.fields:
        return None if rest else shape.fields[name]
    inner = rest[1:] if name in shape.rows else rest
    return holder_of(shape.children[name], tuple(inner)) if inner else shape.children[name]


def _plain(value: Any) -> str:
    if isinstance(value, bool):
        return say("yes") if value else say("no")
    if isinstance(value, list):
        return "; ".join(map(_plain, value))
    if isinstance(value, dict):
        filled = {key: item for key, item in value.items() if item not in (None, "", [], {})}
        return ", ".join(f"{key}: {_plain(item)}" for key, item in filled.items())
    return str(value)
