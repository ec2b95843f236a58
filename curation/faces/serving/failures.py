"""How a command or a server ends when it is stopped, or when its surroundings fail."""

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import NoReturn

from django.core.exceptions import ImproperlyConfigured

from curation.ground.database.errors import explain


def _unwind(number: int, frame: FrameType | None) -> NoReturn:
    """End as on Ctrl-C, rolling back and stopping the embedded database on the way out."""
    sys.exit(128 + number)


def _discard_output() -> None:
    """Python flushes standard output as it exits, and would complain a second time."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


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
