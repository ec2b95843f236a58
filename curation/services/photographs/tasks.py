"""Work for the background worker."""

from procrastinate.contrib.django import app


@app.periodic(cron="17 3 * * *")
@app.task(name="photographs.purge", queueing_lock="photographs.purge")
def purge(timestamp: int) -> None:
    from curation.services.photographs.purging import purge_unused

    purge_unused()
