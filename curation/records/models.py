"""What `apply` writes beside the records: changesets, revisions, and what sources gave."""

from django.conf import settings
from django.contrib.postgres.indexes import GinIndex
from django.db import models

from curation.ground.fields import KeyField, ListField
from curation.ground.wording import say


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
        return say("Changeset {number}", number=self.pk)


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
    row_digest = models.BigIntegerField(null=True)
    """Of the row that gave it, if that need not be read again. The one column that is updated."""

    class Meta:
        default_permissions = ()
        indexes = (
            models.Index(fields=["source_id", "source", "kind"], name="memory_by_source"),
            models.Index(fields=["key", "kind"], name="memory_by_record"),
        )

    def __str__(self) -> str:
        return f"{self.source_id} of {self.source or 'the unnamed source'}"
