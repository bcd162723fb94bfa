"""Solve a formulation in which some link of each finish must be tight."""

import math
import time
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from functools import partial

from lpmodels import branching, constraints
from lpmodels.formulations import Formulation
from lpmodels.model import LinearModel
from lpmodels.program import Program
from lpmodels.session import Decision, Optimum, Session, capped
from lpmodels.solvers.base import UndecidedError, time_left

# Past this, M times a solver's integrality tolerance is no longer small beside one tick.
LARGEST_BIG_M = 10**6
NODES_BEFORE_MILP = 256
_AGREEMENT = 1e-4


def minimise(formulation: Formulation, session: Session) -> Optimum | None:
    """The optimum, or None if the formulation is infeasible.

    A short search settles most models, and proves its result. The others go to the solver as a MILP.
    """
    if not formulation.attained:
        return session.attempt(formulation.model)
    if (m := formulation.big_m) is not None and m <= LARGEST_BIG_M:
        with suppress(branching.TooManyNodesError):
            return by_branching(formulation, session, NODES_BEFORE_MILP).optimum
        if found := _by_milp(formulation, m, session):
            return found
    return by_branching(formulation, session).optimum


def _by_milp(formulation: Formulation, m: int, session: Session) -> Optimum | None:
    """The better of the MILP's optima with and without preprocessing, each of which has its faults."""
    if (relaxed := session.attempt(formulation.model)) is None:
        return None
    model = formulation.model.fork()
    binaries = constraints.finishes_attained(model, formulation.attained, m)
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
        chosen = {i: _tight(formulation, i, tight.get(i, min(js))) for i, js in formulation.attained.items()}
        fixed = session.attempt(branching.with_options(formulation.model, chosen))
        if fixed is None or not abs(drift := value[formulation.goal.name] - fixed.cost) <= _AGREEMENT:
            continue
        if best is None or fixed.cost < best.cost:
            best = replace(fixed, drift=drift)
        if best.cost == relaxed.cost:
            break
    return best


def by_branching(formulation: Formulation, session: Session, most_nodes: float = math.inf) -> Decision:
    """Branch and bound over which link is tight, with proved LPs and no big-M."""
    choices = [[_tight(formulation, i, j) for j in lags] for i, lags in formulation.attained.items()]
    polish = None if formulation.goal is None else partial(_tightened, formulation, session)
    return branching.decide(formulation.model, choices, session, polish, most_nodes)


def _tight(formulation: Formulation, i: int, j: int) -> branching.Option:
    """y_i ≤ x_j + c_ij."""
    model = formulation.model
    return branching.Option(((model.x[j], 1), (model.y[i], -1)), -formulation.attained[i][j])


def _tightened(formulation: Formulation, session: Session, node: LinearModel, found: Optimum) -> Optimum:
    """Of the optima, one with the least slack in the links. It leaves few finishes to branch on."""
    model = formulation.model
    starts = Counter(j for lags in formulation.attained.values() for j in lags)
    slack = [(model.y[i], len(lags)) for i, lags in formulation.attained.items()]
    slack += [(model.x[j], -count) for j, count in starts.items()]
    tightest = session.optimum(capped(node.minimising(slack), formulation.goal, found.cost))
    return replace(tightest, cost=found.cost, drift=found.drift)
