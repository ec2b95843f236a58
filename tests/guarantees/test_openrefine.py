import json
import os
import shutil
import subprocess
import sys

import pytest

from tests.conftest import ROOT
from tests.guarantees.depth import thorough_only

# OpenRefine looks for updates and for Wikidata, so it gets a network with nothing else on it.
# The second `unshare` makes us an ordinary user again, as PostgreSQL demands.
WITH_ONLY_LOOPBACK = (
    *("unshare", "--map-root-user", "--net", "sh", "-c"),
    'ip link set lo up && exec unshare --map-user=1000 --map-group=1000 "$0" "$@"',
)


@thorough_only
def test_openrefine_guesses_the_type_reconciles_and_extends(tmp_path):
    if not all(map(shutil.which, ("openrefine", "unshare", "ip"))):
        pytest.skip("This needs OpenRefine, unshare and ip")
    if subprocess.run([*WITH_ONLY_LOOPBACK, "true"]).returncode:
        pytest.skip("This system does not let a process have a network of its own")
    env = {name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")}
    script = [sys.executable, "-m", "tests.guarantees.openrefine", tmp_path]
    result = subprocess.run(
        [*WITH_ONLY_LOOPBACK, *script], cwd=ROOT, env=env, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr
    found = json.loads(result.stdout)
    assert (found["type"], found["matches"]) == ("place", ["Constantinople", "Venice", None])
    assert [round(latitude) for latitude in found["latitudes"] if latitude] == [41, 45]
