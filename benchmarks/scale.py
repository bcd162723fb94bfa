"""Time and memory at a million activities, and their growth from a tenth of that."""

import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from statistics import median
from typing import Any, NamedTuple

import algebraic
from algebraic.kernels import compiler
from benchmarks.measuring import duration, factor, heading, row
from benchmarks.networks import LINKS_PER_ACTIVITY, SHAPES, fields, network
from compare.certificates import verify
from projectdata import PROBLEMS, Answer, Project

SCALING_PROBLEMS = [problem for problem in PROBLEMS if problem != "trade-off"]

# From a problem and the arrays of a project, the work to time.
Task = Callable[[str, dict[str, Any]], Callable[[], object]]


class Column(NamedTuple):
    cells: list[str]
    peak_bytes: int


def solved(problem: str, arrays: dict[str, Any]) -> Answer:
    return algebraic.solve(Project(**arrays), problem)


def _solving(problem: str, arrays: dict[str, Any]) -> Callable[[], object]:
    return lambda: solved(problem, arrays).status


def _verifying(problem: str, arrays: dict[str, Any]) -> Callable[[], object]:
    project = Project(**arrays)
    return partial(verify, project, problem, algebraic.solve(project, problem))


def _processor_time(work: Callable[[], object]) -> float:
    """This work runs on one thread, so this is its wall time on an idle machine."""
    start = time.process_time()
    work()
    return time.process_time() - start


def _column(task: Task, shape: str, size: int) -> Column:
    compiler.allowance = 0
    small, large, cells = network(shape, size // 10), network(shape, size), []
    for problem in SCALING_PROBLEMS:
        tenth = median(map(_processor_time, [task(problem, fields(small, problem))] * 3))
        whole = _processor_time(task(problem, fields(large, problem)))
        cells.append(f"{duration(whole)} ({factor(whole / tenth)})")
    return Column(cells, peak_bytes())


def peak_bytes() -> int:
    """The peak memory of this process, plus that of the largest child that has ended."""
    peaks = (resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(peaks) * (1 if sys.platform == "darwin" else 1024)


def _table(title: str, task: Task, shapes: tuple[str, ...], size: int) -> None:
    heading(f"{title} at {size:,} activities and {LINKS_PER_ACTIVITY * size:,} links", "problem", *shapes)
    # A fresh process for each shape, so that the peak of memory is that shape's own.
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as fresh:
        columns = [fresh.submit(_column, task, shape, size).result() for shape in shapes]
    for problem, *cells in zip(SCALING_PROBLEMS, *(column.cells for column in columns), strict=True):
        row(f"`{problem}`", *cells)
    row("peak memory", *(f"{column.peak_bytes / 1e9:.2f} GB" for column in columns))
    print("\nIn brackets: the growth from a tenth of the size.")


def solving(size: int) -> None:
    _table("Solving", _solving, SHAPES, size)


def certificates(size: int) -> None:
    _table("Checking a certificate", _verifying, ("deep", "infeasible"), size)
