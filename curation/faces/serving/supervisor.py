"""Child processes that are restarted when they die, and never outlive their parent."""

import logging
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NoReturn

logger = logging.getLogger(__name__)

GRACE_SECONDS = 10
_SUPERVISED = "CURATION_SUPERVISED"
_LONGEST_PAUSE_SECONDS = 60


@dataclass
class Child:
    """A Python module, run as a program."""

    name: str
    arguments: Sequence[str]
    environment: Mapping[str, str]
    descriptors: Sequence[int] = ()
    _process: subprocess.Popen[bytes] = field(init=False)
    _started: float = 0
    _pause: float = 1

    def start(self) -> None:
        inherited = {_SUPERVISED: "1", "PYTHONPATH": os.pathsep.join(sys.path)}
        self._started = time.monotonic()
        self._process = subprocess.Popen(
            # -P: a folder of data named `places` in the working directory is not our package.
            [sys.executable, "-P", "-m", *self.arguments],
            env={**os.environ, **self.environment, **inherited},
            stdin=subprocess.PIPE,
            pass_fds=self.descriptors,
            start_new_session=True,
        )

    def revive(self) -> None:
        """Start again if dead, pausing ever longer for a child that keeps dying young."""
        age = time.monotonic() - self._started
        if self._process.poll() is None or age < self._pause:
            return
        logger.error(
            "The %s ended with status %s. Restarting.", self.name, self._process.returncode
        )
        young = age < 2 * _LONGEST_PAUSE_SECONDS
        self._pause = min(2 * self._pause, _LONGEST_PAUSE_SECONDS) if young else 1
        self.ask_to_stop()
        self.start()

    def ask_to_stop(self) -> None:
        assert self._process.stdin is not None
        self._process.stdin.close()

    def wait(self) -> None:
        self._process.wait()


def supervise(children: Sequence[Child], each_second: Callable[[], None]) -> NoReturn:
    """Run until a signal or an error unwinds this call."""
    started = []
    try:
        for child in children:
            child.start()
            started.append(child)
        while True:
            time.sleep(1)
            each_second()
            for child in children:
                child.revive()
    finally:
        for child in started:
            child.ask_to_stop()
        for child in started:
            child.wait()


def end_with_parent() -> None:
    """In a child: stop when the pipe from the parent closes, as it does even on `kill -9`."""

    def watch() -> None:
        with suppress(OSError):
            os.read(0, 1)
        os.kill(os.getpid(), signal.SIGTERM)
        time.sleep(GRACE_SECONDS)
        os.killpg(0, signal.SIGKILL)  # The child leads a process group of its own.

    if os.environ.pop(_SUPERVISED, None):
        threading.Thread(target=watch, daemon=True).start()
