"""Picking up jobs whose worker died. All that it had done died with its transaction."""

from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from procrastinate.contrib.django.models import ProcrastinateWorker

from curation.services.jobs.models import ACTIVE, Job, State
from curation.services.jobs.run_locks import hold_if_unclaimed
from curation.services.jobs.tasks import enqueue

# Workers report every ten seconds.
_SILENCE = timedelta(seconds=45)


def revive_all() -> None:
    for job_id in Job.objects.filter(state__in=ACTIVE).values_list("pk", flat=True):
        revive(job_id)


@transaction.atomic
def revive(job_id: int) -> bool:
    """Queues the job again, unless someone is running it or it has ended."""
    abandoned = Job.objects.filter(pk=job_id, state__in=ACTIVE)
    if not hold_if_unclaimed(job_id):
        return False
    if abandoned.filter(cancelling=True).update(state=State.CANCELLED):
        return True
    if revived := abandoned.update(state=State.WAITING):
        enqueue(job_id)
    return bool(revived)


def look_in_on(job: Job) -> None:
    """For whoever asks after a job, so that they are not shown the progress of a dead worker."""
    if job.state == State.RUNNING and revive(job.pk):
        job.refresh_from_db()


def has_worker() -> bool:
    return ProcrastinateWorker.objects.filter(last_heartbeat__gt=timezone.now() - _SILENCE).exists()
