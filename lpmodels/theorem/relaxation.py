"""The LP of the rows that some flags switch on. It is the only part of the search that a solver sees."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence, Set
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from lpmodels.model import LinearModel, Variable
from lpmodels.session import Optimum, Session
from lpmodels.solvers.base import time_left
from lpmodels.theorem.entries import ALWAYS, Entry, Form, Guard, Rational
from lpmodels.theorem.guarded import GuardedModel
from projectdata.numbers import INF, Number, is_finite, ratio


class Vertex:
    """A point that meets the rows of some flags.

    With a goal, no point costs less than `cost` where `proof` holds; −∞ says nothing.
    """

    def __init__(self, values: dict[int, Rational], cost: Number = -INF, proof: Guard = ALWAYS) -> None:
        self.values, self.cost, self.proof = values, cost, proof
        self.slacks: dict[int, Rational] = {}


class WholeRow(NamedTuple):
    """Σ weight · column ≥ bound in whole ticks, which is the form's row times `factor`."""

    weights: list[tuple[int, int]]
    bound: int
    factor: int


class Relaxation:
    """Columns count ticks of 1 / `unit`. A column that no row mentions is 0."""

    def __init__(self, model: GuardedModel, session: Session) -> None:
        self.model, self.session = model, session
        forms = [*model.rows, *(piece for each in model.entries.maxima.values() for piece in each.pieces)]
        self.unit = math.lcm(*{form.constant.denominator for form in forms})
        self._base = LinearModel(on_row=partial(time_left, session.deadline))
        self._variables: dict[int, Variable] = {}
        self._rows: list[WholeRow] = []
        self._always: list[int] = []
        self._guarded: list[tuple[int, Guard]] = []
        self._span = 1

    @property
    def rows(self) -> list[WholeRow]:
        self._catch_up()
        return self._rows

    def value(self, entry: Entry, vertex: Vertex, flags: Set[int]) -> Number:
        """Of an entry that has no maximum in it."""
        if entry is None or not entry.guard <= flags:
            return -INF
        ticks = sum(vertex.values.get(column, 0) * weight for column, weight in entry.weights)
        return _plain(Fraction(ticks, self.unit) + entry.constant)

    def slack(self, r: int, vertex: Vertex) -> Rational:
        if (slack := vertex.slacks.get(r)) is None:
            row, values = self._rows[r], vertex.values
            slack = sum(values.get(column, 0) * weight for column, weight in row.weights) - row.bound
            slack = vertex.slacks[r] = slack if row.factor == 1 else Fraction(slack, row.factor)
        return slack

    def meets(self, vertex: Vertex, flags: Set[int]) -> bool:
        return all(self.slack(r, vertex) >= 0 for r, guard in self._guarded if guard <= flags)

    def any_vertex(self, flags: Set[int]) -> Vertex | Guard:
        """A point that is likely to leave few choices unmet, or flags that conflict.

        The maxima that must be attained are pressed down, as far as a floor, and their pieces up to them.
        """
        model, rows = self._model(flags)
        slacks: Counter[int] = Counter()
        maxima: Counter[int] = Counter()
        for column, options in self.model.options.items():
            for pick, piece in zip(options, self.model.entries.maxima[column].pieces, strict=True):
                if piece.guard <= flags and column in self.model.above_pieces:
                    maxima[column] += 1
                    slacks.subtract(dict(self._rows[self.model.picks[pick]].weights))
        terms = self._terms(slacks.items())
        if maxima:
            total = model.variable("total")
            model.at_least("sum", [(total, 1), *self._terms((column, -1) for column in maxima)], 0)
            model.at_least("floor", [(total, 1)], -self._span * len(maxima) ** 2)
            terms.append((total, maxima.total()))
        return self._solved(model.minimising(terms), rows, None)

    def least_vertex(self, flags: Set[int], goal: int, below: Number | None) -> Vertex | Guard:
        """The least point in the column `goal`, or flags that conflict.

        With `below`, any point well below that will do, and spares the proof that the LP is unbounded.
        """
        model, rows = self._model(flags)
        model, variable = model.minimising([(self._variables[goal], 1)]), self._variables[goal]
        if below is not None:
            floor = math.floor(below * self.unit if is_finite(below) else 0) - self._span
            model.at_least("floor", [(variable, 1)], floor)
        return self._solved(model, rows, goal)

    def extremes(self, flags: Set[int], forms: Sequence[Form], sign: int) -> list[Number] | None:
        """The least (`sign` 1) or greatest (−1) value of each of these entries of the unknowns."""
        variables = [self._variable(form.weights[0][0]) for form in forms]
        found = self.session.extremes(self._model(flags)[0], variables, sign)
        return found and [_plain(Fraction(x, self.unit)) if is_finite(x) else x for x in found[0]]  # type: ignore[arg-type]

    def _solved(self, model: LinearModel, rows: list[int], goal: int | None) -> Vertex | Guard:
        if not rows:
            return Vertex({})
        decision = self.session.decide(model)
        if (point := decision.point) is None:
            return self._guard_of(decision.conflict, rows)
        values = self._values(point)
        if goal is None or not decision.optimum or len(rows) in point.reasons:
            return Vertex(values)
        return Vertex(values, _plain(point.cost / self.unit), self._guard_of(point.reasons, rows))

    def _values(self, point: Optimum) -> dict[int, Rational]:
        return {column: point[variable] for column, variable in self._variables.items()}

    def _guard_of(self, positions: Iterable[int], rows: list[int]) -> Guard:
        return ALWAYS.union(*(self.model.rows[rows[k]].guard for k in positions if k < len(rows)))

    def _model(self, flags: Set[int]) -> tuple[LinearModel, list[int]]:
        """The LP, and which row of the guarded model each of its rows is."""
        self._catch_up()
        model, active = self._base.fork(), [r for r, guard in self._guarded if guard <= flags]
        for r in active:
            self._state(model, r)
        return model, self._always + active

    def _catch_up(self) -> None:
        for r in range(len(self._rows), len(self.model.rows)):
            time_left(self.session.deadline)
            guard, weights, constant = self.model.rows[r]
            ticks = constant * self.unit
            factor = math.lcm(ticks.denominator, *(weight.denominator for _, weight in weights))
            row = WholeRow([(k, int(weight * factor)) for k, weight in weights], -int(ticks * factor), factor)
            self._rows.append(row)
            self._span = max(self._span, 4 * abs(row.bound) // factor)
            for column, _ in weights:
                self._variable(column)
            if guard:
                self._guarded.append((r, guard))
            else:
                self._always.append(r)
                self._state(self._base, r)

    def _state(self, model: LinearModel, r: int) -> None:
        model.at_least(f"r{r}", self._terms(self._rows[r].weights), self._rows[r].bound)

    def _terms(self, weights: Iterable[tuple[int, int]]) -> list[tuple[Variable, int]]:
        return [(self._variables[column], weight) for column, weight in weights]

    def _variable(self, column: int) -> Variable:
        if column not in self._variables:
            self._variables[column] = self._base.variable(f"v{column}")
        return self._variables[column]


def _plain(number: Rational) -> Rational:
    return ratio(number.numerator, number.denominator)
