from django.conf import settings
from django.db import models

from curation.ground.fields import KeyField, ListField
from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Document
from curation.records.models import Changeset, Channel


class Proposal(models.Model):
    """Changes that wait for an editor. Until then, they are nowhere but here."""

    class State(models.TextChoices):
        WAITING = "waiting"
        ACCEPTED = "accepted"
        PARTLY_ACCEPTED = "partly-accepted", "Partly accepted"
        DECLINED = "declined"
        RETRACTED = "retracted"

    time = models.DateTimeField()
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="proposals")
    channel = models.CharField("made by", choices=Channel)
    comment = models.TextField(blank=True)
    files = ListField()
    digests = ListField()
    again = models.BooleanField(default=False)
    kinds = ListField()
    size = models.PositiveIntegerField("records", default=0)
    subject = models.TextField(blank=True, help_text="The title of its first record.")
    new_terms = models.JSONField(default=list)

    state = models.CharField(choices=State, default=State.WAITING, db_index=True)
    reviewer = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="reviewed_proposals"
    )
    decided = models.DateTimeField(null=True)
    reply = models.TextField(blank=True)
    changeset = models.OneToOneField(Changeset, models.PROTECT, null=True, related_name="proposal")

    class Meta:
        ordering = ("-id",)
        default_permissions = ("add",)
        permissions = (
            ("review_proposals", "Can accept and decline proposals"),
            ("publish_records", "Can publish, withdraw and restore records"),
            ("undo_changesets", "Can undo changesets"),
            ("merge_records", "Can merge records"),
            ("import_files", "Can import files without review"),
        )

    def __str__(self) -> str:
        return f"Proposal {self.pk}"

    @property
    def is_waiting(self) -> bool:
        return self.state == self.State.WAITING


class ProposedRecord(models.Model):
    """What a proposal does to one record, as plain JSON against one of its versions."""

    proposal = models.ForeignKey(Proposal, models.CASCADE, related_name="records", db_index=False)
    number = models.PositiveIntegerField()
    kind = KeyField()
    key = KeyField(help_text="For a new record, the key that it would have had when proposed.")
    label = models.TextField()
    file = models.TextField(blank=True)
    row = models.PositiveIntegerField(null=True)
    is_new = models.BooleanField()
    has_own_key = models.BooleanField(help_text="False if it gets a key only when accepted.")
    base_version = models.PositiveIntegerField(null=True)
    values = models.JSONField()
    particulars = models.JSONField(help_text="Its source, and what else only some changes have.")
    accepted = models.BooleanField(default=False)

    class Meta:
        ordering = ("number",)
        default_permissions = ()
        constraints = (
            models.UniqueConstraint(fields=["proposal", "number"], name="proposed_record_unique"),
        )

    def __str__(self) -> str:
        return f"{self.kind} {self.label}"

    @property
    def known_values(self) -> Document:
        """Less any field that its type of record has lost since."""
        known = record_type(self.kind).shape.blank
        return {name: value for name, value in self.values.items() if name in known}
