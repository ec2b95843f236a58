import socket

import psutil
from procrastinate.contrib.django import app
from procrastinate.contrib.django.models import ProcrastinateJob

from curation.ground.database.embedded import EmbeddedServer
from tests.curation.processes import embedded_env, finish, is_gone, log_in, run, serving, wait_until


def workers(process):
    children = psutil.Process(process.pid).children()
    return [child for child in children if not is_gone(child) and "worker" in child.cmdline()]


def test_a_new_site_prints_a_working_login_and_leaves_nothing_running(tmp_path):
    with serving(embedded_env(tmp_path), "--demo") as (process, banner, client):
        log_in(client, banner)
        place = client.get("/api/places/").json()["features"][0]
        assert place["@id"].startswith(str(client.base_url))
        assert client.get("/admin/").status_code == 200
        assert client.get("/static/admin/css/base.css").status_code == 200
        family = psutil.Process(process.pid).children(recursive=True)
        process.terminate()
        assert finish(process) == (0, "", "")
        assert all(map(is_gone, family))


def test_hosts_that_share_only_the_database_and_the_key_share_one_login(curation_env, tmp_path):
    shared = {name: curation_env[name] for name in ("DATABASE_URL", "CURATION_SECRET_KEY")}
    with (
        serving(embedded_env(tmp_path / "a", **shared), "--no-worker") as (_, banner, first),
        serving(embedded_env(tmp_path / "b", **shared), "--no-worker") as (_, later, second),
    ):
        assert "Password:" not in later
        log_in(first, banner)
        second.cookies = first.cookies
        assert second.get("/admin/").status_code == 200


def test_the_site_outlives_its_parts_but_they_do_not_outlive_it(tmp_path):
    cluster = EmbeddedServer(tmp_path).cluster
    with serving(embedded_env(tmp_path)) as (process, _, client):
        assert client.get("/healthz").status_code == 200

        [worker] = wait_until(lambda: workers(process))
        worker.kill()
        wait_until(lambda: is_gone(worker) and workers(process))

        postmaster = psutil.Process(cluster.process_id())
        backends = postmaster.children()
        postmaster.kill()
        wait_until(lambda: all(map(is_gone, backends)))
        wait_until(lambda: client.get("/healthz").status_code == 200)

        family = psutil.Process(process.pid).children(recursive=True)
        process.kill()
        finish(process)
        wait_until(lambda: all(map(is_gone, family)))


def test_a_port_in_use_is_a_clear_error(curation_env, django_user_model):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        status, output, errors = run(curation_env, "serve", "--port", port)
    assert (status, output, errors.count("\n")) == (1, "", 1)
    assert f"Port {port} is in use" in errors
    assert not django_user_model.objects.exists()


def test_the_worker_runs_waiting_jobs(run_curation):
    task = "builtin:procrastinate.builtin_tasks.remove_old_jobs"
    job = app.configure_task(task).defer(max_hours=1)
    assert run_curation("worker", "--until-idle").returncode == 0
    assert ProcrastinateJob.objects.get(pk=job).status == "succeeded"
