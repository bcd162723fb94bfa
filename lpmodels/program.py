"""A model as plain integers, which is what both solvers and both file formats are given."""

from __future__ import annotations

import math
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from lpmodels.model import LinearModel

# Pairs of a column and its coefficient.
Row: TypeAlias = list[tuple[int, int]]


@dataclass(frozen=True)
class Program:
    """Minimise `objective` · v subject to `rows[r]` · v ≥ `bounds[r]`.

    A column is binary, or else it is free; or, if not `free`, at least 0.
    """

    columns: list[str]
    rows: list[Row]
    bounds: list[int]
    objective: Row
    binaries: frozenset[int] = frozenset()
    free: bool = True

    @classmethod
    def of(cls, model: LinearModel) -> Program:
        names = [variable.name for variable in model.variables]
        if len(set(names)) < len(names):
            raise ValueError("two variables have the same name")
        column = {variable.hash: k for k, variable in enumerate(model.variables)}
        constraints = model.constraints.values()
        return cls(
            names,
            [
                [(column[v.hash], weight) for v, weight in constraint.expr.items()]
                for constraint in constraints
            ],
            [-constraint.constant for constraint in constraints],
            [(column[v.hash], weight) for v, weight in model.objective],
            frozenset(k for k, variable in enumerate(model.variables) if variable.isBinary()),
        )

    def split(self) -> Program:
        """The same program with each free column v as v⁺ − v⁻. Column k's v⁻ is column k + width."""
        width = len(self.columns)

        def doubled(row: Row) -> Row:
            return row + [(k + width, -weight) for k, weight in row if k not in self.binaries]

        columns = self.columns + [f"{name}_" for name in self.columns]
        rows = list(map(doubled, self.rows))
        return Program(columns, rows, self.bounds, doubled(self.objective), self.binaries, free=False)

    def without_costs(self, columns: Container[int]) -> Program:
        return replace(self, objective=[term for term in self.objective if term[0] not in columns])

    def least_violation(self, *, shared: bool) -> Program:
        """Let the rows fall short by one column t ≥ 0, or by one each. Σ t is least at 0 if all can hold."""
        width, height = len(self.columns), len(self.rows)
        further = range(width, width + (1 if shared else height))
        # With the row's common factor on t too, the row can still be divided by it.
        rows = [
            [*row, (width if shared else width + r, math.gcd(*(weight for _, weight in row)) or 1)]
            for r, row in enumerate(self.rows)
        ]
        return Program(
            [*self.columns, *(f"short_{t}" for t in further)],
            rows + [[(t, 1)] for t in further],
            self.bounds + [0] * len(further),
            [(t, 1) for t in further],
        )

    def rays(self, limited: list[Row]) -> Program:
        """The directions in which a feasible point can move for ever, with each of `limited` at least −1."""
        return replace(self, rows=self.rows + limited, bounds=[0] * len(self.rows) + [-1] * len(limited))

    def has_extreme_point(self, sign: int) -> bool:
        """Whether the rows show that the objective's columns can all be least (`sign` 1) or greatest at once.

        They can if no row has two coefficients of that sign, since the entrywise minimum (maximum) of two
        solutions is then another. A column outside the objective does not count if it only ever helps, or
        only ever harms, the rows that it shares: it may as well stand at its own bound.
        """
        shared = [row for row in self.rows if len(row) > 1]
        along = {k for row in shared for k, weight in row if weight * sign > 0}
        against = {k for row in shared for k, weight in row if weight * sign < 0}
        counted = (along & against) | {k for k, _ in self.objective}
        return len(self.objective) < 2 or all(
            sum(weight * sign > 0 and k in counted for k, weight in row) < 2 for row in shared
        )

    def slacks(self, values: Sequence[int], denominator: int = 1) -> list[int]:
        """By how much each row holds at `values` / `denominator`, times the denominator."""
        slacks = []
        for row, bound in zip(self.rows, self.bounds, strict=True):
            slack = -bound * denominator
            for column, weight in row:
                slack += values[column] * weight
            slacks.append(slack)
        return slacks
