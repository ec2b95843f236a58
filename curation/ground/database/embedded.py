"""The embedded PostgreSQL, shared by commands: the first starts it and the last stops it."""

import fcntl
import hashlib
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, Self

from curation.ground.database.cluster import DATABASE, PORT, USER, Cluster
from curation.ground.database.errors import SetupError

# The shortest limit among the platforms is 104 bytes, with the socket's own name.
_MAX_SOCKET_FOLDER_BYTES = 85


class EmbeddedServer:
    def __init__(self, data_dir: Path, *, durable: bool = True) -> None:
        self.folder = data_dir / "database"
        path = self.folder / "cluster"
        self.cluster = Cluster(path, _socket_folder(path), durable=durable)
        self._share: IO[str] | None = None
        self._holder = 0

    def connection_settings(self) -> dict[str, Any]:
        return {
            "ENGINE": "django.db.backends.postgresql",
            "HOST": str(self.cluster.host),
            "PORT": PORT,
            "NAME": DATABASE,
            "USER": USER,
        }

    def acquire(self) -> None:
        """Keep the server running until `release`. Calling again revives it after a crash."""
        self.folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        _make_private(self.folder)
        self._link_socket_folder()
        with self._turn():
            if self._share is None:
                self._share = (self.folder / "users.lock").open("a")
                self._holder = os.getpid()
                fcntl.flock(self._share, fcntl.LOCK_SH)
            self.cluster.start()

    def release(self) -> None:
        """Stop the server, unless another process is using it."""
        if self._share is None or self._holder != os.getpid():  # A fork holds no share of its own.
            return
        share, self._share = self._share, None
        with share, suppress(BlockingIOError, FileNotFoundError), self._turn():
            fcntl.flock(share, fcntl.LOCK_UN)
            fcntl.flock(share, fcntl.LOCK_EX | fcntl.LOCK_NB)
            self.cluster.stop()
            fcntl.flock(share, fcntl.LOCK_UN)
            if self.cluster.host != self.cluster.path:
                self.cluster.host.unlink()

    def __enter__(self) -> Self:
        self.acquire()
        return self

    def __exit__(self, *exception: object) -> None:
        self.release()

    @contextmanager
    def _turn(self) -> Iterator[None]:
        with (self.folder / "control.lock").open("a") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            yield

    def _link_socket_folder(self) -> None:
        link = self.cluster.host
        if link != self.cluster.path:
            _make_private(link.parent)
            with suppress(FileExistsError):
                link.symlink_to(self.cluster.path)


def _socket_folder(cluster: Path) -> Path:
    """The cluster itself, or a short link to it if its path cannot name a socket."""
    name = os.fsencode(cluster)
    # libpq reads a comma as the start of another host.
    if len(name) <= _MAX_SOCKET_FOLDER_BYTES and b"," not in name and name.isascii():
        return cluster
    return Path(f"/tmp/curation-{os.geteuid()}", hashlib.sha256(name).hexdigest()[:24])


def _make_private(folder: Path) -> None:
    folder.mkdir(mode=0o700, exist_ok=True)
    status = folder.lstat()
    if status.st_uid != os.geteuid():
        raise SetupError(
            f"{folder} belongs to another user (id {status.st_uid}). "
            "Run Curation as that user, or choose another CURATION_DATA_DIR."
        )
    if stat.S_IMODE(status.st_mode) != 0o700:
        folder.chmod(0o700)
