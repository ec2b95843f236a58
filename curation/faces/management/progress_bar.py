"""A progress bar for commands."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from curation.records.writing.submission import Progress, ignore_progress


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """Draws on standard error, and only when that is a terminal."""
    if not sys.stderr.isatty():
        yield ignore_progress
        return
    from rich import console, progress  # Slow to import, and scripts have no use for it.

    with progress.Progress(
        progress.TextColumn("{task.description:<10}"),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        console=console.Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    ) as display:
        stages: dict[str, progress.TaskID] = {}

        def show(stage: str, done: int, total: int) -> None:
            if stage not in stages:
                stages[stage] = display.add_task(stage)
            display.update(stages[stage], completed=done, total=max(total, done))

        yield show
