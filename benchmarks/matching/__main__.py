import argparse
import atexit
import os
import shutil
import tempfile
from collections.abc import Iterable, Sequence
from importlib import import_module
from itertools import chain
from pathlib import Path


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.matching")
    parser.add_argument("data", type=Path, help="holds people/, toponyms/ and pleiades/2018/")
    parser.add_argument("--only", choices=["person", "place", "speed"])
    arguments = parser.parse_args()
    if not arguments.data.is_dir():
        parser.error(f"{arguments.data} is not a folder")
    _start_empty_site()

    from benchmarks.matching import accuracy, labelled, speed

    if arguments.only != "speed":
        sets = [
            s for s in labelled.labelled_sets(arguments.data) if arguments.only in (None, s.kind)
        ]
        _print_table(accuracy.HEADER, chain.from_iterable(map(accuracy.measure, sets)))
        print(labelled.__doc__)
    if arguments.only in (None, "speed"):
        _print_table(speed.HEADER, speed.measure(arguments.data / "pleiades/2018"))


def _start_empty_site() -> None:
    folder = tempfile.mkdtemp(prefix="curation-benchmark-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    os.environ.pop("DATABASE_URL", None)
    os.environ.update(CURATION_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="curation.settings")
    import_module("curation.wsgi")  # Readies the database and the views, as a web server does.


def _print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in chain([header, ["---"] * len(header)], rows):
        print("|", " | ".join(map(str, row)), "|", flush=True)
    print()


if __name__ == "__main__":
    main()
