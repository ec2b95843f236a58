from django.conf import settings
from django.db import models

from curation.ground.fields import KeyField, ListField


class Watch(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="watches")
    kind = KeyField()
    key = KeyField()

    class Meta:
        default_permissions = ()
        constraints = (models.UniqueConstraint(fields=["kind", "key", "user"], name="watch_once"),)

    def __str__(self) -> str:
        return f"{self.user}: {self.kind} {self.key}"


class Reason(models.TextChoices):
    MENTIONED = "mentioned"
    REPLIED = "replied"
    DISCUSSED = "discussed"
    SUGGESTED = "suggested"
    PROPOSED = "proposed"
    AMENDED = "amended"
    RETURNED = "returned"
    CORRECTED = "corrected"
    ACCEPTED = "accepted"
    PARTLY_ACCEPTED = "partly-accepted"
    DECLINED = "declined"
    CHANGED = "changed"


class Notice(models.Model):
    """It holds facts and no sentence, so that it reads in any language."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="notices")
    time = models.DateTimeField(auto_now_add=True)
    reason = models.CharField(choices=Reason)
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    subject = models.TextField()
    """The title of the record, or of the first of them."""
    size = models.PositiveIntegerField(default=1)
    text = models.TextField(blank=True)
    """The beginning of what the actor wrote."""
    path = models.TextField()
    kinds = ListField()
    """It is shown only while the user may view these types of record."""
    is_read = models.BooleanField(default=False)
    awaits_mail = models.BooleanField(default=False)

    class Meta:
        ordering = ("-id",)
        default_permissions = ()
        indexes = (
            models.Index(fields=["user", "path"], condition=models.Q(is_read=False), name="unread"),
            models.Index(fields=["user"], condition=models.Q(awaits_mail=True), name="unmailed"),
        )

    def __str__(self) -> str:
        return f"{self.reason}: {self.subject}"
