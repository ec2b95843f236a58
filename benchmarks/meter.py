"""What one block of a job costs: on the clock, in CPU time and in memory."""

import json
import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import psutil

from curation.ground.database import sql

_SECONDS_BETWEEN_SAMPLES = 0.1


@contextmanager
def measured(rows: int) -> Iterator[None]:
    """Prints a `Measure`."""
    own, backend = psutil.Process(), psutil.Process(sql.fetch("SELECT pg_backend_pid()")[0][0])
    peak, watching, ended = 0, 0.0, threading.Event()

    def clocks() -> dict[str, float]:
        return {
            "seconds": time.perf_counter(),
            "own_cpu": time.process_time(),
            "children_cpu": sum(os.times()[2:4]),
            "database_cpu": sum(backend.cpu_times()[:2]),
        }

    def watch_memory() -> None:
        nonlocal peak, watching
        processes, turn = [own], 0
        while not peak or not ended.wait(_SECONDS_BETWEEN_SAMPLES):
            # Listing children reads every process of the machine, so it is done less often.
            if (turn := turn + 1) % 10 == 0:
                processes = [own, *own.children()]
            peak = max(peak, sum(map(_resident_bytes, processes)))
        watching = time.thread_time()

    watcher = threading.Thread(target=watch_memory, daemon=True)
    watcher.start()
    before = clocks()
    yield
    spent = {name: now - before[name] for name, now in clocks().items()}
    ended.set()
    watcher.join()
    spent["own_cpu"] = max(spent["own_cpu"] - watching, 0.001)
    print(json.dumps({"rows": rows, "megabytes": peak / 2**20, "load": os.getloadavg()[0]} | spent))


def _resident_bytes(process: psutil.Process) -> int:
    with suppress(psutil.NoSuchProcess):
        return int(process.memory_info().rss)
    return 0
