"""The closed forms as they are printed: over dense matrices, with every star formed.

`algebraic.solve` reaches the same values on the sparse graph. The ledger tests these formulas themselves,
and the seeded faults on the algebra's side are small changes to them.
"""

from fractions import Fraction
from functools import cached_property
from typing import Any

from algebraic import Matrix, Vector
from projectdata import Answer, Project
from projectdata.numbers import INF, Number
from projectdata.rationals import Rationals


def norm(array: Matrix | Vector) -> Number:
    """‖·‖, the largest entry."""
    return array.image.max()


def _least(left: Vector, right: Vector) -> Vector:
    return Vector(left.image.minimum(right.image))


class Textbook:
    def __init__(self, project: Project, problem: str) -> None:
        self.project, self.problem = project, problem
        self.c, self.b, self.d = map(self.matrix, ("start_finish", "start_start", "finish_start"))
        self.g, self.h, self.f = map(self.vector, ("release", "latest_start", "due"))
        if problem == "critical-path":
            self.g = Vector(self.g.image.where(self.g.image.finite, 0))

    def matrix(self, field: str) -> Matrix:
        return Matrix(getattr(self.project, field).dense())

    def vector(self, field: str) -> Vector:
        return Vector(getattr(self.project, field))

    def star(self, a: Matrix) -> Matrix:
        return a.star()

    def mean(self, a: Matrix) -> Number:
        """λ(·)."""
        return a.eigenvalue()

    def has_positive_cycle(self) -> bool:
        return self.mean(self.r) > 0

    def is_feasible(self) -> bool:
        return not self.has_positive_cycle() and self.lo <= self.hi

    @cached_property
    def r(self) -> Matrix:
        return self.b + self.d @ self.c

    @cached_property
    def r_star(self) -> Matrix:
        return self.star(self.r)

    def greatest(self, latest_start: Vector, due: Vector) -> Vector:
        """((h⁻ ⊕ f⁻C) R*)⁻."""
        x: Vector = self.r_star.residual(_least(latest_start, self.c.residual(due)))
        return x

    @cached_property
    def lo(self) -> Vector:
        return self.r_star @ self.g

    @cached_property
    def hi(self) -> Vector:
        return self.greatest(
            self.h, Vector([INF] * self.project.m) if self.problem == "due-dates" else self.f
        )

    @cached_property
    def k(self) -> Matrix:
        return self.r_star + Matrix(self.lo.image[:, None] - self.hi.image)

    @cached_property
    def m(self) -> Matrix:
        return self.c @ self.k

    def finishes(self, x: Vector) -> Vector:
        return self.c @ x

    def aimed_at(self, dates: Vector) -> Vector:
        """w = (d⁻C R*)⁻."""
        return self.greatest(Vector([INF] * self.project.n), dates)

    def answer(self) -> dict[str, Any]:
        """The parts of the answer that the formulas give."""
        if self.problem != "cycle-time" and not self.is_feasible():
            return {"status": "infeasible"}
        parts = {"status": "optimal", **getattr(self, self.problem.replace("-", "_"))()}
        exact = Answer(**parts)
        return {part: getattr(exact, part) for part in parts}

    def earliest(self) -> dict[str, Any]:
        return self._extreme(self.lo.image)

    def latest(self) -> dict[str, Any]:
        return self._extreme(self.hi.image)

    def _extreme(self, x: Rationals) -> dict[str, Any]:
        return {"value": x.sum(), "start": x} if x.finite.all() else {"status": "unbounded", "start": x}

    def cycle_time(self) -> dict[str, Any]:
        mean = self.mean(self.b)
        return {"value": mean} if mean > -INF else {"status": "unbounded"}

    def critical_path(self) -> dict[str, Any]:
        end = norm(self.finishes(self.lo))
        latest = self.greatest(self.h, Vector(self.f.image.minimum(end)))
        return {"value": end, "earliest": self.lo.image, "latest": latest.image}

    def flow_time(self) -> dict[str, Any]:
        if self.project.has_durations:
            return {"value": self.mean(self.m)}
        return {"value": max(max(time, -time) for time in self.c.cycle_times())}

    def makespan(self) -> dict[str, Any]:
        return {"value": norm(self.m)}

    def start_spread(self) -> dict[str, Any]:
        return {"value": norm(self.k)}

    def finish_spread(self) -> dict[str, Any]:
        w, t = self.aimed_at(Vector([0] * self.project.m)), norm(self.finishes(self.lo))
        if t == -INF:
            t = min(0, (self.hi.image - w.image)[w.image.finite].min())
        return {"value": t - self.finishes(_least(self.hi, w.shifted(t))).image.min()}

    def due_dates(self) -> dict[str, Any]:
        return {"value": max(0, self.lateness(), self.earliness())}

    def lateness(self) -> Number:
        return (self.finishes(self.lo).image - self.f.image).max()

    def earliness(self) -> Number:
        hi, w = self.hi.tolist(), self.aimed_at(self.f).tolist()
        by_finish = (
            min(max(d - c - hi[j], self.half(d - c - w[j])) for j, c in enumerate(row) if c > -INF)
            for d, row in zip(self.f, self.c.tolist(), strict=True)
            if d < INF
        )
        return max(by_finish, default=0)

    def half(self, number: Number) -> Number:
        return Fraction(number) / 2

    def trade_off(self) -> dict[str, Any]:
        """The upper envelope of the lines ‖M^(k+1)‖ − kα, from α = λ(M)."""
        norms, power = [], self.m
        for _ in range(self.project.n):
            norms.append(norm(power))
            power = power @ self.m
        alpha, front = self.mean(self.m), []
        while True:
            spans = [length - k * alpha for k, length in enumerate(norms)]
            k = spans.index(max(spans))
            front.append([alpha, spans[k]])
            if k == 0:
                return {"front": front}
            alpha = min(Fraction(norms[k] - norms[j]) / (k - j) for j in range(k))
