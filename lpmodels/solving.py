"""The entry point of the LP side."""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from lpmodels.answers import ANSWERS
from lpmodels.formulations import formulate
from lpmodels.model import Model
from lpmodels.session import Session
from lpmodels.solvers import solver_named
from lpmodels.solvers.base import UndecidedError, time_left
from projectdata.answer import Answer
from projectdata.errors import InputError, LimitError
from projectdata.problems import require_fit
from projectdata.project import Project

TIME_LIMIT = 60.0


def solve(
    project: Project,
    problem: str,
    solver: str = "cbc",
    *,
    time_limit: float = TIME_LIMIT,
    cbc: str | os.PathLike[str] | None = None,
) -> Answer:
    """The answer of the LP or MILP, made exact. `solver` is "cbc" or "highs"; `cbc` names another binary.

    `time_limit` is in seconds, for all the models together. At that limit, or if the solver crashes or
    returns a point that is not feasible, the status is "undecided" and `note` says why.

    >>> solve(Project(start_finish=[[1], [1]], due=[3, 8]), "due-dates").value
    Fraction(5, 2)
    """
    require_fit(project, problem)
    if not time_limit > 0:
        raise InputError(f"the time limit must be above 0 seconds, not {time_limit}")
    # Doubles suffice for these models, so a solver that fails on one is reported and not covered for.
    session = Session(solver_named(solver, cbc), time_limit, repair=False)
    try:
        with _collector_paused():
            on_row = partial(time_left, session.deadline)
            answer = ANSWERS[problem](formulate(Model(project, on_row=on_row), problem), session)
    except UndecidedError as error:
        answer = Answer("undecided", note=str(error))
    except LimitError as error:
        answer = Answer("undecided", note=f"the result cannot be held: {error}")
    return answer.about(project, problem)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A model has no cycles, but so many objects that looking for some takes a third of the time."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()
