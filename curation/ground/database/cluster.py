"""One PostgreSQL data folder: creating it, and starting and stopping its server."""

import errno
import fcntl
import math
import os
import pwd
import shutil
import signal
import subprocess
import time
from contextlib import suppress
from pathlib import Path

from psycopg import pq
from psycopg.conninfo import make_conninfo

from curation.ground.database import programs
from curation.ground.database.errors import SetupError
from curation.ground.operating_system import unicode_locale

USER = "curation"
DATABASE = "postgres"
PORT = 5432  # Only names the socket file.

# Given at each start rather than written to postgresql.conf, so that upgrades can change them.
_SETTINGS = {
    "listen_addresses": "",
    # Inside the data folder, which only its owner can enter. Being relative, it is never too long.
    "unix_socket_directories": ".",
    "unix_socket_permissions": "0700",
    "max_connections": "200",
    "shared_buffers": "256MB",
    "work_mem": "32MB",
    "maintenance_work_mem": "256MB",
    "wal_level": "minimal",
    "max_wal_senders": "0",
    "max_wal_size": "4GB",
    "random_page_cost": "1.1",
    "jit": "off",
    # Containers often have a /dev/shm too small for a parallel query.
    "dynamic_shared_memory_type": "sysv",
    "log_checkpoints": "off",
}
_THROW_AWAY = {"fsync": "off", "synchronous_commit": "off", "full_page_writes": "off"}

_SILENCE_SECONDS = 120
_STOPPING_SECONDS = 60
_MAX_LOG_BYTES = 10 * 2**20
_POLL_SECONDS = 0.01


class Cluster:
    """The caller keeps other processes from starting or stopping it at the same time."""

    def __init__(self, path: Path, host: Path, *, durable: bool = True) -> None:
        self.path = path
        self.host = host
        self.durable = durable
        self.log = path.with_name("server.log")
        self._alive_lock = path.with_name("alive.lock")
        self._child: subprocess.Popen[bytes] | None = None

    def start(self) -> None:
        """Return once the server takes connections, however long crash recovery needs."""
        if not self.path.exists():
            self._create()
        self._check_version()
        launched = False
        deadline = time.monotonic() + _SILENCE_SECONDS
        while (answer := self._ping()) != pq.Ping.OK:
            if answer == pq.Ping.REJECT:  # Recovering, or shutting down.
                deadline = time.monotonic() + _SILENCE_SECONDS
            elif not self.has_processes():
                if launched:
                    reason = _complaint(self.log.read_text(errors="replace"))
                    raise SetupError(f"PostgreSQL did not start: {reason} (see {self.log}).")
                self._launch()
                launched = True
            elif time.monotonic() > deadline:
                raise SetupError(f"PostgreSQL is running but does not answer (see {self.log}).")
            time.sleep(_POLL_SECONDS)

    def stop(self) -> None:
        with suppress(FileNotFoundError, ProcessLookupError):
            # Without an answer, the number in the file may by now be another program's.
            if (answer := self._ping()) != pq.Ping.NO_RESPONSE:
                # Asked to stop in good order while it recovers from a crash, it may wait for ever.
                # SIGQUIT loses nothing: it leaves the recovery to the next start.
                server = self.process_id()
                os.kill(server, signal.SIGINT if answer == pq.Ping.OK else signal.SIGQUIT)
                deadline = time.monotonic() + _STOPPING_SECONDS
                while self.has_processes():
                    if time.monotonic() > deadline:
                        os.kill(server, signal.SIGQUIT)
                        deadline = math.inf
                    time.sleep(_POLL_SECONDS)
                if self._child:
                    self._child.wait()

    def process_id(self) -> int:
        return int((self.path / "postmaster.pid").read_text().partition("\n")[0])

    def has_processes(self) -> bool:
        """Every process of the server inherits a lock, which the kernel frees with the last one."""
        with self._alive_lock.open("a") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_SH | fcntl.LOCK_NB)
            except BlockingIOError:
                return True
        return False

    def _ping(self) -> int:
        address = make_conninfo(
            host=str(self.host), port=PORT, user=USER, dbname=DATABASE, connect_timeout=10
        )
        return pq.PGconn.ping(os.fsencode(address))

    def _check_version(self) -> None:
        found = (self.path / "PG_VERSION").read_text().strip()
        if found != programs.MAJOR_VERSION:
            raise SetupError(
                f"{self.path} holds data of PostgreSQL {found}, and this Curation has PostgreSQL "
                f"{programs.MAJOR_VERSION}. It was left untouched. Run `curation backup` with the "
                "release that wrote it, then `curation restore` into a new CURATION_DATA_DIR."
            )

    def _create(self) -> None:
        """Build the cluster under another name, so that it exists whole or not at all."""
        for abandoned in self.path.parent.glob("unfinished-*"):
            shutil.rmtree(abandoned, ignore_errors=True)
        draft = self.path.with_name(f"unfinished-{os.getpid()}")
        draft.mkdir(mode=0o700)
        if programs.is_root():
            # Unlike the server, initdb insists on a user with an account.
            programs.hand_over(draft, pwd.getpwnam("nobody").pw_uid)
        result = subprocess.run(
            [
                programs.program("initdb"),
                f"--username={USER}",
                "--encoding=UTF8",
                "--locale=C",
                # pg_trgm asks the C library what a letter is. Sorting uses the built-in locale,
                # which no upgrade of the system can reorder.
                f"--lc-ctype={unicode_locale()}",
                "--locale-provider=builtin",
                "--builtin-locale=C.UTF-8",
                "--auth-local=trust",
                "--auth-host=reject",
                *([] if self.durable else ["--no-sync"]),
            ],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            **programs.launch_options(draft),
        )
        if result.returncode:
            shutil.rmtree(draft, ignore_errors=True)
            reason = _complaint(result.stderr.decode(errors="replace"))
            raise SetupError(f"Cannot create the database in {self.path}: {reason}.")
        if programs.is_root():
            programs.hand_over(draft, programs.spare_user_id())
        draft.rename(self.path)

    def _launch(self) -> None:
        # No process of the server is left, so these are stale. PostgreSQL would believe them if
        # their process id had been reused or belonged to a zombie.
        for stale in ("postmaster.pid", f".s.PGSQL.{PORT}.lock"):
            (self.path / stale).unlink(missing_ok=True)
        if self.log.exists() and self.log.stat().st_size > _MAX_LOG_BYTES:
            self.log.replace(self.log.with_suffix(".log.1"))
        if programs.is_root() and self.path.stat().st_uid == 0:  # Copied here by root.
            programs.hand_over(self.path, programs.spare_user_id())
        self.path.chmod(0o700)
        if self._child:
            self._child.poll()
        settings = _SETTINGS if self.durable else _SETTINGS | _THROW_AWAY
        with self._alive_lock.open("a") as lock, self.log.open("ab") as log:
            fcntl.flock(lock, fcntl.LOCK_EX)
            self._child = subprocess.Popen(
                [programs.program("postgres"), *(f"--{k}={v}" for k, v in settings.items())],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                pass_fds=[lock.fileno()],
                start_new_session=True,  # Ctrl-C in one command must not stop it for the others.
                **programs.launch_options(self.path),
            )


def _complaint(log: str) -> str:
    lines = log.strip().splitlines()[-10:] or ["it gave no reason"]
    if any(os.strerror(errno.ENOSPC) in line for line in lines):
        return "the disk is full"
    for mark in ("PANIC:", "FATAL:", "error:"):
        for line in reversed(lines):
            if mark in line and "the database system is" not in line:
                return line.partition(mark)[2].strip()
    return lines[-1]
