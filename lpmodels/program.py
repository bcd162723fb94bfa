"""A model as plain integers, which is what both solvers and both file formats are given."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from lpmodels.model import Model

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
    def of(cls, model: Model) -> Program:
        column = {variable.name: k for k, variable in enumerate(model.variables)}
        constraints = model.problem.constraints()
        return cls(
            list(column),
            [
                [(column[v.name], weight) for v, weight in constraint.expr.items()]
                for constraint in constraints
            ],
            [-constraint.constant for constraint in constraints],
            [(column[v.name], weight) for v, weight in model.problem.objective.items()],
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

    def slacks(self, values: Sequence[int], denominator: int = 1) -> list[int]:
        """By how much each row holds at `values` / `denominator`, times the denominator."""
        slacks = []
        for row, bound in zip(self.rows, self.bounds, strict=True):
            slack = -bound * denominator
            for column, weight in row:
                slack += values[column] * weight
            slacks.append(slack)
        return slacks
