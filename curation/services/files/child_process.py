"""Running a reader that may crash, hang or fill the memory."""

import json
import os
import re
import subprocess
import sys
from typing import Any

import orjson

from curation.ground.operating_system import MemoryCap

_LONGEST_WAIT_SECONDS = 600
_STARVED = re.compile(
    rb"memory ?(allocation|error)|bad_alloc|(out of|allocate) memory|map segment", re.I
)


def run_reader(
    program: str, *arguments: object, memory: int, addresses: bool = False
) -> dict[str, Any]:
    """What the program printed, or else a `fault`: time, memory or damage."""
    with subprocess.Popen(
        # -P keeps this package's module names from hiding those of the standard library.
        [sys.executable, "-P", program],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "PROJ_NETWORK": "OFF"},
    ) as child:
        cap = MemoryCap(child, memory, addresses=addresses)
        task = json.dumps([str(argument) for argument in arguments]).encode()
        try:
            answer, complaints = child.communicate(task, _LONGEST_WAIT_SECONDS)
        except subprocess.TimeoutExpired:
            return {"fault": "time"}
        finally:
            child.kill()
    if child.returncode == 0:
        return dict(orjson.loads(answer))
    return {"fault": "memory" if cap.has_ended_it or _STARVED.search(complaints) else "damage"}
