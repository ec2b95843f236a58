"""Work for the background worker."""

from procrastinate.contrib.django import app


@app.task(name="matching.update_index")
def update_index() -> None:
    from curation.matching import index  # Which imports this module, to defer the task.

    index.catch_up()


@app.task(name="matching.scan", queueing_lock="matching.scan")
def scan() -> None:
    from curation.matching import duplicates

    duplicates.scan()
