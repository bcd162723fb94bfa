"""Exact optima of linear programs from a floating-point solver, by iterative refinement.

The solver only ever sees small whole numbers. A program with large ones is first solved coarsely, with
its bounds rounded outwards, and then again around that solution at a finer scale. The last solution is
rounded to fractions, and kept only if it satisfies every row exactly.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from lpmodels.program import Program
from lpmodels.solvers.base import Solver, UndecidedError

# The largest bound that the solver sees: doubles near it are still far finer than its tolerance of 1e-7.
_REACH = 2**23
_ROUNDING_TOLERANCES = (1e-11, 1e-8, 1e-6)
_FINEST_ROUNDS = 4


@dataclass(frozen=True)
class Point:
    """The columns' values, `numerators` / `denominator`. `drift` is the solver's error in the objective."""

    numerators: list[int]
    denominator: int
    drift: float = 0.0

    def cost(self, program: Program) -> Fraction:
        return Fraction(sum(self.numerators[k] * weight for k, weight in program.objective), self.denominator)


def minimise(program: Program, solver: Solver, deadline: float) -> Point | None:
    """An optimal point, or None if the program is infeasible or unbounded."""
    centre, gaps = [0] * len(program.columns), program.bounds
    unit = max(1, -(-max(map(abs, gaps), default=0) // _REACH))
    zoom = max(2, _REACH // (64 * len(centre)))
    previous, finest_rounds = None, 0
    while finest_rounds < _FINEST_ROUNDS:
        # Rows with much slack are pulled in to the solver's reach, which makes a trust region.
        bounds = [max(gap // unit, -_REACH) for gap in gaps]
        pulled_in = [r for r, gap in enumerate(gaps) if gap // unit < -_REACH]
        local = replace(program, bounds=bounds)
        step = solver.solve(local, deadline, presolve=finest_rounds < 2)
        if step is None:
            _require_infeasible_without(local, pulled_in, solver, deadline)
            return None
        if not all(map(math.isfinite, step)):
            break
        if unit == 1:
            finest_rounds += 1
            if found := _rounded(local, step):
                offsets, slacks = found
                numerators = [
                    c * offsets.denominator + o for c, o in zip(centre, offsets.numerators, strict=True)
                ]
                point = replace(offsets, numerators=numerators)
                # By convexity it is optimal if the trust region is slack, or if moving it gains nothing.
                if all(slacks[r] for r in pulled_in) or point.cost(program) == previous:
                    return point
                previous = point.cost(program)
        centre = [c + round(value * unit) for c, value in zip(centre, step, strict=True)]
        gaps = [-slack for slack in program.slacks(centre)]
        unit = max(1, unit // zoom)
    raise UndecidedError("the solver's solution does not satisfy the model exactly")


def _require_infeasible_without(
    program: Program, dropped: list[int], solver: Solver, deadline: float
) -> None:
    if dropped:
        kept = sorted(set(range(len(program.rows))) - set(dropped))
        relaxed = Program(
            program.columns, [program.rows[r] for r in kept], [program.bounds[r] for r in kept], []
        )
        if solver.solve(relaxed, deadline) is not None:
            raise UndecidedError("the refinement of the solver's solution lost its way")


def _rounded(program: Program, values: Sequence[float]) -> tuple[Point, list[int]] | None:
    """The simplest fractions near the values that satisfy the program, and the rows' slacks there."""
    for tolerance in _ROUNDING_TOLERANCES:
        denominator = _common_denominator(values, tolerance, 4 * len(values) ** 2)
        if denominator is None:
            continue
        numerators = [round(value * denominator) for value in values]
        slacks = program.slacks(numerators, denominator)
        if min(slacks, default=0) >= 0:
            drift = sum((values[k] - numerators[k] / denominator) * weight for k, weight in program.objective)
            return Point(numerators, denominator, drift), slacks
    return None


def _common_denominator(values: Sequence[float], tolerance: float, largest: int) -> int | None:
    denominator = 1
    # The smallest values are the most precise, so let them speak first.
    for value in sorted(values, key=abs):
        scaled, allowed = value * denominator, (tolerance + 1e-15 * abs(value)) * denominator
        limit = 2
        while abs(scaled - round(scaled)) > allowed:
            near = Fraction(scaled).limit_denominator(limit)
            if abs(scaled - near) <= allowed:
                denominator *= near.denominator
                break
            limit *= 8
        if denominator > largest:
            return None
    return denominator
