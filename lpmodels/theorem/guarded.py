"""A problem as linear rows that flags switch on, and clauses on the flags. It has no big-M."""

from collections.abc import Container, Iterable, Iterator
from typing import NamedTuple

from lpmodels.solvers.base import time_left
from lpmodels.theorem.entries import ALWAYS, Entries, Entry, Form, Guard
from lpmodels.theorem.rules import Compiler, Grid, NowhereDefinedError, grid_of
from theorems.tree import Values
from theorems.unrolling import Problem, Unknown


class Clause(NamedTuple):
    """Where `given` holds, one of the `options` is set. Without options, `given` must not hold."""

    given: Guard
    options: tuple[int, ...]


class GuardedModel:
    """Each of the `rows` is at least 0 where its guard holds.

    A maximum is a column that is at least each of its pieces. That is all it takes where the maximum
    is pressed down. Where it is pressed up, a flag also picks a piece that it does not exceed.
    """

    def __init__(self, problem: Problem, values: Values, deadline: float) -> None:
        self.entries = Entries(deadline)
        self.rows: list[Form] = []
        self.clauses: dict[Clause, None] = {}
        # The flags that come with a flag, itself among them, if there are others.
        self.implied: dict[int, Guard] = {}
        # For each maximum that is pressed up, a pick for each piece; for each pick, the row it switches on.
        self.options: dict[int, tuple[int, ...]] = {}
        self.picks: dict[int, int] = {}
        self.unknowns = {unknown.name: self._unknown(unknown) for unknown in problem.unknowns}
        self.objective: Entry = None
        self._stated: set[int] = set()
        self._pressed_down: set[int] = set()
        compiler = Compiler(
            self.entries, {name: grid_of(rows) for name, rows in values.items()} | self.unknowns
        )
        try:
            bounds = list(compiler.bounds(problem.constraints))
            self.objective = compiler.read(problem.objective)[0][0] if problem.objective else None
        except NowhereDefinedError:
            self.forbid(ALWAYS)
            return
        for guard in compiler.needed:
            self.imply(ALWAYS, guard)
        for lower, upper in bounds:
            if upper is None:
                self.forbid(lower.guard)
            else:
                self.imply(lower.guard, upper.guard)
                self.require(upper.minus(lower).under(lower.guard))

    def _unknown(self, unknown: Unknown) -> Grid:
        def entry() -> Entry:
            return self.entries.column(frozenset([self.entries.fresh()] if unknown.with_zeros else ()))

        return [[entry() for _ in range(unknown.shape[1])] for _ in range(unknown.shape[0])]

    def switch(self) -> Guard:
        """A new flag, for what is to hold in one search only."""
        return frozenset([self.entries.fresh()])

    def forbid(self, guard: Guard) -> None:
        self._define(guard)
        self.clauses[Clause(guard, ())] = None

    def imply(self, given: Guard, guard: Guard) -> None:
        self._define(given | guard)
        self.clauses |= dict.fromkeys(Clause(given, (flag,)) for flag in guard - given)

    def require(self, row: Form) -> None:
        """Where its guard holds, the form's true value is at least 0."""
        if not row.weights:
            if row.constant < 0:
                self.forbid(row.guard)
            return
        self._add(row)
        pending = [row]
        while pending:
            time_left(self.entries.deadline)
            form = pending.pop()
            for column, weight in form.weights:
                if column in self.entries.maxima:
                    pending += self._press_up(column, form.guard) if weight > 0 else self._press_down(column)

    def _press_down(self, column: int) -> Iterable[Form]:
        """The rows that must then be true of the maxima inside them, too."""
        if column in self._pressed_down:
            return ()
        self._pressed_down.add(column)
        # The column's own weight is left out, as these rows do not press it up.
        return [piece.times(-1) for piece in self.entries.maxima[column].pieces]

    def _press_up(self, column: int, guard: Guard) -> Iterable[Form]:
        maximum, picked = self.entries.maxima[column], []
        if column not in self.options:
            options = self.options[column] = tuple(self._option(piece.guard) for piece in maximum.pieces)
            for flag, piece in zip(options, maximum.pieces, strict=True):
                picked.append(piece.under(frozenset([flag])))
                self.picks[flag] = len(self.rows)
                self.rows.append(picked[-1].plus(Form(ALWAYS, ((column, -1),), 0)))
        self._define(maximum.guard)
        self.clauses[Clause(guard | maximum.guard, self.options[column])] = None
        return picked

    def _add(self, row: Form) -> None:
        """The row, and those that keep each maximum below it above its pieces."""
        pending = [row]
        while pending:
            self.rows.append(form := pending.pop())
            self._define(form.guard)
            for column in self._unstated((column for column, _ in form.weights), self.entries.maxima):
                time_left(self.entries.deadline)
                above = Form(ALWAYS, ((column, 1),), 0)
                pending += [above.minus(piece) for piece in self.entries.maxima[column].pieces]

    def _define(self, guard: Guard) -> None:
        """The clauses of each flag that stands for one of several guards."""
        pending = [guard]
        while pending:
            for flag in self._unstated(pending.pop(), self.entries.alternatives):
                guards = self.entries.alternatives[flag]
                options = tuple(min(each) if len(each) == 1 else self._option(each) for each in guards)
                self.clauses[Clause(frozenset([flag]), options)] = None
                self.clauses |= dict.fromkeys(Clause(each, (flag,)) for each in guards)
                pending += guards

    def _unstated(self, numbers: Iterable[int], among: Container[int]) -> Iterator[int]:
        for number in numbers:
            if number in among and number not in self._stated:
                self._stated.add(number)
                yield number

    def _option(self, guard: Guard) -> int:
        flag = self.entries.fresh()
        self.implied[flag] = guard | {flag}
        return flag
