"""The temporary folder of one reading, and how much has been unpacked into it."""

import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import count
from pathlib import Path
from typing import IO

from curation.ground.limits import check_limit

CHUNK_BYTES = 2**20
_HARMLESS_BYTES = 2**27  # Up to here, a file may swell by any ratio.


def chunks_of(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while chunk := file.read(CHUNK_BYTES):
            yield chunk


class Workspace(ExitStack):
    """Files here are numbered, never named by an archive, so none can land elsewhere."""

    def __init__(self) -> None:
        super().__init__()
        self._folder: Path | None = None
        self._numbers = count()
        self._bytes = 0
        self._files = 0
        self._packed_size = 0
        self._bytes_before = 0

    def new_path(self) -> Path:
        if self._folder is None:
            self._folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="curation-")))
        return self._folder / str(next(self._numbers))

    def start_file(self, size: int) -> None:
        """What is unpacked from now on comes from a file of this size, or 0 if that is unknown."""
        self._packed_size = size
        self._bytes_before = self._bytes

    def check_room(self, size: int, files: int = 0) -> None:
        """Raise LimitExceeded unless this much more may be unpacked."""
        check_limit("CURATION_MAX_UNPACKED_BYTES", self._bytes + size)
        check_limit("CURATION_MAX_UNPACKED_FILES", self._files + files)
        swollen = self._bytes + size - self._bytes_before
        if self._packed_size and swollen > _HARMLESS_BYTES:
            check_limit("CURATION_MAX_UNPACKED_RATIO", swollen // self._packed_size)

    def count(self, size: int, files: int = 0) -> None:
        self.check_room(size, files)
        self._bytes += size
        self._files += files

    def store(self, stream: IO[bytes], packed: IO[bytes] | None = None) -> Path:
        """Copy a stream to a new file, counting what arrives rather than what was declared.

        With `packed`, the file behind the stream, a bomb shows after its first part.
        """
        path = self.new_path()
        with path.open("wb") as file:
            while chunk := stream.read(CHUNK_BYTES):
                self.count(len(chunk))
                file.write(chunk)
                if packed and file.tell() > _HARMLESS_BYTES:
                    check_limit("CURATION_MAX_UNPACKED_RATIO", file.tell() // packed.tell())
        return path
