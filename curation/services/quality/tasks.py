"""Work for the background worker."""

from procrastinate.contrib.django import app


@app.task(name="quality.recount", queueing_lock="quality.recount")
def recount() -> None:
    from curation.services.quality import counting  # Which imports this module, to defer the task.

    counting.recount()


@app.task(name="quality.recount_after_changeset")
def recount_after_changeset() -> None:
    recount()
