"""A throw-away site: its database, its processes, and timing requests to it."""

import json
import os
import re
import shutil
import socket
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path
from typing import Any, Self

import httpx

from curation.ground.database.embedded import EmbeddedServer

CLIENTS = 8
ROOT = Path(__file__).parent.parent


@dataclass(frozen=True)
class Measure:
    rows: int
    seconds: float
    megabytes: float = 0
    own_cpu: float = 0
    children_cpu: float = 0
    database_cpu: float = 0
    load: float = 0
    """The machine's load average when it ended."""

    @property
    def cpu(self) -> float:
        return self.own_cpu + self.children_cpu + self.database_cpu

    @property
    def rate(self) -> float:
        return self.rows / self.seconds


class Site:
    def __init__(self, folder: Path, dumps: Path) -> None:
        self.folder, self.dumps = folder, dumps
        self.server = EmbeddedServer(folder)
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("CURATION_")}
        # An installed program has its bytecode.
        inherited.pop("PYTHONDONTWRITEBYTECODE", None)
        self.environment = inherited | {
            "DATABASE_URL": "",
            "CURATION_DATA_DIR": str(folder),
            "CURATION_MAX_REQUESTS_PER_MINUTE": "0",
            "DJANGO_SETTINGS_MODULE": "benchmarks.settings",
        }
        self.port, self.password, self.process_id = 0, "", 0

    def __enter__(self) -> Self:
        self.server.__enter__()
        return self

    def __exit__(self, *failure: Any) -> None:
        self.server.__exit__(*failure)
        shutil.rmtree(self.folder)

    def run(self, job: str) -> Measure:
        print(f"{self.folder.name}: {job}", file=sys.stderr, flush=True)
        printed = self._output("-m", "benchmarks.job", job, self.dumps, self.folder)
        print(f"  {printed}", end="", file=sys.stderr, flush=True)
        return Measure(**json.loads(printed))

    def command_seconds(self) -> float:
        """A whole dry run of a file with no rows, with the product's own settings."""
        (self.folder / "empty.csv").write_text("id,version,creators\n")
        command = ["manage.py", "import", self.folder / "empty.csv", "--dry-run"]
        start = time.perf_counter()
        self._output(*command, "--settings=curation.settings")
        return time.perf_counter() - start

    @contextmanager
    def serving(self) -> Iterator[None]:
        with closing(socket.create_server(("127.0.0.1", 0))) as probe:
            self.port = probe.getsockname()[1]
        command = [sys.executable, "manage.py", "serve", "--port", str(self.port)]
        with subprocess.Popen(
            command, cwd=ROOT, env=self.environment, stdout=subprocess.PIPE, text=True
        ) as process:
            try:
                lines = process.stdout or ()
                self.password = next(ln.split()[-1] for ln in lines if "Password:" in ln)
                self.process_id = process.pid
                self.p95(["/healthz"], 100)
                yield
            finally:
                process.terminate()

    def download(self, path: str) -> tuple[float, float]:
        """Seconds to the first entry, and to the last byte."""
        with closing(HTTPConnection("127.0.0.1", self.port)) as connection:
            start = time.perf_counter()
            connection.request("GET", path)
            response = connection.getresponse()
            response.read(1000)
            first = time.perf_counter() - start
            while response.read(2**20):
                pass
        _expect_ok(path, response.status)
        return first, time.perf_counter() - start

    def p95(self, paths: Sequence[str], requests: int = 60) -> float:
        """Each client asks for the paths in turn, as fast as it is answered."""

        def client(number: int) -> list[float]:
            times = []
            with closing(HTTPConnection("127.0.0.1", self.port)) as connection:
                for turn in range(requests):
                    path = paths[(number * requests + turn) % len(paths)]
                    start = time.perf_counter()
                    connection.request("GET", path)
                    response = connection.getresponse()
                    response.read()
                    times.append(time.perf_counter() - start)
                    _expect_ok(path, response.status)
            return times[5:]

        with ThreadPoolExecutor(CLIENTS) as pool:
            times = [seconds for own in pool.map(client, range(CLIENTS)) for seconds in own]
        return statistics.quantiles(times, n=20)[-1]

    @contextmanager
    def logged_in(self) -> Iterator[httpx.Client]:
        url = f"http://127.0.0.1:{self.port}"
        with httpx.Client(base_url=url, timeout=120, trust_env=False) as client:
            token = re.findall(
                r'csrfmiddlewaretoken" value="(\w+)', client.get("/admin/login/").text
            )
            login = {
                "username": "admin",
                "password": self.password,
                "csrfmiddlewaretoken": token[0],
            }
            client.post("/admin/login/", data=login)
            yield client

    def _output(self, *arguments: object) -> str:
        command = [sys.executable, *map(str, arguments)]
        return subprocess.check_output(command, cwd=ROOT, env=self.environment, text=True)


def median_seconds(client: httpx.Client, path: str) -> float:
    responses = [client.get(path) for _ in range(5)]
    _expect_ok(path, responses[-1].status_code)
    return statistics.median(response.elapsed.total_seconds() for response in responses)


def _expect_ok(path: str, status: int) -> None:
    if status != 200:
        raise SystemExit(f"{path} answered {status}.")
