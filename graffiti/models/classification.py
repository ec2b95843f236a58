from django.db import models

from curation.records.documents.models import Row
from curation.records.vocabularies.fields import TermField
from graffiti.models.item import row_of_graffito
from graffiti.nested import validate_index_id, validate_language_code


class Metadatum(Row):
    identity = ("name",)
    starred = ("name", "value")

    record = row_of_graffito("metadata")
    name = models.CharField(max_length=500, blank=True)
    value = models.CharField(max_length=1000, blank=True)
    type = models.CharField(max_length=100, blank=True)

    class Meta(Row.Meta):
        verbose_name_plural = "metadata"


class PersonLink(Row):
    class Role(models.TextChoices):
        WRITER = "writer", "Wrote it"
        NAMED = "named", "Is named in it"

    identity = ("person", "role")

    record = row_of_graffito("people")
    person = models.ForeignKey("people.Person", models.PROTECT, related_name="+")
    role = models.CharField(choices=Role, default=Role.NAMED)
    note = models.CharField(max_length=500, blank=True, help_text="How we know, or how surely.")

    class Meta(Row.Meta):
        verbose_name = "person"
        verbose_name_plural = "people"


class IndexKeyword(Row):
    identity = ("value", "language")
    starred = ("value",)

    record = row_of_graffito("index_keywords")
    value = models.CharField(max_length=100, blank=True)
    language = TermField("keyword-languages", blank=True, validators=[validate_language_code])
    index_id = models.CharField("index", max_length=50, blank=True, validators=[validate_index_id])
    tag = models.CharField(max_length=100, blank=True)
    note = models.CharField(max_length=200, blank=True)
