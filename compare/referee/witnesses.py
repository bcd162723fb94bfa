"""Turn one solution of a formula into linear terms that solve it for other data too.

This is model-based projection, after Loos and Weispfenning. A mistake here could only waste time: whatever
terms come out, the formula is then stated for them in full.
"""

from collections.abc import Collection
from fractions import Fraction
from typing import NamedTuple

from compare.referee.logic import Assignment, Form, Formula, Rational, added


class Linear(NamedTuple):
    form: Form
    constant: Rational

    def plus(self, other: "Linear", factor: Rational = 1) -> "Linear":
        return Linear(added(self.form, other.form, factor), self.constant + factor * other.constant)

    def weight(self, variable: int) -> Rational:
        return dict(self.form).get(variable, 0)

    def replacing(self, variable: int, term: "Linear") -> "Linear":
        weight = self.weight(variable)
        return self.plus(term.plus(_alone(variable), -1), weight) if weight else self


NOTHING = Linear((), 0)


def _alone(variable: int) -> Linear:
    return Linear(((variable, 1),), 0)


def witness_terms(
    formula: Formula, at: Assignment, reals: Collection[int], flags: Collection[str]
) -> dict[int, Linear]:
    """A term for each of the `reals`, in the other variables, such that the formula still holds `at`."""
    reasons = _Reasons(at, reals, flags)
    reasons.require(formula)
    rows, terms = reasons.rows, dict[int, Linear]()
    for variable in sorted({*reals, *(variable for variable, _ in reasons.halves)}, reverse=True):
        term = _between_bounds(variable, rows, at)
        rows = {(row.replacing(variable, term), strict): None for row, strict in rows}
        terms = {other: its.replacing(variable, term) for other, its in terms.items()}
        terms[variable] = term
    return terms


def _between_bounds(variable: int, rows: Collection[tuple[Linear, bool]], at: Assignment) -> Linear:
    """The tightest bound on one side or, if that is strict, a point short of the tightest on the other."""
    tightest: dict[int, tuple[Rational, bool, Linear]] = {}
    for row, strict in rows:
        if weight := row.weight(variable):
            bound, side = _alone(variable).plus(row, Fraction(-1) / weight), 1 if weight > 0 else -1
            found = (side * at.linear(*bound), strict, bound)
            tightest[side] = max(tightest.get(side, found), found, key=lambda each: each[:2])
    for side in (1, -1):
        if side in tightest and not tightest[side][1]:
            return tightest[side][2]
    if len(tightest) == 2:
        return NOTHING.plus(tightest[1][2].plus(tightest[-1][2]), Fraction(1, 2))
    return next((bound.plus(Linear((), side)) for side, (_, _, bound) in tightest.items()), NOTHING)


class _Reasons:
    """Rows `linear ≥ 0`, or `> 0`, that hold at the assignment and make the required formulas hold."""

    def __init__(self, at: Assignment, reals: Collection[int], flags: Collection[str]) -> None:
        self.at, self.logic, self._flags = at, at.logic, flags
        self.rows: dict[tuple[Linear, bool], None] = {}
        self.halves: set[tuple[int, bool]] = set()
        self._inner_reals = dict.fromkeys(reals, True)
        self._inner_nodes: dict[int, bool] = {}
        self._required: set[Formula] = set()

    def require(self, formula: Formula) -> None:
        if formula in self._required or not self._is_inner(formula):
            return
        self._required.add(formula)
        kind, content, *rest = self.logic.nodes[abs(formula)]
        if kind == "all" and formula > 0:
            for part in content:
                self.require(part)
        elif kind == "all":
            self.require(min((-part for part in content if self.at.holds(-part)), key=self._is_inner))
        elif kind == "at_least_0":
            row = NOTHING.plus(Linear(content, *rest), 1 if formula > 0 else -1)
            self.rows[row, formula < 0] = None
            for variable, weight in row.form:
                half = (variable, weight > 0)
                if (
                    variable in self.logic.maxima
                    and self._is_inner_real(variable)
                    and half not in self.halves
                ):
                    self.halves.add(half)
                    self.require(self.logic.bound(variable, above=weight > 0))

    def _is_inner(self, formula: Formula) -> bool:
        """Whether it depends on the variables that are to go."""
        if abs(formula) not in self._inner_nodes:
            kind, content, *_ = self.logic.nodes[abs(formula)]
            if kind == "at_least_0":
                inner = any(self._is_inner_real(variable) for variable, _ in content)
            else:
                inner = content in self._flags if kind == "flag" else any(map(self._is_inner, content))
            self._inner_nodes[abs(formula)] = inner
        return self._inner_nodes[abs(formula)]

    def _is_inner_real(self, variable: int) -> bool:
        if variable not in self._inner_reals:
            self._inner_reals[variable] = any(
                any(self._is_inner_real(other) for other, _ in form) or any(map(self._is_inner, guard))
                for form, guard in self.logic.maxima.get(variable, ())
            )
        return self._inner_reals[variable]
