"""What a claim is tried with: random data, the LP side, and plain arithmetic that uses neither side."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from random import Random
from typing import Any, NamedTuple, TypeAlias

import lpmodels
from compare.results.runs import Plan
from compare.text import shown
from lpmodels.session import Session
from lpmodels.solution_sets import cheapest
from lpmodels.solvers import solver_named
from lpmodels.solvers.base import UndecidedError
from projectdata import Answer, Project, TropicheckError
from projectdata.numbers import INF, Number, is_finite

Numbers: TypeAlias = list[Number]
Rows: TypeAlias = list[Numbers]

# Far outside the data, so that the box cuts off only what is open anyway.
BOX = 1000
_OBJECTIVES = 3


class RefutedError(TropicheckError):
    """A claim fails on a trial."""


def demand(condition: object, otherwise: str) -> None:
    if not condition:
        raise RefutedError(otherwise)


def demand_equal(what: str, claimed: Any, found: Any) -> None:
    same = claimed is found if claimed is None or found is None else claimed == found
    demand(same, f"{what} is {shown(claimed)} by the claim, but {shown(found)} by the model")


def times(a: Rows, x: Sequence[Number]) -> Numbers:
    """A x, by its definition."""
    return [
        max((lag + start for lag, start in zip(row, x, strict=True) if lag > -INF), default=-INF) for row in a
    ]


def larger(left: Sequence[Number], right: Sequence[Number]) -> Numbers:
    return [max(a, b) for a, b in zip(left, right, strict=True)]


def at_most(left: Sequence[Number], right: Sequence[Number]) -> bool:
    return all(a <= b for a, b in zip(left, right, strict=True))


def gap(left: Sequence[Number], right: Sequence[Number]) -> Number:
    return max(max(a - b, b - a) for a, b in zip(left, right, strict=True))


class Trial:
    """Trial number `k` of a claim. `data` remembers what was drawn, for the message if it fails."""

    def __init__(self, random: Random, k: int, plan: Plan) -> None:
        self.random, self.k, self.plan = random, k, plan
        self.data: dict[str, Any] = {}
        self._step = Fraction(1, random.choice((1, 1, 10)))

    def described(self) -> str:
        return ", ".join(f"{symbol} = {shown(value)}" for symbol, value in self.data.items())

    def size(self) -> int:
        return self.random.choice((1, 2, 2, 3, 3, 3, 4, 4))

    def number(self, low: int = -9, high: int = 12) -> Number:
        return self.random.randint(low, high) * self._step

    def vector(self, size: int, gaps: float = 0) -> Numbers:
        return [-INF if self.random.random() < gaps else self.number() for _ in range(size)]

    def regular(self, height: int, width: int) -> Rows:
        """A matrix without an empty row or column."""
        gaps = self.random.choice((0, 0.3, 0.6))
        a = [self.vector(width, gaps) for _ in range(height)]
        for k in range(max(height, width)):
            a[k % height][k % width] = self.number()
        return a

    def irreducible(self, size: int, tied: bool = False) -> Rows:
        """With `tied`, many cycles weigh 0 and none more, which gives several eigenvectors."""
        gaps = self.random.choice((0, 0.4, 0.8))
        a = [self.vector(size, gaps) for _ in range(size)]
        ring = self.random.sample(range(size), size)
        for j, i in pairwise([*ring, ring[0]]):
            a[i][j] = self.number()
        if not tied:
            return a
        x = self.vector(size)
        a = [
            [
                x[i] - x[j] - self.number(1, 3) * (self.random.random() < 0.7) if lag > -INF else lag
                for j, lag in enumerate(row)
            ]
            for i, row in enumerate(a)
        ]
        for i in self.random.sample(range(size), self.random.randint(1, size)):
            a[i][i] = 0
        return a

    def model(self, problem: str, project: Project | None = None, **fields: Any) -> Answer:
        plan = self.plan
        answer = lpmodels.solve(
            project or Project(**fields), problem, plan.solver, time_limit=plan.time_limit, cbc=plan.cbc
        )
        if answer.status == "undecided":
            raise UndecidedError(answer.note)
        return answer

    def session(self) -> Session:
        return Session(solver_named(self.plan.solver, self.plan.cbc), self.plan.time_limit)

    def mean(self, a: Rows) -> Number:
        """The largest cycle mean, by the model."""
        value = self.model("cycle-time", start_start=a).value
        return -INF if value is None else value

    def solutions(self, a: Rows, **system: Any) -> list[Numbers]:
        """What the solver finds under random objectives: nothing if there is no finite solution."""
        found = []
        for _ in range(_OBJECTIVES):
            x = self.best(a, [self.random.randint(-5, 5) for _ in a[0]], **system)
            if x is None:
                break
            found.append(x)
        return found

    def greatest(self, a: Rows, **system: Any) -> Numbers | None:
        return self.best(a, [-1] * len(a[0]), **system)

    def best(
        self,
        a: Rows,
        costs: list[int],
        *,
        d: Sequence[Number] = (),
        b: Sequence[Number] | None = None,
        equal: int = 0,
    ) -> Numbers | None:
        """The cheapest x with A x ⊕ b ≤ (x, d), in which the first `equal` rows hold with equality.

        The last rows of A are bounded by d, and any before them by x.
        """
        n, fed_back = len(costs), len(a) - len(d)
        # b is the column of a further start, which is fixed at 0.
        project = Project(
            start_finish=[[*row, lag] for row, lag in zip(a, b or [-INF] * len(a), strict=True)],
            release=[-BOX] * n + [0],
            latest_start=[BOX] * n + [0],
            due=[INF] * fed_back + list(d),
        )
        x = cheapest(project, [*costs, 0], self.session(), fed_back=fed_back, met=range(equal))
        return x and x[:n]


def shifted(a: Rows, by: Number) -> Rows:
    return [[lag + by for lag in row] for row in a]


def finite(x: Sequence[Number]) -> bool:
    return all(map(is_finite, x))


class Statement(NamedTuple):
    """`test` raises `RefutedError`, or returns the kind of instance that it met."""

    name: str
    source: str
    text: str
    model: str
    test: Callable[[Trial], str]
