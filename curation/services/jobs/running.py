"""One run of a job, in a worker or within a request."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.db import Error
from django.db.models import F
from django.utils import timezone
from psycopg import errors

from curation.ground.database import sql
from curation.ground.database.errors import is_database_full, is_lost_connection
from curation.ground.wording import in_english, say, translations_of
from curation.records.writing.submission import Progress
from curation.services.jobs.base import JobError, kind_of
from curation.services.jobs.models import ACTIVE, Job, State
from curation.services.jobs.progress import TooLarge, published_progress, within_request
from curation.services.jobs.run_locks import Stopped, claimed

logger = logging.getLogger(__name__)

MOST_ATTEMPTS = 3
PATIENCE = "5s"


def run_in_worker(job_id: int) -> None:
    with claimed(job_id):
        if job := _begin(job_id):
            with published_progress(job) as progress:
                _run(job, progress)


def run_in_request(job_id: int) -> bool:
    """False if the job turned out to need a worker. It is then waiting again."""
    with claimed(job_id):
        if job := _begin(job_id):
            try:
                with _impatience():
                    _run(job, within_request)
            except TooLarge:
                Job.objects.filter(pk=job_id).update(state=State.WAITING, attempts=0)
                return False
    return True


def _begin(job_id: int) -> Job | None:
    """The job, if it is still to do. One that is running has lost its worker: we hold the claim."""
    wanted = Job.objects.filter(pk=job_id, state__in=ACTIVE)
    if not wanted.update(state=State.RUNNING, attempts=F("attempts") + 1, stage="", total=0):
        return None
    job = Job.objects.get(pk=job_id)
    if job.cancelling:
        _end(job, State.CANCELLED)
    elif job.attempts > MOST_ATTEMPTS:
        message = say(
            "Its worker stopped {most_attempts} times, perhaps for lack of memory.",
            most_attempts=MOST_ATTEMPTS,
        )
        _end(job, State.FAILED, message)
    else:
        return job
    return None


@in_english()
def _run(job: Job, progress: Progress) -> None:
    try:
        kind_of(job).run(job, progress)
    except TooLarge:
        raise
    except Stopped:
        _end(job, State.CANCELLED)
    except JobError as error:
        _end(job, State.FAILED, str(error))
    except Exception as error:
        if isinstance(error.__cause__, errors.LockNotAvailable) and progress is within_request:
            raise TooLarge from error
        if is_lost_connection(error):
            raise  # The job stays as it is, to be picked up again.
        logger.exception("Job %s failed", job.pk)
        _end(job, State.FAILED, _explain(error))


def _explain(error: Exception) -> str:
    if is_database_full(error):
        return say("The database's disk is full.")
    if isinstance(error, OSError) and error.strerror:
        return say(
            "The server could not write or read a file: {strerror}.", strerror=error.strerror
        )
    return say("Something unexpected went wrong. The server's log has the details.")


def _end(job: Job, state: State, message: str = "") -> None:
    ours = Job.objects.filter(pk=job.pk, state=State.RUNNING, attempts=job.attempts)
    translations = job.translations | {"message": translations_of([message])[0]}
    ours.update(state=state, message=message, translations=translations, modified=timezone.now())


@contextmanager
def _impatience() -> Iterator[None]:
    """Behind the locks of a long import, even a small job is better left to a worker."""
    sql.execute("SELECT set_config('lock_timeout', %s, false)", [PATIENCE])
    try:
        yield
    finally:
        with suppress(Error):
            sql.execute("RESET lock_timeout")
