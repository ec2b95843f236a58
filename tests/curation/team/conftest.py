import re
import socket
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller

from curation.services.accounts.mail import send_letters
from curation.settings.team import mail_server
from tests.curation.desk.conftest import contributor, editor, importer

__all__ = ["contributor", "editor", "importer"]


class PostOffice:
    """An SMTP server on this machine, which can be stopped and started again."""

    def __init__(self):
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self.letters, self.refusals, self.server = [], {}, None

    def start(self):
        self.server = Controller(self, hostname="127.0.0.1", port=self.port)
        self.server.start()

    def stop(self):
        if self.server:
            self.server.stop()
        self.server = None

    async def handle_RCPT(self, server, session, envelope, address, options):
        envelope.rcpt_tos.append(address)
        return self.refusals.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        self.letters.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"

    def delivered(self):
        """What arrives when the worker has its turn."""
        send_letters()
        letters, self.letters = self.letters, []
        return letters


@pytest.fixture
def post_office(db, settings):
    office = PostOffice()
    office.start()
    settings.CURATION_MAIL_SERVER = mail_server(f"smtp://127.0.0.1:{office.port}")
    settings.EMAIL_BACKEND = "curation.services.accounts.mail.Outbox"
    yield office
    office.stop()


def link_in(text):
    return re.search(r"https?://[^/\s]+(/accounts/[\w/-]+)", text)[1]
