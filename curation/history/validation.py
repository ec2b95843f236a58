"""Checking documents against their models' fields, quickly enough for bulk."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date
from functools import cache
from typing import Any, cast

from django.contrib.postgres.fields import ArrayField
from django.core.exceptions import ValidationError
from django.db import models

from curation.history.changes import Change, Fault
from curation.history.shapes import Document, Path, Shape
from curation.text import quoted
from curation.vocabularies.fields import UsesVocabulary
from curation.vocabularies.thesaurus import NewTerm, Thesaurus

_EMPTY: tuple[Any, ...] = ("", None, [], {})
_TYPES: list[tuple[type[models.Field], tuple[type, ...], str]] = [
    (models.BooleanField, (bool,), "true or false"),
    (models.IntegerField, (int,), "a whole number"),
    (models.FloatField, (int, float), "a number"),
    (ArrayField, (list,), "a list"),
    (models.JSONField, (dict, list, str, int, float), "JSON"),
    (models.Field, (str,), "text"),
]


class Validator:
    def __init__(self) -> None:
        self.thesaurus = Thesaurus()
        self.new_terms: dict[NewTerm, Path] = {}
        """The terms that the last document needs added, and where it first uses each."""

    def faults(
        self, shape: Shape, document: Document, before: Document, change: Change
    ) -> list[Fault]:
        """Only what differs from `before` is checked, so an old fault never blocks a new edit."""
        self.new_terms = {}
        return list(self._document((), shape, document, before, change))

    def _document(
        self, path: Path, shape: Shape, document: Document, before: Document, change: Change
    ) -> Iterator[Fault]:
        for name in _required(shape):
            if document[name] in _EMPTY:
                yield Fault((*path, name), "This is required. Fill it in.")
        rules = _rules(shape)
        for name, value in document.items():
            if value == before[name]:
                continue
            if name not in rules:
                yield from self._children(name, shape, value, before[name], change)
                continue
            check, vocabulary = rules[name]
            try:
                check(value)
            except ValidationError as error:
                yield Fault((*path, name), " ".join(error.messages))
                continue
            if vocabulary and value:
                keys = value if isinstance(value, list) else [value]
                yield from self._terms((*path, name), vocabulary, keys, change)

    def _children(
        self, name: str, shape: Shape, value: Any, before: Any, change: Change
    ) -> Iterator[Fault]:
        child = shape.children[name]
        for path, item in shape.items_of(name, value):
            if name in shape.parts:
                yield from self._document(path, child, item, before or child.blank, change)
            elif item not in before:
                yield from self._document(path, child, item, child.blank, change)

    def _terms(
        self, path: Path, vocabulary: str, keys: Iterable[str], change: Change
    ) -> Iterator[Fault]:
        known = self.thesaurus.terms(vocabulary)
        for key in keys:
            if key in known:
                continue
            offered = [t for t in change.new_terms if (t.vocabulary, t.key) == (vocabulary, key)]
            if offered or change.literal:
                self.new_terms.setdefault((offered or [NewTerm(vocabulary, key, key)])[0], path)
            else:
                yield Fault(path, self.thesaurus.explain_unknown(vocabulary, key))


@cache
def _required(shape: Shape) -> list[str]:
    return [name for name, field in shape.fields.items() if not field.blank]


@cache
def _rules(shape: Shape) -> dict[str, tuple[Callable[[Any], None], str]]:
    """For each field: its check, and the vocabulary of its terms if it holds any."""
    return {
        name: (_check_for(field), field.vocabulary if isinstance(field, UsesVocabulary) else "")
        for name, field in shape.fields.items()
    }


def _check_for(field: models.Field) -> Callable[[Any], None]:
    types, expected = next(entry[1:] for entry in _TYPES if isinstance(field, entry[0]))
    choices = [choice for choice, _ in field.flatchoices]
    is_day = isinstance(field, models.DateField)
    validators = [*([_validate_day] if is_day else []), *field.validators]
    check_item = _check_for(field.base_field) if isinstance(field, ArrayField) else None

    def check(value: Any) -> None:
        if not isinstance(value, types) or (type(value) is bool and bool not in types):
            if value is None and field.null:
                return
            raise ValidationError(f"{quoted(value)} is not {expected}.")
        if not value and value in _EMPTY and not is_day:
            return
        if choices and value not in choices:
            raise ValidationError(f"{quoted(value)} is not one of {', '.join(map(str, choices))}.")
        for validator in validators:
            validator(value)
        if check_item:
            for item in cast(list[Any], value):
                check_item(item)

    return check


def _validate_day(value: str) -> None:
    try:
        is_day = date.fromisoformat(value).isoformat() == value
    except ValueError:
        is_day = False
    if not is_day:
        raise ValidationError(f"{quoted(value)} is not a day. Write it like 2022-07-06.")
