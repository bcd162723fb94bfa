"""Branch and bound over choices between rows, with proved LPs and no big-M."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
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
# A choice and one of its options, by their positions.
Pick: TypeAlias = tuple[int, int]
Picks: TypeAlias = frozenset[Pick]


@dataclass
class _Fork:
    """A node that branches on `choice`. `proof` has the picks on which the LP's `bound` rests.

    `blamed` gathers the other picks that have ruled out the options tried so far.
    """

    choice: int
    untried: list[int]
    bound: Number
    proof: Picks
    blamed: Picks = frozenset()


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
    return _Search(model, choices, session, polish, most_nodes).decide()


class _Search:
    """Depth first. A dead end's multipliers show which picks made it one, and only those are reconsidered."""

    def __init__(
        self,
        model: LinearModel,
        choices: Sequence[Choice],
        session: Session,
        polish: Polish | None,
        most_nodes: float,
    ) -> None:
        self.model, self.choices, self.session, self.polish = model, choices, session, polish
        self.most_nodes, self.nodes = most_nodes, 0
        self.picked = {c: 0 for c, options in enumerate(choices) if len(options) == 1}
        self.best: Optimum | None = None
        self.forks: list[_Fork] = []
        # Under each pick, the sets with it that leave no better point than the best.
        self.dead_ends: dict[Pick, list[Picks]] = defaultdict(list)

    def decide(self) -> Decision:
        step = self._solved()
        while not isinstance(step, Decision):
            if isinstance(step, _Fork):
                self.forks.append(step)
            elif not self._backed_out_of(step):
                return Decision("optimal", self.best) if self.best else Decision("infeasible")
            fork = self.forks[-1]
            self.picked[fork.choice] = option = fork.untried.pop()
            known = (each for each in self.dead_ends[fork.choice, option] if each <= self.picked.items())
            step = next(known, None) or self._solved()
        return step

    def _solved(self) -> _Fork | Picks | Decision:
        """The present node: a fork, a dead end and its cause, or the decision that the model is unbounded."""
        self.nodes += 1
        if self.nodes > self.most_nodes:
            raise TooManyNodesError(f"branching has not ended after {self.most_nodes} models")
        node = with_options(self.model, {c: self.choices[c][option] for c, option in self.picked.items()})
        relaxed = self.session.decide(node)
        if (point := relaxed.point) is None:
            return self._picks_at(relaxed.conflict)
        still_open = [c for c in range(len(self.choices)) if c not in self.picked]
        if relaxed.status == "unbounded":
            # The ray may leave every option of a choice, so only a node with none open settles it.
            return self._fork(still_open, point, -INF, frozenset()) if still_open else relaxed
        proof = self._picks_at(point.reasons)
        if self._is_beaten(point.cost):
            return proof
        if self.polish and _worst(self.choices, still_open, point)[0] > 0:
            point = self.polish(node, point)
        if _worst(self.choices, still_open, point)[0] > 0:
            return self._fork(still_open, point, point.cost, proof)
        self.best = point
        return proof

    def _fork(self, still_open: list[int], point: Optimum, bound: Number, proof: Picks) -> _Fork:
        options = self.choices[worst := _worst(self.choices, still_open, point)[1]]
        by_promise = sorted(range(len(options)), key=lambda k: options[k].shortfall(point), reverse=True)
        return _Fork(worst, by_promise, bound, proof)

    def _backed_out_of(self, cause: Picks) -> bool:
        """Go back to the last fork at which another option may help, if there is one."""
        while self.forks:
            fork = self.forks[-1]
            pick = (fork.choice, self.picked.pop(fork.choice))
            if self._is_beaten(fork.bound):
                cause = fork.proof
            elif pick in cause:
                for each in cause:
                    if cause not in self.dead_ends[each]:
                        self.dead_ends[each].append(cause)
                fork.blamed |= cause - {pick}
                if fork.untried:
                    return True
                cause = fork.blamed
            self.forks.pop()
        return False

    def _is_beaten(self, bound: Number) -> bool:
        return self.best is not None and bound >= self.best.cost

    def _picks_at(self, rows: Iterable[int]) -> Picks:
        """The picks' rows come after the model's own."""
        picks, first = list(self.picked.items()), len(self.model.constraints)
        return frozenset(picks[row - first] for row in rows if row >= first)


def with_options(model: LinearModel, chosen: dict[int, Option]) -> LinearModel:
    other = model.fork()
    for c, option in chosen.items():
        other.at_least(f"chosen_{c}", *option)
    return other


def _worst(choices: Sequence[Choice], among: list[int], point: Optimum) -> tuple[int | Fraction, int]:
    """How far the point is from meeting the choice that it misses most, and that choice."""
    shortfalls = ((min(option.shortfall(point) for option in choices[c]), c) for c in among)
    return max(shortfalls, key=lambda pair: pair[0], default=(0, 0))
