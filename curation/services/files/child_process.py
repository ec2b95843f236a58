"""Running a reader that may crash, hang or fill the memory."""

import os
import re
import subprocess
import sys
from typing import Any

import orjson

_LONGEST_WAIT_SECONDS = 600
_STARVED = re.compile(
    rb"memory ?(allocation|error)|bad_alloc|(out of|allocate) memory|map segment", re.I
)


def run_reader(program: str, *arguments: object) -> dict[str, Any]:
    """What the program printed, or else a `fault`: time, memory or damage."""
    # -P keeps this package's module names from hiding those of the standard library.
    command = [sys.executable, "-P", program, *map(str, arguments)]
    try:
        child = subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_LONGEST_WAIT_SECONDS,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "PROJ_NETWORK": "OFF"},
        )
    except subprocess.TimeoutExpired:
        return {"fault": "time"}
    if child.returncode == 0:
        return dict(orjson.loads(child.stdout))
    return {"fault": "memory" if _STARVED.search(child.stderr) else "damage"}
