"""The abstract models from which a type of record is made."""

from typing import Any, ClassVar, NoReturn

from django.db import models

from curation.ground.fields import KeyField, MembersField


class Status(models.TextChoices):
    DRAFT = "draft"
    PUBLISHED = "published"
    WITHDRAWN = "withdrawn"


class WrittenByApply(models.Model):
    """Refuses Django's own ways to write, which would pass history by."""

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("Records are written by apply(), not by save().")

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("Records are withdrawn by apply(), not deleted.")


class Record(WrittenByApply):
    """What has a version. Its document is its other fields, with its rows and parts."""

    id = KeyField(primary_key=True, editable=False)
    version = models.PositiveIntegerField(editable=False)
    modified = models.DateTimeField(editable=False)
    status = models.CharField(
        choices=Status,
        default=Status.DRAFT,
        help_text="Only published records are public. Nothing is deleted: withdraw it instead.",
    )
    merged_into = KeyField(blank=True, editable=False)
    extras = MembersField("further data", editable=False)

    class Meta:
        abstract = True
        default_permissions = ("add", "change", "view")
        indexes: ClassVar[list[models.Index]] = [
            models.Index(
                fields=["merged_into"], condition=~models.Q(merged_into=""), name="%(class)s_merged"
            )
        ]
        constraints: ClassVar[list[models.BaseConstraint]] = [
            models.CheckConstraint(
                condition=models.Q(status__in=Status.values), name="%(class)s_status_known"
            )
        ]


class Row(WrittenByApply):
    """One item of a list in a record's document.

    A subclass declares `record`, a ForeignKey whose related_name names the list.
    """

    identity: ClassVar[tuple[str, ...]] = ()
    """The fields that make two rows the same item, whose other fields then merge one by one."""

    position = models.PositiveIntegerField(editable=False)

    class Meta:
        abstract = True
        ordering = ("position",)
        default_permissions = ()


class Part(WrittenByApply):
    """An optional group of fields in a record's document.

    A subclass declares `record`, a OneToOneField whose related_name names the part.
    """

    class Meta:
        abstract = True
        default_permissions = ()
