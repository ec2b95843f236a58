"""Indexing, a batch of queries and a full scan, with all of Pleiades loaded."""

import random
import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from benchmarks.matching.accuracy import reconcile
from curation.records.models import Channel
from curation.records.writing.submission import Intent
from curation.services.exchange.formats import ReadOptions
from curation.services.exchange.importing import import_files
from curation.services.matching import duplicates, index
from places.models import Place

HEADER = ("Task", "Seconds", "Of which CPU, outside PostgreSQL")
_BATCHES = 30


def measure(pleiades: Path) -> Iterator[tuple[object, ...]]:
    import_files([pleiades], ReadOptions(), Intent(channel=Channel.IMPORT))
    titles = list(Place.objects.order_by("pk").values_list("title", flat=True))
    yield _row(f"Index {len(titles):,} places", _timed(index.catch_up))
    sample = random.Random(0).sample
    batches = [
        {str(number): {"query": title} for number, title in enumerate(sample(titles, 10))}
        for _ in range(_BATCHES)
    ]
    times = [_timed(partial(reconcile, batch)) for batch in batches]
    yield _row(f"A batch of 10 queries, median of {_BATCHES}", statistics.median_low(times))
    yield _row("The slowest of those batches", max(times))
    seconds = _timed(duplicates.scan)
    yield _row(f"A full scan, which finds {duplicates.open_pairs().count():,} pairs", seconds)


def _timed(work: Callable[[], object]) -> tuple[float, float]:
    clock, processor = time.perf_counter(), time.process_time()
    work()
    return time.perf_counter() - clock, time.process_time() - processor


def _row(task: str, seconds: tuple[float, float]) -> tuple[object, ...]:
    return task, *(f"{value:.2f}" for value in seconds)
