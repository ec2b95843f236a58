"""The real command under the system's caps on memory and processor time."""

import os
import re
import resource
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from tests.curation.processes import COMMAND

MIB = 2**20


class Measured(NamedTuple):
    status: int
    output: str
    errors: str
    peak_mib: int
    cpu_seconds: float


def cap(process_id, mib, cpu_seconds):
    """Children that it starts from now on inherit the caps."""
    resource.prlimit(process_id, resource.RLIMIT_DATA, (mib * MIB, mib * MIB))
    resource.prlimit(process_id, resource.RLIMIT_CPU, (cpu_seconds, cpu_seconds))


def peak_kib(process_id):
    """The count that comes with the exit status would include what the parent held."""
    found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process_id}/status").read_text())
    return int(found[1]) if found else 0


def run_capped(env, *args, mib, cpu_seconds):
    # numpy sets memory aside for a thread on each core.
    env = env | {"OPENBLAS_NUM_THREADS": "1"}
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        command = [*COMMAND, *map(str, args)]
        process = subprocess.Popen(command, env=env, stdout=output, stderr=errors)
        cap(process.pid, mib, cpu_seconds)
        peak = 0
        try:
            while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
                peak = max(peak, peak_kib(process.pid))
                time.sleep(0.05)
        except BaseException:
            process.kill()
            raise
        _, status, usage = ended
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        spent = round(usage.ru_utime + usage.ru_stime, 1)
        return Measured(process.returncode, output.read(), errors.read(), peak // 1024, spent)
