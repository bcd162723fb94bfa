"""What a long command does on a terminal: progress bars, and an orderly end when it is told to stop."""

import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from compare.text import printable
from tropicheck.cli.terminal import console

_REDRAW_SECONDS = 0.1
_FINISHED_SHOWN = 4


@contextmanager
def progress_bars() -> Iterator[Callable[[str, int, int], None]]:
    """A bar for each stage, on standard error, and nothing unless that is a terminal."""
    if not sys.stderr.isatty():
        yield lambda stage, done, total: None
        return
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TaskID, TextColumn, TimeRemainingColumn

    tasks: dict[str, TaskID] = {}
    drawn = 0.0

    def show(stage: str, done: int, total: int) -> None:
        nonlocal drawn
        if stage not in tasks:
            # A run with many theorems has more stages than a screen has lines.
            for old in [task for task in bars.tasks if task.finished][:-_FINISHED_SHOWN]:
                bars.update(old.id, visible=False)
            tasks[stage] = bars.add_task(printable(stage), total=total, completed=done)
        bars.update(tasks[stage], completed=done, total=total)
        if done == total or time.monotonic() - drawn > _REDRAW_SECONDS:
            bars.refresh()
            drawn = time.monotonic()

    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        MofNCompleteColumn(),
        TimeRemainingColumn(),
    )
    # A thread that redraws could hold a lock while the workers are forked.
    with Progress(*columns, console=console(stderr=True), auto_refresh=False, transient=True) as bars:
        yield show


@contextmanager
def interruptible() -> Iterator[None]:
    """Treat a polite kill as Ctrl-C."""
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)
