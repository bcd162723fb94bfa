"""Time against size, for the report's figure. benchmarks/ has the careful measurements."""

import time
from collections.abc import Callable
from functools import partial

import algebraic
import lpmodels
from compare.generators import Generator
from compare.results.runs import Plan
from compare.results.studies import Timing
from projectdata import Answer, Project
from projectdata.project import MATRIX_FIELDS

PROBLEMS = ("critical-path", "cycle-time")
SIZES = (10, 30, 100, 300, 1000)
_FIELDS = {"critical-path": ("start_finish", "start_start", "release"), "cycle-time": ("start_start",)}
# Small sizes are timed best of three, since a first call loads libraries and starts processes.
_REPEATED_UP_TO = 100


def time_methods(plan: Plan, problem: str) -> list[Timing]:
    timings = []
    for n in SIZES:
        generator = Generator(plan.seed or 0, (problem,), ("decimals",), n, _FIELDS[problem])
        project = generator.instance(0, _is_worth_timing).project
        by_model = partial(lpmodels.solve, project, problem, time_limit=plan.time_limit)
        methods = {
            "algebra": partial(algebraic.solve, project, problem),
            "cbc": partial(by_model, "cbc", cbc=plan.cbc),
            "highs": partial(by_model, "highs"),
        }
        repeats = 3 if n <= _REPEATED_UP_TO else 1
        seconds = {name: taken for name, method in methods.items() if (taken := _best_time(method, repeats))}
        timings.append(Timing(problem, n, project.link_count, seconds))
    return timings


def _is_worth_timing(project: Project, problem: str) -> bool:
    """The densest of the family's draws, so that the sizes are alike."""
    matrices = [getattr(project, field) for field in project.given if field in MATRIX_FIELDS]
    return min(map(len, matrices)) > 3.2 * project.n and algebraic.solve(project, problem).status == "optimal"


def _best_time(method: Callable[[], Answer], repeats: int) -> float | None:
    """None if there is no answer to time."""
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        if method().status != "optimal":
            return None
        times.append(time.perf_counter() - began)
    return round(min(times), 6)
