"""Branch and bound over choices between rows, with proved LPs and no big-M."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from lpmodels.model import LinearModel, Variable
from lpmodels.session import Decision, Optimum, Session
from lpmodels.solvers.base import UndecidedError
from projectdata.numbers import INF, Number


class TooManyNodesError(UndecidedError):
    """The search needs more LPs than it was allowed."""


class Option(NamedTuple):
    """The row Σ coefficient · variable ≥ bound."""

    terms: Sequence[tuple[Variable, int]]
    bound: int

    def shortfall(self, point: Optimum) -> int | Fraction:
        return self.bound - sum(point[variable] * weight for variable, weight in self.terms)


# At least one of these rows must hold.
Choice: TypeAlias = Sequence[Option]
# From a model and an optimum, another optimum of it that may leave fewer choices unmet.
Polish: TypeAlias = Callable[[LinearModel, Optimum], Optimum]


def decide(
    model: LinearModel,
    choices: Sequence[Choice],
    session: Session,
    polish: Polish | None = None,
    most_nodes: float = INF,
) -> Decision:
    """`Session.decide` for the points of the model that meet every choice."""
    if not all(choices):
        return Decision("infeasible")
    best, nodes = None, 0
    forced = {c: options[0] for c, options in enumerate(choices) if len(options) == 1}
    pending: list[tuple[dict[int, Option], Number]] = [(forced, -INF)]
    while pending:
        chosen, bound = pending.pop()
        if best is not None and bound >= best.cost:
            continue
        if (nodes := nodes + 1) > most_nodes:
            raise TooManyNodesError(f"branching has not ended after {most_nodes} models")
        node = with_options(model, chosen)
        relaxed = session.decide(node)
        if (point := relaxed.point) is None:
            continue
        still_open = [c for c in range(len(choices)) if c not in chosen]
        if relaxed.status == "unbounded":
            # The ray may leave every option of a choice, so only a node with none open settles it.
            if not still_open:
                return relaxed
        elif best is not None and point.cost >= best.cost:
            continue
        else:
            bound = point.cost
        shortfall, worst = _worst(choices, still_open, point)
        if relaxed.optimum and shortfall > 0 and polish:
            point = polish(node, point)
            shortfall, worst = _worst(choices, still_open, point)
        if relaxed.optimum and shortfall <= 0:
            best = point
            continue
        by_promise = sorted(choices[worst], key=lambda option: option.shortfall(point), reverse=True)
        pending += [(chosen | {worst: option}, bound) for option in by_promise]
    return Decision("optimal", best) if best else Decision("infeasible")


def with_options(model: LinearModel, chosen: dict[int, Option]) -> LinearModel:
    other = model.fork()
    for c, option in chosen.items():
        other.at_least(f"chosen_{c}", *option)
    return other


def _worst(choices: Sequence[Choice], among: list[int], point: Optimum) -> tuple[int | Fraction, int]:
    """How far the point is from meeting the choice that it misses most, and that choice."""
    shortfalls = ((min(option.shortfall(point) for option in choices[c]), c) for c in among)
    return max(shortfalls, key=lambda pair: pair[0], default=(0, 0))
