"""Two web hosts and two worker hosts on an outside PostgreSQL 15, with no folder in common."""

import csv
import io
import os
import pwd
import re
import signal
import subprocess
import tempfile
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import psycopg
import pytest

from tests.curation.processes import embedded_env, finish, log_in, serving, start, wait_until
from tests.guarantees.rounds import places_in, write_round

PROGRAMS = Path(os.environ.get("CURATION_POSTGRES_BIN", "/usr/lib/postgresql/15/bin"))


@pytest.fixture
def outside_url():
    """A database whose owner is no superuser, on a cluster with PostgreSQL's default settings."""
    if not (PROGRAMS / "initdb").exists():
        pytest.skip("No PostgreSQL 15: set CURATION_POSTGRES_BIN to the folder of its programs")
    with tempfile.TemporaryDirectory() as folder:
        options = {"cwd": folder, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        if os.geteuid() == 0:
            options["user"] = pwd.getpwnam("nobody").pw_uid
            os.chown(folder, options["user"], -1)
        creation = ["-D", "data", "-U", "postgres", "-E", "UTF8", "--locale=C.UTF-8", "--no-sync"]
        subprocess.run([PROGRAMS / "initdb", *creation], check=True, **options)
        command = [PROGRAMS / "postgres", "-D", "data", "-k", folder, "-h", ""]

        def connected():
            with suppress(psycopg.OperationalError):
                return psycopg.connect(host=folder, user="postgres", autocommit=True)
            return None

        with subprocess.Popen(command, **options) as server:
            try:
                with wait_until(connected) as superuser:
                    superuser.execute("CREATE ROLE curation LOGIN")
                    superuser.execute("CREATE DATABASE curation OWNER curation")
                yield f"postgresql:///curation?host={folder}&user=curation"
            finally:
                server.send_signal(signal.SIGINT)


@contextmanager
def working(env):
    worker = start(env, "worker")
    try:
        yield worker
    finally:
        worker.kill()
        finish(worker)


def post(client, address, files=None, **form):
    form["csrfmiddlewaretoken"] = client.cookies["csrftoken"]
    response = client.post(address, data=form, files=files)
    assert response.status_code == 302, response.text
    return response.headers["Location"]


def test_an_upload_and_an_export_pass_between_hosts_that_share_only_the_database(
    outside_url, tmp_path
):
    def host(name):
        (temporary := tmp_path / name / "tmp").mkdir(parents=True)
        shared = {"DATABASE_URL": outside_url, "CURATION_SECRET_KEY": "shared " * 8}
        return embedded_env(tmp_path / name / "data", TMPDIR=str(temporary), **shared)

    def wait_for(state):
        query = "SELECT state FROM jobs_job ORDER BY id DESC LIMIT 1"
        wait_until(lambda: database.execute(query).fetchone() == (state,), seconds=120)

    def is_idle():
        return not database.execute(
            "SELECT FROM procrastinate_jobs WHERE status = 'doing'"
        ).rowcount

    with ExitStack() as stack:
        _, banner, first = stack.enter_context(serving(host("web1"), "--no-worker"))
        _, _, second = stack.enter_context(serving(host("web2"), "--no-worker"))
        database = stack.enter_context(psycopg.connect(outside_url, autocommit=True))
        log_in(first, banner)
        second.cookies = first.cookies

        # Uploaded to one web host, and previewed by the only worker so far.
        one = stack.enter_context(working(host("worker1")))
        files = [("file", (path.name, path.read_bytes())) for path in write_round(tmp_path, 1)]
        job = post(first, "/admin/places/place/import/", files)
        wait_for("previewed")

        # Confirmed on the other web host, and applied by a worker that never saw the upload.
        wait_until(is_idle)
        one.send_signal(signal.SIGSTOP)
        stack.enter_context(working(host("worker2")))
        fingerprint = re.search(r'name="fingerprint" value="(\w+)"', second.get(job).text)[1]
        post(second, job, action="confirm", fingerprint=fingerprint)
        wait_for("done")
        one.send_signal(signal.SIGCONT)
        for client in (first, second):
            assert client.get("/api/places/1/").json()["properties"]["title"] == "Round 1"

        # Asked for on the second, written by either worker, and fetched from the first.
        job = post(second, "/admin/places/place/export/", format="overlay-places", file_type="csv")
        wait_for("done")
        download = first.get(re.search(rf'href="({job}files/\d+/)"', first.get(job).text)[1])
        rows = csv.DictReader(io.StringIO(download.content.decode("utf-8-sig")))
        assert [row["title"] for row in rows] == ["Round 1"] * places_in(1)

        runs = "SELECT count(*) FROM procrastinate_jobs WHERE task_name = 'jobs.run'"
        assert database.execute(runs).fetchone() == (3,)
        assert database.execute("SELECT count(*) FROM procrastinate_workers").fetchone() == (2,)
    assert not list(tmp_path.glob("*/data/*"))
