"""Mistakes that people make in max-plus formulas, each as a small change to the textbook's."""

import math
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from algebraic import Matrix, Vector, paper
from compare.textbook import Textbook, norm
from projectdata import PROBLEMS
from projectdata.numbers import INF, Number

FAULTS: dict[str, type["Faulty"]] = {}


class Faulty(Textbook):
    """A subclass's docstring says what is wrong with it. `problems` are those in which that can show."""

    about: ClassVar[str]
    problems: ClassVar[tuple[str, ...]]

    def __init_subclass__(cls, name: str, problems: tuple[str, ...] = PROBLEMS) -> None:
        cls.about, cls.problems = cls.__doc__ or name, problems
        FAULTS[name] = cls


class Transposed(Faulty, name="transposed matrix"):
    """Entry [i][j] of B is read as a lag from i to j."""

    def matrix(self, field: str) -> Matrix:
        return super().matrix(field).transpose() if field == "start_start" else super().matrix(field)


class ZeroIsNoLink(Faulty, name="0 taken for no link"):
    """A lag of 0 is dropped, as the paper's typography invites."""

    def matrix(self, field: str) -> Matrix:
        image = super().matrix(field).image
        return Matrix(image.where(image.ticks != 0, -INF))


class NoLinkIsZero(Faulty, name="no link taken for 0"):
    """The gaps in C are filled with 0."""

    def matrix(self, field: str) -> Matrix:
        image = super().matrix(field).image
        return Matrix(image.where(image.finite, 0) if field == "start_finish" else image)


class FiniteInfinity(Faulty, name="−10⁹ for −∞", problems=("earliest", "latest", "cycle-time")):
    """A large negative number stands in for no link in B."""

    def matrix(self, field: str) -> Matrix:
        image = super().matrix(field).image
        return Matrix(image.where(image.finite, -(10**9)) if field == "start_start" else image)


class Doubles(Faulty, name="doubles for large integers"):
    """The lags pass through 53 bits."""

    def matrix(self, field: str) -> Matrix:
        return (
            Matrix(np.asarray(super().matrix(field)))
            if self.project.denominator == 1
            else super().matrix(field)
        )


class Singles(Faulty, name="single floats for dates"):
    """The dates pass through 24 bits."""

    def vector(self, field: str) -> Vector:
        dates = super().vector(field)
        return Vector(np.asarray(dates, np.float32).astype(float)) if self.project.denominator == 1 else dates


class ShortStar(Faulty, name="star one power short"):
    """A* stops at A^(n−2)."""

    def star(self, a: Matrix) -> Matrix:
        return (a + a**0) ** max(len(a) - 2, 1)


class FixedPasses(Faulty, name="a fixed number of passes", problems=("earliest", "latest", "makespan")):
    """A* stops at A¹⁰, whatever the size."""

    def star(self, a: Matrix) -> Matrix:
        return (a + a**0) ** 10


class StarWithoutIdentity(Faulty, name="A^× for A*"):
    """The star lacks I."""

    def star(self, a: Matrix) -> Matrix:
        return a.cross()


class ShortCycles(Faulty, name="cycles up to n − 1 only", problems=("cycle-time", "flow-time")):
    """Equation 5 stops one power short."""

    def mean(self, a: Matrix) -> Number:
        traces = {k: (a**k).trace() for k in range(1, max(len(a), 2))}
        return max((Fraction(trace) / k for k, trace in traces.items() if trace > -INF), default=-INF)


class WholeMean(Faulty, name="integer division in λ", problems=("cycle-time",)):
    """The cycle mean of whole lags is rounded down."""

    def mean(self, a: Matrix) -> Number:
        mean = super().mean(a)
        return math.floor(mean) if mean > -INF and self.project.denominator == 1 else mean


class OneSource(Faulty, name="irreducibility assumed in λ", problems=("cycle-time",)):
    """Only the cycles that lead to the first activity count, as in Karp's method from one node."""

    def mean(self, a: Matrix) -> Number:
        return next(iter(a.cycle_times()))


class Irreducible(Faulty, name="irreducibility assumed in Lemma 4", problems=("flow-time",)):
    """|λ| is taken for the least flow time of a reducible matrix."""

    def flow_time(self) -> dict[str, Any]:
        return {"value": abs(self.mean(self.m))}


class SignedMean(Faulty, name="λ for λ ⊕ λ⁻¹", problems=("flow-time",)):
    """A negative eigenvalue keeps its sign."""

    def flow_time(self) -> dict[str, Any]:
        return (
            {"value": self.mean(self.c)}
            if self.c.is_irreducible() and self.mean(self.c) < 0
            else super().flow_time()
        )


