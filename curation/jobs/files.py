"""Files kept in the database, a chunk at a time, so that memory stays flat."""

import io
import mimetypes
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header

from curation.exchange.reading import clean_text
from curation.exchange.writing import CONTENT_TYPES
from curation.jobs.models import FileChunk, Job, StoredFile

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


def download(file: StoredFile) -> StreamingHttpResponse:
    response = attachment(file.name, file_chunks(file))
    response["Content-Length"] = file.size
    return response


def attachment(name: str, chunks: Iterable[bytes]) -> StreamingHttpResponse:
    suffix = name.rpartition(".")[2]
    is_ours = suffix in ("json", "zip")
    known = mimetypes.types_map[f".{suffix}"] if is_ours else CONTENT_TYPES.get(suffix)
    return StreamingHttpResponse(
        chunks,
        content_type=known or "application/octet-stream",
        headers={"Content-Disposition": content_disposition_header(True, name)},
    )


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
