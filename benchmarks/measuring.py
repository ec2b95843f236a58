"""What is measured, and in which order.

A shared machine's speed drifts from minute to minute. So whatever is compared takes turns, several
times over, and the median is reported.
"""

import sys
from collections import defaultdict
from collections.abc import Mapping
from contextlib import ExitStack
from typing import NamedTuple

import httpx

from benchmarks import data, requests
from benchmarks.site import Measure, Site, median_seconds

BULK_JOBS = (
    *("load", "load_again", "match_index", "stock_load", "floor_load"),
    *("overlay", "stock_overlay", "floor_overlay", "floor_dump"),
)
LATER_JOBS = ("graffiti", "people", "own_table", "undo_load")
"""They change what is there, so in the last round they follow the requests."""
OTHER_JOBS = {
    "load_again": "The same dumps again",
    "match_index": "Indexing for duplicates",
    "graffiti": "Graffiti from XLSX",
    "people": "People",
    "own_table": "One's own table of places",
    "undo_load": "Undoing the import",
    "count_quality": "Counting for the data quality page",
}
_DUMPS = 6


class Samples:
    def __init__(self) -> None:
        self.jobs: dict[str, list[Measure]] = defaultdict(list)
        self.p95: dict[str, list[float]] = defaultdict(list)
        self.seconds: dict[str, list[float]] = defaultdict(list)

    def run(self, site: Site, *jobs: str) -> None:
        for job in jobs:
            self.jobs[job].append(site.run(job))


class _Served(NamedTuple):
    site: Site
    samples: Samples
    places: int
    megabytes: float
    client: httpx.Client
    api_paths: dict[str, list[str]]
    page_paths: dict[str, str]


def requests_in_turn(results: Mapping[Site, Samples], turns: int) -> None:
    """The first site is the one with the original dumps, and with the stock application."""
    with ExitStack() as running:
        first = next(iter(results))
        served = [_serve(*pair, first, running) for pair in results.items()]
        for _ in range(_DUMPS):
            for each in served:
                _dump(each)
            stock_rows = results[first].jobs["stock_overlay"][0].rows
            _, seconds = first.download("/stock/places/")
            results[first].jobs["stock_dump"].append(Measure(stock_rows, seconds))
            print(f"stock_dump: {stock_rows} in {seconds:.2f} s", file=sys.stderr, flush=True)
        for _ in range(turns):
            for each in served:
                each.samples.seconds["A command, start to end"].append(each.site.command_seconds())
            for label in served[0].api_paths:
                for each in served:
                    each.samples.p95[label].append(each.site.p95(each.api_paths[label]))
        for label in list(served[0].page_paths) * max(turns // 2, 1):
            for each in served:
                seconds = median_seconds(each.client, each.page_paths[label])
                each.samples.seconds[label].append(seconds)


def _serve(site: Site, samples: Samples, original: Site, running: ExitStack) -> _Served:
    samples.run(site, "demo", "count_quality")
    running.enter_context(site.serving())
    for _ in range(4):
        site.download(requests.DUMP)
    megabytes = requests.largest_web_process(site)  # Before any other request adds to it.
    client = running.enter_context(site.logged_in())
    # No process has drawn these yet, or remembers their counts.
    for label, path in (("Public: front page", "/"), ("Admin: data quality", "/admin/quality/")):
        samples.seconds[f"{label}, the first time"] = [client.get(path).elapsed.total_seconds()]
    places = sum(1 for _ in data.read_rows(site.dumps, "places"))
    api = requests.api_paths(original.dumps) | {"The last page": [requests.last_page(site.dumps)]}
    pages = requests.page_paths(client, original.dumps, places)
    return _Served(site, samples, places, megabytes, client, api, pages)


def _dump(served: _Served) -> None:
    site, samples = served.site, served.samples
    first_entry, whole = site.download(requests.DUMP)
    samples.seconds["The dump's first entry"].append(first_entry)
    print(f"dump: {served.places} in {whole:.2f} s", file=sys.stderr, flush=True)
    samples.jobs["dump"].append(Measure(served.places, whole, served.megabytes))
