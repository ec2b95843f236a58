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
    parser.add_argument("--tenfold-rounds", type=int, choices=range(1, 10), default=3, metavar="N")
    parser.add_argument("--turns", type=int, choices=range(1, 20), default=6, metavar="N")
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
            if number < options.rounds - 1:
                once.run("demo")
                samples.run(once, *measuring.LATER_JOBS)
        results = {once: samples}
        if options.tenfold:
            larger = data.multiply(dumps, scratch / "larger", 10)
            large, last = measuring.Samples(), running.enter_context(ExitStack())
            for number in range(options.tenfold_rounds):
                last.close()
                tenfold = last.enter_context(Site(scratch / f"tenfold-{number}", larger))
                large.run(tenfold, "load")
            results[tenfold] = large
        measuring.requests_in_turn(results, options.turns)
        if options.tenfold:
            tables.print_growth(*results.values())
        samples.run(once, *measuring.LATER_JOBS)
        tables.print_baselines(samples)


if __name__ == "__main__":
    main()
