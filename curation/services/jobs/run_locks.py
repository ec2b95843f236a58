"""Who is running a job. A claim is an advisory lock, so it ends when its process does."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.db import Error
from django.utils import timezone

from curation.ground.database import sql
from curation.services.jobs.models import Job, State

# Without these, the lock of a host that lost its power would last for hours.
_KEEP_ALIVE = """
    SELECT set_config('tcp_keepalives_idle', '30', false),
           set_config('tcp_keepalives_interval', '10', false),
           set_config('tcp_keepalives_count', '3', false)
"""


class Stopped(Exception):
    """The job was cancelled, or another run has taken it over."""


@contextmanager
def claimed(job_id: int) -> Iterator[None]:
    sql.execute(_KEEP_ALIVE)
    _lock("pg_advisory_lock", job_id)
    try:
        yield
    finally:
        with suppress(Error):  # A lost connection has released it already.
            _lock("pg_advisory_unlock", job_id)


def hold_if_unclaimed(job_id: int) -> bool:
    """True if nobody is running the job. Nobody can then start until the transaction ends."""
    return _lock("pg_try_advisory_xact_lock", job_id)


def settle(job: Job, state: State) -> None:
    """Ends this run. Raises Stopped, and so undoes the transaction, if it is no longer wanted."""
    ours = Job.objects.filter(
        pk=job.pk, state=State.RUNNING, attempts=job.attempts, cancelling=False
    )
    results = ("confirmed", "message", "summary", "fingerprint")
    values = {name: getattr(job, name) for name in results}
    if not ours.update(state=state, modified=timezone.now(), **values):
        raise Stopped


def _lock(function: str, job_id: int) -> bool:
    [(result,)] = sql.fetch(f"SELECT {function}(hashtextextended(%s, 0))", [f"job {job_id}"])
    return bool(result)
