import threading

import pytest
from django.db import IntegrityError, transaction

from curation.ground.database import sql
from curation.ground.database.pipelining import WORTH_A_THREAD, pipelined, read_ahead, write_behind


@pytest.fixture(autouse=True)
def table(db):
    sql.execute("CREATE TEMPORARY TABLE numbers (n int PRIMARY KEY)")


def store(number):
    write_behind(lambda: sql.execute("INSERT INTO numbers SELECT %s FROM pg_sleep(0.01)", [number]))


def stored(_=None):
    return [n for (n,) in sql.fetch("SELECT n FROM numbers ORDER BY n")]


def test_a_statement_sees_every_write_that_was_given_before_it():
    with pipelined(WORTH_A_THREAD):
        store(1)
        store(2)
        assert stored() == [1, 2]
        store(3)
    assert stored() == [1, 2, 3]


def test_reading_runs_one_batch_ahead_and_no_further():
    seen = []
    with pipelined(WORTH_A_THREAD):
        for number, found in enumerate(read_ahead(stored, range(4))):
            seen.append(found)
            store(number)
    assert seen == [[], [], [0], [0, 1]]


@pytest.mark.parametrize("then", [stored, lambda: list(read_ahead(stored, [1])), lambda: None])
def test_a_failed_write_raises_its_own_error_and_undoes_the_rest(then):
    def write_twice():
        with transaction.atomic(), pipelined(WORTH_A_THREAD):
            store(1)
            store(1)
            store(2)
            then()

    with pytest.raises(IntegrityError):
        write_twice()
    assert stored() == []


@pytest.mark.parametrize(("records", "elsewhere"), [(1, False), (WORTH_A_THREAD, True)])
def test_only_a_large_job_uses_the_thread(records, elsewhere):
    with pipelined(records):
        [reader] = read_ahead(lambda _: threading.current_thread(), [1])
    assert (reader is not threading.current_thread()) == elsewhere
