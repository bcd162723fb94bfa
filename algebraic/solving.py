"""The catalogue of closed forms."""

from collections.abc import Callable
from dataclasses import replace

from algebraic.schedules import cycles, extremes, targets, tradeoff, windows
from algebraic.schedules.network import Network
from projectdata.answer import Answer
from projectdata.errors import InputError, quoted
from projectdata.numbers import INF
from projectdata.problems import require_fit
from projectdata.project import Project
from projectdata.rationals import Rationals

_CLOSED_FORMS: dict[str, Callable[[Network], Answer]] = {
    "latest": extremes.latest,
    "earliest": extremes.earliest,
    "due-dates": targets.due_dates,
    "flow-time": cycles.flow_time,
    "critical-path": extremes.critical_path,
    "makespan": windows.makespan,
    "start-spread": windows.start_spread,
    "finish-spread": targets.finish_spread,
    "trade-off": tradeoff.trade_off,
}


def solve(project: Project, problem: str) -> Answer:
    """The exact answer in closed form, with a certificate. Raises `ProblemError` if the problem does not fit.

    >>> answer = solve(Project(start_finish=[[2, 1], [1, 1]], due=[5, 5]), "flow-time")
    >>> answer.value, answer.start
    (2, [3, 4])
    """
    if not isinstance(project, Project):
        raise InputError(f"expected a Project, got {quoted(project)}")
    require_fit(project, problem)
    if problem == "cycle-time":
        return cycles.cycle_time(project).about(project, problem)
    network = _network(project, problem)
    if (cycle := network.contradiction()) is not None:
        return Answer("infeasible", certificate={"cycle": cycle}).about(project, problem)
    return _CLOSED_FORMS[problem](network).about(project, problem)


def _network(project: Project, problem: str) -> Network:
    network = Network.of(project)
    if problem == "critical-path":
        return replace(network, release=project.release.where(project.release.finite, 0))
    if problem == "due-dates":
        return replace(network, due=Rationals.full(project.m, INF))
    return network
