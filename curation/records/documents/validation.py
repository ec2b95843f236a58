"""Checking documents against their models' fields, quickly enough for bulk."""

import math
from collections.abc import Callable, Iterator
from datetime import date
from functools import cache
from typing import Any, NamedTuple, cast

from django.contrib.postgres.fields import ArrayField
from django.core.exceptions import ValidationError
from django.core.validators import MaxLengthValidator
from django.db import models

from curation.ground.text import quoted
from curation.ground.wording import say, sentences
from curation.records.documents.changes import Change, Fault
from curation.records.documents.shapes import Document, Path, Shape
from curation.records.vocabularies.fields import HoldsTerms
from curation.records.vocabularies.thesaurus import NewTerm, Thesaurus

_MOST_REMEMBERED = 1000
_EMPTY: tuple[Any, ...] = ("", None, [], {})
_TYPES: list[tuple[type[models.Field], tuple[type, ...], str]] = [
    (models.BooleanField, (bool,), say("true or false")),
    (models.IntegerField, (int,), say("a whole number")),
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
                yield Fault((*path, name), say("This is required. Fill it in."))
        rules = _rules(shape)
        for name, value in document.items():
            # Most are the very same blank, which spares comparing them.
            if value is (old := before[name]) or value == old:
                continue
            if name not in rules:
                yield from self._children(name, shape, value, old, change)
                continue
            check, holder, free_length = rules[name]
            if type(value) is str and len(value) <= free_length:
                continue
            try:
                check(value)
            except ValidationError as error:
                yield Fault((*path, name), sentences(*error.messages))
                continue
            if holder and value:
                yield from self._terms((*path, name), holder, value, change)

    def _children(
        self, name: str, shape: Shape, value: Any, before: Any, change: Change
    ) -> Iterator[Fault]:
        child = shape.children[name]
        for path, item in shape.items_of(name, value):
            if name in shape.parts:
                yield from self._document(path, child, item, before or child.blank, change)
            elif item not in before:
                yield from self._document(path, child, item, child.blank, change)

    def _terms(self, path: Path, holder: HoldsTerms, value: Any, change: Change) -> Iterator[Fault]:
        for vocabulary in holder.vocabularies:
            known = self.thesaurus.terms(vocabulary)
            for key in holder.keys_in(value, vocabulary):
                if key in known:
                    continue
                new = [t for t in change.new_terms if (t.vocabulary, t.key) == (vocabulary, key)]
                if new or change.literal:
                    self.new_terms.setdefault((new or [NewTerm(vocabulary, key, key)])[0], path)
                else:
                    yield Fault(path, self.thesaurus.explain_unknown(vocabulary, key))


class _Rule(NamedTuple):
    check: Callable[[Any], None]
    holder: HoldsTerms | None
    """The field, if it holds terms."""
    free_length: float
    """Any text up to this length is valid. Most values are such, and so need no check."""


@cache
def _required(shape: Shape) -> list[str]:
    return [name for name, field in shape.fields.items() if not field.blank]


@cache
def _rules(shape: Shape) -> dict[str, _Rule]:
    return {
        name: _Rule(
            _check_for(field), field if isinstance(field, HoldsTerms) else None, _free_length(field)
        )
        for name, field in shape.fields.items()
    }


def _free_length(field: models.Field) -> float:
    is_text = isinstance(field, models.CharField | models.TextField | models.ForeignKey)
    is_free = all(isinstance(validator, MaxLengthValidator) for validator in field.validators)
    if is_text and is_free and not (field.choices or isinstance(field, HoldsTerms)):
        return field.max_length or math.inf
    return -1


def _check_for(field: models.Field) -> Callable[[Any], None]:
    types, expected = next(entry[1:] for entry in _TYPES if isinstance(field, entry[0]))
    choices = [choice for choice, _ in field.flatchoices]
    is_day = isinstance(field, models.DateField)
    validators = [*([_validate_day] if is_day else []), *field.validators]
    check_item = _check_for(field.base_field) if isinstance(field, ArrayField) else None
    passed: set[str] = set()  # Statuses, terms and creators recur from record to record.

    def check(value: Any) -> None:
        if type(value) is str and value in passed:
            return
        if not isinstance(value, types) or (type(value) is bool and bool not in types):
            if value is None and field.null:
                return
            raise ValidationError(
                say("{value} is not {expected}.", value=quoted(value), expected=expected)
            )
        if not value and value in _EMPTY and not is_day:
            return
        if choices and value not in choices:
            raise ValidationError(
                say(
                    "{value} is not one of {map}.",
                    value=quoted(value),
                    map=", ".join(map(str, choices)),
                )
            )
        for validator in validators:
            validator(value)
        if check_item:
            for item in cast(list[Any], value):
                check_item(item)
        elif type(value) is str and len(value) < 100 and len(passed) < _MOST_REMEMBERED:
            passed.add(value)

    return check


def _validate_day(value: str) -> None:
    try:
        is_day = date.fromisoformat(value).isoformat() == value
    except ValueError:
        is_day = False
    if not is_day:
        raise ValidationError(
            say("{value} is not a day. Write it like 2022-07-06.", value=quoted(value))
        )
