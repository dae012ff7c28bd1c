"""The progress of a run, on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from aetcheck.commands.run.result import count_text


@contextmanager
def progress_bar(predicted: int | None, limit: int | None) -> Iterator[Callable[[int], None]]:
    """Announces the predicted count, and gives a function that takes the number of finished iterations."""
    total = min((count for count in (predicted, limit) if count is not None), default=None)
    if predicted is not None:
        stop = f"; stopping after {limit}" if total != predicted else ""
        print(f"about {count_text(predicted)} iterations predicted{stop}", file=sys.stderr, flush=True)
    if not sys.stderr.isatty():
        yield lambda done: None
        return

    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = "iterations", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=total if total and total < 10**12 else None)
        yield lambda done: bar.update(task, completed=done)
