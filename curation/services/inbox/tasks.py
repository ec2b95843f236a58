"""Work for the background worker."""

from procrastinate.contrib.django import app


@app.periodic(cron="* * * * *")
@app.task(name="inbox.mail", queueing_lock="inbox.mail")
def mail(timestamp: int) -> None:
    from curation.services.inbox.digests import mail_digests

    mail_digests()
