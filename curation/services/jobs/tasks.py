"""Work for the background worker."""

from contextlib import suppress

from django.db import transaction
from procrastinate.contrib.django import app
from procrastinate.exceptions import AlreadyEnqueued

# Ahead of upkeep such as indexing: someone is watching these.
_PRIORITY = 10


def enqueue(job_id: int) -> None:
    with suppress(AlreadyEnqueued), transaction.atomic():
        run.configure(queueing_lock=f"job {job_id}", priority=_PRIORITY).defer(job_id=job_id)


@app.task(name="jobs.run")
def run(job_id: int) -> None:
    from curation.services.jobs.running import run_in_worker

    run_in_worker(job_id)


@app.periodic(cron="* * * * *")
@app.task(name="jobs.revive", queueing_lock="jobs.revive", priority=_PRIORITY)
def revive(timestamp: int) -> None:
    from curation.services.jobs.recovery import revive_all  # Which imports this module, to enqueue.

    revive_all()


@app.periodic(cron="*/10 * * * *")
@app.task(name="jobs.purge", queueing_lock="jobs.purge")
def purge(timestamp: int) -> None:
    from curation.services.jobs.purging import purge_old

    purge_old()
