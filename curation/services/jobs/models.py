"""Jobs and all that belongs to them. Web and worker hosts share nothing but these tables."""

from django.conf import settings
from django.db import models
from django.urls import reverse

from curation.ground.wording import named, remembered
from curation.records.writing.report import Outcome


class State(models.TextChoices):
    MAPPING = "mapping"
    WAITING = "waiting"
    RUNNING = "running"
    PREVIEWED = "previewed"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"


ACTIVE = (State.WAITING, State.RUNNING)
IDLE = (State.MAPPING, State.PREVIEWED, State.FAILED, State.CANCELLED)


class Job(models.Model):
    kind = models.CharField()
    title = models.CharField()
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="jobs")
    parameters = models.JSONField(default=dict)
    comment = models.TextField(blank=True)
    answers = models.JSONField(default=list, help_text="To the conflicts of earlier previews.")
    created = models.DateTimeField("started", auto_now_add=True)
    modified = models.DateTimeField(auto_now_add=True)

    state = models.CharField(choices=State, default=State.WAITING, db_index=True)
    confirmed = models.BooleanField(default=False, help_text="Apply, rather than preview.")
    attempts = models.PositiveIntegerField(default=0)
    cancelling = models.BooleanField(default=False)
    stage = models.CharField(blank=True)
    done = models.PositiveBigIntegerField(default=0)
    total = models.PositiveBigIntegerField(default=0)

    message = models.TextField(blank=True)
    translations = models.JSONField(default=dict, db_default={})
    """Of its title and its message, by language."""
    summary = models.JSONField(default=dict, help_text="The head of the stored report.")
    fingerprint = models.CharField(blank=True, help_text="Of the changes that were previewed.")

    class Meta:
        ordering = ("-id",)
        default_permissions = ()

    def __str__(self) -> str:
        return remembered(self.title, self.translations.get("title"))

    def get_absolute_url(self) -> str:
        return reverse("admin:jobs_job_change", args=[self.pk])

    @property
    def shown_message(self) -> str:
        # One without values, such as that of a stale preview, is stored with no translations.
        known = self.message and self.translations.get("message")
        return remembered(self.message, known) if known else named(self.message)

    @property
    def is_active(self) -> bool:
        return self.state in ACTIVE

    @property
    def is_refused(self) -> bool:
        return bool(self.summary.get("status") == Outcome.REFUSED)

    @property
    def verdict(self) -> str:
        """One word for where the job stands."""
        if self.state in (State.PREVIEWED, State.DONE):
            return str(self.summary.get("status", self.state))
        return self.state


class StoredFile(models.Model):
    class Role(models.TextChoices):
        UPLOAD = "upload"
        REJECTED = "rejected"
        EXPORT = "export"

    job = models.ForeignKey(Job, models.CASCADE, related_name="files")
    role = models.CharField(choices=Role)
    name = models.CharField()
    size = models.PositiveBigIntegerField(default=0)

    class Meta:
        ordering = ("id",)
        default_permissions = ()

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("admin:jobs_job_file", args=[self.job_id, self.pk])


class FileChunk(models.Model):
    file = models.ForeignKey(StoredFile, models.CASCADE, related_name="chunks")
    data = models.BinaryField()

    class Meta:
        ordering = ("id",)
        default_permissions = ()

    def __str__(self) -> str:
        return f"Part of file {self.file_id}"


class ReportPage(models.Model):
    """One page of one section of a report, as compressed JSON."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="pages", db_index=False)
    section = models.CharField()
    number = models.PositiveIntegerField()
    data = models.BinaryField()

    class Meta:
        default_permissions = ()
        constraints = (
            models.UniqueConstraint(fields=["job", "section", "number"], name="report_page_unique"),
        )

    def __str__(self) -> str:
        return f"{self.section}, page {self.number}"


class Token(models.Model):
    name = models.CharField(max_length=100, help_text='What will use it, such as "nightly import".')
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="tokens")
    digest = models.CharField(unique=True, editable=False)
    created = models.DateTimeField(auto_now_add=True)
    last_used = models.DateTimeField(null=True, editable=False)
    revoked = models.DateTimeField(null=True, editable=False)

    class Meta:
        verbose_name = "API token"
        ordering = ("-id",)
        default_permissions = ("add", "change", "view")

    def __str__(self) -> str:
        return self.name
