"""Importing uploaded files."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from django.core.files import File
from django.db.models import Sum

from curation.ground.wording import say
from curation.records.models import Channel
from curation.records.writing.report import Report
from curation.records.writing.submission import Amending, Intent, Progress, Submission
from curation.services.exchange.formats import Reading, ReadOptions
from curation.services.exchange.importing import (
    distinct_inputs,
    is_bystander,
    read_changes,
    recognitions,
)
from curation.services.files import open_inputs
from curation.services.jobs.base import ChangeKind
from curation.services.jobs.files import safe_name, uploads_on_disk
from curation.services.jobs.lifecycle import start
from curation.services.jobs.models import Job, StoredFile
from curation.services.jobs.rejected import store_rejected_rows
from curation.services.mapping.surveying import Survey, survey_in

_MOST_BYTES_IN_A_REQUEST = 2**20
_MOST_BYTES_TO_LOOK_AT = 2**26
_NAMES_IN_A_TITLE = 3


def start_import(
    owner: Any,
    files: Sequence[File],
    options: Mapping[str, Any],
    *,
    why: str,
    preview: bool,
    asks: bool = False,
) -> Job:
    names = [safe_name(file.name or "") for file in files]
    title = say("Import of {names}", names=", ".join(names[:_NAMES_IN_A_TITLE]))
    if others := names[_NAMES_IN_A_TITLE:]:
        title += say(" and {count} more", count=len(others))
    return start(
        ImportKind.name, owner, title, options, files=files, comment=why, preview=preview, asks=asks
    )


class ImportKind(ChangeKind):
    name = "import"
    label = say("Import")

    def is_small(self, job: Job) -> bool:
        return _size(job) <= _MOST_BYTES_IN_A_REQUEST

    def has_questions(self, job: Job) -> bool:
        if _size(job) > _MOST_BYTES_TO_LOOK_AT:
            return False
        with own_tables(job) as tables:
            return any(survey.needs_a_look for survey in tables)

    def prepare(self, job: Job, progress: Progress) -> tuple[Submission, Intent]:
        progress(say("Opening"), 0, 0)
        submission, digests = read_changes(
            lambda: uploads_on_disk(job),
            read_options(job),
            progress,
            in_full=bool(job.parameters["again"] or job.answers),
        )
        given, amends = job.parameters, job.parameters.get("amends")
        return submission, Intent(
            channel=Channel.IMPORT,
            author=job.owner,
            amends=Amending(amends[0], amends[1], job.owner, job.comment) if amends else None,
            files=digests,
            draft=given["draft"],
            publish=given.get("publish", False),
            skip_invalid=given["skip_invalid"],
            again=given["again"],
        )

    def reported(self, job: Job, report: Report) -> None:
        store_rejected_rows(job, report, read_options(job))


@contextmanager
def own_tables(job: Job) -> Iterator[list[Survey]]:
    """The uploads whose columns are the user's own, as the job's options read them."""
    options = read_options(job)
    with uploads_on_disk(job) as paths, open_inputs(paths, encoding=options.encoding) as opened:
        outcomes = recognitions(distinct_inputs(opened, Reading(options, Submission())), options)
        surveys = {found: survey_in(outcome) for found, outcome in outcomes.items()}
        tables = {found: survey for found, survey in surveys.items() if survey}
        read = [found for found, survey in tables.items() if survey.target]
        for found, survey in tables.items():
            outcome = outcomes[found]
            if (
                isinstance(outcome, Exception)
                and not survey.target
                and is_bystander(found, outcome, read)
            ):
                survey.options = replace(survey.options, left_out=True)
        yield list(tables.values())


def read_options(job: Job) -> ReadOptions:
    given = job.parameters
    return ReadOptions(
        format=given["format"] or None,
        source=given["source"],
        encoding=given["encoding"] or None,
        mapping=given["map"],
        defaults=given["default"],
        date_order=given.get("date_order") or None,
        skip_invalid=given["skip_invalid"],
        kind=given.get("kind") or None,
        crs=given.get("crs", ""),
        header_row=given.get("header_row"),
        by_file=given.get("tables", {}),
    )


def _size(job: Job) -> int:
    return int(
        job.files.filter(role=StoredFile.Role.UPLOAD).aggregate(n=Sum("size", default=0))["n"]
    )
