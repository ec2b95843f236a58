import argparse
import errno
import ipaddress
import socket
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser, call_command
from django.db import connections

from curation.faces.serving.first_run import ADMINISTRATOR, create_administrator
from curation.faces.serving.supervisor import Child, supervise
from curation.ground.database.readiness import schema_lock, start_database
from curation.settings.environment import text


class Command(BaseCommand):
    help = "Run the web server and a worker. The first run creates the administrator."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--demo", action="store_true", help="Fill an empty database with a demo."
        )
        parser.add_argument("--host", default="127.0.0.1", help="Default: %(default)s.")
        parser.add_argument("--port", default=8000, type=_port, help="Default: %(default)s.")
        parser.add_argument(
            "--no-worker", action="store_true", help="Leave long jobs to `curation worker`."
        )

    def handle(self, *, demo: bool, host: str, port: int, no_worker: bool, **options: Any) -> None:
        self.check(tags=["site"])
        with _listen(host, port) as listener:
            environment = _address_settings(host, listener)
            settings.CURATION_BASE_URL = environment["CURATION_BASE_URL"]
            with schema_lock():
                if demo:
                    call_command("load_demo")
                self._announce(create_administrator())
            connections.close_all()
            descriptor = listener.fileno()
            web = ["curation.faces.serving.web_server", str(descriptor)]
            children = [Child("web server", web, environment, [descriptor])]
            if not no_worker:
                children.append(Child("worker", ["curation", "worker"], environment))
            with suppress(KeyboardInterrupt, SystemExit):  # Being told to stop is no failure.
                supervise(children, each_second=start_database)

    def _announce(self, password: str | None) -> None:
        self.stdout.write(f"Curation is at {settings.CURATION_BASE_URL}/")
        self.stdout.write(f"Editors log in at {settings.CURATION_BASE_URL}/admin/")
        if password:
            self.stdout.write(f"  Username: {ADMINISTRATOR}\n  Password: {password}")
            self.stdout.write("The password is shown only this once.")
        self.stdout.write(f"To set a new password: curation changepassword {ADMINISTRATOR}")
        self.stdout.write("Ctrl-C stops the site.")
        self.stdout.flush()


def _port(given: str) -> int:
    if not given.isdecimal() or int(given) > 65535:
        raise argparse.ArgumentTypeError(f'"{given}" is not a number from 0 to 65535')
    return int(given)


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host.strip("[]"), port), family=family, backlog=2048)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise CommandError(
                f"Port {port} is in use, perhaps by another Curation. "
                "Stop that program, or choose another port with --port."
            ) from error
        raise CommandError(f"Cannot listen on {host}, port {port}: {error.strerror}.") from error


def _address_settings(host: str, listener: socket.socket) -> dict[str, str]:
    """Unless the site has been given an address, it is the one we listen on."""
    if text("CURATION_BASE_URL"):
        return {"CURATION_BASE_URL": settings.CURATION_BASE_URL}
    address, port = listener.getsockname()[:2]
    environment = {}
    if ipaddress.ip_address(address).is_unspecified:
        # We cannot know by which names other machines will call this one.
        environment["CURATION_ALLOWED_HOSTS"] = text("CURATION_ALLOWED_HOSTS", "*")
        host = "::1" if listener.family == socket.AF_INET6 else "127.0.0.1"
    name = f"[{host.strip('[]')}]" if ":" in host else host
    return environment | {"CURATION_BASE_URL": f"http://{name}:{port}"}
