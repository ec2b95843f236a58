"""The shape of a document, read off the models, and what can be done knowing only that."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from django.apps import apps
from django.db import models

from curation.ground.fields import LinkingItemsField, MembersField
from curation.ground.wording import capitalised, named, sentences, series
from curation.records.documents.models import Part, Record, Row

Document = dict[str, Any]
"""Plain JSON values by field name. Documents share their lists, so never alter one in place."""

Path = tuple[str, ...]
"""Where a value is: ("title",), ("support", "material") or ("links", "0", "uri")."""


@dataclass(slots=True)
class Snapshot:
    key: str
    version: int
    document: Document


class Shape:
    def __init__(self, model: type[models.Model]) -> None:
        self.model = model
        bookkeeping = _bookkeeping_fields(model)
        self.fields: dict[str, models.Field] = {
            field.name: field
            for field in model._meta.concrete_fields
            if field.name not in bookkeeping
        }
        children = {
            str(relation.related_name): relation.related_model
            for relation in model._meta.related_objects
            if relation.field.name == "record" and isinstance(relation.related_model, type)
        }
        self.rows = {name: shape_of(m) for name, m in children.items() if issubclass(m, Row)}
        self.parts = {name: shape_of(m) for name, m in children.items() if issubclass(m, Part)}
        self.children = self.rows | self.parts
        self.members = {name for name, f in self.fields.items() if isinstance(f, MembersField)}
        self.links: dict[str, type[models.Model]] = {
            name: field.related_model
            for name, field in self.fields.items()
            if isinstance(field.related_model, type)
        }
        self.linking_lists = {
            name: (field, apps.get_model(field.target))
            for name, field in self.fields.items()
            if isinstance(field, LinkingItemsField)
        }
        self._linking_children = {
            name: child
            for name, child in self.children.items()
            if child.links or child.linking_lists
        }

    @cached_property
    def blank(self) -> Document:
        return {
            **{name: _blank_value(field) for name, field in self.fields.items()},
            **{name: [] for name in self.rows},
            **dict.fromkeys(self.parts),
        }

    def updated(self, document: Document, values: Mapping[str, Any]) -> Document:
        """The document with these values set. Parts and members may be given in part."""
        result = {**document, **values}
        for name in self.members.intersection(values):
            result[name] = joined = document[name] | values[name]
            if None in joined.values():
                result[name] = {key: value for key, value in joined.items() if value is not None}
        for name in self.children.keys() & values.keys() if self.children else ():
            shape, child = self.children[name], values[name]
            if name in self.rows and child:
                result[name] = [shape.updated(shape.blank, row) for row in child]
            elif name in self.parts and child is not None:
                result[name] = shape.updated(document[name] or shape.blank, child)
        return result

    def values_between(self, old: Document, new: Document) -> Document:
        """The least values that `updated` needs to turn one document into the other."""
        values = {name: value for name, value in new.items() if value != old[name]}
        for name in self.members.intersection(values):
            differing = {key: v for key, v in new[name].items() if v != old[name].get(key)}
            values[name] = dict.fromkeys(old[name].keys() - new[name].keys()) | differing
        for name, shape in self.parts.items():
            if values.get(name) and old[name]:
                values[name] = shape.values_between(old[name], new[name])
        return values

    def without_blanks(self, document: Document) -> Document:
        blank = self.blank
        return {name: value for name, value in document.items() if value or value != blank[name]}

    def completed(self, stored: Document) -> Document:
        """A stored document with its empty fields put back, and any that were added since."""
        document = self.blank | stored
        for name, shape in self.rows.items():
            if document[name]:
                document[name] = [shape.blank | row for row in document[name]]
        for name, shape in self.parts.items():
            if document[name] is not None:
                document[name] = shape.blank | document[name]
        return document

    def references(self, values: Document) -> Iterator[tuple[Path, type[models.Model], str]]:
        """Each record that these values point to."""
        for name, target in self.links.items():
            if values.get(name):
                yield (name,), target, values[name]
        for name, (field, target) in self.linking_lists.items():
            if values.get(name):
                yield from (((name,), target, key) for key in field.keys_in(values[name]))
        for name, shape in self._linking_children.items():
            if values.get(name):
                for path, child in self.items_of(name, values[name]):
                    for inner, target, key in shape.references(child):
                        yield path + inner, target, key

    def redirected(
        self, values: Document, new_keys: Mapping[type[models.Model], Mapping[str, str]]
    ) -> Document:
        """The values with their references replaced, where `new_keys` has a replacement."""
        result = dict(values)
        for name, target in self.links.items():
            if values.get(name):
                result[name] = new_keys.get(target, {}).get(values[name], values[name])
        for name, (field, target) in self.linking_lists.items():
            if values.get(name):
                result[name] = field.redirected(values[name], new_keys.get(target, {}))
        for name, shape in self._linking_children.items():
            if child := values.get(name):
                result[name] = (
                    [shape.redirected(row, new_keys) for row in child]
                    if name in self.rows
                    else shape.redirected(child, new_keys)
                )
        return result

    def items_of(self, name: str, child: Any) -> Iterator[tuple[Path, Document]]:
        """The rows of a list, or a part that is there, each with its path."""
        if name in self.rows:
            yield from (((name, str(index)), row) for index, row in enumerate(child))
        elif child is not None:
            yield (name,), child

    def label(self, path: Path) -> str:
        """What an editor calls the value at this path."""
        name, *rest = path
        if name in self.fields:
            return series(" / ", [capitalised(self.fields[name].verbose_name), *rest])
        shape, meta = self.children[name], self.children[name].model._meta
        if name in self.parts or not rest:
            own = named(meta.verbose_name if name in self.parts else meta.verbose_name_plural)
        else:
            item = rest.pop(0)
            own = sentences(meta.verbose_name, int(item) + 1 if item.isdecimal() else item)
        return series(" / ", [capitalised(own), shape.label(tuple(rest)) if rest else ""])


@cache
def shape_of(model: type[models.Model]) -> Shape:
    return Shape(model)


def _bookkeeping_fields(model: type[models.Model]) -> set[str]:
    if issubclass(model, Record):
        return {"id", "version", "modified"}
    return {"id", "record", "position"}


def _blank_value(field: models.Field) -> Any:
    value = None if field.is_relation else field.get_default()
    return value.value if isinstance(value, models.Choices) else value
