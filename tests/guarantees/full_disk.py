"""Imports onto a disk that fills up. `test_outages.py` runs this with a small disk mounted."""

import json
import os
import shutil
import sys
from pathlib import Path

from curation.ground.database.embedded import EmbeddedServer
from tests.curation.processes import embedded_env, run
from tests.guarantees.rounds import is_applied, state_seen_by_next_command, write_round


def main(disk, folder, *margins):
    env = embedded_env(disk / "data", TMPDIR=str(disk))
    assert run(env, "import", *write_round(folder, 1))[0] == 0
    files, filler = write_round(folder, 2), disk / "filler"
    for margin in margins:
        with filler.open("wb") as file:
            os.posix_fallocate(file.fileno(), 0, shutil.disk_usage(disk).free - margin)
        status, _, errors = run(env, "import", *files)
        filler.unlink()
        yield status, errors, is_applied(state_seen_by_next_command(env), 2)
    status, _, errors = run(env, "import", *files)
    yield status, errors, is_applied(state_seen_by_next_command(env), 2)


if __name__ == "__main__":
    disk, folder = map(Path, sys.argv[1:3])
    try:
        print(json.dumps(list(main(disk, folder, *map(int, sys.argv[3:])))))
    finally:
        EmbeddedServer(disk / "data").cluster.stop()
