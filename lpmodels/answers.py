"""From a formulation to an `Answer`: the further LPs that each problem takes, and the way back from ticks."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from lpmodels import disjunctions, front, objectives
from lpmodels.formulations import Formulation
from lpmodels.model import Model
from lpmodels.session import Optimum, Session, capped
from lpmodels.solvers.base import UndecidedError
from projectdata.answer import Answer
from projectdata.numbers import Number, is_finite
from projectdata.rationals import Rationals

_INFEASIBLE = Answer("infeasible")


def _length(model: Model, ticks: int | Fraction) -> Fraction:
    return Fraction(ticks, model.project.denominator)


def dates_of(model: Model, ticks: Sequence[Number], denominator: int = 1) -> Rationals:
    shifted = Rationals.from_numbers([tick + model.origin * denominator for tick in ticks])
    return Rationals(shifted.ticks, shifted.denominator * denominator * model.project.denominator)


def _schedule(model: Model, found: Optimum) -> Rationals:
    return dates_of(model, *found.whole(model.x))


def _optimal(model: Model, value: Number, drift: float, **schedules: Rationals) -> Answer:
    return Answer("optimal", value, drift=drift / model.project.denominator, **schedules)  # type: ignore[arg-type]


def _extreme(formulation: Formulation, session: Session, sign: int) -> Answer:
    model = formulation.model
    if (found := session.extremes(model, model.x, sign)) is None:
        return _INFEASIBLE
    start = dates_of(model, found[0])
    if not all(map(is_finite, found[0])):
        return Answer("unbounded", start=start)
    return _optimal(model, start.sum(), found[1], start=start)


def _over_optima(formulation: Formulation, session: Session, optimum: Optimum, sign: int) -> Rationals:
    """Each start's least or greatest value among the optimal schedules."""
    model = formulation.model
    found = session.extremes(capped(model, formulation.goal, optimum.cost), model.x, sign)
    if found is None:
        raise UndecidedError("the solver calls infeasible a model that its own optimum satisfies")
    return dates_of(model, found[0])


def _earliest(formulation: Formulation, session: Session) -> Answer:
    return _extreme(formulation, session, 1)


def _latest(formulation: Formulation, session: Session) -> Answer:
    return _extreme(formulation, session, -1)


def _any_optimum(formulation: Formulation, session: Session) -> Answer:
    model = formulation.model
    if (found := disjunctions.minimise(formulation, session)) is None:
        return _INFEASIBLE
    return _optimal(model, _length(model, found.cost), found.drift, start=_schedule(model, found))


def _cycle_time(formulation: Formulation, session: Session) -> Answer:
    model = formulation.model
    decision = session.decide(model)
    if (found := decision.optimum) is None:
        return Answer(decision.status)
    return _optimal(model, _length(model, found.cost), found.drift, start=_schedule(model, found))


def _due_dates(formulation: Formulation, session: Session) -> Answer:
    model = formulation.model
    if (found := disjunctions.minimise(formulation, session)) is None:
        return _INFEASIBLE
    # Delaying a schedule cannot make it too early, so the latest optimum needs no binaries.
    latest = _over_optima(formulation, session, found, -1)
    start = latest if latest.finite.all() else _schedule(model, found)
    return _optimal(model, _length(model, found.cost), found.drift, start=start)


def _with_ranges(formulation: Formulation, session: Session) -> Answer:
    model = formulation.model
    if (found := session.attempt(model)) is None:
        return _INFEASIBLE
    earliest, latest = (_over_optima(formulation, session, found, sign) for sign in (1, -1))
    start = latest if latest.finite.all() else earliest if earliest.finite.all() else _schedule(model, found)
    return _optimal(
        model, _length(model, found.cost), found.drift, start=start, earliest=earliest, latest=latest
    )


def _flow_time(formulation: Formulation, session: Session) -> Answer:
    return (_any_optimum if formulation.attained else _with_ranges)(formulation, session)


def _critical_path(formulation: Formulation, session: Session) -> Answer:
    model = formulation.model
    if (found := session.attempt(model)) is None:
        return _INFEASIBLE
    earliest, latest = (_over_optima(formulation, session, found, sign) for sign in (1, -1))
    end = _length(model, found.cost + model.origin)
    return _optimal(model, end, found.drift, start=earliest, earliest=earliest, latest=latest)


def _trade_off(formulation: Formulation, session: Session) -> Answer:
    model = formulation.model
    if (found := front.corners(model, formulation.goal, objectives.makespan(model), session)) is None:
        return _INFEASIBLE
    corners: list[list[Number]] = [[_length(model, ticks) for ticks in corner] for corner in found[0]]
    return Answer("optimal", start=_schedule(model, found[1]), front=corners)


ANSWERS: dict[str, Callable[[Formulation, Session], Answer]] = {
    "earliest": _earliest,
    "latest": _latest,
    "due-dates": _due_dates,
    "flow-time": _flow_time,
    "cycle-time": _cycle_time,
    "critical-path": _critical_path,
    "makespan": _with_ranges,
    "start-spread": _with_ranges,
    "finish-spread": _any_optimum,
    "trade-off": _trade_off,
}
