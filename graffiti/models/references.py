from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator
from django.db import models
from django.utils import timezone

from curation.ground.wording import say
from curation.records.documents.models import Row
from curation.records.vocabularies.fields import TermField
from graffiti import nested
from graffiti.models.fields import LongTextField
from graffiti.models.item import row_of_graffito
from graffiti.nested import NestedListField, validate_language_code


def validate_past_year(year: int) -> None:
    if year > timezone.now().year:
        raise ValidationError(say("{year} is in the future.", year=year))


def _number_up_to(limit: int) -> "models.PositiveSmallIntegerField[Any, int | None]":
    return models.PositiveSmallIntegerField(
        null=True, blank=True, validators=[MaxValueValidator(limit)]
    )


class BibliographyEntry(Row):
    identity = ("title",)
    starred = ("type_id", "title", "language", "authors")

    record = row_of_graffito("bibliography")
    title = models.CharField(max_length=300, blank=True)
    type_id = TermField("bibliography-types", "type", max_length=50, blank=True)
    language = TermField("bibliography-languages", blank=True, validators=[validate_language_code])
    key = models.CharField(max_length=300, blank=True, help_text='As cited: "Rossi 1950".')
    tag = models.CharField(max_length=50, blank=True)
    authors = NestedListField(nested.AUTHORS)
    contributors = NestedListField(nested.AUTHORS)
    container = models.CharField(max_length=300, blank=True, help_text="The journal or volume.")
    edition = _number_up_to(100)
    number = models.CharField(max_length=50, blank=True)
    publisher = models.CharField(max_length=100, blank=True)
    place_pub = models.CharField("place of publication", max_length=100, blank=True)
    year_pub = models.PositiveSmallIntegerField(
        "year of publication", null=True, blank=True, validators=[validate_past_year]
    )
    first_page = _number_up_to(10_000)
    last_page = _number_up_to(10_000)
    location = models.CharField(max_length=500, blank=True, help_text="A URL or a shelf mark.")
    access_date = models.DateField(null=True, blank=True)
    keywords = NestedListField(nested.ENTRY_KEYWORDS)
    note = LongTextField(max_length=1000)

    class Meta(Row.Meta):
        verbose_name_plural = "bibliography"


class DocReference(Row):
    identity = ("citation",)
    starred = ("citation",)

    record = row_of_graffito("references")
    citation = models.CharField(max_length=100, blank=True)
    type = models.CharField(max_length=50, blank=True)
    tag = models.CharField(
        max_length=50, blank=True, help_text='"bibliografia" puts it in the spreadsheet.'
    )
    note = models.CharField(max_length=300, blank=True)

    class Meta(Row.Meta):
        verbose_name = "reference"


class ExternalId(Row):
    identity = ("value",)
    starred = ("value",)

    record = row_of_graffito("external_ids")
    value = models.CharField(max_length=500, blank=True)
    scope = models.CharField(
        max_length=500, blank=True, help_text='Whose id it is, such as "iconclass".'
    )
    tag = models.CharField(max_length=50, blank=True)
    assertion_tag = models.CharField(max_length=50, blank=True)
    assertion_rank = models.IntegerField(null=True, blank=True)
    assertion_note = models.CharField(max_length=500, blank=True)
    assertion_references = NestedListField(nested.REFERENCES)
