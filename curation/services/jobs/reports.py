"""Reports stored as the pages in which they are read, so that any page costs one query."""

import hashlib
import heapq
import zlib
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import Any

import orjson

from curation.ground.database.sql import batches
from curation.ground.wording import remembered, translations_of
from curation.records.documents.diff import Difference
from curation.records.writing.report import (
    ColumnNote,
    Conflict,
    Entry,
    Note,
    Outcome,
    Report,
    grouped,
)
from curation.services.jobs.models import Job, ReportPage

PAGE_SIZE = 50
RECORD_SECTIONS = ("updated", "created", "unchanged")
NOTE_SECTIONS = ("errors", "warnings")
_GROUPS_SHOWN = 6
_PAGES_A_STATEMENT = 40


def fingerprint(report: Report) -> str:
    """Equal for two reports that change the same values of the same records in the same way.

    It leaves versions out, so that someone's edit to another field does not void a preview.
    """
    total = 0
    for entry in report.records:
        if entry.action != "unchanged":
            found = sorted(entry.differences, key=lambda difference: difference.path)
            digest = hashlib.sha256(_encode([entry.type, entry.key, found], orjson.OPT_SORT_KEYS))
            total += int.from_bytes(digest.digest())
    return f"{total % 2**256:064x}"


def store_report(job: Job, report: Report) -> None:
    """Replaces the job's report. The caller saves `job.summary` in the same transaction."""
    job.pages.all().delete()
    pages = (
        ReportPage(job=job, section=section, number=number, data=_packed(section, items))
        for section, number, items in _paged(_sectioned(report))
    )
    for batch in batches(pages, _PAGES_A_STATEMENT):
        ReportPage.objects.bulk_create(batch)
    job.summary = {
        "status": report.status,
        "changeset": report.changeset,
        "proposal": report.proposal,
        **report.counts,
        **{name: len(getattr(report, name)) for name in (*NOTE_SECTIONS, "conflicts")},
        "columns": list(map(list, report.columns)),
        "gists": {name: _gist(getattr(report, name)) for name in NOTE_SECTIONS},
    }


def read_page(job: Job, section: str, number: int) -> list[Any]:
    """Entries, Notes or Conflicts, according to the section."""
    pages = job.pages.filter(section=section, number=number)
    return [item for page in pages for _, item in _decode(page)]


def read_section(job: Job, section: str) -> list[Any]:
    pages = job.pages.filter(section=section).order_by("number")
    return [item for page in pages for _, item in _decode(page)]


def load_report(job: Job) -> Report:
    """The whole report again, less its differences."""
    pages = list(job.pages.order_by("number"))

    def section(name: str) -> Iterator[tuple[int, Any]]:
        return (item for page in pages if page.section == name for item in _decode(page))

    report = Report(
        Outcome(job.summary["status"]), job.summary["changeset"], skipped=job.summary["skipped"]
    )
    report.proposal = job.summary["proposal"]
    report.columns = [ColumnNote(*note) for note in job.summary.get("columns", ())]
    for name in (*NOTE_SECTIONS, "conflicts"):
        setattr(report, name, [item for _, item in section(name)])
    for _, entry in heapq.merge(*map(section, RECORD_SECTIONS)):
        report.actions[entry.action] += 1
        report.records.append(entry._replace(differences=()))
    return report


def _gist(notes: Sequence[Note]) -> dict[str, Any]:
    groups = grouped(notes)[:_GROUPS_SHOWN]
    lines = [str(group) for group in groups]
    is_all = len(groups) == len(notes)
    return {"lines": lines, "translations": translations_of(lines), "is_all": is_all}


def gist_of(job: Job, section: str) -> dict[str, Any]:
    gist = job.summary["gists"][section]
    pairs = zip_longest(gist["lines"], gist.get("translations", ()))
    return {"lines": [remembered(*pair) for pair in pairs], "is_all": gist["is_all"]}


def _packed(section: str, items: list[Any]) -> bytes:
    if section in NOTE_SECTIONS:
        others = translations_of([note.message for _, note in items])
        items = [(*item, other) for item, other in zip(items, others, strict=True)]
    return zlib.compress(_encode(items), 1)


def _sectioned(report: Report) -> Iterator[tuple[str, Any]]:
    for name in (*NOTE_SECTIONS, "conflicts"):
        yield from ((name, item) for item in getattr(report, name))
    for entry in report.records:
        yield ("updated" if entry.action == "merged" else entry.action), entry


def _paged(items: Iterable[tuple[str, Any]]) -> Iterator[tuple[str, int, list[Any]]]:
    """Each item goes with its position, by which the sections can be joined again."""
    open_pages: dict[str, tuple[int, list[Any]]] = {}
    for position, (section, item) in enumerate(items):
        number, page = open_pages.setdefault(section, (1, []))
        page.append((position, item))
        if len(page) == PAGE_SIZE:
            yield section, number, page
            open_pages[section] = number + 1, []
    yield from ((section, number, page) for section, (number, page) in open_pages.items() if page)


def _encode(value: Any, option: int = 0) -> bytes:
    return orjson.dumps(value, default=list, option=option)


def _decode(page: ReportPage) -> Iterator[tuple[int, Any]]:
    for position, values, *translations in orjson.loads(zlib.decompress(page.data)):
        if page.section in RECORD_SECTIONS:
            entry = Entry(*values)
            found = tuple(Difference(tuple(path), *sides) for path, *sides in entry.differences)
            yield position, entry._replace(differences=found)
        else:
            if translations:
                values[3] = remembered(values[3], translations[0])
            item = (Conflict if page.section == "conflicts" else Note)(*values)
            yield position, item._replace(path=tuple(item.path))
