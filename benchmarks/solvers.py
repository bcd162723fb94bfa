"""The closed forms beside CBC and HiGHS, whose times include building the model and an exact answer."""

import os
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from scipy.sparse import coo_array

import lpmodels
from benchmarks.measuring import Timed, UnavailableError, best, confirm, duration, factor, heading, once, row
from benchmarks.networks import fields, network
from benchmarks.plans import plan_text, repeated
from benchmarks.scale import SCALING_PROBLEMS, peak_bytes, solved
from compare import check
from lpmodels.solvers import close_all
from projectdata import PROBLEMS, Answer, Project, read

SOLVERS = ("cbc", "highs")
SIZES = (10, 100, 1_000, 10_000)
MILP_SIZES = tuple(10 * 2**k for k in range(12))


def _by_solver(problem: str, arrays: dict[str, Any], solver: str, limit: float) -> Answer:
    return lpmodels.solve(Project(**arrays), problem, solver, time_limit=limit)


def _race(problem: str, arrays: dict[str, Any], solver: str, limit: float) -> tuple[float, float | None]:
    """Our time, and the solver's if it reached an answer."""
    ours = best(partial(solved, problem, arrays), runs=5, budget=0.2)
    attempt = partial(_by_solver, problem, arrays, solver, limit)
    theirs: Timed[Answer] = once(attempt)
    if theirs.result.status == "undecided":
        return ours.seconds, None
    if theirs.seconds < 1:
        theirs = best(attempt, runs=2)
    for part in ("status", "value", "front"):
        confirm(
            getattr(ours.result, part) == getattr(theirs.result, part), f"{part} of {problem}, by {solver}"
        )
    return ours.seconds, theirs.seconds


def _until_undecided(
    problem: str, projects: Iterable[dict[str, Any]], solver: str, limit: float
) -> Iterator[tuple[float, float]]:
    for arrays in projects:
        ours, theirs = _race(problem, arrays, solver, limit)
        if theirs is None:
            return
        yield ours, theirs


def speed_ups(limit: float) -> None:
    heading("Speed-up over CBC / over HiGHS", "problem", *(f"n = {size:,}" for size in SIZES))
    for problem in PROBLEMS:
        projects = [fields(network("deep", size), problem) for size in SIZES]
        ratios = [
            [factor(theirs / ours) for ours, theirs in _until_undecided(problem, projects, solver, limit)]
            for solver in SOLVERS
        ]
        cells = (
            " / ".join(found[k] if k < len(found) else "–" for found in ratios) for k in range(len(SIZES))
        )
        row(f"`{problem}`", *cells)
    print(f"\nA dash: undecided after {limit:g} s, at this size or a smaller one.")


def _checked(path: Path, problem: str, solver: str, limit: float) -> tuple[float | None, int]:
    """The processor time of `check` if it ends in agreement, and the peak memory. Both include CBC's."""
    project = read(path)
    if problem == "cycle-time":
        project = Project(start_start=repeated(project))
    began = sum(os.times()[:4])
    comparison = check(project, problem, solver, time_limit=limit)
    confirm(comparison.verdict != "disagree", f"{problem}, by {solver}: {comparison.reason}")
    close_all()
    seconds = sum(os.times()[:4]) - began
    return seconds if comparison.verdict == "agree" else None, peak_bytes()


def plans(sizes: Sequence[int], limit: float) -> None:
    columns = [(solver, size) for solver in SOLVERS for size in sizes]
    heading(f"`check` on a plan, within {limit:g} s", "problem", *(f"{s}, {n:,}" for s, n in columns))
    peaks = dict.fromkeys(columns, 0)
    # A fresh process for each cell, so that the peak of memory is its own.
    with (
        TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as fresh,
    ):
        for size in sizes:
            Path(folder, f"{size}.csv").write_text(plan_text(size))
        for problem in SCALING_PROBLEMS:
            cells, stopped = [], set()
            for solver, size in columns:
                if solver not in stopped:
                    work = fresh.submit(_checked, Path(folder, f"{size}.csv"), problem, solver, limit)
                    seconds, peak = work.result()
                    peaks[solver, size] = max(peaks[solver, size], peak)
                    stopped |= {solver} if seconds is None else set()
                cells.append("–" if solver in stopped else duration(seconds))
            row(f"`{problem}`", *cells)
    row("peak memory", *(f"{peak / 1e9:.2f} GB" if peak else "–" for peak in peaks.values()))
    print("\nA dash: undecided, at this size or a smaller one.")


def _milp_fields(problem: str, size: int) -> dict[str, Any]:
    """Five links into each finish on average, and so as many binaries."""
    links = network("random", size)
    tails, heads = [*links.tails, *range(size)], [*links.heads, *range(size)]
    # With negative lags on the diagonal, flow time is no LP.
    arrays = {"start_finish": coo_array(([*links.lags, *[-100] * size], (heads, tails)))}
    return arrays if problem == "flow-time" else arrays | {"due": links.dates % 100}


def milp_limits(limit: float) -> None:
    heading(f"The largest MILP solved within {limit:g} s", "problem", "solver", "n", "its time", "our time")
    for problem in ("due-dates", "finish-spread", "flow-time"):
        for solver in SOLVERS:
            projects = (_milp_fields(problem, size) for size in MILP_SIZES)
            times = list(_until_undecided(problem, projects, solver, limit))
            cells = (
                [f"{MILP_SIZES[len(times) - 1]:,}", *map(duration, times[-1][::-1])] if times else ["–"] * 3
            )
            row(f"`{problem}`", solver, *cells)


def public_files(folder: Path | None, limit: float) -> None:
    found = folder.rglob("*") if folder else ()
    files = sorted(file for file in found if file.suffix.lower() == ".sch" and "ubo1000" in str(file))
    if not files:
        raise UnavailableError("give --data, a folder that holds ProGen/max's testset_ubo1000")
    heading("`critical-path` on files of 1,000 activities", "file", "links", "our time", *SOLVERS)
    for file in files:
        project = read(file)
        arrays = {name: getattr(project, name) for name in project.given}
        races = [_race("critical-path", arrays, solver, limit) for solver in SOLVERS]
        ours = min(seconds for seconds, _ in races)
        cells = (
            f"{duration(theirs)} ({factor(theirs / ours)})" if theirs else "undecided" for _, theirs in races
        )
        row(file.name, f"{project.link_count:,}", duration(ours), *cells)