class WholeDelta(Faulty, name="Δ for Δ/2", problems=("due-dates",)):
    """The square root in Lemma 1 is left out."""

    def half(self, number: Number) -> Number:
        return number


class NeverLate(Faulty, name="lateness forgotten", problems=("due-dates",)):
    """Releases are not seen to force a finish past its date."""

    def lateness(self) -> Number:
        return 0


class UnreachedCycle(Faulty, name="unreachable positive cycle missed", problems=("earliest",)):
    """Only what a release leads to is searched for a positive cycle, as in Bellman–Ford from a source."""

    @cached_property
    def r(self) -> Matrix:
        r = self.b + self.d @ self.c
        reached = ((r + r**0) ** len(r) @ self.g).image.finite
        return Matrix(r.image.where(np.broadcast_to(reached, r.shape), -INF))


class FloatEquality(Faulty, name="float equality"):
    """Tr R ≤ 0 is tested in floats, where 0.1 + 0.2 − 0.3 is above 0."""

    def has_positive_cycle(self) -> bool:
        paths = np.asarray(self.r)
        for k in range(len(paths)):
            paths = np.maximum(paths, paths[:, k, None] + paths[k])
        return bool(paths.diagonal().max() > 0) or super().has_positive_cycle()


class Epsilon(Faulty, name="an epsilon in Tr"):
    """A cycle of weight below 10⁻⁶ passes as 0."""

    def has_positive_cycle(self) -> bool:
        return self.mean(self.r) > Fraction(1, 10**6)

    def star(self, a: Matrix) -> Matrix:
        return (a + a**0) ** len(a)


class StrictTrace(Faulty, name="Tr < 0 for Tr ≤ 0"):
    """A cycle of weight 0 is called infeasible."""

    def has_positive_cycle(self) -> bool:
        return self.mean(self.r) >= 0


class CrossedDates(Faulty, name="lo ≤ hi not tested"):
    """Feasibility is judged by the links alone."""

    def is_feasible(self) -> bool:
        return not self.has_positive_cycle()


class SwappedProduct(Faulty, name="CD for DC"):
    """The factors of the finish-to-start term are swapped."""

    @cached_property
    def r(self) -> Matrix:
        return self.b + self.c @ self.d


class DatesLeftOut(Faulty, name="K without lo hi⁻", problems=("makespan", "start-spread", "flow-time")):
    """The dates are not seen to stretch the schedule."""

    @cached_property
    def k(self) -> Matrix:
        return self.r_star


class ReleasedAtZero(Faulty, name="a missing release taken for 0", problems=("earliest",)):
    """The convention of the critical path method is applied to every problem."""

    def vector(self, field: str) -> Vector:
        dates = super().vector(field).image
        return Vector(dates.where(dates.finite, 0) if field == "release" else dates)


class OwnFinish(Faulty, name="finish = start + duration", problems=("critical-path",)):
    """The start-to-finish links between different activities are left out of the project's end."""

    def finishes(self, x: Vector) -> Vector:
        square = self.project.has_durations
        return Vector(x.image + self.project.start_finish.diagonal()) if square else super().finishes(x)


class NoCommonEnd(Faulty, name="late dates from each own finish", problems=("critical-path",)):
    """The backward pass starts at the early finishes, not at the project's end."""

    def critical_path(self) -> dict[str, Any]:
        return super().critical_path() | {"latest": self.greatest(self.h, self.finishes(self.lo)).image}


class Eigenvector(Faulty, name="the greatest eigenvector as the latest schedule", problems=("flow-time",)):
    """The form of §4.4 is taken at its word."""

    def flow_time(self) -> dict[str, Any]:
        applies = self.project.given == ("start_finish", "due") and self.project.has_durations
        if applies and self.c.is_irreducible() and norm(self.f) < INF:
            return super().flow_time() | {"start": paper.minimum_flow_time(self.c, self.f).image}
        return super().flow_time()


class Equation(Faulty, name="Rx = x for Rx ≤ x", problems=("latest",)):
    """The form of §4.3 is taken at its word."""

    def latest(self) -> dict[str, Any]:
        if self.r.is_irreducible() and self.mean(self.r) == 0:
            plus = self.r.plus()
            return self._extreme((plus @ plus.residual(self.hi)).image)
        return super().latest()


class TwoCorners(Faulty, name="the front as a straight line", problems=("trade-off",)):
    """Only the two ends of the front are given."""

    def trade_off(self) -> dict[str, Any]:
        front = super().trade_off()["front"]
        return {"front": front[:1] + front[1:][-1:]}
