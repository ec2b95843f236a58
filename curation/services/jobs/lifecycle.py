"""What an owner can do with a job. Each is one conditional update, so a repeat does nothing."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.contrib.auth.models import User
from django.core.files import File
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from curation.ground.wording import translations_of
from curation.services.jobs.base import kind_of
from curation.services.jobs.files import store_file
from curation.services.jobs.models import IDLE, Job, State, StoredFile
from curation.services.jobs.running import run_in_request
from curation.services.jobs.tasks import enqueue


def visible_jobs(user: Any) -> QuerySet[Job]:
    return Job.objects.all() if user.is_superuser else Job.objects.filter(owner=user)


def start(
    kind: str,
    owner: User | Any,
    title: str,
    parameters: Mapping[str, Any],
    *,
    files: Iterable[File] = (),
    comment: str = "",
    preview: bool = True,
    asks: bool = False,
) -> Job:
    """A new job. A small one has already run when this returns, so call it in no transaction.

    With `asks`, one that has questions waits for `preview_again`.
    """
    with transaction.atomic():
        job = Job.objects.create(
            kind=kind,
            owner=owner,
            title=title,
            translations={"title": translations_of([title])[0]},
            parameters=parameters,
            comment=comment,
            confirmed=not preview,
        )
        for file in files:
            store_file(job, StoredFile.Role.UPLOAD, file.name or "", file.chunks())
        if asks and kind_of(job).has_questions(job):
            job.state = State.MAPPING
            job.save(update_fields=["state"])
            return job
    _dispatch(job)
    return job


def confirm(job: Job, fingerprint: str, comment: str = "") -> bool:
    """Applies the preview with this fingerprint. False if the job is not, or no longer, at it."""
    previewed = Job.objects.filter(
        state=State.PREVIEWED, fingerprint=fingerprint, summary__status="previewed"
    )
    return _restart(job, previewed, confirmed=True, comment=comment or job.comment)


def preview_again(job: Job, **changes: Any) -> bool:
    """With other `parameters` or further `answers`, or after a failure or a cancellation."""
    idle = Job.objects.filter(state__in=IDLE)
    return _restart(job, idle, confirmed=False, **changes)


def cancel(job: Job) -> bool:
    """False if it is too late. Once this is True, the job will store nothing."""
    with transaction.atomic():
        job.refresh_from_db(from_queryset=Job.objects.select_for_update(no_key=True))
        if job.state not in (State.MAPPING, State.WAITING, State.RUNNING, State.PREVIEWED):
            return False
        job.cancelling, job.message, job.modified = True, "", timezone.now()
        if job.state != State.RUNNING:
            job.state = State.CANCELLED
        job.save(update_fields=["state", "cancelling", "message", "modified"])
    return True


def _restart(job: Job, allowed: QuerySet[Job], **changes: Any) -> bool:
    fresh = {"state": State.WAITING, "attempts": 0, "cancelling": False, "message": ""}
    changes["translations"] = job.translations | {"message": {}}
    restarted = allowed.filter(pk=job.pk).update(modified=timezone.now(), **fresh, **changes)
    job.refresh_from_db()
    if restarted:
        _dispatch(job)
    return bool(restarted)


def _dispatch(job: Job) -> None:
    if not (kind_of(job).is_small(job) and run_in_request(job.pk)):
        enqueue(job.pk)
    job.refresh_from_db()
