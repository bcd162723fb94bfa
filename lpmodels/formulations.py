"""Each problem as its constraints and its objective."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from lpmodels import constraints, objectives
from lpmodels.model import Model, Variable


@dataclass(frozen=True)
class Formulation:
    """A model with its objective set. `goal` is the variable that it minimises, if there is one.

    `attained[i][j]` is c_ij for each finish that the objective would gain from delaying. Without
    `constraints.finishes_attained` for those, the model is only a relaxation.
    """

    model: Model
    goal: Variable = None
    attained: dict[int, dict[int, int]] = field(default_factory=dict)
    # The big-M, and how many rows the model had when it was worked out.
    _proved: tuple[int, int] | None = None

    @property
    def big_m(self) -> int | None:
        """None for a model that was not stated here, or has since been given other rows or another goal."""
        if self._proved is None or self._proved[1] != len(self.model.constraints):
            return None
        objective = [(variable.name, weight) for variable, weight in self.model.objective]
        return self._proved[0] if objective == [(self.goal.name, 1)] else None


def _least(
    model: Model, goal: Variable, attained: Sequence[int] = (), *, due_attracts: bool = False
) -> Formulation:
    proved = (
        (constraints.big_m(model, due_attracts=due_attracts), len(model.constraints)) if attained else None
    )
    return Formulation(model.minimising([(goal, 1)]), goal, links_of(model, attained), proved)


def links_of(model: Model, attained: Sequence[int]) -> dict[int, dict[int, int]]:
    links: dict[int, dict[int, int]] = {i: {} for i in attained}
    for i, j, lag in model.project.start_finish.entries() if links else ():
        if i in links:
            links[i][j] = lag
    return links


def earliest(model: Model) -> Formulation:
    constraints.everything(model)
    return Formulation(model.minimising([(start, 1) for start in model.x]))


def latest(model: Model) -> Formulation:
    constraints.everything(model)
    return Formulation(model.minimising([(start, -1) for start in model.x]))


def due_dates(model: Model) -> Formulation:
    constraints.all_but_deadlines(model)
    miss = objectives.largest_miss(model)
    model.at_least("no_dates", [(miss, 1)], 0)
    return _least(model, miss, [i for i, _ in model.dates("due")], due_attracts=True)


def flow_time(model: Model) -> Formulation:
    constraints.everything(model)
    return _least(
        model, objectives.flow_time(model), range(0 if model.project.has_durations else len(model.y))
    )


def cycle_time(model: Model) -> Formulation:
    return _least(model, objectives.cycle_time(model))


def critical_path(model: Model) -> Formulation:
    constraints.everything(model)
    constraints.missing_releases_at_zero(model)
    return _least(model, objectives.project_end(model))


def makespan(model: Model) -> Formulation:
    constraints.everything(model)
    return _least(model, objectives.makespan(model))


def start_spread(model: Model) -> Formulation:
    constraints.everything(model)
    return _least(model, objectives.start_spread(model))


def finish_spread(model: Model) -> Formulation:
    constraints.everything(model)
    return _least(model, objectives.finish_spread(model), range(len(model.y)))


_FORMULATIONS: dict[str, Callable[[Model], Formulation]] = {
    "earliest": earliest,
    "latest": latest,
    "due-dates": due_dates,
    "flow-time": flow_time,
    "cycle-time": cycle_time,
    "critical-path": critical_path,
    "makespan": makespan,
    "start-spread": start_spread,
    "finish-spread": finish_spread,
    # The front starts from the least flow time.
    "trade-off": flow_time,
}


def formulate(model: Model, problem: str) -> Formulation:
    return _FORMULATIONS[problem](model)
