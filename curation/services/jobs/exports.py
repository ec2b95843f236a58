"""Exporting chosen records to a file that waits in the database."""

import tempfile
from collections.abc import Mapping
from contextlib import closing
from functools import partial
from typing import Any, cast

from django.db import transaction
from django.db.models import QuerySet
from django.db.models.expressions import RawSQL

from curation.ground.wording import say
from curation.records.documents.record_types import record_type
from curation.records.writing.report import Report
from curation.records.writing.submission import Progress
from curation.services.exchange.exporting import export_chunks
from curation.services.exchange.formats import Export, writable_formats
from curation.services.files.writing import WriteError
from curation.services.jobs.base import JobError, JobKind
from curation.services.jobs.files import CHUNK_BYTES, store_file
from curation.services.jobs.lifecycle import start
from curation.services.jobs.models import Job, State, StoredFile
from curation.services.jobs.reports import store_report
from curation.services.jobs.run_locks import settle


def start_export(owner: Any, records: QuerySet, options: Mapping[str, Any]) -> Job:
    """Of the records that the queryset holds now."""
    keys = list(records.order_by().values_list("pk", flat=True)) if records.query.where else None
    count = records.count() if keys is None else len(keys)
    meta = records.model._meta
    noun = meta.verbose_name if count == 1 else meta.verbose_name_plural
    title = say(
        "Export of {count:,} {noun} as {format}", count=count, noun=noun, format=options["format"]
    )
    return start(ExportKind.name, owner, title, {**options, "keys": keys})


class ExportKind(JobKind):
    """Its parameters are format, file_type, drafts, and keys, which is None for all records."""

    name = "export"
    label = say("Export")

    def run(self, job: Job, progress: Progress) -> None:
        given = job.parameters
        file_format = writable_formats()[given["format"]]
        records = record_type(file_format.kind).model._default_manager.all()
        if given["keys"] is not None:
            records = records.filter(pk__in=RawSQL("SELECT unnest(%s::text[])", [given["keys"]]))
        export = Export(records, given["drafts"], given["file_type"], progress)
        # By way of the disk: the export's snapshot could not update a job changed since.
        with tempfile.SpooledTemporaryFile(CHUNK_BYTES) as written:
            try:
                # Closed at once if the disk fills, so that its transaction ends.
                with closing(cast(Any, export_chunks(file_format, export))) as pieces:
                    for piece in pieces:
                        written.write(piece)
            except WriteError as error:
                raise JobError(str(error)) from error
            written.seek(0)
            name = f"{file_format.name}-{job.created:%Y-%m-%d}.{given['file_type']}"
            with transaction.atomic():
                chunks = iter(partial(written.read, CHUNK_BYTES), b"")
                store_file(job, StoredFile.Role.EXPORT, name, chunks)
                store_report(job, Report(warnings=export.warnings))
                job.summary["status"] = "exported"
                settle(job, State.DONE)
