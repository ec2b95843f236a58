"""Files kept in the database, a chunk at a time, so that memory stays flat."""

import io
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from curation.services.files import clean_text
from curation.services.jobs.models import FileChunk, Job, StoredFile

CHUNK_BYTES = 2**20
_LONGEST_NAME_BYTES = 200


def store_file(job: Job, role: str, name: str, pieces: Iterable[bytes]) -> StoredFile:
    file = StoredFile.objects.create(job=job, role=role, name=safe_name(name))
    for chunk in _in_chunks(pieces):
        FileChunk.objects.create(file=file, data=chunk)
        file.size += len(chunk)
    file.save(update_fields=["size"])
    return file


def file_chunks(file: StoredFile) -> Iterator[bytes]:
    for pk in list(file.chunks.values_list("pk", flat=True)):
        yield bytes(FileChunk.objects.get(pk=pk).data)


@contextmanager
def uploads_on_disk(job: Job) -> Iterator[list[Path]]:
    """The job's uploads under their own names, until the block ends."""
    with tempfile.TemporaryDirectory(prefix="curation-") as folder:
        paths = []
        for file in job.files.filter(role=StoredFile.Role.UPLOAD):
            paths.append(path := Path(folder, str(file.pk), file.name))
            path.parent.mkdir()
            with path.open("wb") as stream:
                stream.writelines(file_chunks(file))
        yield paths


def safe_name(name: str) -> str:
    """A name that is one line and one path segment, and that any file system can hold."""
    flat = " ".join(clean_text(name).replace("/", "_").replace("\\", "_").split())
    short = flat.encode()[-_LONGEST_NAME_BYTES:].decode(errors="ignore")
    return short if short.strip(".") else "file"


def _in_chunks(pieces: Iterable[bytes]) -> Iterator[bytes]:
    waiting = bytearray()
    for piece in pieces:
        stream = io.BytesIO(piece)
        while part := stream.read(CHUNK_BYTES - len(waiting)):
            waiting += part
            if len(waiting) == CHUNK_BYTES:
                yield bytes(waiting)
                waiting.clear()
    if waiting:
        yield bytes(waiting)
