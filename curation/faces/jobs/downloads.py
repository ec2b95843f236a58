"""Sending a file."""

import mimetypes
from collections.abc import Iterable

from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header

from curation.services.files.writing import CONTENT_TYPES
from curation.services.jobs.files import file_chunks
from curation.services.jobs.models import StoredFile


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
