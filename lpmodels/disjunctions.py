"""Solve a formulation in which some link of each finish must be tight."""

import time
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from lpmodels import constraints
from lpmodels.formulations import Formulation
from lpmodels.model import Model
from lpmodels.program import Program
from lpmodels.session import Optimum, Session, capped
from lpmodels.solvers.base import UndecidedError, time_left
from projectdata.numbers import INF, Number

# Past this, M times a solver's integrality tolerance is no longer small beside one tick.
LARGEST_BIG_M = 10**6
_AGREEMENT = 1e-4


def minimise(formulation: Formulation, session: Session) -> Optimum | None:
    """The optimum, or None if the formulation is infeasible."""
    # Lowering y to C x keeps a solution of the relaxation feasible, so the relaxation decides feasibility.
    relaxed = session.attempt(formulation.model)
    if relaxed is None or not formulation.attained:
        return relaxed
    if constraints.big_m(formulation.model) <= LARGEST_BIG_M and (
        found := _by_milp(formulation, session, relaxed)
    ):
        return found
    if (found := by_branching(formulation, session)) is None:
        raise UndecidedError("the solver finds no tight links in a model that it has shown to be feasible")
    return found


def _by_milp(formulation: Formulation, session: Session, relaxed: Optimum) -> Optimum | None:
    """The better of the MILP's optima with and without preprocessing, each of which has its faults."""
    model = formulation.model.fork()
    binaries = constraints.finishes_attained(model, formulation.attained)
    program = Program.of(model)
    best = None
    # The other half of the time is for branching, which often ends where a big-M's weak bounds do not.
    halfway = time.monotonic() + time_left(session.deadline) / 2
    for presolve in (True, False):
        try:
            values = session.solver.solve(program, halfway, presolve=presolve)
        except UndecidedError:
            continue
        if values is None:
            continue
        value = dict(zip(program.columns, values, strict=True))
        tight = {i: max((value[z.name], j) for j, z in row.items())[1] for i, row in binaries.items()}
        fixed = session.attempt(_with_tight(formulation, tight))
        if fixed is None or not abs(drift := value[formulation.goal.name] - fixed.cost) <= _AGREEMENT:
            continue
        if best is None or fixed.cost < best.cost:
            best = replace(fixed, drift=drift)
        if best.cost == relaxed.cost:
            break
    return best


def by_branching(formulation: Formulation, session: Session) -> Optimum | None:
    """Branch and bound over which link is tight, with exact LPs and no big-M. None if no choice will do."""
    best = None
    pending: list[tuple[dict[int, int], Number]] = [({}, -INF)]
    while pending:
        tight, bound = pending.pop()
        if best is not None and bound >= best.cost:
            continue
        model = _with_tight(formulation, tight)
        found = session.attempt(model)
        if found is None or (best is not None and found.cost >= best.cost):
            continue
        found = _tightened(formulation, model, found, session)
        slacks = {
            i: {j: found[model.y[i]] - found[model.x[j]] - lag for j, lag in lags.items()}
            for i, lags in formulation.attained.items()
        }
        loosest = max(slacks, key=lambda i: min(slacks[i].values()), default=None)
        if loosest is None or min(slacks[loosest].values()) == 0:
            best = found
        else:
            by_promise = sorted(slacks[loosest], key=slacks[loosest].__getitem__, reverse=True)
            pending += [(tight | {loosest: j}, found.cost) for j in by_promise]
    return best


def _tightened(formulation: Formulation, model: Model, found: Optimum, session: Session) -> Optimum:
    """Of the optima, one with the least slack in the links. It leaves few finishes to branch on."""
    if formulation.goal is None:
        return found
    starts = Counter(j for lags in formulation.attained.values() for j in lags)
    slack = [(model.y[i], len(lags)) for i, lags in formulation.attained.items()]
    slack += [(model.x[j], -count) for j, count in starts.items()]
    tightest = session.optimum(capped(model.minimising(slack), formulation.goal, found.cost))
    return replace(tightest, cost=found.cost, drift=found.drift)


def _with_tight(formulation: Formulation, tight: Mapping[int, int]) -> Model:
    model = formulation.model.fork()
    for i, j in tight.items():
        constraints.link_tight(model, i, j, formulation.attained[i][j])
    return model
