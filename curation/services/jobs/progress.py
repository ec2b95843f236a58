"""How a running job tells of its progress, and learns that it should stop."""

import time
from collections.abc import Iterator
from contextlib import closing, contextmanager

from django.db import DEFAULT_DB_ALIAS, connections

from curation.records.writing.submission import Progress
from curation.services.jobs.models import Job
from curation.services.jobs.run_locks import Stopped

MOST_IN_A_REQUEST = 2000
_SECONDS_BETWEEN_UPDATES = 0.25


class TooLarge(Exception):
    """The job would keep a request waiting too long."""


def within_request(stage: str, done: int, total: int) -> None:
    if total > MOST_IN_A_REQUEST:
        raise TooLarge


@contextmanager
def published_progress(job: Job) -> Iterator[Progress]:
    """On a connection of its own, since nobody can see into the job's open transaction."""
    with closing(connections.create_connection(DEFAULT_DB_ALIAS)) as second:
        last_stage, due = "", 0.0

        def progress(stage: str, done: int, total: int) -> None:
            nonlocal last_stage, due
            if stage == last_stage and time.monotonic() < due:
                return
            last_stage, due = stage, time.monotonic() + _SECONDS_BETWEEN_UPDATES
            with second.cursor() as cursor:
                cursor.execute(
                    f"UPDATE {Job._meta.db_table} SET stage = %s, done = %s, total = %s"
                    " WHERE id = %s AND attempts = %s AND NOT cancelling",
                    [stage, done, total, job.pk, job.attempts],
                )
                if not cursor.rowcount:
                    raise Stopped

        yield progress
