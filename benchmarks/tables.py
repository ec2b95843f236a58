"""The medians of what was measured, as Markdown."""

from collections.abc import Iterable, Sequence
from statistics import median

from benchmarks.measuring import OTHER_JOBS, Samples
from benchmarks.site import Measure


def print_baselines(samples: Samples) -> None:
    rows = []
    for label, job in (("Import", "load"), ("Overlay", "overlay"), ("Dump", "dump")):
        ours, stock, floor = (samples.jobs[prefix + job] for prefix in ("", "stock_", "floor_"))
        ratios = [one.rate / other.rate for one, other in zip(ours, stock, strict=True)]
        spread = f"{median(ratios):.0f} ({min(ratios):.0f} to {max(ratios):.0f})"
        rates = [f"{_typical(beside).rate:,.0f}" for beside in (stock, floor)]
        rows.append([label, *_figures(ours), *rates, spread])
    _table("Job|Rows|Seconds|Peak MB|Rows a second|Stock|Floor|Times stock", rows)
    rows = [[label, *_figures(samples.jobs[job])] for job, label in OTHER_JOBS.items()]
    _table("Job|Rows|Seconds|Peak MB|Rows a second", rows)
    indexing = zip(samples.jobs["match_index"], samples.jobs["load"], strict=True)
    shares = [index.seconds / load.seconds for index, load in indexing]
    spread = f"{median(shares):.2f} ({min(shares):.2f} to {max(shares):.2f})"
    row = ["Indexing for duplicates", *_figures(samples.jobs["match_index"]), spread]
    _table("Job|Rows|Seconds|Peak MB|Rows a second|Of the import's time", [row])
    health = median(samples.p95["/healthz"])
    rows = [[label, _ms(p95), f"{median(p95) / health:.1f}"] for label, p95 in samples.p95.items()]
    _table("Request, 8 clients|p95, ms|Times /healthz", rows)
    _table("One at a time|ms", ([label, _ms(times)] for label, times in samples.seconds.items()))


def print_growth(once: Samples, tenfold: Samples) -> None:
    figures = []
    for label, job in (("Import", "load"), ("Dump", "dump")):
        small, large = _typical(once.jobs[job]), _typical(tenfold.jobs[job])
        figures.append((f"{label}, seconds", small.seconds, large.seconds))
        figures.append((f"{label}, peak MB", small.megabytes, large.megabytes))
    for unit, few, many in (
        ("p95 ms", once.p95, tenfold.p95),
        ("ms", once.seconds, tenfold.seconds),
    ):
        figures += [(f"{k}, {unit}", median(few[k]) * 1000, median(many[k]) * 1000) for k in few]
    rows = ([label, f"{a:,.1f}", f"{b:,.1f}", f"{b / a:.2f}"] for label, a, b in figures)
    _table("Figure|Once|Tenfold|Growth", rows)


def _typical(runs: Sequence[Measure]) -> Measure:
    seconds, megabytes = median(r.seconds for r in runs), median(r.megabytes for r in runs)
    return Measure(runs[0].rows, seconds, megabytes)


def _figures(runs: Sequence[Measure]) -> list[str]:
    job = _typical(runs)
    return [f"{job.rows:,}", f"{job.seconds:.2f}", f"{job.megabytes:.0f}", f"{job.rate:,.0f}"]


def _ms(seconds: Iterable[float]) -> str:
    return f"{median(seconds) * 1000:,.0f}"


def _table(header: str, rows: Iterable[list[str]]) -> None:
    names = header.split("|")
    for row in (names, ["---", *["--:"] * (len(names) - 1)], *rows):
        print(f"| {' | '.join(row)} |")
    print(flush=True)
