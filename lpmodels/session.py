"""The questions that can be put to a solver about a model, under one time limit."""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from lpmodels import exact
from lpmodels.model import Model, Variable
from lpmodels.program import Program
from lpmodels.solvers.base import Solver, UndecidedError
from projectdata.numbers import INF, Number, ratio


@dataclass(frozen=True)
class Optimum:
    """An exact optimum, in the model's ticks. `drift` is how far the solver's own objective was from it."""

    cost: Fraction
    drift: float
    _numerators: dict[str, int]
    _denominator: int

    def __getitem__(self, variable: Variable) -> int | Fraction:
        return ratio(self._numerators[variable.name], self._denominator)


class Session:
    def __init__(self, solver: Solver, time_limit: float = math.inf) -> None:
        self.solver = solver
        self.deadline = time.monotonic() + time_limit

    def attempt(self, model: Model) -> Optimum | None:
        """The optimum of an LP, or None if it is infeasible or unbounded."""
        program = Program.of(model)
        point = exact.minimise(program, self.solver, self.deadline)
        if point is None:
            return None
        numerators = dict(zip(program.columns, point.numerators, strict=True))
        return Optimum(point.cost(program), point.drift, numerators, point.denominator)

    def optimum(self, model: Model) -> Optimum:
        """The optimum of an LP that is known to have one."""
        if (found := self.attempt(model)) is None:
            raise UndecidedError("the solver finds no optimum of a model that it has shown to have one")
        return found

    def is_feasible(self, model: Model) -> bool:
        return self.attempt(model.minimising([])) is not None

    def extremes(
        self, model: Model, variables: Sequence[Variable], sign: int
    ) -> tuple[list[Number], float] | None:
        """Each variable's least value (`sign` 1) or greatest (−1), and the drift; None if infeasible.

        The feasible points of these models are closed under min and max, so one objective finds them all.
        """
        found = self.attempt(model.minimising([(variable, sign) for variable in variables]))
        if found is not None:
            return [found[variable] for variable in variables], sign * found.drift
        if not self.is_feasible(model):
            return None
        open_names = self._unbounded(model, variables, sign)
        found = self.optimum(model.minimising([(v, sign) for v in variables if v.name not in open_names]))
        return [-sign * INF if v.name in open_names else found[v] for v in variables], sign * found.drift

    def _unbounded(self, model: Model, variables: Sequence[Variable], sign: int) -> set[str]:
        """The variables that move along some ray: those that can move by one when every bound is zero."""
        program = Program.of(model.minimising([(variable, sign) for variable in variables]))
        steps = [[term] for term in program.objective]
        rays = replace(program, rows=program.rows + steps, bounds=[0] * len(program.rows) + [-1] * len(steps))
        ray = exact.minimise(rays, self.solver, self.deadline)
        if ray is None:
            raise UndecidedError("the solver finds no optimum of a bounded model that zero satisfies")
        return {program.columns[k] for k, _ in program.objective if sign * ray.numerators[k] < 0}


def capped(model: Model, variable: Variable, limit: int | Fraction) -> Model:
    """A copy of the model with the row variable ≤ limit."""
    other = model.fork()
    other.at_least(f"cap_{variable.name}", [(variable, -limit.denominator)], -limit.numerator)
    return other
