"""Editors' verdicts are data. Everything else here is derived, and can be rebuilt."""

from django.conf import settings
from django.db import models

from curation.ground.fields import KeyField, ListField


class Backlog(models.Model):
    """Records that changed since they were indexed. Writers only add rows, so none waits."""

    kind = KeyField()
    keys = ListField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{len(self.keys)} of kind {self.kind}"


class Entry(models.Model):
    """A record as the matcher sees it. A changed record gets a new entry."""

    kind = KeyField()
    key = KeyField()
    profile = models.JSONField()
    public_profile = models.JSONField(null=True, help_text="Without drafts. Null for a draft.")
    scanned = models.BooleanField(default=False)

    class Meta:
        default_permissions = ()
        constraints = (models.UniqueConstraint(fields=["kind", "key"], name="entry_unique"),)
        indexes = (
            models.Index(fields=["id"], condition=models.Q(scanned=False), name="entry_unscanned"),
        )

    def __str__(self) -> str:
        return f"{self.kind} {self.key}"


class Posting(models.Model):
    """One of the terms under which an entry is found."""

    pk = models.CompositePrimaryKey("term", "entry")
    term = models.BigIntegerField()
    # Not a foreign key, whose check on each row would double the time of indexing.
    entry = models.BigIntegerField()
    weight = models.FloatField()
    public = models.BooleanField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.term} in {self.entry}"


class TwoRecords(models.Model):
    kind = KeyField("type")
    first = KeyField()
    second = KeyField()

    class Meta:
        abstract = True
        constraints = (
            models.UniqueConstraint(fields=["first", "second", "kind"], name="%(class)s_unique"),
            models.CheckConstraint(
                condition=models.Q(first__lt=models.F("second")), name="%(class)s_in_order"
            ),
        )


class Pair(TwoRecords):
    """Two records that the last scan took for possible duplicates."""

    score = models.FloatField()
    likely_wrong_link = models.BooleanField()

    class Meta(TwoRecords.Meta):
        verbose_name = "possible duplicate"
        default_permissions = ()
        indexes = (models.Index(fields=["second"], name="pair_second"),)

    def __str__(self) -> str:
        return f"{self.kind} {self.first} and {self.second}"


class Distinction(TwoRecords):
    """An editor's verdict that two records are different things."""

    editor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    time = models.DateTimeField(auto_now_add=True)

    class Meta(TwoRecords.Meta):
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.kind} {self.first} is not {self.second}"
