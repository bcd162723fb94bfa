"""HiGHS, through SciPy."""

import ctypes
import os
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext

import numpy as np
import scipy
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array

from lpmodels.program import Program
from lpmodels.solvers.base import UndecidedError, time_left

_OPTIMAL, _LIMIT = 0, 1
_redirecting = threading.Lock()


class Highs:
    def solve(self, program: Program, deadline: float, *, presolve: bool = True) -> Sequence[float] | None:
        width = len(program.columns)
        costs, binary = np.zeros(width), np.zeros(width, np.bool_)
        for column, cost in program.objective:
            costs[column] = cost
        binary[list(program.binaries)] = True
        entries = np.array([entry for row in program.rows for entry in row], dtype=np.int64).reshape(-1, 2)
        starts = np.cumsum([0, *map(len, program.rows)])
        rows = csr_array(
            (entries[:, 1].astype(float), entries[:, 0], starts), shape=(len(program.rows), width)
        )
        with _stdout_silenced() if program.binaries else nullcontext():
            result = milp(
                costs,
                constraints=LinearConstraint(rows, np.array(program.bounds, dtype=float), np.inf),
                integrality=binary.astype(np.int64),
                bounds=Bounds(np.where(binary, 0, -np.inf), np.where(binary, 1, np.inf)),
                options={"time_limit": time_left(deadline), "presolve": presolve, "mip_rel_gap": 0},
            )
        if result.status == _OPTIMAL and result.x is not None:
            return [float(value) for value in result.x]
        if result.status == _LIMIT:
            raise UndecidedError("the time limit was reached")
        if "infeasible" in result.message.lower() or "unbounded" in result.message.lower():
            return None
        raise UndecidedError(f"HiGHS failed: {result.message}")

    def version(self) -> str:
        return f"HiGHS in SciPy {scipy.__version__}"

    def close(self) -> None:
        """HiGHS runs in this process and holds nothing."""


@contextmanager
def _stdout_silenced() -> Iterator[None]:
    """HiGHS's MILP prints stray lines from C, which would spoil JSON output."""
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
