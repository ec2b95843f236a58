"""The rows that an import could not take, as a file to mend and import again."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import TypeVar

import orjson

from curation.ground.text import quoted, unused_name, without_flags
from curation.records.writing.report import Report
from curation.records.writing.submission import Submission
from curation.services.exchange.formats import Reading, ReadOptions
from curation.services.exchange.importing import distinct_inputs, recognitions
from curation.services.exchange.sheets import REJECTION_HEADER, Sheet, header_key
from curation.services.files import JsonFile, ReadError, open_inputs
from curation.services.files.inputs import stem_of
from curation.services.files.writing import table_chunks, zip_chunks
from curation.services.jobs.files import safe_name, store_file, uploads_on_disk
from curation.services.jobs.models import Job, StoredFile
from curation.services.mapping.surveying import survey_in

T = TypeVar("T")


def store_rejected_rows(job: Job, report: Report, options: ReadOptions) -> None:
    """One file, or an archive of several when the rows come from several."""
    job.files.filter(role=StoredFile.Role.REJECTED).delete()
    if not (reasons := _reasons(report)):
        return
    files = dict(_rejected_files(job, reasons, options))
    if len(files) > 1:
        files = {
            "rejected.zip": b"".join(zip_chunks((name, [data]) for name, data in files.items()))
        }
    for name, content in files.items():
        store_file(job, StoredFile.Role.REJECTED, name, [content])


def _reasons(report: Report) -> dict[str, dict[int, str]]:
    problems = [note[:4] for note in report.errors] + [
        (*conflict[:3], f"Someone has since changed this to {quoted(conflict.current)}.")
        for conflict in report.conflicts
    ]
    reasons: dict[str, dict[int, str]] = defaultdict(dict)
    for file, row, column, message in problems:
        if file and row:
            message = without_flags(message)
            reason = f"{column}: {message}" if column else message
            reasons[file][row] = f"{reasons[file].get(row, f'Row {row}.')} {reason}"
    return reasons


def _rejected_files(
    job: Job, reasons: Mapping[str, Mapping[int, str]], options: ReadOptions
) -> Iterator[tuple[str, bytes]]:
    stems: set[str] = set()
    with uploads_on_disk(job) as paths, open_inputs(paths, encoding=options.encoding) as opened:
        inputs = distinct_inputs(opened, Reading(options, Submission()))
        for found, outcome in recognitions(inputs, options).items():
            if found.file not in reasons or isinstance(outcome, Exception):
                continue
            if not outcome.format.returns_rejected_rows:
                continue
            survey = survey_in(outcome)
            source = (
                found if isinstance(found, JsonFile) else survey.sheet if survey else outcome.source
            )
            stem = safe_name(stem_of(found.file)).removesuffix("-rejected")
            stems.add(stem := unused_name(f"{stem}-rejected", stems.__contains__))
            if isinstance(source, Sheet):
                rows = _table(source, reasons[found.file])
                yield f"{stem}.csv", b"".join(table_chunks(rows, "csv"))
            else:
                yield f"{stem}.json", _json(source, reasons[found.file])


def _table(sheet: Sheet, reasons: Mapping[int, str]) -> Iterator[list[str]]:
    # The reason comes first, where a row with too many cells cannot run into it.
    start = 1 if header_key(sheet.headers[0]) == header_key(REJECTION_HEADER) else 0
    yield [REJECTION_HEADER, *sheet.headers[start:]]
    for number, cells in _readable(sheet.body()):
        if number in reasons:
            yield [reasons[number], *cells[start:]]


def _json(source: JsonFile, reasons: Mapping[int, str]) -> bytes:
    """The reasons stand beside the list, since an item would keep a member that we added."""
    rejected = [(number, item) for number, item in _readable(source.items()) if number in reasons]
    document = {
        **(source.head() if source.list_key else {}),
        REJECTION_HEADER: [reasons[number] for number, _ in rejected],
        source.list_key or "items": [item for _, item in rejected],
    }
    return orjson.dumps(document, option=orjson.OPT_INDENT_2)


def _readable(items: Iterable[T]) -> Iterator[T]:
    with suppress(ReadError):  # The report tells of it already.
        yield from items
