"""All mail waits in the database for the worker, so no request depends on the mail server."""

import logging
import smtplib
from collections.abc import Sequence

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends.base import BaseEmailBackend
from django.core.mail.backends.smtp import EmailBackend
from django.db import transaction

from curation.services.accounts.models import Letter
from curation.services.accounts.tasks import send_soon

logger = logging.getLogger(__name__)


class Outbox(BaseEmailBackend):
    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        if not settings.CURATION_MAIL_SERVER:
            return 0
        Letter.objects.bulk_create(
            Letter(
                recipient=recipient,
                subject=" ".join(message.subject.split()),
                body=str(message.body),
            )
            for message in email_messages
            for recipient in message.recipients()
        )
        send_soon()
        return len(email_messages)


def send_letters() -> None:
    """What the server does not take now stays for the next time."""
    waiting = list(Letter.objects.values_list("pk", flat=True))
    if not (waiting and settings.CURATION_MAIL_SERVER):
        return
    try:
        with EmailBackend(**settings.CURATION_MAIL_SERVER) as server:
            for number in waiting:
                _send(number, server)
    except OSError as error:
        logger.warning("Mail is kept until its server takes it: %s", error)


@transaction.atomic
def _send(number: int, server: EmailBackend) -> None:
    letter = Letter.objects.select_for_update(skip_locked=True).filter(pk=number).first()
    if not letter:
        return
    headers = {"Auto-Submitted": "auto-generated"}
    message = EmailMessage(letter.subject, letter.body, to=[letter.recipient], headers=headers)
    try:
        server.send_messages([message])
    except smtplib.SMTPRecipientsRefused as refusal:
        # 550 and 551 say that there is no such person. Anything else may be mended.
        logger.warning("The mail server refused %s: %s", letter.recipient, refusal)
        if any(code not in (550, 551) for code, _ in refusal.recipients.values()):
            return
    except smtplib.SMTPDataError as refusal:
        logger.warning("The mail server refused a letter to %s: %s", letter.recipient, refusal)
        return
    except ValueError as error:
        logger.warning("Mail cannot be addressed to %s: %s", letter.recipient, error)
    letter.delete()
