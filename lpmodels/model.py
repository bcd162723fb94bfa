"""A PuLP problem in whole numbers, and one over a project's starts and finishes."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable
from typing import Any, Self, TypeAlias

import pulp

from projectdata.numbers import is_finite
from projectdata.project import NO_BOUND, Project

Variable: TypeAlias = Any
Terms: TypeAlias = Iterable[tuple[Variable, int]]


# PuLP's constructors spend most of their time asking what they were given. These three kinds know.


class _Free(pulp.LpVariable):  # type: ignore[misc]
    """A continuous variable without bounds."""

    __hash__ = object.__hash__
    __init__ = pulp.LpElement.__init__
    cat = pulp.LpContinuous
    lowBound = upBound = _lowbound_original = _upbound_original = varValue = dj = None


class _Sum(pulp.LpAffineExpression):  # type: ignore[misc]
    """Terms with no constant."""

    __init__ = dict.__init__
    constant, name = 0, None


class _Row(pulp.LpConstraint):  # type: ignore[misc]
    """Terms ≥ a bound."""

    sense, modified = pulp.LpConstraintGE, True
    _LpConstraint__name = pi = slack = None

    def __init__(self, terms: _Sum, bound: int) -> None:
        self.expr, self.constant = terms, -bound


class LinearModel:
    """Rows and an objective to minimise, all in integers. Variables and rows need names of their own.

    Every continuous variable is free and every bound is a row, because CBC calls a model with crossed
    bounds optimal. `on_row` may raise: a large model can take longer to build than its time limit.
    """

    def __init__(self, *, on_row: Callable[[], object] | None = None) -> None:
        self._on_row = on_row
        self.variables: list[Variable] = []
        self.constraints: dict[str, Any] = {}
        self.objective: list[tuple[Variable, int]] = []

    @property
    def problem(self) -> Any:
        """The constraints and the objective as one `pulp.LpProblem`, which is slow to add to row by row."""
        problem = pulp.LpProblem("schedule", pulp.LpMinimize)
        problem.setObjective(_expression(self.objective))
        problem.extend(self.constraints)
        return problem

    @property
    def row_names(self) -> list[str]:
        return [name.translate(pulp.LpAffineExpression.trans) for name in self.constraints]

    def variable(self, name: str, *, binary: bool = False) -> Variable:
        variable = pulp.LpProblem().add_variable(name, cat=pulp.LpBinary) if binary else _Free(name)
        self.variables.append(variable)
        return variable

    def at_least(self, name: str, terms: Terms, bound: int) -> None:
        """Add the row Σ coefficient · variable ≥ bound. A variable may occur in several terms."""
        if self._on_row:
            self._on_row()
        if name in self.constraints:
            raise ValueError(f"two rows are named {name}")
        # PuLP's operators would copy the expression at each step, and turn large integers into floats.
        self.constraints[name] = _Row(_expression(terms), bound)

    def separate(
        self, name: str, later: Variable, earlier: Variable, lag: int, *more: tuple[Variable, int]
    ) -> None:
        """Add the row later − earlier + more ≥ lag."""
        self.at_least(name, ((later, 1), (earlier, -1), *more), lag)

    def minimising(self, terms: Terms) -> Self:
        """A copy with this objective, to which rows can be added without changing this model."""
        other = copy.copy(self)
        other.constraints, other.variables = self.constraints.copy(), self.variables.copy()
        other.objective = list(_expression(terms).items())
        return other

    def fork(self) -> Self:
        return self.minimising(self.objective)


class Model(LinearModel):
    """Times are whole ticks of 1 / `project.denominator`, counted from `origin`.

    Whole numbers keep a barely positive cycle from passing as a rounding error.
    """

    def __init__(
        self, project: Project, *, centred: bool = True, on_row: Callable[[], object] | None = None
    ) -> None:
        super().__init__(on_row=on_row)
        self.project = project
        self.x = [self.variable(f"x{i}") for i in range(project.n)]
        self.y = [self.variable(f"y{i}") for i in range(project.m)]
        dates = {
            field: [
                (i, date) for i, date in enumerate(getattr(project, field).whole_ticks()) if is_finite(date)
            ]
            for field in NO_BOUND
            if field in project.given
        }
        self.origin: int = min((date for pairs in dates.values() for _, date in pairs), default=0) * centred
        self._dates = {
            field: [(i, date - self.origin) for i, date in pairs] for field, pairs in dates.items()
        }

    def dates(self, field: str) -> list[tuple[int, int]]:
        """Each (index, date) that the field gives."""
        return self._dates.get(field, [])


def _expression(terms: Terms) -> Any:
    expression = _Sum(terms := tuple(terms))
    if len(expression) == len(terms) and all(expression.values()):
        return expression
    total = _Sum()
    for variable, weight in terms:
        total[variable] = total.get(variable, 0) + weight
    for variable in expression:
        if not total[variable]:
            del total[variable]
    return total
