import orjson
import pytest
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext

from curation.records.documents.changes import Change
from curation.records.documents.record_types import record_type
from curation.records.history.undoing import reversion_to
from curation.records.models import Changeset, Channel
from curation.records.writing.conflict_answers import Answer
from places.models import Place
from tests.curation.desk.acting import apply_as, documents, undo
from tests.places.helpers import applied, edit, new_name, new_place, run_import, stored, write_csv

pytestmark = pytest.mark.django_db


def revert(key, changeset, kind="place"):
    changes = reversion_to(record_type(kind), key, changeset)
    return changes.errors or apply_as(None, *changes.changes(), channel=Channel.REVERT)


def undo_command(capsys, *arguments):
    try:
        call_command("undo", *map(str, arguments), "--json")
    except SystemExit as failure:
        return failure.code, orjson.loads(capsys.readouterr().out)
    return 0, orjson.loads(capsys.readouterr().out)


def dump_row(key, title, version=3):
    return {"id": key, "path": f"/places/{key}", "currentVersion": version, "title": title}


def test_undoing_an_overlay_of_1000_rows_keeps_a_later_edit_to_another_field(import_rows):
    keys = [str(number) for number in range(1, 1001)]
    applied(*(new_place(key, creators=["Ann"]) for key in keys))
    before = documents()
    rows = [{"id": key, "version": 1, "title": f"New {key}", "creators": "Bo"} for key in keys]
    imported = import_rows(*rows)
    edit("500", description="Added later")

    with CaptureQueriesContext(connection) as queries:
        report = undo(imported.changeset)

    assert (report.counts["updated"], report.counts["merged"]) == (1000, 1)
    before["place", "500"]["description"] = "Added later"
    assert documents() == before
    assert len(queries) < 80


def test_a_later_edit_to_the_same_field_is_a_conflict_and_nothing_is_undone():
    applied(new_place("1"), new_place("2"))
    changed = applied(Change("place", "1", {"title": "A"}), Change("place", "2", {"title": "A"}))
    edit("1", title="B")
    before = documents()

    report = undo(changed.changeset)

    assert [conflict[2:6] for conflict in report.conflicts] == [("title", "A", "B", "Place 1")]
    assert documents() == before
    undo(changed.changeset, answers=[Answer.to(report.conflicts[0], "C")])
    assert [stored(key).document["title"] for key in "12"] == ["C", "Place 2"]


def test_undo_takes_out_only_its_own_items_of_a_list():
    applied(new_place(tags=["old"]))
    changed = edit(tags=["mine"])
    edit(tags=["mine", "later"])
    undo(changed.changeset)
    assert sorted(stored().document["tags"]) == ["later", "old"]


def test_what_a_changeset_created_is_withdrawn_with_its_later_edits(client):
    made = applied(new_place(), new_name())
    edit(description="Later")

    report = undo(made.changeset)

    assert {document["status"] for document in documents().values()} == {"withdrawn"}
    assert stored().document["description"] == "Later"
    assert [note.file for note in report.warnings] == ["place 1"]
    assert client.get("/api/places/1/").status_code == 410


def test_an_undo_can_be_undone_and_that_again():
    applied(new_place())
    before = documents()
    made = applied(new_name(), Change("place", "1", {"title": "Rome"}))
    after = documents()

    redone = undo(undo(made.changeset).changeset)
    assert documents() == after
    assert not Changeset.objects.get(pk=made.changeset).undone
    undo(redone.changeset)
    assert stored().document == before["place", "1"]
    assert Changeset.objects.get(pk=made.changeset).undone


def test_a_changeset_is_not_undone_twice():
    made = applied(new_place())
    first = undo(made.changeset)
    [error] = undo(made.changeset).errors
    assert f"undo changeset {first.changeset}" in error.message


def test_an_undone_overlay_can_be_imported_again(tmp_path):
    row = {"id": -1, "title": "Roma", "description": "A city", "creators": "Ann"}
    file = write_csv(
        tmp_path / "new.csv", [row | {"featureTypes": "fort", "initialProvenance": "Atlas"}]
    )
    first = run_import(file)
    assert run_import(file).refused
    undo(first.changeset)
    assert run_import(file).counts["created"] == 1
    assert Place.objects.filter(status="published").count() == 1


def test_an_undone_dump_comes_back_under_the_same_ids(tmp_path):
    file = write_csv(tmp_path / "dump.csv", [dump_row(7, "Roma")])
    first = run_import(file)
    loaded = documents()
    undo(first.changeset)
    run_import(file)
    assert documents() == loaded


def test_undo_finds_the_version_before_a_gap(import_rows):
    import_rows(dump_row(7, "Roma"))
    newer = import_rows(dump_row(7, "Rome", version=9))
    undo(newer.changeset)
    assert (stored("7").version, stored("7").document["title"]) == (10, "Roma")


def test_the_command_previews_then_undoes(capsys):
    made = applied(new_place())
    status, report = undo_command(capsys, made.changeset, "--dry-run")
    assert (status, report["status"], report["changeset"]) == (0, "previewed", None)
    assert stored().document["status"] == "published"
    status, report = undo_command(capsys, made.changeset)
    assert (status, report["status"], report["updated"]) == (0, "applied", 1)
    assert stored().document["status"] == "withdrawn"


def test_the_command_refuses_a_conflict_unless_told_to_keep_the_later_edit(capsys):
    applied(new_place())
    changed = edit(title="A", description="Undo me")
    edit(title="B")
    status, report = undo_command(capsys, changed.changeset)
    assert (status, report["conflicts"][0]["current"]) == (1, "B")
    assert undo_command(capsys, changed.changeset, "--keep-later-edits")[0] == 0
    assert (stored().document["title"], stored().document["description"]) == ("B", "")


@pytest.mark.parametrize("number", [0, 12345, 10**30])
def test_the_command_refuses_an_unknown_changeset(capsys, number):
    status, report = undo_command(capsys, number)
    assert (status, report["errors"][0]["message"]) == (1, f"There is no changeset {number}.")


def test_revert_brings_back_a_place_with_its_names_and_withdraws_newer_ones():
    first = applied(new_place(), new_name(), new_place("10"), new_name("10/other"))
    then = documents()
    applied(
        Change("place", "1", {"title": "Rome", "links": [{"type": "see_also", "uri": "urn:a:b"}]}),
        Change("name", "1/roma", {"status": "withdrawn"}),
        Change("name", "10/other", {"title": "Untouched"}),
        new_name("1/urbs"),
    )

    revert("1", first.changeset)

    now = documents()
    assert [now[name] == then[name] for name in [("place", "1"), ("name", "1/roma")]] == [True] * 2
    assert now["name", "1/urbs"]["status"] == "withdrawn"
    assert now["name", "10/other"]["title"] == "Untouched"
    assert stored().version == 3


def test_revert_leaves_a_merge_to_undo():
    first = applied(new_place("1"), new_place("2"))
    applied(Change("place", "1", {"status": "withdrawn", "merged_into": "2"}, literal=True))
    [error] = revert("1", first.changeset)
    assert "Undo that merge" in error.message
