"""Real `curation` processes, for tests of how they start, share and die."""

import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import httpx
import psutil

from tests.conftest import ROOT

COMMAND = [sys.executable, str(ROOT / "manage.py")]


def embedded_env(data_dir, **extra):
    """The environment of a site with nothing set but its data folder."""
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("CURATION_", "DATABASE_URL"))}
    return kept | {"CURATION_DATA_DIR": str(data_dir)} | extra


def start(env, *args, **options):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([*COMMAND, *map(str, args)], env=env, text=True, **pipes, **options)


def finish(process):
    output, errors = process.communicate(timeout=300)
    return process.returncode, output, errors


def run(env, *args):
    return finish(start(env, *args))


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return result


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


@contextmanager
def serving(env, *options):
    process = start(env | {"CURATION_WEB_PROCESSES": "1"}, "serve", "--port", "0", *options)
    try:
        banner = ""
        while "Ctrl-C" not in banner:
            line = process.stdout.readline()
            assert line, process.stderr.read()
            banner += line
        url = re.search(r"http://\S+", banner)[0]
        with httpx.Client(base_url=url, trust_env=False, timeout=60) as client:
            yield process, banner, client
    finally:
        if process.poll() is None:
            process.terminate()
            finish(process)


def log_in(client, banner):
    client.get("/admin/login/")
    form = {
        "username": "admin",
        "password": re.search(r"Password: (\S+)", banner)[1],
        "csrfmiddlewaretoken": client.cookies["csrftoken"],
    }
    client.post("/admin/login/", data=form)
