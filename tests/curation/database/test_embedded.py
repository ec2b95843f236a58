import os
import pwd
import shutil
import stat
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path

import psutil
import psycopg
import pytest

from curation.ground.database import programs
from curation.ground.database.embedded import EmbeddedServer
from curation.ground.database.errors import SetupError

as_root = pytest.mark.skipif(os.geteuid() != 0, reason="needs root")


def connect(server):
    known = server.connection_settings()
    return psycopg.connect(
        host=known["HOST"], port=known["PORT"], user=known["USER"], dbname=known["NAME"]
    )


def ask(server, query):
    with connect(server) as connection:
        return connection.execute(query).fetchone()


@pytest.fixture(scope="module")
def data_dir(tmp_path_factory):
    """Created under a Latin-1 locale, inside a private folder, by an awkward and long name."""
    home = tmp_path_factory.mktemp("home")
    home.chmod(0o700)
    folder = home / ("Ἀθῆναι, l'été " * 5) / "data"
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LC_ALL", "de_DE.ISO-8859-1")
        with EmbeddedServer(folder, durable=False):
            pass
    return folder


@pytest.fixture
def server(data_dir):
    with EmbeddedServer(data_dir) as server:
        yield server


def test_the_database_knows_all_letters_whatever_the_locale(server):
    with connect(server) as connection:
        connection.execute("CREATE EXTENSION IF NOT EXISTS pg_trgm")
    query = "SELECT current_setting('server_encoding'), upper('é'), similarity('Москва', 'москва')"
    assert ask(server, query) == ("UTF8", "É", 1)


def test_commits_are_flushed_to_disk(server):
    query = "SELECT current_setting('fsync'), current_setting('synchronous_commit')"
    assert ask(server, query) == ("on", "on")


def test_no_tcp_port_is_opened(server):
    assert ask(server, "SHOW listen_addresses") == ("",)


def test_folders_above_ours_keep_their_permissions(server, data_dir):
    assert stat.S_IMODE(data_dir.parent.parent.stat().st_mode) == 0o700


@as_root
def test_another_local_user_cannot_connect_even_in_an_open_data_folder():
    nobody = pwd.getpwnam("nobody")
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        Path(folder).chmod(0o755)
        with EmbeddedServer(Path(folder), durable=False) as server:
            command = [programs.program("psql"), "-h", server.cluster.host, "-Ucuration", "-l"]
            owner = subprocess.run(command, capture_output=True, text=True)
            other = subprocess.run(command, capture_output=True, text=True, user=nobody.pw_uid)
    assert owner.returncode == 0
    assert "Permission denied" in other.stderr


@as_root
def test_root_runs_the_server_under_an_id_that_nobody_logs_in_as(server):
    with pytest.raises(KeyError):
        pwd.getpwuid(psutil.Process(server.cluster.process_id()).uids().effective)


@as_root
def test_programs_in_a_private_folder_are_copied_rather_than_opened_up(tmp_path, monkeypatch):
    installed = programs.program("postgres").parents[2]
    home = tmp_path / "home"
    home.mkdir(mode=0o700)
    for folder in (installed, installed.with_suffix(".libs")):
        shutil.copytree(folder, home / folder.name)
    monkeypatch.syspath_prepend(home)
    with tempfile.TemporaryDirectory(dir="/tmp") as cache:
        monkeypatch.setattr(programs.platformdirs, "site_cache_path", lambda name: Path(cache))
        with EmbeddedServer(home / "data", durable=False) as server:
            assert ask(server, "SELECT 1") == (1,)
        assert programs.program("postgres").is_relative_to(cache)
    assert stat.S_IMODE(home.stat().st_mode) == 0o700


def test_the_last_user_to_leave_stops_the_server(data_dir):
    first, second = EmbeddedServer(data_dir), EmbeddedServer(data_dir)
    first.acquire()
    with second:
        first.release()
        assert ask(second, "SELECT 1") == (1,)
    assert not second.cluster.has_processes()


@pytest.mark.parametrize("children_too", [False, True])
def test_after_kill_9_it_starts_with_what_was_committed_and_no_more(server, children_too):
    with connect(server) as connection:
        connection.execute("DROP TABLE IF EXISTS kept; CREATE TABLE kept AS SELECT 1 AS n")
    unfinished = connect(server)
    unfinished.execute("INSERT INTO kept VALUES (2)")
    postmaster = psutil.Process(server.cluster.process_id())
    for process in [postmaster, *(postmaster.children() if children_too else [])]:
        with suppress(psutil.NoSuchProcess):
            process.kill()
    server.acquire()
    unfinished.close()
    assert ask(server, "SELECT array_agg(n) FROM kept") == ([1],)


def test_a_stale_process_id_that_now_names_another_program_is_ignored(data_dir):
    server = EmbeddedServer(data_dir)
    with server:
        stale = (server.cluster.path / "postmaster.pid").read_text().partition("\n")[2]
    with subprocess.Popen(["sleep", "60"], **programs.launch_options(server.cluster.path)) as other:
        (server.cluster.path / "postmaster.pid").write_text(f"{other.pid}\n{stale}")
        with server:
            assert ask(server, "SELECT 1") == (1,)
        assert other.poll() is None
        other.kill()


def test_data_of_another_major_version_is_left_untouched(tmp_path):
    server = EmbeddedServer(tmp_path)
    server.cluster.path.mkdir(parents=True)
    (server.cluster.path / "PG_VERSION").write_text("17\n")
    (server.cluster.path / "postmaster.pid").write_text("1\n")
    before = {path: path.stat() for path in server.cluster.path.iterdir()}
    with pytest.raises(SetupError, match=r"PostgreSQL 17.*curation backup"):
        server.acquire()
    server.release()
    assert {p: p.stat().st_ctime_ns for p in server.cluster.path.iterdir()} == {
        path: status.st_ctime_ns for path, status in before.items()
    }


def test_a_server_that_cannot_start_says_why(data_dir):
    server = EmbeddedServer(data_dir)
    control = server.cluster.path / "global" / "pg_control"
    saved = control.read_bytes()
    control.write_bytes(bytes(len(saved)))
    try:
        with pytest.raises(SetupError, match="did not start: database files are incompatible"):
            server.acquire()
    finally:
        control.write_bytes(saved)
        server.release()
