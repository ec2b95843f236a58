"""Keep a small backup, which every later release must restore. Run it at each release:

python -m tests.curation.operations.freeze_backup
"""

import json
import subprocess
import tempfile
import tomllib
from pathlib import Path

from tests.conftest import ROOT
from tests.curation.processes import COMMAND, embedded_env

OVERLAY = "id,version,creators,tags\n1000000001,1,Demo,{}\n"
SAMPLE = ROOT / "tests/guarantees/samples/lp-tsv.tsv"
ADD_CONTRIBUTOR = """
from django.contrib.auth.models import Group, User
User.objects.create_user("contributor").groups.add(Group.objects.get(name="Contributor"))
"""
DISCUSS = """
from curation.services.discussion.commenting import comment
from curation.services.discussion.subjects import of_record
comment(of_record("place", "1000000001"), None, User.objects.get(), "An invented question")
"""


def main():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    backup = Path(__file__).with_name("backups") / f"{version}.backup"
    backup.parent.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as data_dir:
        env = embedded_env(data_dir)
        overlay = Path(data_dir, "overlay.csv")
        for arguments, text in [
            (["load_demo"], None),
            (["import", overlay], OVERLAY.format("Undone")),
            (["undo", "2"], None),
            (["import", SAMPLE, "--source", "sample"], None),
            (["shell", "-c", ADD_CONTRIBUTOR + DISCUSS], None),
            (["import", overlay, "--user", "contributor"], OVERLAY.format("Proposed")),
            (["backup", backup], None),
        ]:
            overlay.write_text(text or "")
            subprocess.check_call([*COMMAND, *arguments], env=env)
        features = json.loads(subprocess.check_output([*COMMAND, "export", "lpif"], env=env))
    titles = sorted(feature["properties"]["title"] for feature in features["features"])
    backup.with_suffix(".txt").write_text("\n".join(titles) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
