from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from curation.ground.fields import KeyField, ListField
from curation.ground.wording import say
from curation.records.documents.diff import Difference
from curation.records.documents.record_types import record_type
from curation.records.documents.shapes import Document
from curation.records.models import Changeset, Channel
from curation.records.writing.report import Entry


class Proposal(models.Model):
    """Changes that wait for an editor. Until then, they are nowhere but here."""

    class State(models.TextChoices):
        WAITING = "waiting"
        RETURNED = "returned", "Changes asked for"
        ACCEPTED = "accepted"
        PARTLY_ACCEPTED = "partly-accepted", "Partly accepted"
        DECLINED = "declined"
        RETRACTED = "retracted"

    OPEN = (State.WAITING, State.RETURNED)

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

    round = models.PositiveIntegerField(default=0)
    """How often it has been amended. A decision holds only for the round that was seen."""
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
        return say("Proposal {number}", number=self.pk)

    def get_absolute_url(self) -> str:
        return reverse("admin:desk_proposal_change", args=[self.pk])

    @property
    def is_waiting(self) -> bool:
        return self.state == self.State.WAITING

    @property
    def is_open(self) -> bool:
        return self.state in self.OPEN


class Amendment(models.Model):
    """A step on a proposal's way to its decision."""

    class Action(models.TextChoices):
        RETURNED = "returned", _("Changes asked for")
        AMENDED = "amended", _("Amended")
        CORRECTED = "corrected", _("Corrected")

    proposal = models.ForeignKey(Proposal, models.CASCADE, related_name="amendments")
    time = models.DateTimeField(auto_now_add=True)
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    action = models.CharField(choices=Action)
    comment = models.TextField(blank=True)
    size = models.PositiveIntegerField(default=0)
    """How many records it altered in the proposal."""
    records = models.JSONField(default=list)
    """The first of them, each as its kind, label, action and differences."""

    class Meta:
        ordering = ("id",)
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.proposal}: {self.action}"

    @property
    def entries(self) -> list[Entry]:
        entries = []
        for kind, label, action, found in self.records:
            known = record_type(kind).shape.blank
            changed = tuple(Difference(tuple(p), *sides) for p, *sides in found if p[0] in known)
            entries.append(Entry(None, None, kind, "", action, 0, "", label, changed))
        return entries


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
