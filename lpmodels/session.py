"""The questions that can be put to a solver about a model, under one time limit. Each answer is proved."""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Literal, TypeAlias, TypeVar

from lpmodels import exact
from lpmodels.model import LinearModel, Variable
from lpmodels.program import Program
from lpmodels.proofs import Point
from lpmodels.solvers.base import Solver, UnprovedError
from projectdata.numbers import INF, Number, ratio

M = TypeVar("M", bound=LinearModel)
T = TypeVar("T")
# Gives a proved optimum, or None as the solver's mere word that there is none.
Method: TypeAlias = Callable[[Program], Point | None]
Status: TypeAlias = Literal["optimal", "infeasible", "unbounded"]

# Up to this many rows, a question takes as few LPs as it can. Beyond, it takes more but easier ones.
_SMALL = 2000


@dataclass(frozen=True)
class Optimum:
    """An exact optimum, in the model's ticks. `drift` is how far the solver's own objective was from it."""

    cost: Fraction
    drift: float
    _numerators: dict[str, int]
    _denominator: int
    reasons: tuple[int, ...] = ()

    @classmethod
    def at(cls, point: Point, program: Program) -> "Optimum":
        numerators = dict(zip(program.columns, point.numerators, strict=False))
        return cls(point.cost(program), point.drift, numerators, point.denominator, point.reasons)

    def __getitem__(self, variable: Variable) -> int | Fraction:
        return ratio(self._numerators[variable.name], self._denominator)

    def whole(self, variables: Sequence[Variable]) -> tuple[list[int], int]:
        """These variables' values, as numerators over their least common denominator."""
        numerators = [self._numerators[variable.name] for variable in variables]
        common = math.gcd(self._denominator, *numerators)
        return [numerator // common for numerator in numerators], self._denominator // common


@dataclass(frozen=True)
class Decision:
    """`point` is an optimum, or some feasible point of an unbounded model, or None for an infeasible one.

    `conflict` has rows of an infeasible LP, by position, that cannot hold together.
    """

    status: Status
    point: Optimum | None = None
    conflict: tuple[int, ...] = ()

    @property
    def optimum(self) -> Optimum | None:
        return self.point if self.status == "optimal" else None


class Session:
    """With `repair`, what the solver gets wrong or cannot hold in doubles is finished by exact pivoting.

    Without it, that raises `UndecidedError`, as a time limit or a crash always does.
    """

    def __init__(self, solver: Solver, time_limit: float = math.inf, *, repair: bool = True) -> None:
        self.solver = solver
        self.deadline = time.monotonic() + time_limit
        self._known: tuple[LinearModel, Program] | None = None
        plain = partial(exact.minimise, solver=solver, deadline=self.deadline)
        self._first: Method = (
            partial(exact.minimise_any, solver=solver, deadline=self.deadline) if repair else plain
        )
        self._second: Method = (
            partial(exact.by_pivoting, deadline=self.deadline) if repair else partial(plain, presolve=False)
        )

    def remember(self, model: LinearModel, program: Program, point: Point | None) -> None:
        """Take note of what the solver has already made of this model, whose program that is."""
        first = self._first
        self._first = lambda asked: point if asked is program or asked == program else first(asked)
        self._known = model, program

    def _program(self, model: LinearModel) -> Program:
        if self._known and self._known[0] is model:
            # A model can only grow.
            program = self._known[1]
            if (len(program.rows), len(program.columns)) == (len(model.constraints), len(model.variables)):
                return program
        return Program.of(model)

    def decide(self, model: LinearModel) -> Decision:
        """Whether an LP is optimal, infeasible or unbounded. Multipliers prove it, or a point and a ray."""
        return self._answer(_decision, self._program(model))

    def attempt(self, model: LinearModel) -> Optimum | None:
        """The optimum of an LP, or None if it is infeasible or unbounded."""
        return self.decide(model).optimum

    def optimum(self, model: LinearModel) -> Optimum:
        """The optimum of an LP that is known to have one."""
        program = Program.of(model)
        return Optimum.at(self._answer(_known_optimum, program), program)

    def is_feasible(self, model: LinearModel) -> bool:
        return self._answer(_feasibility, Program.of(model)).status != "infeasible"

    def extremes(
        self, model: LinearModel, variables: Sequence[Variable], sign: int
    ) -> tuple[list[Number], float] | None:
        """Each variable's least value (`sign` 1) or greatest (−1), and the drift; None if infeasible."""
        program = Program.of(model.minimising([(variable, sign) for variable in variables]))
        if not program.has_extreme_point(sign):
            return self._extremes_one_by_one(model, variables, sign)
        # On a large model, a solver takes far longer to give up on an unbounded LP than to find the rays.
        moving = self._moving(program) if len(program.rows) > _SMALL else set()
        if not (point := self._answer(_optimum_if_any, program.without_costs(moving))):
            if not self.is_feasible(model):
                return None
            moving = self._moving(program)
            point = self._answer(_known_optimum, program.without_costs(moving))
        found, open_names = Optimum.at(point, program), {program.columns[k] for k in moving}
        return [-sign * INF if v.name in open_names else found[v] for v in variables], sign * found.drift

    def _moving(self, program: Program) -> set[int]:
        """The objective's columns that gain along some ray. None can if each has a bound of its own."""
        held = {(row[0][0], row[0][1] > 0) for row in program.rows if len(row) == 1}
        if all((k, sign > 0) in held for k, sign in program.objective):
            return set()
        ray = self._answer(_known_optimum, program.rays([[term] for term in program.objective]))
        return {k for k, sign in program.objective if sign * ray.numerators[k] < 0}

    def _extremes_one_by_one(
        self, model: LinearModel, variables: Sequence[Variable], sign: int
    ) -> tuple[list[Number], float] | None:
        if not self.is_feasible(model):
            return None
        found = [self.attempt(model.minimising([(variable, sign)])) for variable in variables]
        values = [each[v] if each else -sign * INF for each, v in zip(found, variables, strict=True)]
        return values, sign * sum(each.drift for each in found if each)

    def _answer(self, question: Callable[[Method, Program], T], program: Program) -> T:
        if program.binaries:
            raise ValueError("a session proves LPs; state the choices as in `lpmodels.branching`")
        with suppress(UnprovedError):
            return question(self._first, program)
        return question(self._second, program)


def _decision(method: Method, program: Program) -> Decision:
    if point := method(program):
        return Decision("optimal", Optimum.at(point, program))
    feasible = _feasibility(method, program)
    if feasible.status == "infeasible":
        return feasible
    if _known_optimum(method, program.rays([program.objective])).cost(program) == 0:
        raise UnprovedError("the solver finds no optimum of a model that is feasible and bounded")
    return Decision("unbounded", feasible.point)


def _feasibility(method: Method, program: Program) -> Decision:
    """Any feasible point; or the rows whose multipliers prove a violation, which is a Farkas certificate."""
    small = len(program.rows) <= _SMALL
    point = None if small else method(replace(program, objective=[]))
    point = point or _known_optimum(method, program.least_violation(shared=small))
    if any(point.numerators[len(program.columns) :]):
        return Decision("infeasible", conflict=tuple(r for r in point.reasons if r < len(program.rows)))
    return Decision("optimal", Optimum.at(point, program))


def _optimum_if_any(method: Method, program: Program) -> Point | None:
    return method(program)


def _known_optimum(method: Method, program: Program) -> Point:
    if (point := method(program)) is None:
        raise UnprovedError("the solver finds no optimum of a model that is known to have one")
    return point


def capped(model: M, variable: Variable, limit: int | Fraction) -> M:
    """A copy of the model with the row variable ≤ limit."""
    other = model.fork()
    other.at_least(f"cap_{variable.name}", [(variable, -limit.denominator)], -limit.numerator)
    return other
