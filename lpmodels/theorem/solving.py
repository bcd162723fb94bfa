"""The status, value and solutions of a theorem's problem on given data."""

import os
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from lpmodels.session import Session
from lpmodels.solvers import solver_named
from lpmodels.solvers.base import UndecidedError
from lpmodels.solving import TIME_LIMIT
from lpmodels.theorem.entries import ALWAYS
from lpmodels.theorem.guarded import Clause, GuardedModel
from lpmodels.theorem.questions import Questions
from projectdata.errors import InputError, LimitError
from projectdata.numbers import INF, Number
from theorems.tree import Values
from theorems.unrolling import Problem

Status: TypeAlias = Literal["optimal", "infeasible", "unbounded", "undecided"]


@dataclass(frozen=True)
class Outcome:
    """`value` is the infimum or supremum, or None without an objective. An optimum may be attained at −∞.

    `point` is a solution or, of an unbounded problem, some feasible point. `lowest` and `highest` have
    each entry's infimum and supremum over all solutions. `note` says why the status is undecided.
    """

    status: Status
    value: Number | None = None
    point: Values | None = None
    note: str = ""
    kind: Literal["LP", "MILP", "branching"] = "LP"
    lowest: Values | None = None
    highest: Values | None = None


def solve(
    problem: Problem,
    values: Values,
    solver: str = "cbc",
    *,
    time_limit: float = TIME_LIMIT,
    cbc: str | os.PathLike[str] | None = None,
    extremes: bool | Literal["lowest", "highest"] = False,
    small: bool = False,
) -> Outcome:
    """The exact outcome, with each LP proved. `extremes` asks for `lowest` and `highest`, or for one of them.

    `small` spends one more LP on a point near the origin, which is easier to read.

    >>> from theorems import Theorem
    >>> theorem = Theorem("given p, q\\nfind x\\nminimise x^- p + q^- x\\nclaim value = (q^- p)^(1/2)")
    >>> solve(theorem.at({}).problem, {"p": ((4,),), "q": ((1,),)}).value
    Fraction(3, 2)
    """
    if not time_limit > 0:
        raise InputError(f"the time limit must be above 0 seconds, not {time_limit}")
    session, questions = Session(solver_named(solver, cbc), time_limit), None
    try:
        questions = Questions(GuardedModel(problem, values, session.deadline), session)
        outcome = _outcome(problem, questions, extremes, small=small)
        _confirm(problem, values, outcome, session.deadline)
    except (UndecidedError, LimitError) as error:
        outcome = Outcome("undecided", note=str(error))
    return replace(outcome, kind="branching") if questions and questions.search.has_branched else outcome


def _outcome(problem: Problem, questions: Questions, extremes: bool | str, *, small: bool) -> Outcome:
    objective, sign = questions.model.objective, -1 if problem.maximise else 1
    if (best := questions.optimum(objective, sign, ALWAYS)) is None:
        return Outcome("infeasible")
    is_narrowed = best.is_attained and (extremes or small)
    solutions = questions.attaining(objective, sign, best.value) if is_narrowed else ALWAYS
    point = questions.point(questions.nearest_origin(best.found, solutions) if small else best.found)
    if not best.is_attained:
        return Outcome("unbounded", best.value, point)
    lowest, highest = (
        questions.extremes(way, solutions, best.found) if extremes in (True, side) else None
        for side, way in (("lowest", 1), ("highest", -1))
    )
    return Outcome(
        "optimal", best.value if problem.objective else None, point, lowest=lowest, highest=highest
    )


def _confirm(problem: Problem, values: Values, outcome: Outcome, deadline: float) -> None:
    """With the point as data, the whole problem folds to numbers, and no column or flag has a part in it."""
    if outcome.point is None:
        return
    folded = GuardedModel(replace(problem, unknowns=()), {**values, **outcome.point}, deadline)
    if Clause(ALWAYS, ()) in folded.clauses:
        raise UndecidedError("the model's point does not meet the constraints")
    value = folded.objective.constant if folded.objective else -INF
    if outcome.status == "optimal" and outcome.value not in (None, value):
        raise UndecidedError("the model's point does not have the model's value")
