"""Every name, help text and choice of our models is translatable, those that Django derives too.

Marking each by hand would need a `verbose_name` on several hundred fields, and a migration for it.
"""

from collections.abc import Iterator
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy

from curation.ground.wording import english

OUR_PACKAGES = ("curation", "places", "people", "graffiti", "works")


def make_translatable(sender: type[models.Model], **kwargs: Any) -> None:
    """A receiver of `class_prepared`."""
    if sender.__module__.partition(".")[0] not in OUR_PACKAGES:
        return
    meta: Any = sender._meta
    meta.verbose_name, meta.verbose_name_plural = (
        _lazy(meta.verbose_name),
        _lazy(meta.verbose_name_plural),
    )
    for field in (*meta.local_fields, *meta.local_many_to_many):
        field.verbose_name, field.help_text = _lazy(field.verbose_name), _lazy(field.help_text)
        if isinstance(field.choices, list):
            field.choices = [(value, _lazy(label)) for value, label in field.choices]


def wording_of(model: type[models.Model]) -> Iterator[str]:
    meta: Any = model._meta
    texts = [meta.verbose_name, meta.verbose_name_plural]
    for field in (*meta.fields, *meta.many_to_many):
        texts += [field.verbose_name, field.help_text, *dict(field.flatchoices).values()]
    return filter(None, map(english, texts))


def _lazy(text: Any) -> Any:
    return text and gettext_lazy(english(text))
