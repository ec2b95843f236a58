"""Keep a backup of the demo, which every later release must restore. Run it at each release:

python -m tests.curation.operations.freeze_backup
"""

import json
import subprocess
import tempfile
import tomllib
from pathlib import Path

from tests.conftest import ROOT
from tests.curation.processes import COMMAND, embedded_env


def main():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    backup = Path(__file__).with_name("backups") / f"{version}.backup"
    backup.parent.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as data_dir:
        env = embedded_env(data_dir)
        subprocess.check_call([*COMMAND, "load_demo"], env=env)
        subprocess.check_call([*COMMAND, "backup", backup], env=env)
        features = json.loads(subprocess.check_output([*COMMAND, "export", "lpif"], env=env))
    titles = sorted(feature["properties"]["title"] for feature in features["features"])
    backup.with_suffix(".txt").write_text("\n".join(titles) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
