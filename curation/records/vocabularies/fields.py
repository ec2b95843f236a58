"""Model fields that hold the keys of terms."""

from collections.abc import Collection, Iterable
from typing import Any

from django.db import models
from django.db.models import Q

from curation.ground.fields import ListField


class HoldsTerms(models.Field):
    """What it takes to check, count and merge the terms in a field, whatever its shape."""

    @property
    def vocabularies(self) -> Collection[str]:
        raise NotImplementedError

    def keys_in(self, value: Any, vocabulary: str) -> Iterable[str]:
        raise NotImplementedError

    def holding(self, vocabulary: str, keys: Collection[str]) -> Q:
        """The condition for rows that have any of these terms here."""
        raise NotImplementedError

    def replaced(self, value: Any, vocabulary: str, old: str, new: str) -> Any:
        raise NotImplementedError


class UsesVocabulary(HoldsTerms):
    """A field whose value is nothing but terms of one vocabulary."""

    vocabulary: str

    def __init__(self, vocabulary: str, *args: Any, **kwargs: Any) -> None:
        self.vocabulary = vocabulary
        super().__init__(*args, **kwargs)

    def deconstruct(self) -> Any:
        name, path, args, kwargs = super().deconstruct()
        return name, path, [self.vocabulary, *args], kwargs

    @property
    def vocabularies(self) -> Collection[str]:
        return (self.vocabulary,)


class TermField(UsesVocabulary, models.CharField):
    """The key of one term, or "" for none."""

    def keys_in(self, value: str, vocabulary: str) -> Iterable[str]:
        return (value,) if value else ()

    def holding(self, vocabulary: str, keys: Collection[str]) -> Q:
        return Q((f"{self.name}__in", list(keys)))

    def replaced(self, value: str, vocabulary: str, old: str, new: str) -> str:
        return new if value == old else value


class TermListField(UsesVocabulary, ListField):
    """The keys of any number of terms."""

    def keys_in(self, value: list[str], vocabulary: str) -> Iterable[str]:
        return value

    def holding(self, vocabulary: str, keys: Collection[str]) -> Q:
        return Q((f"{self.name}__overlap", list(keys)))

    def replaced(self, value: list[str], vocabulary: str, old: str, new: str) -> list[str]:
        if old not in value:
            return value
        return list(dict.fromkeys(new if key == old else key for key in value))
