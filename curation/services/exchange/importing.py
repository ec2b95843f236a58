"""From files to one changeset."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from pathlib import Path, PurePath
from typing import Any

from curation.ground.database.pipelining import pipelined
from curation.ground.text import quoted, suggestion
from curation.ground.wording import say
from curation.records.documents.changes import Where
from curation.records.documents.record_types import record_types
from curation.records.writing.apply import apply, plan
from curation.records.writing.report import Report
from curation.records.writing.submission import Intent, Progress, Submission
from curation.records.writing.unchanged_rows import UnchangedRows
from curation.services.exchange.detection import (
    FitsNoFormat,
    Recognised,
    Unrecognised,
    recognise,
    recognise_own,
)
from curation.services.exchange.formats import (
    Format,
    PictureFormat,
    Reading,
    ReadOptions,
    readable_formats,
)
from curation.services.exchange.sheets import Sheet, header_key, header_names
from curation.services.files import Input, Layer, Picture, ReadError, Table, Unreadable, open_inputs
from curation.services.files.layers import LAYER_SUFFIXES

# In a folder or an archive, a file of another kind is passed over with a warning.
_DATA_SUFFIXES = {".csv", ".tsv", ".xlsx", ".xls", ".ods", ".gz", ".zip"}
_DATA_SUFFIXES |= {".json", ".jsonl", ".jsonld", ".geojson", ".bib", ".ris"}


def import_files(
    paths: Iterable[Path], options: ReadOptions, intent: Intent, *, dry_run: bool = False
) -> Report:
    options = replace(options, skip_invalid=intent.skip_invalid, stores_images=not dry_run)
    given = list(paths)
    # A pipe cannot be read a second time.
    in_full = intent.again or not all(p.is_file() or p.is_dir() for p in map(Path, given))
    submission, files = read_changes(
        lambda: nullcontext(given), options, intent.progress, in_full=in_full
    )
    return (plan if dry_run else apply)(submission, replace(intent, files=files))


def read_changes(
    on_disk: Callable[[], AbstractContextManager[Iterable[Path]]],
    options: ReadOptions,
    progress: Progress,
    *,
    in_full: bool,
) -> tuple[Submission, dict[str, str]]:
    """As `read_files`, but passing over the rows that are as their source last gave them."""
    with on_disk() as paths:
        unchanged = None if in_full else UnchangedRows()
        submission, files = read_files(paths, options, progress, unchanged)
    submission.read_in_full = lambda: read_changes(on_disk, options, progress, in_full=True)[0]
    return submission, files


def read_files(
    paths: Iterable[Path],
    options: ReadOptions,
    progress: Progress,
    unchanged: UnchangedRows | None = None,
) -> tuple[Submission, dict[str, str]]:
    """The changes in these files, and the digest of each file that was read."""
    submission = Submission()
    submission.unchanged = unchanged
    reading = Reading(options, submission)
    reading.progress = progress
    with open_inputs(paths, encoding=options.encoding) as opened:
        inputs = distinct_inputs(opened, reading)
        recognised = _recognise_all(inputs, reading)
        _check_mapping(recognised.values(), reading)
        by_format: dict[Format, list[object]] = defaultdict(list)
        for file_format, source in recognised.values():
            by_format[file_format].append(source)
        reading.rows_expected = sum(getattr(source, "estimated_rows", 0) for source in recognised)
        # In the plan's order, so that a file can point to the records that another one brings.
        kinds = [*(found.kind for found in record_types()), PictureFormat.kind]
        for file_format, sources in sorted(by_format.items(), key=lambda f: kinds.index(f[0].kind)):
            reading.adds_terms = file_format.is_archive
            try:
                with pipelined(reading.rows_expected):
                    for change in file_format.read(sources, reading):
                        change.new_terms += reading.new_terms
                        submission.add(change)
                        reading.advance()
            except ReadError as error:
                reading.refuse_unreadable(error)
        progress(say("Reading"), reading.rows_read, reading.rows_read)
        for found in recognised:
            for message in found.warnings:
                reading.warn(Where(found.file), None, message)
        return submission, {found.file: found.digest for found in recognised}


def distinct_inputs(inputs: list[Input], reading: Reading) -> list[Input]:
    """Each content once, and each under a name of its own."""
    seen: dict[tuple[str, str | None], str] = {}
    kept: dict[str, Input] = {}
    for found in inputs:
        content = (found.digest, found.sheet if isinstance(found, Table) else None)
        # One photograph of a wall may come under the names of several graffiti.
        if found.digest and content in seen and not isinstance(found, Unreadable | Picture):
            reading.warn(
                Where(found.file),
                None,
                say("This is a copy of {seen}: read once.", seen=seen[content]),
            )
            continue
        if found.file in kept:
            found.file = f"{found.file} ({len(kept) + 1})"
        seen[content], kept[found.file] = found.file, found
    return list(kept.values())


def recognitions(
    inputs: Sequence[Input], options: ReadOptions
) -> dict[Input, Recognised | Exception]:
    """What each input is, or why it cannot be read."""
    if any(isinstance(each, Picture) for each in inputs):
        options = _without_picture_defaults(options)
    found = {each: _attempt(recognise, each, options) for each in inputs}
    # Beside a file in one of our formats, a list of sources or a legend is no table of records.
    read = [each for each, outcome in found.items() if isinstance(outcome, Recognised)]
    read = [each for each in read if not isinstance(each, Picture)]
    for each, outcome in found.items():
        if isinstance(outcome, FitsNoFormat) and not is_bystander(each, outcome, read):
            found[each] = _attempt(recognise_own, each, options)
    return found


def _without_picture_defaults(options: ReadOptions) -> ReadOptions:
    formats = (found for found in readable_formats().values() if isinstance(found, PictureFormat))
    own = {name for found in formats for name in found.defaults}
    return replace(options, defaults={k: v for k, v in options.defaults.items() if k not in own})


def _attempt(
    how: Callable[[Any, ReadOptions], Recognised], found: Input, options: ReadOptions
) -> Recognised | Exception:
    try:
        return found.error if isinstance(found, Unreadable) else how(found, options.of(found.file))
    except (ReadError, Unrecognised) as failure:
        return failure


def is_bystander(found: Input, error: Exception, read: Collection[Input]) -> bool:
    suffixes = _DATA_SUFFIXES | (
        LAYER_SUFFIXES if any(isinstance(r, Layer) for r in read) else set()
    )
    is_stray = found.packed and (
        getattr(error, "foreign", False) or PurePath(found.container).suffix.lower() not in suffixes
    )
    return bool(read) and (is_stray or any(found.container == other.container for other in read))


def _recognise_all(inputs: Sequence[Input], reading: Reading) -> dict[Input, Recognised]:
    wanted = [found for found in inputs if not reading.options.of(found.file).left_out]
    outcomes = recognitions(wanted, reading.options)
    recognised = {found: how for found, how in outcomes.items() if isinstance(how, Recognised)}
    for found, error in outcomes.items():
        if isinstance(error, Recognised):
            continue
        if is_bystander(found, error, recognised):
            reason = error.message if isinstance(error, ReadError) else str(error)
            reading.warn(Where(found.file), None, say("Not read. {reason}", reason=reason))
        elif isinstance(error, ReadError):
            reading.refuse_unreadable(error)
        else:
            reading.error(Where(found.file), None, str(error))
    if not wanted:
        reading.error(Where(), None, say("There is no file here to import."))
    return recognised


def _check_mapping(recognised: Iterable[Recognised], reading: Reading) -> None:
    sheets = [getattr(source, "sheet", source) for _, source in recognised]
    headers = [
        h for s in sheets if isinstance(s, Sheet) for h in (*s.headers, *header_names(s.headers))
    ]
    keys = set(map(header_key, headers))
    for theirs in reading.options.mapping:
        if headers and header_key(theirs) not in keys:
            message = say("{theirs} is not a header of the file (--map).", theirs=quoted(theirs))
            reading.error(Where(), theirs, message + suggestion(theirs, headers))
