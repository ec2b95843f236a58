"""`kill -9` at seeded points of an import."""

import json
import random
import signal
import time
from collections import Counter
from contextlib import suppress

import psutil
import psycopg
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from curation.faces.jobs.tokens import issue
from curation.ground.database import sql
from curation.ground.database.embedded import EmbeddedServer
from curation.services.jobs.models import Job, State, Token
from tests.curation.jobs.helpers import client_of
from tests.curation.processes import embedded_env, finish, run, start, wait_until
from tests.guarantees.depth import THOROUGH
from tests.guarantees.rounds import (
    STATE,
    is_applied,
    state_after,
    state_seen_by_next_command,
    write_round,
)

KILLS = 100 if THOROUGH else 1

# The backend that holds the places' locks, from the first of them until the commit.
WRITER = """
    SELECT pid FROM pg_locks JOIN pg_database ON pg_database.oid = database
    WHERE datname = current_database() AND relation = to_regclass('places_place')
      AND mode IN ('RowShareLock', 'RowExclusiveLock')
"""


def fractions(victim):
    """One random point in each of KILLS equal stretches, so that none is left untried."""
    chance = random.Random(victim)
    return [(stretch + chance.random()) / KILLS for stretch in range(KILLS)]


def report(victim, outcomes):
    print(f"\n{victim}: {outcomes[False]} kills left the old data, {outcomes[True]} the new")
    assert outcomes.total() == KILLS
    assert outcomes[False] or not THOROUGH, "No kill came before a commit."


class Site:
    """An embedded site that only its own commands start and stop."""

    def __init__(self, folder):
        self.folder, self.env = folder, embedded_env(folder / "data")
        self.server = EmbeddedServer(folder / "data")
        assert run(self.env, "import", *write_round(folder, 1))[0] == 0
        self.number = 2
        importer, _ = self.begin_writing()
        began = time.monotonic()
        assert finish(importer)[0] == 0
        self.seconds = time.monotonic() - began
        self.number = 3

    def begin_writing(self):
        """The importer of the next round, and its backend, once its transaction is open."""
        importer = start(self.env, "import", *write_round(self.folder, self.number))
        known = self.server.connection_settings()
        address = {"host": known["HOST"], "user": known["USER"], "dbname": known["NAME"]}

        def writer():
            assert importer.poll() is None, finish(importer)
            with suppress(psycopg.OperationalError), psycopg.connect(**address) as watcher:
                return watcher.execute(WRITER).fetchone()
            return None

        return importer, wait_until(writer)[0]

    def settle(self):
        """Whether the round was applied, as the next command finds."""
        applied = is_applied(state_seen_by_next_command(self.env), self.number)
        self.number += applied
        return applied


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("kills"))
    yield site
    with site.server:  # Stops a server that a failed test left running.
        pass


def test_a_killed_importer_leaves_the_data_wholly_before_or_after(site):
    outcomes = Counter()
    for fraction in fractions("importer"):
        status = 0
        while status != -signal.SIGKILL:
            importer, _ = site.begin_writing()
            time.sleep(fraction * site.seconds)
            importer.kill()
            status, applied = finish(importer)[0], site.settle()
            assert status == -signal.SIGKILL or (status == 0 and applied)
            fraction *= 0.85  # For another try, should the import have ended first.
        outcomes[applied] += 1
    report("importer", outcomes)


def kill_server(cluster, backend, turn):
    """In turn: all its processes, only the importer's backend, and only the postmaster."""
    try:
        postmaster = psutil.Process(cluster.process_id())
        children = postmaster.children()
    except (FileNotFoundError, psutil.NoSuchProcess):
        return False
    choices = [[postmaster, *children], [c for c in children if c.pid == backend], [postmaster]]
    killed = False
    for victim in choices[turn % len(choices)]:
        with suppress(psutil.NoSuchProcess):
            victim.kill()
            killed = True
    return killed


def test_a_killed_postgresql_leaves_the_data_wholly_before_or_after(site):
    outcomes = Counter()
    for turn, fraction in enumerate(fractions("postgresql")):
        killed = False
        while not killed:
            importer, backend = site.begin_writing()
            time.sleep(fraction * site.seconds)
            killed = kill_server(site.server.cluster, backend, turn)
            (status, _, errors), applied = finish(importer), site.settle()
            if status == 0:
                assert (applied, errors) == (True, "")
            else:
                assert (status, errors.count("\n")) == (1, 1), errors
                assert "database" in errors
            fraction *= 0.85
        outcomes[applied] += 1
    report("PostgreSQL", outcomes)
    assert run(site.env, "import", *write_round(site.folder, site.number))[0] == 0
    assert site.settle()


def test_a_killed_workers_job_is_whole_or_absent_and_the_next_worker_ends_it(
    curation_env, admin_user, tmp_path
):
    def state():
        return json.loads(sql.fetch(STATE, None)[0][0])

    def begin_writing(number):
        files = [SimpleUploadedFile(p.name, p.read_bytes()) for p in write_round(tmp_path, number)]
        headers = {"Authorization": f"Bearer {token}"}
        answer = client_of(admin_user).post("/api/imports/", {"file": files}, headers=headers)
        assert answer.status_code == 202
        worker = start(curation_env, "worker")
        workers.append(worker)
        wait_until(lambda: sql.fetch(WRITER))
        return worker, Job.objects.filter(pk=json.loads(answer.getvalue())["id"])

    token, workers, outcomes = issue(Token(name="Kills", owner=admin_user)), [], Counter()
    try:
        worker, job = begin_writing(1)
        began = time.monotonic()
        wait_until(job.filter(state=State.DONE).exists)
        seconds = time.monotonic() - began
        worker.terminate()
        finish(worker)
        for number, fraction in enumerate(fractions("worker"), 2):
            worker, job = begin_writing(number)
            time.sleep(1.5 * fraction * seconds)  # Updating takes longer than creating did.
            worker.kill()
            assert finish(worker)[0] == -signal.SIGKILL
            wait_until(lambda: not sql.fetch(WRITER))
            applied = is_applied(state(), number)
            assert applied == (job.get().state == State.DONE)
            outcomes[applied] += 1
            workers.append(successor := start(curation_env, "worker"))
            wait_until(job.filter(state=State.DONE).exists, seconds=120)
            successor.kill()
            finish(successor)
            assert state() == state_after(number)
    finally:
        for worker in workers:
            worker.kill()
    report("worker", outcomes)
