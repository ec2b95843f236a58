"""Importing uploaded files."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.core.files import File
from django.db.models import Sum

from curation.records.models import Channel
from curation.records.writing.report import Report
from curation.records.writing.submission import Intent, Progress, Submission
from curation.services.exchange.formats import ReadOptions
from curation.services.exchange.importing import read_files
from curation.services.jobs.base import ChangeKind
from curation.services.jobs.files import safe_name, uploads_on_disk
from curation.services.jobs.lifecycle import start
from curation.services.jobs.models import Job, StoredFile
from curation.services.jobs.rejected import store_rejected_rows

_MOST_BYTES_IN_A_REQUEST = 2**20
_NAMES_IN_A_TITLE = 3


def start_import(
    owner: Any, files: Sequence[File], options: Mapping[str, Any], *, why: str, preview: bool
) -> Job:
    names = [safe_name(file.name or "") for file in files]
    title = f"Import of {', '.join(names[:_NAMES_IN_A_TITLE])}"
    if others := names[_NAMES_IN_A_TITLE:]:
        title += f" and {len(others)} more"
    return start(ImportKind.name, owner, title, options, files=files, comment=why, preview=preview)


class ImportKind(ChangeKind):
    name = "import"
    label = "Import"

    def is_small(self, job: Job) -> bool:
        uploads = job.files.filter(role=StoredFile.Role.UPLOAD)
        return bool(uploads.aggregate(n=Sum("size", default=0))["n"] <= _MOST_BYTES_IN_A_REQUEST)

    def prepare(self, job: Job, progress: Progress) -> tuple[Submission, Intent]:
        progress("Opening", 0, 0)
        with uploads_on_disk(job) as paths:
            submission, digests = read_files(paths, _read_options(job), progress)
        given = job.parameters
        return submission, Intent(
            channel=Channel.IMPORT,
            author=job.owner,
            files=digests,
            draft=given["draft"],
            skip_invalid=given["skip_invalid"],
            again=given["again"],
        )

    def reported(self, job: Job, report: Report) -> None:
        store_rejected_rows(job, report, _read_options(job))


def _read_options(job: Job) -> ReadOptions:
    given = job.parameters
    return ReadOptions(
        format=given["format"] or None,
        source=given["source"],
        encoding=given["encoding"] or None,
        mapping=given["map"],
        defaults=given["default"],
        date_order=given.get("date_order") or None,
        skip_invalid=given["skip_invalid"],
    )
