from django.db import models

from curation.ground.fields import KeyField
from curation.records.models import Changeset


class TermRevision(models.Model):
    """What a changeset did to a term. Never altered."""

    changeset = models.ForeignKey(Changeset, models.PROTECT, related_name="term_revisions")
    vocabulary = KeyField()
    key = KeyField()
    before = models.JSONField(null=True, help_text="Its fields, or null if it was not there.")
    after = models.JSONField(null=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.vocabulary} {self.key}"


class Tally(models.Model):
    """How many records failed a check when they were last counted. Only a large site keeps it."""

    pk = models.CompositePrimaryKey("kind", "key")
    kind = KeyField()
    key = KeyField()
    number = models.PositiveBigIntegerField()
    time = models.DateTimeField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.kind} {self.key}: {self.number}"
