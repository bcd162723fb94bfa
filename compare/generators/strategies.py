"""Projects that Hypothesis draws number by number, and so can shrink."""

from collections.abc import Callable, Collection
from fractions import Fraction
from itertools import accumulate
from typing import Any

from hypothesis import strategies as st

from projectdata import Project
from projectdata.numbers import Number
from projectdata.problems import CATALOGUE


def small_projects(
    problem: str, fields: Collection[str], assume: Collection[str], max_size: int, *, feasible: bool
) -> st.SearchStrategy[Project]:
    """Mostly ones that fit the problem and the assumptions. A `feasible` one is drawn around a schedule."""

    @st.composite
    def projects(draw: st.DrawFn) -> Project:
        return _Draw(draw, problem, set(fields or CATALOGUE[problem].fields), set(assume), max_size).project(
            feasible
        )

    return projects()


class _Draw:
    def __init__(
        self, draw: st.DrawFn, problem: str, fields: set[str], assume: set[str], max_size: int
    ) -> None:
        self.draw, self.problem, self.fields, self.assume = draw, problem, fields, assume
        constrained_flow = problem == "flow-time" and not fields <= {"start_finish", "due"}
        self.durations = constrained_flow or problem == "trade-off" or bool(assume & {"durations", "cpm"})
        square = self.durations or problem == "flow-time" or assume & {"square", "irreducible"}
        self.n = draw(st.integers(1, max_size))
        self.m = self.n if square or not draw(st.booleans()) else draw(st.integers(1, max_size))
        self.step = 1 if "integer" in assume or not draw(st.booleans()) else Fraction(1, 10)

    def project(self, feasible: bool) -> Project:
        n, m, slack = self.n, self.m, 0 if feasible else -2
        x = [self._number() for _ in range(n)]
        c = self._matrix(
            "start_finish", m, n, lambda i, j: self._number(0 if self.durations and i == j else None)
        )
        if "cpm" in self.assume:
            # One task after the other leaves room for lags ≥ 0.
            x = list(accumulate(max(x[i], 0) + (c[i - 1][i - 1] or 0) for i in range(n)))
        y = [
            max((start + lag for start, lag in zip(x, row, strict=True) if lag is not None), default=0)
            for row in c
        ]
        if self.problem == "cycle-time":
            return Project(start_start=self._matrix("start_start", n, n, lambda i, j: self._number()))
        data = {
            "start_finish": c,
            "start_start": self._matrix("start_start", n, n, lambda i, j: x[i] - x[j] - self._number(slack)),
            "finish_start": self._matrix(
                "finish_start", n, m, lambda i, j: self._hand_over(x[i] - y[j], slack)
            ),
            "release": self._dates("release", x, -1, slack),
            "latest_start": self._dates("latest_start", x, 1, slack),
            "due": self._dates("due", y, 1, -9 if self.problem == "due-dates" else slack),
        }
        if "cpm" in self.assume:
            data["release"] = [date and max(date, 0) for date in data["release"]]
        return Project(**{field: data[field] for field in self.fields})

    def _hand_over(self, room: Number, slack: int) -> Number:
        return min(room, self._number(0)) if "cpm" in self.assume else room - self._number(slack)

    def _number(self, low: int | None = None) -> Number:
        usual = 0 if "nonnegative" in self.assume else -9
        return self.draw(st.integers(usual if low is None else low, 9)) * self.step

    def _matrix(
        self, field: str, height: int, width: int, lag: Callable[[int, int], Number]
    ) -> list[list[Any]]:
        if field not in self.fields:
            return [[None] * width for _ in range(height)]
        needed = {(i, (i + 1) % width) for i in range(height) if "irreducible" in self.assume}
        if field == "start_finish" or "regular" in self.assume:
            needed |= {(k % height, k % width) for k in range(max(height, width))}

        def is_linked(i: int, j: int) -> bool:
            if not self._may_link(field, i, j):
                return False
            return (i, j) in needed or "dense" in self.assume or self.draw(st.booleans())

        return [[lag(i, j) if is_linked(i, j) else None for j in range(width)] for i in range(height)]

    def _may_link(self, field: str, i: int, j: int) -> bool:
        if "cpm" in self.assume:
            return i == j if field == "start_finish" else field == "finish_start" and i > j
        if "acyclic" not in self.assume:
            return True
        return i >= j or "finish_start" not in self.fields if field == "start_finish" else i > j

    def _dates(self, field: str, times: list[Number], sign: int, slack: int) -> list[Any]:
        every = self.assume & {"dense", "regular", "dated"}
        return [
            time + sign * self._number(slack) if every or self.draw(st.integers(0, 3)) < 3 else None
            for time in (times if field in self.fields else ())
        ]
