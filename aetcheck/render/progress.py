"""Messages, and the progress of a long command, on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from aetcheck.render.terminal import printable, visible


def tell(text: str) -> None:
    """Print a line on standard error. The work does not depend on that, so it goes on if this fails."""
    with suppress(OSError):
        print(printable(visible(text), sys.stderr), file=sys.stderr, flush=True)


@contextmanager
def progress_bar(unit: str, total: int | None, wanted: bool) -> Iterator[Callable[[int], None]]:
    """Gives a function that takes the number of finished units."""
    if not (wanted and sys.stderr.isatty()):
        yield lambda done: None
        return

    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = unit, BarColumn(), MofNCompleteColumn(), TimeRemainingColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=total if total and total < 10**12 else None)
        yield lambda done: bar.update(task, completed=done)
