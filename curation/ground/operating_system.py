"""All that we do in one way on Linux, and in a portable way elsewhere."""

import resource
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

IS_LINUX = sys.platform == "linux"
_WATCH_SECONDS = 0.02


def unicode_locale() -> str:
    """A locale in which the C library knows the letters of every script."""
    return "C.UTF-8" if IS_LINUX else "en_US.UTF-8"


def path_for_child(working_folder: Path) -> str:
    """On Linux, a child that has entered the folder needs no right to the folders above it."""
    own = Path("/proc/self/cwd")
    return str(own if IS_LINUX and own.exists() else working_folder)


class MemoryCap:
    """Holds a child process to `size` bytes. The child must wait for its input until this is made.

    Linux refuses it any more. Other systems ignore such limits, so there a thread watches the
    child and ends it, by when it may have taken somewhat more.
    """

    has_ended_it = False

    def __init__(
        self, child: subprocess.Popen[bytes], size: int, *, addresses: bool = False
    ) -> None:
        """With `addresses`, Linux also counts what is reserved and not yet used."""
        if not IS_LINUX:
            threading.Thread(target=self._watch, args=(child, size), daemon=True).start()
            return
        kind = resource.RLIMIT_AS if addresses else resource.RLIMIT_DATA
        with suppress(ValueError, OSError):  # A lower cap may be in force already.
            resource.prlimit(child.pid, resource.RLIMIT_CORE, (0, 0))
            resource.prlimit(child.pid, kind, (size, size))

    def _watch(self, child: subprocess.Popen[bytes], size: int) -> None:
        import psutil

        with suppress(psutil.Error):
            watched = psutil.Process(child.pid)
            while child.returncode is None:
                if watched.memory_info().rss > size:
                    self.has_ended_it = True
                    child.kill()
                time.sleep(_WATCH_SECONDS)
