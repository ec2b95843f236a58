"""Passing over a dump's unchanged rows must come to the same as reading them."""

from contextlib import nullcontext

import pytest

from curation.records.history.undoing import undo_of
from curation.records.models import Changeset, Channel, SourceMemory
from curation.records.writing.apply import apply
from curation.records.writing.submission import Intent, ignore_progress
from curation.services.exchange.formats import ReadOptions
from curation.services.exchange.importing import read_changes
from tests.places.formats.test_pleiades_dump import name, place
from tests.places.helpers import applied, edit, ends, new_place, run_import, stored, write_csv

pytestmark = pytest.mark.django_db


@pytest.fixture
def dump(tmp_path):
    def dump(places, names=(), **others):
        tables = {"places": places, "names": names, **others}
        return [write_csv(tmp_path / f"{n}.csv", rows) for n, rows in tables.items() if rows]

    return dump


def read(paths):
    return read_changes(lambda: nullcontext(paths), ReadOptions(), ignore_progress, in_full=False)[
        0
    ]


def keys_read(paths):
    return sorted(change.key for change in read(paths).changes())


def undo(number):
    changeset = Changeset.objects.get(pk=number)
    intent = Intent(channel=Channel.UNDO, undoes=changeset)
    assert apply(undo_of(changeset, ignore_progress), intent).changeset


def imported_as_if_in_full(paths, **intent):
    def said(report):
        return report.counts, report.errors, report.warnings, sorted(e[:8] for e in report.records)

    expected = said(run_import(*paths, dry_run=True, again=True, **intent))
    assert said(run_import(*paths, dry_run=True, **intent)) == expected
    return run_import(*paths, **intent)


def test_only_altered_rows_and_those_of_edited_records_are_read(dump):
    run_import(*dump([place("1"), place("2"), place("3")], [name(), name("urbs")]))
    edit("3", title="Rome")
    later = dump([place("1"), place("2", "4", title="Ostia"), place("3")], [name(), name("urbs")])
    assert keys_read(later) == ["2", "3"]
    counts = imported_as_if_in_full(later).counts
    assert (counts["updated"], counts["unchanged"]) == (1, 4)
    assert keys_read(later) == ["3"]


def test_rows_loaded_without_digests_get_them_without_a_changeset(dump):
    run_import(*(paths := dump([place()])))
    SourceMemory.objects.update(row_digest=None)
    assert keys_read(paths) == ["1"]
    assert run_import(*paths).changeset is None
    assert (keys_read(paths), SourceMemory.objects.count()) == ([], 1)


def test_another_release_header_or_default_reads_the_row_again(dump, monkeypatch):
    run_import(*(paths := dump([place(description="Old")])))
    options = ReadOptions(defaults={"tags": "new"})
    assert run_import(*paths, options=options, dry_run=True).counts["updated"] == 1
    assert keys_read(dump([place(authors="Old")])) == ["1"]
    assert keys_read(paths := dump([place(description="Old")])) == []
    monkeypatch.setattr("curation.services.exchange.row_digests.release", lambda: "9")
    assert keys_read(paths) == ["1"]


def test_an_undone_dump_loads_again(dump):
    undo(run_import(*(paths := dump([place()]))).changeset)
    imported_as_if_in_full(paths)
    assert stored().document["status"] == "published"


def test_an_undo_between_reading_and_applying_is_noticed(dump):
    first = run_import(*(paths := dump([place()])))
    submission = read(paths)
    undo(first.changeset)
    assert apply(submission, Intent(channel=Channel.IMPORT)).counts["updated"] == 1


def test_drafts_can_still_be_published(dump):
    run_import(*(paths := dump([place()])), draft=True)
    assert imported_as_if_in_full(paths, publish=True).counts["updated"] == 1


def test_rows_with_warnings_give_them_again(dump):
    run_import(*dump([place("2", description="Old")]))
    paths = dump(
        [place(connectsWith="9"), place("2", "4", description="")], [name(), name(title="Urbs")]
    )
    run_import(*paths)
    assert len(imported_as_if_in_full(paths).warnings) == 3
    assert keys_read(paths) == ["1", "1/roma", "1/roma-1", "2"]
    applied(new_place("9"))
    imported_as_if_in_full(paths)
    assert ends() == ["9"]


@pytest.mark.parametrize(
    "tables",
    [
        {"places": [place(), place()]},
        {"places": [place(), place(title="Ostia")]},
        {"places": [place()], "names": [name(), name(title="Urbs")]},
        {
            "places": [place()],
            "edits": [{"id": "1", "version": "3", "creators": "e", "title": "R"}],
        },
    ],
)
def test_a_second_row_for_an_unchanged_record_is_judged_beside_the_first(dump, tables):
    run_import(*dump([place()], [name()]))
    for _ in range(2):
        imported_as_if_in_full(dump(**tables))


def test_unchanged_rows_are_counted_when_faulty_ones_are_left_out(dump):
    run_import(*dump([place()]))
    report = imported_as_if_in_full(dump([place(), place("x"), place("2")]), skip_invalid=True)
    assert [report.counts[n] for n in ("created", "unchanged", "skipped")] == [1, 1, 1]
