"""HiGHS, through SciPy."""

import ctypes
import os
import re
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from typing import Any

import numpy as np
import scipy
from scipy.optimize import Bounds, LinearConstraint, linprog, milp
from scipy.sparse import csr_array

from lpmodels.program import Program
from lpmodels.solvers.base import Solution, UndecidedError, UnprovedError, time_left

_OPTIMAL, _LIMIT = 0, 1
# SciPy's own status has one number for "infeasible" and a faulty model, and one for "unbounded or
# infeasible" and giving up. Its message ends with HiGHS's: 8 is infeasible, 10 unbounded, and 9 either.
_NO_OPTIMUM = re.compile(r"\(HiGHS Status (8|9|10):")
# An LP prints only when it runs into the time limit.
_MAY_PRINT_FROM = 1000
_redirecting = threading.Lock()


class Highs:
    def solve(self, program: Program, deadline: float, *, presolve: bool = True) -> Sequence[float] | None:
        if not program.binaries:
            solution = self.solve_lp(program, deadline, presolve=presolve)
            return solution and solution.values
        costs, rows, bounds = _arrays(program)
        binary = np.zeros(len(costs), np.bool_)
        binary[list(program.binaries)] = True
        with _stdout_silenced():
            result = milp(
                costs,
                constraints=LinearConstraint(rows, bounds, np.inf),
                integrality=binary.astype(np.int64),
                bounds=Bounds(np.where(binary, 0, -np.inf), np.where(binary, 1, np.inf)),
                options={"time_limit": time_left(deadline), "presolve": presolve, "mip_rel_gap": 0},
            )
        return np.asarray(result.x)[:-1].tolist() if _has_optimum(result) else None

    def solve_lp(self, program: Program, deadline: float, *, presolve: bool = True) -> Solution | None:
        costs, rows, bounds = _arrays(program)
        options: Any = {"time_limit": time_left(deadline), "presolve": presolve}
        with _stdout_silenced() if len(bounds) > _MAY_PRINT_FROM else nullcontext():
            result: Any = linprog(costs, A_ub=-rows, b_ub=-bounds, bounds=(None, None), options=options)
        if not _has_optimum(result):
            return None
        return Solution(result.x[:-1].tolist(), (-result.ineqlin.marginals).tolist())

    def solve_together(self, programs: Sequence[Program], deadline: float) -> list[Solution | None]:
        """There is no other process to take turns with."""
        return []

    def version(self) -> str:
        return f"HiGHS in SciPy {scipy.__version__}"

    def close(self) -> None:
        """HiGHS runs in this process and holds nothing."""


def _arrays(program: Program) -> tuple[Any, Any, Any]:
    """The costs, rows and bounds. A spare last column keeps SciPy from refusing a program without any."""
    costs = np.zeros(len(program.columns) + 1)
    for column, cost in program.objective:
        costs[column] = cost
    columns = np.array([column for row in program.rows for column, _ in row], dtype=np.int64)
    weights = np.array([weight for row in program.rows for _, weight in row], dtype=float)
    starts = np.cumsum([0, *map(len, program.rows)])
    rows = csr_array((weights, columns, starts), shape=(len(program.rows), len(costs)))
    return costs, rows, np.array(program.bounds, dtype=float)


def _has_optimum(result: Any) -> bool:
    if result.status == _OPTIMAL and result.x is not None:
        return True
    if result.status == _LIMIT:
        raise UndecidedError("the time limit was reached")
    if _NO_OPTIMUM.search(result.message):
        return False
    raise UnprovedError(f"HiGHS failed: {result.message}")


@contextmanager
def _stdout_silenced() -> Iterator[None]:
    """HiGHS prints stray lines from C, which would spoil JSON output."""
    with _redirecting:
        sys.stdout.flush()
        saved, sink = os.dup(1), os.open(os.devnull, os.O_WRONLY)
        os.dup2(sink, 1)
        try:
            yield
        finally:
            if os.name == "posix":
                ctypes.CDLL(None).fflush(None)
            os.dup2(saved, 1)
            os.close(saved)
            os.close(sink)
