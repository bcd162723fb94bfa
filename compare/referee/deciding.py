"""Decide an obligation, on given data or on all data.

An excuse says that some values exist. Z3 never sees that quantifier. It is told that the excuse fails for a
few formulas, which is weaker, so "no fault" is still a proof. Where it finds a fault that another value
excuses, that value is made into one more formula, until no fault is left or one has no excuse.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from compare.referee.logic import FALSE, TRUE, Assignment, Formula, GaveUpError, Logic
from compare.referee.obligations import Excuse, Obligation
from compare.referee.scalars import ZERO, Scalar, Scalars
from compare.referee.smt import Query
from compare.referee.translation import Grid, Translation, entry_name
from compare.referee.witnesses import witness_terms
from projectdata.numbers import is_finite
from theorems.terms import Term
from theorems.tree import Values
from theorems.unrolling import Sized, Unknown

MOST_TERMS = 8


def open_data(sized: Sized) -> tuple[Unknown, ...]:
    """The data as variables. One that is assumed to have no zero needs no flags."""
    assumed = sized.assumptions.args if sized.assumptions.op == "and" else [sized.assumptions]
    finite = {part.args[0].value for part in assumed if part.op == "finite" and part.args[0].op == "variable"}
    return tuple(
        Unknown(each.name, sized.shape(each.shape), each.name not in finite) for each in sized.tree.given
    )


class Referee:
    """`values` are the data that are given. The variables in `open` range over all values.

    A variable that is in both keeps its zeros. At the deadline, `GaveUpError` is raised.
    """

    def __init__(
        self,
        values: Mapping[str, Any],
        open: Iterable[Unknown] = (),
        deadline: float = math.inf,
        most_terms: int = MOST_TERMS,
        **options: Any,
    ) -> None:
        self.logic, self.options = Logic(deadline), options
        scalars = Scalars(self.logic, most_terms)
        grids = Translation(scalars, {}).symbols(open)
        for name in grids.keys() & values.keys():
            grids[name] = [
                [symbol if is_finite(entry) else ZERO for symbol, entry in zip(*rows, strict=True)]
                for rows in zip(grids[name], values[name], strict=True)
            ]
        self.translation = Translation(scalars, {**values, **grids})

    def example(self, condition: Term, free: Iterable[Unknown] = ()) -> Values | None:
        """Values of the data and the free variables that meet the condition, if there are any."""
        return Search(self, condition, free).values()

    def search(self, obligation: Obligation) -> "Search":
        return Search(self, obligation.fault, obligation.free, obligation.excuses)

    def fault(self, obligation: Obligation) -> Values | None:
        """Values of the data and the free variables that break the obligation, or None if it is proved."""
        return self.search(obligation).values()


class Search:
    """For values that meet a condition and have no excuse. `query` holds all that Z3 has been told."""

    def __init__(
        self, referee: Referee, condition: Term, free: Iterable[Unknown] = (), excuses: Iterable[Excuse] = ()
    ) -> None:
        self.outer = referee.translation.given(referee.translation.symbols(free))
        self.query = Query(referee.logic, **referee.options)
        self.query.add(formula := self.outer.holds(condition))
        self._excuses = [_Instances(self.outer, excuse) for excuse in excuses if formula != FALSE]
        for excuse in self._excuses:
            for guessed in excuse.guessed:
                self.query.add(-guessed)

    def values(self, supposing: Sequence[Formula] = (), most_rounds: float = math.inf) -> Values | None:
        while (named := self.query.solution(supposing)) is not None:
            if (most_rounds := most_rounds - 1) < 0:
                raise GaveUpError("every fault so far has had an excuse")
            at = Assignment(self.query.logic, named)
            try:
                values = {name: _evaluated(grid, at) for name, grid in self.outer.values.items()}
                excused = next(
                    (each for excuse in self._excuses for each in excuse.holding(at, values)), None
                )
            except RecursionError:
                raise GaveUpError("the formula is too deep") from None
            if excused is None:
                return values
            self.query.add(-excused)
        return None


def _evaluated(grid: Grid, at: Assignment) -> Any:
    def number(entry: Scalar) -> Any:
        value = at.largest(entry) if isinstance(entry, dict) else entry
        return ZERO if value is None else value

    return tuple(tuple(map(number, row)) for row in grid)


class _Instances:
    """An excuse's condition, with formulas in the place of its variables."""

    def __init__(self, outer: Translation, excuse: Excuse) -> None:
        self.outer, self.excuse = outer, excuse
        self._untried = list(excuse.guesses)
        self.guessed: list[Formula] = []
        self._general: Formula | None = None
        self._guess()

    def _guess(self) -> bool:
        if not self._untried:
            return False
        grids = {name: self.outer.read(term).value for name, term in self._untried.pop(0).items()}
        self.guessed.append(self.outer.given(grids).holds(self.excuse.condition))
        return True

    def holding(self, at: Assignment, values: Values) -> Iterator[Formula]:
        """One that holds at this assignment, if the excuse does."""
        while not any(map(at.holds, self.guessed)) and self._guess():
            pass
        yield from filter(at.holds, self.guessed)
        found = Referee(values, (), at.logic.deadline).example(self.excuse.condition, self.excuse.variables)
        if found is not None:
            yield self.outer.given(self._witness(at, found), bound=True).holds(self.excuse.condition)

    def _witness(self, at: Assignment, found: Values) -> dict[str, Grid]:
        logic, variables = at.logic, self.excuse.variables
        if self._general is None:
            self._general = self.outer.given(self.outer.symbols(variables), bound=True).holds(
                self.excuse.condition
            )
        names = {
            v.name: [
                [entry_name(v.name, v.shape, i, j) for j in range(v.shape[1])] for i in range(v.shape[0])
            ]
            for v in variables
        }
        numbers = {
            name: number
            for variable, rows in names.items()
            for row, its in zip(rows, found[variable], strict=True)
            for name, number in zip(row, its, strict=True)
        }
        flags = {f"{name} is finite": is_finite(number) for name, number in numbers.items()}
        finite = {name: number for name, number in numbers.items() if is_finite(number)}
        both = Assignment(logic, {**at.named, **flags, **finite})
        terms = witness_terms(self._general, both, list(map(logic.real, numbers)), flags)

        def entry(name: str) -> Scalar:
            if name not in finite:
                return ZERO
            form, constant = terms[logic.real(name)]
            # A maximum has a value only where it is finite.
            guard = {
                logic.is_finite(logic.maxima[variable]) for variable, _ in form if variable in logic.maxima
            }
            return {(form, frozenset(guard - {TRUE})): constant}

        return {variable: [list(map(entry, row)) for row in rows] for variable, rows in names.items()}
