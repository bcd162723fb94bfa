"""Proved optima of linear programs from a floating-point solver, by iterative refinement.

The solver only ever sees small whole numbers. A program with large ones is first solved coarsely, with
its bounds rounded outwards, and then again around that solution at a finer scale. The last solution and
its multipliers are rounded to fractions, and kept only if they prove each other optimal.
"""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import chain

from lpmodels import pivoting
from lpmodels.program import Program
from lpmodels.proofs import Multipliers, Point
from lpmodels.rounding import denominators
from lpmodels.solvers.base import Solution, Solver, UnprovedError

# The largest number that the solver sees: doubles near it are still far finer than its tolerance of 1e-7.
_REACH = 2**23
_FINEST_ROUNDS = 4


class InexactError(UnprovedError):
    """The solver's last solution proves nothing. `likely` has the rows, those that look tight there first."""

    def __init__(self, likely: Sequence[int]) -> None:
        super().__init__("the solver's solution is not exactly feasible, or its multipliers do not prove it")
        self.likely = likely


def minimise(program: Program, solver: Solver, deadline: float, *, presolve: bool = True) -> Point | None:
    """A point that is proved optimal, or None if the solver says that there is none."""
    centre, gaps = [0] * len(program.columns), program.bounds
    unit = max(1, -(-max(map(abs, gaps), default=0) // _REACH))
    zoom = max(16, _REACH // (64 * len(centre) + 1))
    finest_rounds = 0
    while True:
        local = program
        if unit > 1 or gaps is not program.bounds:
            # Rows with much slack are pulled in to the solver's reach, which makes a trust region.
            local = replace(program, bounds=[min(max(gap // unit, -_REACH), _REACH) for gap in gaps])
        step = solver.solve_lp(local, deadline, presolve=presolve and finest_rounds < 2)
        if step is None:
            return None
        if not _is_finite(step):
            raise InexactError(range(len(gaps)))
        if unit == 1:
            if point := _proved(program, centre, step):
                return point
            finest_rounds += 1
        centre = [c + round(Fraction(value) * unit) for c, value in zip(centre, step.values, strict=True)]
        gaps = [-slack for slack in program.slacks(centre)]
        if finest_rounds == _FINEST_ROUNDS:
            raise InexactError(_by_tightness(local, step))
        unit = max(1, unit // zoom)


def minimise_together(
    programs: Mapping[int, Program], solver: Solver, deadline: float
) -> dict[int, Point | None]:
    """What `minimise` gives, for those of the programs that one turn of the solver settles."""
    near = {k: each for k, each in programs.items() if max(map(abs, each.bounds), default=0) <= _REACH}
    settled: dict[int, Point | None] = {}
    for (k, program), step in zip(
        near.items(), solver.solve_together([*near.values()], deadline), strict=False
    ):
        if step is None:
            settled[k] = None
        elif _is_finite(step) and (point := _proved(program, [0] * len(program.columns), step)):
            settled[k] = point
    return settled


def _is_finite(step: Solution) -> bool:
    return math.isfinite(sum(step.values) + sum(step.multipliers))


def _proved(program: Program, centre: list[int], step: Solution) -> Point | None:
    """The simplest fractions near the solution, if those near its multipliers prove them optimal."""
    taken = {r: times for r, times in enumerate(step.multipliers) if times}
    for denominator in denominators(taken.values()):
        multipliers = Multipliers({r: round(times * denominator) for r, times in taken.items()}, denominator)
        if (bound := multipliers.bound(program)) is not None:
            break
    else:
        return None
    # The bound's denominator is often the point's, and is known exactly.
    for denominator in chain(denominators(step.values), [bound.denominator]):
        offsets = [round(value * denominator) for value in step.values]
        drift = sum((step.values[k] - offsets[k] / denominator) * weight for k, weight in program.objective)
        point = Point([c * denominator + o for c, o in zip(centre, offsets, strict=True)], denominator, drift)
        if point.attains(program, bound):
            return replace(point, reasons=multipliers.taken)
    return None


def _by_tightness(program: Program, solution: Solution) -> list[int]:
    slacks = program.slacks(solution.values)  # type: ignore[arg-type]
    return sorted(range(len(slacks)), key=lambda r: (-solution.multipliers[r], slacks[r]))


def minimise_any(program: Program, solver: Solver, deadline: float) -> Point | None:
    """`minimise` for any integer coefficients. Where doubles fall short, exact pivots finish the work."""
    reduced, stretch = _reduced(program)
    likely: Sequence[int] = range(len(program.rows))
    if all(abs(weight) <= _REACH for row in (*reduced.rows, reduced.objective) for _, weight in row):
        with suppress(UnprovedError):
            try:
                point = minimise(reduced, solver, deadline)
            except InexactError as error:
                likely = error.likely
            else:
                return point and replace(
                    point, denominator=point.denominator * stretch, drift=point.drift * (1 / stretch)
                )
    return by_pivoting(program, deadline, likely)


def by_pivoting(program: Program, deadline: float, likely: Sequence[int] = ()) -> Point | None:
    found = pivoting.minimise(program, likely or range(len(program.rows)), deadline)
    if found and not found[0].attains(program, found[1].bound(program)):
        raise UnprovedError("exact pivoting ended at a point that its multipliers do not prove")
    return found and replace(found[0], reasons=found[1].taken)


def _reduced(program: Program) -> tuple[Program, int]:
    """Each row divided by its coefficients' common factor, and the columns stretched to keep bounds whole."""
    factors = [math.gcd(*(weight for _, weight in row)) or 1 for row in program.rows]
    if max(factors, default=1) == 1:
        return program, 1
    stretch = math.lcm(*(f // math.gcd(f, bound) for f, bound in zip(factors, program.bounds, strict=True)))
    rows = [[(k, weight // f) for k, weight in row] for f, row in zip(factors, program.rows, strict=True)]
    bounds = [bound * stretch // f for f, bound in zip(factors, program.bounds, strict=True)]
    return replace(program, rows=rows, bounds=bounds), stretch
