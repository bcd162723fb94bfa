"""What every solver adapter offers."""

import time
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from lpmodels.program import Program
from projectdata.errors import TropicheckError


class UndecidedError(TropicheckError):
    """The solver ran out of time, crashed, or said something that cannot be right."""


class UnprovedError(UndecidedError):
    """The solver ended, but gave up or gave an answer that cannot be proved. Another way may do."""


class Solution(NamedTuple):
    """A value for each column, and for each row the multiple of it that goes into the objective."""

    values: Sequence[float]
    multipliers: Sequence[float]


class Solver(Protocol):
    def solve(self, program: Program, deadline: float, *, presolve: bool = True) -> Sequence[float] | None:
        """The columns' values at an optimum, or None if the program is infeasible or unbounded.

        Solvers mix those two up, so no adapter tells them apart. Raises `UndecidedError` otherwise.
        """

    def solve_lp(self, program: Program, deadline: float, *, presolve: bool = True) -> Solution | None:
        """`solve` for a program without binaries, with the multipliers."""

    def solve_together(self, programs: Sequence[Program], deadline: float) -> list[Solution | None]:
        """`solve_lp` for a few small programs in one go; or an empty list if that fails or saves nothing."""

    def version(self) -> str: ...

    def close(self) -> None:
        """Release any process or file."""


def time_left(deadline: float) -> float:
    if (seconds := deadline - time.monotonic()) <= 0:
        raise UndecidedError("the time limit was reached")
    return seconds
