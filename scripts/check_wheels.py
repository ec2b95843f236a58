"""Asks pip whether every dependency installs on a Mac with no compiler. Nothing is installed.

python -m scripts.check_wheels
"""

import json
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Iterable, Iterator
from pathlib import Path

from packaging.requirements import Requirement

ROOT = Path(__file__).parent.parent
MACOS, PROCESSORS = "15_0", ("arm64", "x86_64")
PURE_PYTHON = ("pymeeus", "pyvips")
"""Published as source alone. They need nothing compiled, so a wheel built here stands in."""


def on_a_mac(lines: Iterable[str], processor: str) -> Iterator[str]:
    """pip would judge the markers by this machine."""
    mac = {"sys_platform": "darwin", "platform_system": "Darwin", "platform_machine": processor}
    for line in (line for line in lines if not line.startswith("#")):
        if (marker := Requirement(line).marker) is None or marker.evaluate(mac):
            yield line.partition(";")[0]


def main() -> int:
    wanted = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    pins = (ROOT / "constraints.txt").read_text().splitlines()
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        pinned = Path(folder, "constraints.txt")
        pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
        build = [*pip, "wheel", "--no-deps", "-w", folder, "-c", str(ROOT / "constraints.txt")]
        subprocess.check_call([*build, *PURE_PYTHON])
        trial = [*pip, "install", "--dry-run", "--only-binary=:all:", "--report=-"]
        trial += ["--target", folder, "--find-links", folder, "-c", str(pinned)]
        for processor in PROCESSORS:
            pinned.write_text("\n".join(on_a_mac(pins, processor)))
            platform = f"macosx_{MACOS}_{processor}"
            command = [*trial, "--platform", platform, *on_a_mac(wanted, processor)]
            result = subprocess.run(command, stdout=subprocess.PIPE)
            if result.returncode:
                failures += 1
                print(f"{platform}: a wheel is missing.")
            else:
                print(f"{platform}: all {len(json.loads(result.stdout)['install'])} are wheels.")
    return failures


if __name__ == "__main__":
    sys.exit(main())
