"""The simplex method in exact fractions, for the programs that doubles cannot finish."""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import TypeAlias

from lpmodels.program import Program
from lpmodels.proofs import Multipliers, Point
from lpmodels.solvers.base import time_left

# A sum of multiples of the non-basic unknowns. Row r's slack is unknown r, and column k follows the slacks.
Sum: TypeAlias = dict[int, Fraction]
_CONSTANT = -1


def minimise(program: Program, likely: Iterable[int], deadline: float) -> tuple[Point, Multipliers] | None:
    """An optimum, or None if there is none. It starts where the first rows of `likely` are tight."""
    tableau = _Tableau(program, deadline)
    for r in likely:
        tableau.make_tight(r)
    # A column that is still not basic can move without changing any row.
    if any(k >= tableau.height for k in tableau.cost) or not tableau.reach_feasibility():
        return None
    return (tableau.point(), tableau.multipliers()) if tableau.reach_optimum() else None


class _Tableau:
    """Each basic unknown as a `Sum`. Both phases choose by least index, so neither can cycle."""

    def __init__(self, program: Program, deadline: float) -> None:
        self.height, self.width, self.deadline = len(program.rows), len(program.columns), deadline
        self.slacks = {
            r: self._sum(row, -bound)
            for r, (row, bound) in enumerate(zip(program.rows, program.bounds, strict=True))
        }
        self.columns: dict[int, Sum] = {}
        self.cost = self._sum(program.objective, 0)
        self.guide: Sum = {}

    def _sum(self, terms: Iterable[tuple[int, int]], constant: int) -> Sum:
        pairs = [*((self.height + k, weight) for k, weight in terms), (_CONSTANT, constant)]
        return {k: Fraction(weight) for k, weight in pairs if weight}

    def make_tight(self, r: int) -> None:
        if (column := max(self.slacks[r], default=_CONSTANT)) >= self.height:
            self._pivot(r, column)

    def reach_feasibility(self) -> bool:
        """The dual simplex method, guided by a cost for which the start is optimal."""
        self.guide = {k: abs(rate) for k, rate in self.cost.items()}
        while broken := [r for r, slack in self.slacks.items() if slack.get(_CONSTANT, 0) < 0]:
            slack = self.slacks[min(broken)]
            prices = [(self.guide.get(k, 0) / rate, k) for k, rate in slack.items() if rate > 0]
            if not prices:
                return False
            self._pivot(min(broken), min(prices)[1])
        return True

    def reach_optimum(self) -> bool:
        while gains := [k for k, rate in self.cost.items() if rate < 0 and k != _CONSTANT]:
            k = min(gains)
            room = [(s.get(_CONSTANT, 0) / -s[k], r) for r, s in self.slacks.items() if s.get(k, 0) < 0]
            if not room:
                return False
            self._pivot(min(room)[1], k)
        return True

    def _pivot(self, leaving: int, entering: int) -> None:
        time_left(self.deadline)
        row = self.slacks.pop(leaving)
        rate = row.pop(entering)
        solved = {k: -weight / rate for k, weight in row.items()} | {leaving: 1 / rate}
        for other in (*self.slacks.values(), *self.columns.values(), self.cost, self.guide):
            if times := other.pop(entering, None):
                for k, weight in solved.items():
                    if total := other.get(k, 0) + times * weight:
                        other[k] = total
                    else:
                        del other[k]
        (self.slacks if entering < self.height else self.columns)[entering] = solved

    def point(self) -> Point:
        values = [self.columns.get(self.height + k, {}).get(_CONSTANT, 0) for k in range(self.width)]
        denominator = math.lcm(*(value.denominator for value in values))
        return Point([int(value * denominator) for value in values], denominator)

    def multipliers(self) -> Multipliers:
        rates = {r: rate for r, rate in self.cost.items() if r != _CONSTANT}
        denominator = math.lcm(*(rate.denominator for rate in rates.values()))
        return Multipliers({r: int(rate * denominator) for r, rate in rates.items()}, denominator)
