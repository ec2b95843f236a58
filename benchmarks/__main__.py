"""`make bench ARGS="FOLDER --tenfold"`: prints the tables of docs/performance.md."""

import argparse
import os
import platform
import tempfile
from contextlib import ExitStack
from pathlib import Path

from benchmarks import data, measuring, tables
from benchmarks.site import Site


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument(
        "folder", nargs="?", type=Path, help="Pleiades dumps. Else they are invented."
    )
    parser.add_argument("--places", type=int, default=data.PLACES_IN_PLEIADES, help="To invent.")
    parser.add_argument("--rounds", type=int, choices=range(1, 10), default=3, metavar="N")
    parser.add_argument("--tenfold", action="store_true", help="Again at ten times the size.")
    options = parser.parse_args()
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
    with tempfile.TemporaryDirectory(prefix="curation-bench-") as name, ExitStack() as running:
        scratch = Path(name)
        dumps = (options.folder or data.generate(scratch / "dumps", options.places)).resolve()
        samples = measuring.Samples()
        for number in range(options.rounds):
            running.close()
            once = running.enter_context(Site(scratch / f"round-{number}", dumps))
            samples.run(once, *measuring.BULK_JOBS)
        results = {once: samples}
        if options.tenfold:
            larger = data.multiply(dumps, scratch / "larger", 10)
            tenfold = running.enter_context(Site(scratch / "tenfold", larger))
            results[tenfold] = measuring.Samples()
            results[tenfold].run(tenfold, "load")
        measuring.requests_in_turn(results, options.rounds)
        samples.run(once, *measuring.OTHER_JOBS)
        tables.print_baselines(samples)
        if options.tenfold:
            tables.print_growth(*results.values())


if __name__ == "__main__":
    main()
