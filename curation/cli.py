"""The `curation` command: Django's own, on a database that is made ready first."""

import gc
import importlib.metadata
import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any, NoReturn

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import BaseCommand, ManagementUtility, get_commands

from curation.database.errors import explain

_NEED_NO_DATABASE = {
    "check",
    "collectstatic",
    "compilemessages",
    "diffsettings",
    "findstatic",
    "makemessages",
    "sendtestemail",
    "startapp",
    "startproject",
}
_MANAGE_THE_SCHEMA = {
    "dbshell",
    "makemigrations",
    "migrate",
    "optimizemigration",
    "restore",
    "showmigrations",
    "sqlmigrate",
    "squashmigrations",
}


class _Utility(ManagementUtility):
    def fetch_command(self, subcommand: str) -> BaseCommand:
        try:
            command = super().fetch_command(subcommand)
        except SystemExit:
            if subcommand in get_commands():
                raise
            sys.exit(2)
        if subcommand not in _NEED_NO_DATABASE:
            # `execute` runs after the arguments are parsed: help and wrong usage start nothing.
            command.execute = _on_database(subcommand, command.execute)  # type: ignore[method-assign]
        return command


def _on_database(name: str, execute: Callable[..., Any]) -> Callable[..., Any]:
    def prepare_and_execute(*args: Any, **options: Any) -> Any:
        from curation.database import readiness

        if name in _MANAGE_THE_SCHEMA:
            readiness.start_database()
        else:
            readiness.ready_database()
        return execute(*args, **options)

    return prepare_and_execute


def _unwind(number: int, frame: FrameType | None) -> NoReturn:
    """End as on Ctrl-C, rolling back and stopping the embedded database on the way out."""
    sys.exit(128 + number)


def _discard_output() -> None:
    """Python flushes standard output as it exits, and would complain a second time."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _version() -> str:
    try:
        return importlib.metadata.version("curation")
    except importlib.metadata.PackageNotFoundError:
        return "checkout"


@contextmanager
def plain_failures() -> Iterator[None]:
    """End quietly on a signal or a closed pipe, and with one line when the surroundings fail."""
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:  # As under nohup.
            signal.signal(number, _unwind)
    try:
        yield
        sys.stdout.flush()
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
    except BrokenPipeError:
        _discard_output()
        sys.exit(128 + signal.SIGPIPE)
    except Exception as error:
        message = str(error) if isinstance(error, ImproperlyConfigured) else explain(error)
        if message is None or "--traceback" in sys.argv:
            raise
        _discard_output()
        sys.exit(f"curation: {message}")
    finally:
        # Stopping the database comes next. Cutting that short is safe, and needs no traceback.
        signal.signal(signal.SIGINT, signal.SIG_DFL)


def main() -> None:
    if sys.argv[1:] in (["--version"], ["version"]):
        print(f"Curation {_version()} (Django {django.get_version()})")
        return
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "curation.settings")
    with plain_failures():
        django.setup()
        _Utility(["curation", *sys.argv[1:]]).execute()
    # Otherwise Python searches every module for cycles on its way out.
    gc.freeze()
