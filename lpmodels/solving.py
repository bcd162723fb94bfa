"""The entry point of the LP side."""

import gc
import os
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from lpmodels import exact
from lpmodels.answers import ANSWERS
from lpmodels.formulations import Formulation, formulate
from lpmodels.model import Model
from lpmodels.program import Program
from lpmodels.session import Session
from lpmodels.solvers import solver_named
from lpmodels.solvers.base import Solver, UndecidedError, time_left
from projectdata.answer import Answer
from projectdata.errors import InputError, LimitError
from projectdata.problems import require_fit
from projectdata.project import Project

TIME_LIMIT = 60.0
# So many instances are solved together, if each has no more events and links than this.
_GROUP, _SMALL = 25, 500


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
    says what cannot be proved, the status is "undecided" and `note` says why.

    >>> solve(Project(start_finish=[[1], [1]], due=[3, 8]), "due-dates").value
    Fraction(5, 2)
    """
    return solve_each([(project, problem)], solver, time_limit, cbc)[0][0]


def solve_each(
    posed: Sequence[tuple[Project, str]], solver: str, time_limit: float, cbc: str | os.PathLike[str] | None
) -> list[tuple[Answer, float]]:
    """`solve` for each project and problem, with the seconds that it took."""
    for project, problem in posed:
        require_fit(project, problem)
    if not time_limit > 0:
        raise InputError(f"the time limit must be above 0 seconds, not {time_limit}")
    adapter = solver_named(solver, cbc)
    with _collector_paused():
        groups = (posed[k : k + _GROUP] for k in range(0, len(posed), _GROUP))
        return [each for group in groups for each in _solve_group(group, adapter, time_limit)]


def _solve_group(
    posed: Sequence[tuple[Project, str]], solver: Solver, time_limit: float
) -> Iterator[tuple[Answer, float]]:
    """The small models' first LPs go to the solver together: taking turns costs more than solving them."""
    began = time.perf_counter()
    stated = {
        k: formulate(Model(project), problem)
        for k, (project, problem) in enumerate(posed)
        if len(posed) > 1 and project.n + project.m + project.link_count <= _SMALL
    }
    programs = {k: Program.of(formulation.model) for k, formulation in stated.items()}
    settled = exact.minimise_together(programs, solver, time.monotonic() + time_limit) if stated else {}
    share = (time.perf_counter() - began) / max(1, len(stated))
    for k, (project, problem) in enumerate(posed):
        began = time.perf_counter()
        # Doubles suffice for these models, so a solver that fails on one is reported and not covered for.
        session = Session(solver, time_limit, repair=False)
        if k in settled:
            session.remember(stated[k].model, programs[k], settled[k])
        answer = _answer(project, problem, stated.get(k), session).about(project, problem)
        yield answer, time.perf_counter() - began + share * (k in stated)


def _answer(project: Project, problem: str, stated: Formulation | None, session: Session) -> Answer:
    try:
        time_left(session.deadline)
        formulation = stated or formulate(
            Model(project, on_row=partial(time_left, session.deadline)), problem
        )
        return ANSWERS[problem](formulation, session)
    except UndecidedError as error:
        return Answer("undecided", note=str(error))
    except LimitError as error:
        return Answer("undecided", note=f"the result cannot be held: {error}")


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
