"""Formulas of linear real arithmetic without quantifiers, in which each part is held once.

A formula is an int, and its negation is the negative int. A real variable is an int too. Python builds
these a hundred times as fast as it builds Z3's own terms.
"""

import time
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, TypeAlias

from projectdata.errors import TropicheckError

Rational: TypeAlias = int | Fraction
Formula: TypeAlias = int
# Pairs of a real variable and its coefficient, in the variables' order.
Form: TypeAlias = tuple[tuple[int, Rational], ...]
# The maximum of form + constant over the entries whose guards all hold; −∞ if there is none.
Polynomial: TypeAlias = dict[tuple[Form, frozenset[Formula]], Rational]

TRUE, FALSE = 1, -1
# About 600 MB.
_MOST_STEPS = 1_500_000


class GaveUpError(TropicheckError):
    """A limit was reached before the question was decided."""


def added(left: Form, right: Form, factor: Rational = 1) -> Form:
    """left + factor · right."""
    if not right or (not left and factor == 1):
        return left or right
    total = dict(left)
    for variable, weight in right:
        if weight := total.get(variable, 0) + factor * weight:
            total[variable] = weight
        else:
            del total[variable]
    return tuple(sorted(total.items()))


class Logic:
    """`nodes[f]` is ("flag", name), ("all", formulas) or ("at_least_0", form, constant).

    A real variable is free, or stands for one of the `maxima` wherever that is finite.
    """

    def __init__(self, deadline: float) -> None:
        self.nodes: list[tuple[Any, ...]] = [(), ("all", ())]
        self.reals: list[str] = []
        self.maxima: dict[int, Polynomial] = {}
        self.deadline, self._steps = deadline, 0
        self._known: dict[Any, int] = {}

    def spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > _MOST_STEPS:
            raise GaveUpError("the formula is too large")
        if time.monotonic() > self.deadline:
            raise GaveUpError("the time limit was reached")

    def _node(self, *node: Any) -> Formula:
        if node not in self._known:
            self._known[node] = len(self.nodes)
            self.nodes.append(node)
        return self._known[node]

    def flag(self, name: str) -> Formula:
        return self._node("flag", name)

    def real(self, name: str) -> int:
        if name not in self._known:
            self._known[name] = len(self.reals)
            self.reals.append(name)
        return self._known[name]

    def maximum(self, polynomial: Polynomial) -> int:
        key = frozenset(polynomial.items())
        if key not in self._known:
            self._known[key] = self.real(f"max {len(self.maxima)}")
            self.maxima[self._known[key]] = polynomial
        return self._known[key]

    def at_least_0(self, form: Form, constant: Rational) -> Formula:
        return self._node("at_least_0", form, constant) if form else TRUE if constant >= 0 else FALSE

    def all(self, formulas: Iterable[Formula]) -> Formula:
        parts = {TRUE}
        for formula in formulas:
            if -formula in parts:
                return FALSE
            parts.add(formula)
        if len(parts) <= 2:
            return max(parts, key=abs)
        return self._node("all", tuple(sorted(parts - {TRUE}, key=abs)))

    def any(self, formulas: Iterable[Formula]) -> Formula:
        return -self.all(-formula for formula in formulas)

    def is_finite(self, polynomial: Polynomial) -> Formula:
        least: list[frozenset[Formula]] = []
        for guard in sorted(dict.fromkeys(guard for _, guard in polynomial), key=len):
            if not any(other <= guard for other in least[:200]):
                least.append(guard)
        return self.any(map(self.all, least))

    def bound(self, variable: int, *, above: bool) -> Formula:
        """One half of a maximum's definition: it is at most some finite term, or at least each."""
        terms, own = self.maxima[variable].items(), ((variable, 1),)
        self.spend(len(terms))
        if above:
            reached = (self.all([*guard, self.at_least_0(added(f, own, -1), c)]) for (f, guard), c in terms)
            return self.any([-self.is_finite(self.maxima[variable]), *reached])
        return self.all(
            -self.all([*guard, -self.at_least_0(added(own, f, -1), -c)]) for (f, guard), c in terms
        )


class Assignment:
    """Values for the free reals and the flags, by name, and from them the value of everything else."""

    def __init__(self, logic: Logic, named: Mapping[str, Any]) -> None:
        self.logic, self.named = logic, named
        self._reals: dict[int, Rational] = {}
        self._truths: dict[Formula, bool] = {}

    def real(self, variable: int) -> Rational:
        if variable not in self._reals:
            if variable in self.logic.maxima:
                self._reals[variable] = self.largest(self.logic.maxima[variable]) or 0
            else:
                self._reals[variable] = self.named.get(self.logic.reals[variable], 0)
        return self._reals[variable]

    def linear(self, form: Form, constant: Rational) -> Rational:
        return sum((weight * self.real(variable) for variable, weight in form), constant)

    def largest(self, polynomial: Polynomial) -> Rational | None:
        finite = (self.linear(f, c) for (f, guard), c in polynomial.items() if all(map(self.holds, guard)))
        return max(finite, default=None)

    def holds(self, formula: Formula) -> bool:
        if abs(formula) not in self._truths:
            kind, first, *rest = self.logic.nodes[abs(formula)]
            if kind == "all":
                truth = all(map(self.holds, first))
            else:
                truth = self.named.get(first, False) if kind == "flag" else self.linear(first, *rest) >= 0
            self._truths[abs(formula)] = truth
        return self._truths[abs(formula)] == (formula > 0)
