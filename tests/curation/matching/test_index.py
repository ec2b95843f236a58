from importlib import import_module

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from procrastinate.contrib.django.models import ProcrastinateJob

from curation.ground.database import pipelining, sql
from curation.records.documents.changes import Change
from curation.services.matching import duplicates, entries, index
from curation.services.matching.models import Backlog, Entry, Posting
from tests.curation.matching.records import found, location, name, place, write

pytestmark = pytest.mark.django_db


def test_writing_leaves_the_indexing_to_whoever_asks_next(client):
    write(place("1", "Eboracum"))
    assert not Entry.objects.exists()
    assert found(client, "Eburakon") == ["places/1"]


def test_the_index_follows_a_change_to_a_title_or_a_name(client):
    write(place("1", "Eboracum"))
    index.catch_up()
    write(Change("place", "1", {"title": "York"}), name("1", "Jorvik"))
    assert found(client, "Eboracum") == []
    assert found(client, "York") == found(client, "Йорвик") == ["places/1"]


def test_a_withdrawn_record_leaves_nothing_in_the_index():
    write(place("1", "York"), name("1", "Jorvik", status="draft"), location("1", -1.08, 53.96))
    index.catch_up()
    assert Posting.objects.exists()
    write(Change("place", "1", {"status": "withdrawn"}))
    index.catch_up()
    assert (Entry.objects.count(), Posting.objects.count()) == (0, 0)


def test_an_edit_that_is_no_evidence_needs_no_new_scan():
    write(place("1", "York"))
    duplicates.scan()
    write(Change("place", "1", {"details": "A long story."}))
    assert duplicates.scan() == 0


def test_a_large_changeset_has_the_worker_index_it(monkeypatch):
    monkeypatch.setattr(index, "_WORTH_A_JOB", 2)
    jobs = ProcrastinateJob.objects.filter(task_name="matching.update_index")
    write(place("1", "York"))
    assert jobs.count() == 0
    write(place("2", "Bath"), place("3", "Ely"))
    assert jobs.count() == 1


def test_the_backlog_holds_each_touched_record_once_in_rows_of_a_batch(monkeypatch):
    write(place("1", "York"), place("2", "Bath"), place("3", "Ely"))
    index.catch_up()
    monkeypatch.setattr(sql, "BATCH_SIZE", 2)
    write(name("1", "Jorvik"), location("1", -1, 54), name("3", "Elig"), place("4", "Wells"))
    rows = Backlog.objects.order_by("pk")
    assert [(row.kind, sorted(row.keys)) for row in rows] == [
        ("place", ["1", "3"]),
        ("place", ["4"]),
    ]


def test_the_queries_of_a_scan_do_not_grow_with_the_records():
    def queries_for(keys):
        write(*(place(str(key), f"Castrum {key // 2}") for key in keys))
        with CaptureQueriesContext(connection) as captured:
            duplicates.scan()
        return len(captured)

    assert queries_for(range(10, 14)) == queries_for(range(100, 160))


def test_many_batches_in_a_pipeline_leave_what_one_would(monkeypatch):
    def contents():
        return sql.fetch(
            "SELECT key, profile, public_profile, term, weight, public FROM matching_posting"
            " FULL JOIN matching_entry ON entry = id ORDER BY key, term"
        )

    monkeypatch.setattr(pipelining, "WORTH_A_THREAD", 0)
    monkeypatch.setattr(entries, "_BATCH_SIZE", 2)
    write(*(place(str(key), f"Castrum {key}") for key in range(1, 8)))
    index.catch_up()
    write(
        name("1", "Jorvik", status="draft"),
        location("4", -1, 54),
        Change("place", "5", {"status": "withdrawn"}),
        Change("place", "7", {"status": "draft"}),
    )
    index.catch_up()
    pipelined = contents()
    monkeypatch.undo()
    index.forget()
    index.catch_up()
    assert contents() == pipelined
    assert {row[0] for row in pipelined} == set("123467")


def test_an_index_under_former_terms_is_built_again_after_migrating(client):
    write(place("1", "Eboracum"))
    index.catch_up()
    sql.execute("UPDATE matching_posting SET term = -term")
    assert found(client, "Eburakon") == []
    [operation] = import_module(
        "curation.migrations.matching.0002_index_again"
    ).Migration.operations
    for statement in operation.sql:
        sql.execute(statement)
    assert found(client, "Eburakon") == ["places/1"]


def test_a_common_name_is_still_found_where_it_is_rare(client):
    namesakes = [str(key) for key in range(1, 451)]
    write(
        *(place(key, "Neapolis") for key in namesakes),
        *(location(key, int(key) / 3, 10) for key in namesakes),
    )
    assert found(client, "Neapolis", coordinates="10, 149.667")[0] == "places/449"
