"""Mistakes that people make in LP models, each as a replacement for one function of `lpmodels`."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar
from unittest.mock import patch

from lpmodels import answers, constraints, disjunctions, front, objectives
from lpmodels.formulations import Formulation
from lpmodels.model import Model, Variable
from lpmodels.session import Optimum, Session
from projectdata import PROBLEMS
from projectdata.numbers import exact
from projectdata.rationals import Rationals

F = TypeVar("F", bound=Callable[..., Any])


class Faulty(NamedTuple):
    about: str
    problems: tuple[str, ...]
    seeded: Callable[[], AbstractContextManager[Any]]


FAULTS: dict[str, Faulty] = {}
_MILPS = ("due-dates", "finish-spread", "flow-time")
_releases, _front, _dates = constraints.releases, front.corners, answers.dates_of
_minimise = disjunctions.minimise


def _fault(name: str, owner: object, target: str, problems: tuple[str, ...] = PROBLEMS) -> Callable[[F], F]:
    """The function takes the place of `owner.target`. Its docstring says what is wrong with it."""

    def register(function: F) -> F:
        FAULTS[name] = Faulty(
            function.__doc__ or name, problems, lambda: patch.object(owner, target, function)
        )
        return function

    return register


@_fault("the LP relaxation for the MILP", disjunctions, "minimise", _MILPS)
def _relaxation(formulation: Formulation, session: Session) -> Optimum | None:
    """y ≥ Cx is taken for y = Cx."""
    return session.attempt(formulation.model)


@_fault("a big-M too small", disjunctions, "minimise", _MILPS)
def _small_m(formulation: Formulation, session: Session) -> Optimum | None:
    """M is twice the largest lag of C, and the MILP is taken at its word."""
    model = formulation.model.fork()
    m = 2 * model.project.start_finish.lags.magnitude
    # These are the rows that such an M imposes on the links that are not tight.
    for i, lags in formulation.attained.items():
        for j, lag in lags.items():
            model.separate(f"loose_{i}_{j}", model.x[j], model.y[i], -lag - m)
    return _minimise(replace(formulation, model=model), session)


@_fault("starts bounded below by 0", constraints, "releases")
def _nonnegative(model: Model) -> None:
    """The starts keep a modelling language's default bound."""
    _releases(model)
    for i, start in enumerate(model.x):
        model.at_least(f"sign_{i}", [(start, 1)], -model.origin)


@_fault("transposed rows", constraints, "start_to_start")
def _transposed(model: Model) -> None:
    """The start-to-start rows have i and j swapped."""
    for i, j, lag in model.project.start_start.entries():
        model.separate(f"ss_{i}_{j}", model.x[j], model.x[i], lag)


@_fault("no row for a lag of 0", constraints, "start_to_start")
def _truthy(model: Model) -> None:
    """A link is tested with `if lag`."""
    for i, j, lag in model.project.start_start.entries():
        if lag:
            model.separate(f"ss_{i}_{j}", model.x[i], model.x[j], lag)


@_fault("no row for a link to itself", constraints, "start_to_start")
def _no_diagonal(model: Model) -> None:
    """The loops over B skip i = j."""
    for i, j, lag in model.project.start_start.entries():
        if i != j:
            model.separate(f"ss_{i}_{j}", model.x[i], model.x[j], lag)


@_fault("finish-to-start rows forgotten", constraints, "finish_to_start")
def _no_finish_to_start(model: Model) -> None:
    """One family of constraints is never added."""


@_fault("strict deadlines", constraints, "deadlines")
def _strict(model: Model) -> None:
    """y < f is written for y ≤ f."""
    for i, date in model.dates("due"):
        model.at_least(f"due_{i}", [(model.y[i], -1)], 1 - date)


@_fault("flow time without abs", objectives, "flow_time", ("flow-time",))
def _one_sided(model: Model) -> Variable:
    """Only y − x is bounded, not x − y."""
    flow = model.variable("flow")
    for i, (start, finish) in enumerate(zip(model.x, model.y, strict=True)):
        model.separate(f"flow_{i}", start, finish, 0, (flow, 1))
    return flow


@_fault("tardiness for deviation", objectives, "largest_miss", ("due-dates",))
def _tardiness(model: Model) -> Variable:
    """An early finish costs nothing."""
    miss = model.variable("miss")
    for i, date in model.dates("due"):
        model.at_least(f"late_{i}", [(miss, 1), (model.y[i], -1)], -date)
    return miss


@_fault("unbounded read as infeasible", Session, "is_feasible", ("earliest", "latest"))
def _no_second_look(session: Session, model: Model) -> bool:
    """The solver's "infeasible or unbounded" is not followed up."""
    return False


@_fault("eight digits of the solution", answers, "dates_of")
def _printed(*arguments: Any) -> Rationals:
    """The schedule is read from CBC's text file."""
    dates = _dates(*arguments)
    return Rationals.from_numbers([exact(f"{date:.8g}") if isinstance(date, int) else date for date in dates])


@_fault("inner corners skipped", front, "corners", ("trade-off",))
def _ends_only(*arguments: Any) -> Any:
    """The weighted sums stop after the first corner between the ends."""
    found = _front(*arguments)
    return found and (found[0][:2] + found[0][2:][-1:], found[1])
