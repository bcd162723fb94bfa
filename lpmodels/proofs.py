"""What makes a point an LP's optimum, checked in integers."""

from dataclasses import dataclass
from fractions import Fraction

from lpmodels.program import Program


@dataclass(frozen=True)
class Multipliers:
    """Row r is taken `numerators[r]` / `denominator` times. Rows that are not named are not taken."""

    numerators: dict[int, int]
    denominator: int

    @property
    def taken(self) -> tuple[int, ...]:
        return tuple(r for r, times in self.numerators.items() if times)

    def bound(self, program: Program) -> Fraction | None:
        """The lower bound on the objective that these rows add up to; None if they do not add up to it."""
        excess = [0] * len(program.columns)
        for column, cost in program.objective:
            excess[column] -= cost * self.denominator
        total = 0
        for r, times in self.numerators.items():
            if times < 0:
                return None
            total += times * program.bounds[r]
            for column, weight in program.rows[r]:
                excess[column] += times * weight
        return None if any(excess) else Fraction(total, self.denominator)


@dataclass(frozen=True)
class Point:
    """The columns' values, `numerators` / `denominator`. `drift` is the solver's error in the objective.

    `reasons` are the rows that prove an optimum: no point that meets them alone costs less.
    """

    numerators: list[int]
    denominator: int
    drift: float = 0.0
    reasons: tuple[int, ...] = ()

    def cost(self, program: Program) -> Fraction:
        return Fraction(sum(self.numerators[k] * weight for k, weight in program.objective), self.denominator)

    def attains(self, program: Program, bound: Fraction | None) -> bool:
        """Whether it meets every row and costs exactly `bound`. If that is a lower bound, it is optimal."""
        return (
            self.cost(program) == bound
            and min(program.slacks(self.numerators, self.denominator), default=0) >= 0
        )
