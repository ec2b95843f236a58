"""How well and how fast the search finds places: `python -m benchmarks.search FOLDER`."""

import argparse
import json
import random
import statistics
import string
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import quote

from benchmarks import data
from benchmarks.site import Site

SAMPLE = 1000
_SHORTEST_TO_MISTYPE = 4
_LETTERS_TYPED = range(2, 9)
_ROUNDS = 3

Sample = list[tuple[str, str]]
"""The id of a place, and what is typed to find it."""


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.search", description=__doc__)
    parser.add_argument("folder", type=Path, help="Pleiades dumps.")
    if not (dumps := parser.parse_args().folder.resolve()).is_dir():
        parser.error(f"{dumps} is not a folder")
    with (
        tempfile.TemporaryDirectory(prefix="curation-bench-") as scratch,
        Site(Path(scratch, "search"), dumps) as site,
    ):
        site.run("load")
        site.run("match_index")
        with site.serving():
            report(site)


def report(site: Site, seed: int = 2) -> None:
    chance = random.Random(seed)
    titles = _unique_titles(site.dumps)
    exact = chance.sample(titles, min(SAMPLE, len(titles)))
    long_enough = [pair for pair in exact if sum(map(str.isalpha, pair[1])) >= _SHORTEST_TO_MISTYPE]
    mistyped = [(key, _mistyped(title, chance)) for key, title in long_enough]
    begun = [(key, title[: chance.choice(_LETTERS_TYPED)]) for key, title in exact]
    print("| Typed | Queries | First | Among the first five |\n|---|---|---|---|")
    for label, sample, route in (
        ("A unique title", exact, "/api/search/?q="),
        ("With one wrong letter", mistyped, "/api/search/?q="),
        ("The same, as a suggestion", mistyped, "/api/search/?suggest=true&q="),
    ):
        ranks = list(_ranks(site, sample, route))
        shares = (f"{sum(rank < top for rank in ranks) / len(ranks):.3f}" for top in (1, 5))
        print(f"| {label} | {len(ranks):,} | {' | '.join(shares)} |", flush=True)
    _print_times(
        site,
        {
            "`/healthz`": ["/healthz"] * len(begun),
            "A suggestion in the box": _paths("/suggestions?q=", begun),
            "A suggestion by the API": _paths("/api/search/?suggest=true&page_size=8&q=", begun),
            "A suggestion for a mistyped title": _paths("/suggestions?q=", mistyped),
            "A whole search by the API": _paths("/api/search/?q=", exact),
        },
    )


def _unique_titles(dumps: Path) -> Sample:
    places = [(row["id"], row["title"].strip()) for row in data.read_rows(dumps, "places")]
    counts = Counter(title.casefold() for _, title in places)
    return [(key, title) for key, title in places if counts[title.casefold()] == 1]


def _mistyped(title: str, chance: random.Random) -> str:
    """Any one of its letters, the first included, becomes any other from a to z."""
    at = chance.choice([n for n, character in enumerate(title) if character.isalpha()])
    wrong = chance.choice(string.ascii_lowercase.replace(title[at].lower(), ""))
    return title[:at] + wrong + title[at + 1 :]


def _paths(route: str, sample: Sample) -> list[str]:
    return [route + quote(text, safe="") for _, text in sample]


def _ranks(site: Site, sample: Sample, route: str) -> Iterator[float]:
    with closing(HTTPConnection("127.0.0.1", site.port)) as connection:
        for (key, _), path in zip(sample, _paths(route, sample), strict=True):
            found = [hit["id"] for hit in json.loads(_get(connection, path))["results"]]
            yield found.index(key) if key in found else float("inf")


def _print_times(site: Site, requests: dict[str, list[str]]) -> None:
    """The first of them is the baseline. They take turns, so that all meet the same machine."""
    alone: dict[str, list[float]] = {label: [] for label in requests}
    with closing(HTTPConnection("127.0.0.1", site.port)) as connection:
        for first in range(0, SAMPLE, 50):
            for label, paths in requests.items():
                for path in paths[first : first + 50]:
                    start = time.perf_counter()
                    _get(connection, path)
                    alone[label].append(time.perf_counter() - start)
    rounds = [[site.p95(paths) for paths in requests.values()] for _ in range(_ROUNDS)]
    medians = [statistics.median(times) for times in alone.values()]
    loaded = [statistics.median(times) for times in zip(*rounds, strict=True)]
    print("\n| Request | One client, median | Eight clients, 95th percentile |\n|---|---|---|")
    for number, label in enumerate(requests):
        cells = (
            f"{s[number] * 1000:.1f} ms, {s[number] / s[0]:.1f} times" for s in (medians, loaded)
        )
        print(f"| {label} | {' | '.join(cells)} |")


def _get(connection: HTTPConnection, path: str) -> bytes:
    connection.request("GET", path)
    response = connection.getresponse()
    if response.status != 200:
        raise SystemExit(f"{path} answered {response.status}.")
    return response.read()


if __name__ == "__main__":
    main()
