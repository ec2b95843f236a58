"""The medians of what was measured, as Markdown."""

from collections.abc import Iterable, Sequence
from dataclasses import astuple
from operator import attrgetter
from statistics import median

from benchmarks.measuring import OTHER_JOBS, Samples
from benchmarks.site import Measure


def print_baselines(samples: Samples) -> None:
    loads = [run.load for runs in samples.jobs.values() for run in runs if run.load]
    print(f"Load average: {_spread(loads, '.1f')}\n")
    compared = {"load": "Import", "overlay": "Overlay", "dump": "Dump"}
    rows = [[label, *_figures(samples.jobs[job])] for job, label in (compared | OTHER_JOBS).items()]
    _table("Job|Rows|Seconds|Rows a second|CPU: own|Children|PostgreSQL|Peak MB", rows)
    rows = []
    for job, label in compared.items():
        ours, stock, floor = (samples.jobs[prefix + job] for prefix in ("", "stock_", "floor_"))
        rates = [f"{_typical(beside).rate:,.0f}" for beside in (stock, floor)]
        rows.append([label, *rates, *_rate_ratios(ours, stock, ".0f")])
    _table("Job|Stock, rows a second|Floor|Times stock, by the clock|By all CPU|By own CPU", rows)
    imports = samples.jobs["load"]
    rows = []
    for job, label in OTHER_JOBS.items():
        # A job that runs in every round is set against that round's import.
        runs = samples.jobs[job]
        beside = imports if len(runs) == len(imports) else [_typical(imports)] * len(runs)
        rows.append([label, *_rate_ratios(runs, beside, ".2f")])
    _table("Job|Times the import's rate, by the clock|By all CPU|By own CPU", rows)
    rows = []
    for job in ("load_again", "match_index"):
        pairs = zip(samples.jobs[job], imports, strict=True)
        shares = [one.seconds / whole.seconds for one, whole in pairs]
        rows.append([OTHER_JOBS[job], _spread(shares, ".2f")])
    _table("Job|Of the import's time", rows)
    health = median(samples.p95["/healthz"])
    rows = [[label, _ms(p95), f"{median(p95) / health:.1f}"] for label, p95 in samples.p95.items()]
    _table("Request, 8 clients|p95, ms|Times /healthz", rows)
    _table("One at a time|ms", ([label, _ms(times)] for label, times in samples.seconds.items()))


def print_growth(once: Samples, tenfold: Samples) -> None:
    figures = []
    for label, job in (("Import", "load"), ("Dump", "dump"), ("Counting", "count_quality")):
        small, large = _typical(once.jobs[job]), _typical(tenfold.jobs[job])
        figures.append((f"{label}, seconds", small.seconds, large.seconds))
        if small.cpu:
            figures.append((f"{label}, seconds of all CPU", small.cpu, large.cpu))
        figures.append((f"{label}, peak MB", small.megabytes, large.megabytes))
    for unit, few, many in (
        ("p95 ms", once.p95, tenfold.p95),
        ("ms", once.seconds, tenfold.seconds),
    ):
        figures += [(f"{k}, {unit}", median(few[k]) * 1000, median(many[k]) * 1000) for k in few]
    rows = ([label, f"{a:,.1f}", f"{b:,.1f}", f"{b / a:.2f}"] for label, a, b in figures)
    _table("Figure|Once|Tenfold|Growth", rows)


def _typical(runs: Sequence[Measure]) -> Measure:
    columns = list(zip(*map(astuple, runs), strict=True))
    return Measure(runs[0].rows, *map(median, columns[1:]))


def _figures(runs: Sequence[Measure]) -> list[str]:
    job = _typical(runs)
    times = (job.own_cpu, job.children_cpu, job.database_cpu)
    cpu = [f"{seconds:.1f}" if job.cpu else "" for seconds in times]
    clock = _spread([run.seconds for run in runs], ".2f" if job.seconds < 1 else ".1f")
    return [f"{job.rows:,}", clock, f"{job.rate:,.0f}", *cpu, f"{job.megabytes:.0f}"]


def _rate_ratios(ours: Sequence[Measure], others: Sequence[Measure], form: str) -> list[str]:
    """By the clock, by the CPU time of all processes, and by that of the job's own."""
    return [
        _spread(
            [
                one.rows / cost(one) / (other.rows / cost(other))
                for one, other in zip(ours, others, strict=True)
            ],
            form,
        )
        if cost(ours[0])
        else ""
        for cost in map(attrgetter, ("seconds", "cpu", "own_cpu"))
    ]


def _spread(values: Sequence[float], form: str) -> str:
    ends = f" ({min(values):{form}} to {max(values):{form}})" if values[1:] else ""
    return f"{median(values):{form}}{ends}"


def _ms(seconds: Iterable[float]) -> str:
    return f"{median(seconds) * 1000:,.0f}"


def _table(header: str, rows: Iterable[list[str]]) -> None:
    names = header.split("|")
    for row in (names, ["---", *["--:"] * (len(names) - 1)], *rows):
        print(f"| {' | '.join(row)} |")
    print(flush=True)
