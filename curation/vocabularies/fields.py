"""Model fields that hold the keys of terms."""

from typing import Any

from django.db import models

from curation.fields import ListField


class UsesVocabulary(models.Field):
    vocabulary: str

    def __init__(self, vocabulary: str, *args: Any, **kwargs: Any) -> None:
        self.vocabulary = vocabulary
        super().__init__(*args, **kwargs)

    def deconstruct(self) -> Any:
        name, path, args, kwargs = super().deconstruct()
        return name, path, [self.vocabulary, *args], kwargs


class TermField(UsesVocabulary, models.CharField):
    """The key of one term, or "" for none."""


class TermListField(UsesVocabulary, ListField):
    """The keys of any number of terms."""
