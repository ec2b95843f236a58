"""Work for the background worker."""

from procrastinate.contrib.django import app

_RECORDS_A_JOB = 5000


@app.task(name="matching.update_index")
def update_index() -> None:
    from curation.services.matching import index  # Which imports this module, to defer the task.

    index.catch_up()


@app.task(name="matching.scan", queueing_lock="matching.scan")
def scan() -> None:
    from curation.services.matching import duplicates

    # A share at a time, so that an import need not wait for the whole of a long scan.
    duplicates.scan(at_most=_RECORDS_A_JOB)
    duplicates.refresh()
