"""A full disk and a dropped connection in the middle of an import."""

import json
import re
import select
import shutil
import socket
import socketserver
import subprocess
import sys
import threading
from contextlib import contextmanager, suppress

import pytest
from django.db import connection

from curation.ground.database import sql
from tests.conftest import ROOT
from tests.curation.processes import run, wait_until
from tests.guarantees.depth import thorough_only
from tests.guarantees.rounds import STATE, is_applied, write_round
from tests.places.helpers import run_import

# A disk of our own that needs no privilege and ends with its process. The inner namespace makes
# us an ordinary user again, as PostgreSQL demands.
ON_A_SMALL_DISK = (
    *("unshare", "--map-root-user", "--mount", "sh", "-c"),
    'mount -t tmpfs -o size=200m tmpfs "$0" && exec unshare --map-user=1000 --map-group=1000 "$@"',
)
# Bytes left free, so that the import fails at different stages.
MARGINS = (0, 2**19, 3 * 2**20)
FEED = rb'INSERT INTO "?publishing_publishedchange'


@thorough_only
def test_a_full_disk_stores_nothing_and_the_import_works_once_there_is_room(tmp_path):
    (disk := tmp_path / "disk").mkdir()
    inside = [*ON_A_SMALL_DISK, disk]
    if not shutil.which("unshare") or subprocess.run([*inside, "true"]).returncode:
        pytest.skip("This system does not let a process mount a disk of its own")
    script = [sys.executable, "-m", "tests.guarantees.full_disk", disk, tmp_path]
    result = subprocess.run(
        [*inside, *script, *map(str, MARGINS)], cwd=ROOT, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr
    *while_full, with_room = json.loads(result.stdout)
    for status, errors, applied in while_full:
        assert (status, errors.count("\n"), applied) == (1, 1, False), errors
        assert "disk is full" in errors
    assert with_room == [0, "", True]


@contextmanager
def relaying(marks):
    """Gives a port that leads to the test database. It cuts a client that has sent every mark."""
    info = connection.connection.info
    is_local = info.host.startswith("/")
    address = f"{info.host}/.s.PGSQL.{info.port}" if is_local else (info.host, info.port)

    class Relay(socketserver.BaseRequestHandler):
        def handle(self):
            client, awaited = self.request, list(marks)
            server = socket.socket(socket.AF_UNIX if is_local else socket.AF_INET)
            with server, suppress(ConnectionError):
                server.connect(address)
                while awaited:
                    end = select.select([client, server], [], [])[0][0]
                    if not (data := end.recv(2**16)):
                        return
                    (server if end is client else client).sendall(data)
                    if end is client and re.search(awaited[0], data):
                        awaited.pop(0)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Relay) as relay:
        threading.Thread(target=relay.serve_forever).start()
        try:
            yield relay.server_address[1]
        finally:
            relay.shutdown()


@pytest.mark.parametrize(
    ("marks", "applied"),
    [
        ([rb'INSERT INTO "?history_revision'], False),
        pytest.param([FEED], False, marks=thorough_only),
        pytest.param([FEED, b"COMMIT"], True, marks=thorough_only),
    ],
    ids=["in a batch that is written behind", "in the feed", "before the answer to COMMIT"],
)
def test_a_dropped_connection_is_one_line_and_running_again_applies_the_file_once(
    marks, applied, curation_env, tmp_path
):
    def is_stored():
        return is_applied(json.loads(sql.fetch(STATE, None)[0][0]), 2)

    run_import(*write_round(tmp_path, 1))
    files = write_round(tmp_path, 2)
    known = connection.settings_dict
    with relaying(marks) as port:
        address = f"127.0.0.1:{port}/{known['NAME']}?sslmode=disable"
        url = f"postgresql://{known['USER']}@{address}"
        env = curation_env | {"DATABASE_URL": url, "PGPASSWORD": known["PASSWORD"]}
        status, output, errors = run(env, "import", *files)
    assert (status, output, errors.count("\n")) == (1, "", 1), errors
    assert "connection to the database was lost" in errors
    wait_until(lambda: is_stored() == applied)
    assert (run_import(*files).changeset is None) == applied
    assert is_stored()
