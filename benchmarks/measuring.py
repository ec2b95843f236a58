"""What is measured, and in which order.

A shared machine's speed drifts from minute to minute. So whatever is compared takes turns, several
times over, and the median is reported.
"""

from collections import defaultdict
from collections.abc import Mapping
from contextlib import ExitStack
from typing import NamedTuple

import httpx

from benchmarks import data, requests
from benchmarks.site import Measure, Site, median_seconds

BULK_JOBS = (
    *("load", "match_index", "stock_load", "floor_load"),
    *("overlay", "stock_overlay", "floor_overlay", "floor_dump"),
)
OTHER_JOBS = {
    "load_again": "The same dumps again",
    "people": "Importing people",
    "own_table": "Importing one's own table of places",
    "graffiti": "Importing graffiti from XLSX",
    "undo_load": "Undoing the import",
}
_TURNS_A_ROUND = 2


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


def requests_in_turn(results: Mapping[Site, Samples], rounds: int) -> None:
    """The first site is the one with the original dumps, and with the stock application."""
    with ExitStack() as running:
        first = next(iter(results))
        served = [_serve(*pair, first, running) for pair in results.items()]
        for _ in range(rounds * _TURNS_A_ROUND):
            for each in served:
                _dump_and_command(each)
            stock_rows = results[first].jobs["stock_overlay"][0].rows
            _, seconds = first.download("/stock/places/")
            results[first].jobs["stock_dump"].append(Measure(stock_rows, seconds))
            for label in served[0].api_paths:
                for each in served:
                    each.samples.p95[label].append(each.site.p95(each.api_paths[label]))
        for label in list(served[0].page_paths) * rounds:
            for each in served:
                seconds = median_seconds(each.client, each.page_paths[label])
                each.samples.seconds[label].append(seconds)


def _serve(site: Site, samples: Samples, original: Site, running: ExitStack) -> _Served:
    site.run("demo")
    running.enter_context(site.serving())
    for _ in range(4):
        site.download(requests.DUMP)
    megabytes = requests.largest_web_process(site)  # Before any other request adds to it.
    client = running.enter_context(site.logged_in())
    # These two pages count all records, and then remember their counts.
    for label, path in (("Public: front page", "/"), ("Admin: data quality", "/admin/quality/")):
        samples.seconds[f"{label}, the first time"] = [client.get(path).elapsed.total_seconds()]
    places = sum(1 for _ in data.read_rows(site.dumps, "places"))
    api = requests.api_paths(original.dumps) | {"The last page": [requests.last_page(site.dumps)]}
    pages = requests.page_paths(client, original.dumps, places)
    return _Served(site, samples, places, megabytes, client, api, pages)


def _dump_and_command(served: _Served) -> None:
    site, samples = served.site, served.samples
    samples.seconds["A command, start to end"].append(site.command_seconds())
    first_entry, whole = site.download(requests.DUMP)
    samples.seconds["The dump's first entry"].append(first_entry)
    samples.jobs["dump"].append(Measure(served.places, whole, served.megabytes))
