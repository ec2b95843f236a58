"""`make bench ARGS="FOLDER --tenfold"`: prints the tables of docs/performance.md."""

import argparse
import os
import platform
import statistics
import sys
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from benchmarks import data, requests
from benchmarks.site import Measure, Site

BESIDE_THE_LOAD = (
    *("stock_load", "floor_load", "load_again"),
    *("overlay", "stock_overlay", "floor_overlay", "floor_dump"),
)
OTHER_JOBS = {
    "load_again": "The same dumps again",
    "undo_load": "Undoing the import",
    "people": "Importing people",
    "graffiti": "Importing graffiti from XLSX",
}


@dataclass
class Results:
    jobs: dict[str, Measure] = field(default_factory=dict)
    p95: dict[str, float] = field(default_factory=dict)
    seconds: dict[str, float] = field(default_factory=dict)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument(
        "folder", nargs="?", type=Path, help="Pleiades dumps. Else they are invented."
    )
    parser.add_argument("--places", type=int, default=data.PLACES_IN_PLEIADES, help="To invent.")
    parser.add_argument("--tenfold", action="store_true", help="Again at ten times the size.")
    options = parser.parse_args()
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
    with tempfile.TemporaryDirectory(prefix="curation-bench-") as name:
        scratch = Path(name)
        dumps = options.folder or data.generate(scratch / "dumps", options.places)
        once = measure(Site(scratch / "once", dumps.resolve()), dumps, with_baselines=True)
        print_baselines(once)
        if options.tenfold:
            larger = data.multiply(dumps, scratch / "larger", 10)
            print_growth(
                once, measure(Site(scratch / "tenfold", larger), dumps, with_baselines=False)
            )


def measure(site: Site, original: Path, *, with_baselines: bool) -> Results:
    print(f"Measuring on {site.dumps.name}", file=sys.stderr)
    results = Results()
    jobs = ["load", *(BESIDE_THE_LOAD if with_baselines else ())]
    with site.server:
        results.jobs = {job: site.run(job) for job in [*jobs, "demo"]}
        results.seconds["A command, start to end"] = site.command_seconds()
        with site.serving():
            _measure_http(site, original, results)
            if with_baselines:
                seconds = statistics.median(site.download("/stock/places/")[1] for _ in range(3))
                results.jobs["stock_dump"] = Measure(results.jobs["stock_overlay"].rows, seconds)
        if with_baselines:
            results.jobs |= {job: site.run(job) for job in ("people", "graffiti", "undo_load")}
    return results


def _measure_http(site: Site, original: Path, results: Results) -> None:
    places = sum(1 for _ in data.read_rows(site.dumps, "places"))
    first, whole = map(
        statistics.median, zip(*(site.download(requests.DUMP) for _ in range(3)), strict=True)
    )
    results.jobs["dump"] = Measure(places, whole, requests.largest_web_process(site))
    results.seconds["The dump's first entry"] = first
    paths = requests.api_paths(original) | {"The last page": [requests.last_page(site.dumps)]}
    results.p95 = {label: site.p95(own) for label, own in paths.items()}
    with site.logged_in() as client:
        results.seconds |= requests.admin_seconds(client, original, places)


def print_baselines(results: Results) -> None:
    rows = []
    for label, job in (("Import", "load"), ("Overlay", "overlay"), ("Dump", "dump")):
        ours, stock, floor = (results.jobs[prefix + job] for prefix in ("", "stock_", "floor_"))
        beside = [f"{stock.rate:,.0f}", f"{floor.rate:,.0f}", f"{ours.rate / stock.rate:.0f}"]
        rows.append([label, *_figures(ours), *beside])
    _table("Job|Rows|Seconds|Peak MB|Rows a second|Stock|Floor|Times stock", rows)
    rows = [[label, *_figures(results.jobs[job])] for job, label in OTHER_JOBS.items()]
    _table("Job|Rows|Seconds|Peak MB|Rows a second", rows)
    health = results.p95["/healthz"]
    rows = [[label, _ms(p95), f"{p95 / health:.1f}"] for label, p95 in results.p95.items()]
    _table("Request, 8 clients|p95, ms|Times /healthz", rows)
    _table("One at a time|Median, ms", ([label, _ms(s)] for label, s in results.seconds.items()))


def print_growth(once: Results, tenfold: Results) -> None:
    figures = []
    for label, job in (("Import", "load"), ("Dump", "dump")):
        small, large = once.jobs[job], tenfold.jobs[job]
        figures.append((f"{label}, seconds", small.seconds, large.seconds))
        figures.append((f"{label}, peak MB", small.megabytes, large.megabytes))
    figures += [(f"{k}, p95 ms", v * 1000, tenfold.p95[k] * 1000) for k, v in once.p95.items()]
    figures += [(f"{k}, ms", v * 1000, tenfold.seconds[k] * 1000) for k, v in once.seconds.items()]
    rows = ([label, f"{a:,.1f}", f"{b:,.1f}", f"{b / a:.1f}"] for label, a, b in figures)
    _table("Figure|Once|Tenfold|Growth", rows)


def _figures(job: Measure) -> list[str]:
    return [f"{job.rows:,}", f"{job.seconds:.1f}", f"{job.megabytes:.0f}", f"{job.rate:,.0f}"]


def _ms(seconds: float) -> str:
    return f"{seconds * 1000:,.0f}"


def _table(header: str, rows: Iterable[list[str]]) -> None:
    names = header.split("|")
    for row in (names, ["---", *["--:"] * (len(names) - 1)], *rows):
        print(f"| {' | '.join(row)} |")
    print(flush=True)


if __name__ == "__main__":
    main()
