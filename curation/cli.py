"""The `curation` command: Django's own, on a database that is made ready first."""

import gc
import io
import os
import sys
from collections.abc import Callable
from typing import Any

import django
from django.core.management import BaseCommand, ManagementUtility, get_commands

from curation.faces.serving.failures import plain_failures
from curation.ground.release import release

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
        from curation.ground.database import readiness

        if name in _MANAGE_THE_SCHEMA:
            readiness.start_database()
        else:
            readiness.ready_database()
        return execute(*args, **options)

    return prepare_and_execute


def main() -> None:
    if sys.argv[1:] in (["--version"], ["version"]):
        print(f"Curation {release()} (Django {django.get_version()})")
        return
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # JSON is UTF-8 by definition. A message is for the terminal, whatever that can show.
            is_json = stream is sys.stdout and "--json" in sys.argv
            stream.reconfigure(encoding="utf-8" if is_json else None, errors="backslashreplace")
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "curation.settings")
    with plain_failures():
        django.setup()
        _Utility(["curation", *sys.argv[1:]]).execute()
    # Otherwise Python searches every module for cycles on its way out.
    gc.freeze()
