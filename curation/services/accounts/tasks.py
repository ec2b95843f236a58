"""Work for the background worker."""

from contextlib import suppress

from django.db import transaction
from procrastinate.contrib.django import app
from procrastinate.exceptions import AlreadyEnqueued


def send_soon() -> None:
    with suppress(AlreadyEnqueued), transaction.atomic():
        send_mail.configure().defer(timestamp=0)


@app.periodic(cron="* * * * *")
@app.task(name="accounts.send_mail", queueing_lock="accounts.send_mail")
def send_mail(timestamp: int) -> None:
    from curation.services.accounts.mail import send_letters  # Which imports this module.

    send_letters()
