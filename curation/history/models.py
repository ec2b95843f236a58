from typing import Any, ClassVar, NoReturn

from django.conf import settings
from django.contrib.postgres.indexes import GinIndex
from django.db import models

from curation.fields import KeyField, ListField, MembersField


class Status(models.TextChoices):
    DRAFT = "draft"
    PUBLISHED = "published"
    WITHDRAWN = "withdrawn"


class WrittenByApply(models.Model):
    """Refuses Django's own ways to write, which would pass history by."""

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("Records are written by curation.history.apply.apply(), not by save().")

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("Records are withdrawn by curation.history.apply.apply(), not deleted.")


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


class Channel(models.TextChoices):
    FORM = "form"
    IMPORT = "import"
    BULK_EDIT = "bulk-edit"
    AGGREGATION = "aggregation"
    MERGE = "merge"
    REVERT = "revert"
    UNDO = "undo"


class Changeset(models.Model):
    """One act of editing: who, when, why, and from which files."""

    time = models.DateTimeField()
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="changesets"
    )
    reviewer = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="accepted_changesets"
    )
    channel = models.CharField(choices=Channel)
    comment = models.TextField(blank=True)
    files = ListField()
    digests = ListField()
    created = models.PositiveIntegerField(default=0)
    updated = models.PositiveIntegerField(default=0)
    undoes = models.ForeignKey("self", models.PROTECT, null=True, related_name="undos")
    undone = models.BooleanField(default=False)

    class Meta:
        ordering = ("-id",)
        default_permissions = ("view",)
        indexes = (GinIndex(fields=["digests"], name="changeset_digests"),)

    def __str__(self) -> str:
        return f"Changeset {self.pk}"


# The foreign keys to a changeset below have no constraint in the database. Changesets are never
# deleted, and checking the same one for each row would be a tenth of an import's time.


class Revision(models.Model):
    """A record's whole document at one version, less its empty fields. Never altered."""

    changeset = models.ForeignKey(
        Changeset, models.PROTECT, related_name="revisions", db_constraint=False
    )
    kind = KeyField()
    key = KeyField()
    version = models.PositiveIntegerField()
    document = models.JSONField()

    class Meta:
        default_permissions = ()
        constraints = (
            models.UniqueConstraint(fields=["kind", "key", "version"], name="revision_unique"),
        )

    def __str__(self) -> str:
        return f"{self.kind} {self.key}, version {self.version}"


class SourceMemory(models.Model):
    """What a source gave us for one of its ids: a revision, and how the source differed from it.

    Rows are only added. The latest one whose changeset is not undone is the base of the next merge.
    """

    changeset = models.ForeignKey(
        Changeset, models.PROTECT, null=True, related_name="+", db_index=False, db_constraint=False
    )
    kind = KeyField()
    source = KeyField(blank=True)
    source_id = KeyField()
    source_version = models.PositiveIntegerField(null=True)
    key = KeyField()
    version = models.PositiveIntegerField()
    differences = models.JSONField()

    class Meta:
        default_permissions = ()
        indexes = (
            models.Index(fields=["source_id", "source", "kind"], name="memory_by_source"),
            models.Index(fields=["key", "kind"], name="memory_by_record"),
        )

    def __str__(self) -> str:
        return f"{self.source_id} of {self.source or 'the unnamed source'}"
