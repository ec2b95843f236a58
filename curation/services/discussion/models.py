from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from curation.ground.fields import KeyField

PROPOSAL = "proposal"
LONGEST_COMMENT = 10_000


class Thread(models.Model):
    kind = KeyField()
    """A type of record, or `PROPOSAL`."""
    key = KeyField()
    title = models.TextField()
    """Of its subject, when it was opened."""
    opened = models.DateTimeField(auto_now_add=True)
    modified = models.DateTimeField(_("last comment"), auto_now=True)
    is_suggestion = models.BooleanField(_("from a reader"), default=False)
    reader = models.TextField(blank=True)
    """What the reader says of who they are."""
    resolver = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )

    class Meta:
        ordering = ("-modified",)
        default_permissions = ()
        verbose_name = _("thread")
        verbose_name_plural = _("threads")
        indexes = (models.Index(fields=["kind", "key"], name="thread_subject"),)

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return f"{subject_path(self.kind, self.key)}#thread-{self.pk}"


class Comment(models.Model):
    thread = models.ForeignKey(Thread, models.CASCADE, related_name="comments")
    time = models.DateTimeField(auto_now_add=True)
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    text = models.TextField(max_length=LONGEST_COMMENT)

    class Meta:
        ordering = ("id",)
        default_permissions = ()

    def __str__(self) -> str:
        return self.text


def subject_path(kind: str, key: str) -> str:
    """The page that shows a subject's threads."""
    if kind == PROPOSAL:
        return reverse("admin:desk_proposal_change", args=[key])
    return reverse("discussion", args=[kind, key])
