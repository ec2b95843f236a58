import errno
import runpy
import signal
import socket
import stat

import psycopg
import pytest
from django.contrib.auth.models import Permission
from django.db import connection

from curation.ground.database import readiness
from curation.ground.database.embedded import EmbeddedServer
from curation.ground.database.errors import explain
from curation.settings import site
from tests.curation.processes import embedded_env, finish, run, start


def shell(code):
    return "shell", "-v0", "-c", f"from django.db import connection; {code}"


def test_two_first_runs_at_once_share_one_database_and_one_private_key(tmp_path):
    code = "from django.conf import settings; print(settings.SECRET_KEY, Term.objects.count())"
    runs = [start(embedded_env(tmp_path), *shell(code)) for _ in range(2)]
    first, second = map(finish, runs)
    assert first == second
    status, output, errors = first
    key, terms = output.split()
    assert (status, errors) == (0, "")
    assert len(key) >= 50
    assert int(terms) > 0
    assert stat.S_IMODE((tmp_path / "secret_key").stat().st_mode) == 0o600
    assert not EmbeddedServer(tmp_path).cluster.has_processes()


@pytest.mark.parametrize(
    ("args", "status"), [(["backup", "--help"], 0), (["backup"], 2), (["bakcup"], 2)]
)
def test_help_and_wrong_usage_create_nothing(tmp_path, args, status):
    assert run(embedded_env(tmp_path / "data"), *args)[0] == status
    assert not (tmp_path / "data").exists()


def test_an_unreachable_database_is_one_line_without_its_password(tmp_path):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = f"postgresql://me:hunter2@127.0.0.1:{closed.getsockname()[1]}/curation"
        status, output, errors = run(embedded_env(tmp_path, DATABASE_URL=url), *shell("pass"))
    assert (status, output, errors.count("\n")) == (1, "", 1)
    assert errors.startswith("curation: Cannot reach the database")
    assert "hunter2" not in errors


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("DATABASE_URL", "sqlite:///curation.db"),
        ("CURATION_BASE_URL", "places.example.org"),
        ("CURATION_WEB_THREADS", "many"),
        ("CURATION_LOG_LEVEL", "verbose"),
    ],
)
def test_a_bad_setting_is_named_in_one_line(tmp_path, name, value):
    status, _, errors = run(embedded_env(tmp_path, **{name: value}), "check")
    assert (status, errors.count("\n")) == (1, 1)
    assert name in errors


def test_an_empty_variable_counts_as_not_set(monkeypatch):
    monkeypatch.setenv("CURATION_BASE_URL", " ")
    assert runpy.run_path(site.__file__, run_name="curation.settings.again")[
        "CURATION_BASE_URL"
    ].startswith("http://127")


def test_a_question_that_nobody_answers_is_one_line(curation_env, admin_user):
    process = start(curation_env, "changepassword", "admin", start_new_session=True)
    status, _, errors = finish(process)
    assert status == 1
    assert errors.endswith("curation: No answer was given. Run the command in a terminal.\n")


def test_a_dropped_connection_is_one_line(curation_env):
    code = "connection.cursor().execute('SELECT pg_terminate_backend(pg_backend_pid())')"
    status, _, errors = run(curation_env, *shell(code))
    assert (status, errors.count("\n")) == (1, 1)
    assert "connection to the database was lost" in errors


@pytest.mark.parametrize(
    "error", [psycopg.errors.DiskFull("could not extend file"), OSError(errno.ENOSPC, "full")]
)
def test_a_full_disk_is_called_that(error):
    assert explain(error).startswith("The disk is full")


def test_a_bug_keeps_its_traceback():
    assert explain(KeyError("title")) is None


def test_ctrl_c_is_quiet(curation_env):
    process = start(curation_env, *shell("import time; print(flush=True); time.sleep(60)"))
    process.stdout.readline()
    process.send_signal(signal.SIGINT)
    assert finish(process) == (130, "", "")


def test_a_closed_pipe_is_quiet(curation_env):
    process = start(curation_env, *shell("print('row' * 100_000)"))
    process.stdout.close()
    assert finish(process) == (141, "", "")


def test_a_migration_run_that_was_cut_short_is_finished_by_the_next_command(db, monkeypatch):
    def die(*args, **options):
        raise KeyboardInterrupt

    Permission.objects.all().delete()
    connection.check_constraints()
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(readiness, "call_command", die)
        readiness.migrate()
    readiness.ready_database()
    assert Permission.objects.filter(codename="add_user").exists()
