"""Jobs in workers: progress, cancelling, dying, and being applied once."""

import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager

import pytest
from django.db import connection, connections

from curation.ground.database import sql
from curation.records.models import Changeset
from curation.services.jobs import recovery
from curation.services.jobs.models import Job
from curation.services.jobs.running import MOST_ATTEMPTS, run_in_worker
from places.models import Place
from tests.curation import processes
from tests.curation.jobs.helpers import act, client_of, creation, sheet, shown, update, upload
from tests.places.helpers import stored

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("places")]

# Holding the first stops a job with all its records written; the second, before it writes any.
REPORTS = "LOCK jobs_reportpage IN EXCLUSIVE MODE"
RECORDS = "SELECT FROM places_place FOR UPDATE"


@contextmanager
def holding(lock):
    with closing(connections.create_connection("default")) as other:
        other.cursor().execute(f"BEGIN; {lock}")
        yield


def wait_until_blocked():
    processes.wait_until(lambda: sql.fetch("SELECT 1 FROM pg_locks WHERE NOT granted"))


def in_thread(function, *args):
    def run():
        with closing(connection):
            return function(*args)

    return ThreadPoolExecutor(1).submit(run)


@pytest.fixture
def confirmed(admin_client, everything_is_large):
    """A job that waits to be applied, and that nothing but being a job keeps from a repeat."""
    job = upload(admin_client, sheet(creation("Nova"), update(title="Roma")), again="on")
    assert "None is running" in shown(admin_client, job)
    run_in_worker(job.pk)
    return act(admin_client, Job.objects.get(), "confirm")


def times_applied():
    times = Place.objects.filter(title="Nova").count()
    assert Changeset.objects.filter(channel="import").count() == stored().version - 1 == times
    return times


def test_progress_shows_while_the_transaction_is_open(admin_client, confirmed):
    with holding(REPORTS):
        running = in_thread(run_in_worker, confirmed.pk)
        wait_until_blocked()
        progress = admin_client.get(f"{confirmed.get_absolute_url()}progress/").json()
        assert (progress["text"], times_applied()) == ("Storing the report", 0)
    running.result()
    assert times_applied() == 1


@pytest.mark.parametrize("lock", [RECORDS, REPORTS])
def test_cancel_at_any_point_before_the_commit_stores_nothing(admin_client, confirmed, lock):
    with holding(lock):
        running = in_thread(run_in_worker, confirmed.pk)
        wait_until_blocked()
        act(admin_client, confirmed, "cancel")
    running.result()
    assert (Job.objects.get().state, times_applied()) == ("cancelled", 0)


def test_job_that_two_workers_are_given_is_applied_once(confirmed):
    for running in [in_thread(run_in_worker, confirmed.pk) for _ in range(2)]:
        running.result()
    run_in_worker(confirmed.pk)
    assert times_applied() == 1


def test_double_click_on_confirm_applies_once(admin_client, admin_user):
    job = upload(admin_client, sheet(creation("Nova"), update(title="Roma")), again="on")
    with holding(REPORTS):
        first = in_thread(act, client_of(admin_user), job, "confirm")
        wait_until_blocked()
        assert act(admin_client, job, "confirm").state == "running"
    assert (first.result().verdict, times_applied()) == ("applied", 1)


def test_job_of_a_killed_worker_is_picked_up_and_applied_once(
    confirmed, curation_env, run_curation
):
    with holding(REPORTS), processes.start(curation_env, "worker") as worker:
        try:
            wait_until_blocked()
            assert not recovery.revive(confirmed.pk)
        finally:
            worker.send_signal(signal.SIGKILL)
    processes.wait_until(lambda: not sql.fetch("SELECT 1 FROM pg_locks WHERE locktype='advisory'"))
    assert (Job.objects.get().state, times_applied()) == ("running", 0)
    finished = run_curation("worker", "--until-idle")
    assert (finished.returncode, finished.stderr) == (0, "")
    assert (Job.objects.get().verdict, times_applied()) == ("applied", 1)


def test_lost_connection_leaves_the_job_to_be_picked_up(admin_client, confirmed):
    with holding(REPORTS):
        running = in_thread(run_in_worker, confirmed.pk)
        wait_until_blocked()
        sql.execute("SELECT pg_terminate_backend(pid, 9000) FROM pg_locks WHERE NOT granted")
    running.exception()
    assert "Waiting" in shown(admin_client, confirmed)
    run_in_worker(confirmed.pk)
    assert times_applied() == 1


def test_job_that_keeps_killing_its_worker_is_marked_failed(confirmed):
    Job.objects.update(state="running", attempts=MOST_ATTEMPTS)
    run_in_worker(confirmed.pk)
    assert (Job.objects.get().state, times_applied()) == ("failed", 0)


def test_small_job_behind_someone_elses_locks_goes_to_the_worker(admin_client, monkeypatch):
    monkeypatch.setattr("curation.services.jobs.running.PATIENCE", "50ms")
    job = upload(admin_client, sheet(creation("Nova"), update(title="Roma")))
    with holding(RECORDS):
        assert act(admin_client, job, "confirm").state == "waiting"
    run_in_worker(job.pk)
    assert times_applied() == 1


def test_export_is_not_upset_by_its_own_progress(admin_client, everything_is_large):
    admin_client.post("/admin/places/place/export/", {"format": "lpif"})
    run_in_worker(Job.objects.get(state="waiting").pk)
    assert Job.objects.get().verdict == "exported"
