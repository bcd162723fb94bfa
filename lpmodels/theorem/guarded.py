"""A problem as linear rows that flags switch on, and clauses on the flags. It has no big-M."""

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

    A maximum is a column. Where a row presses it down, it is kept above each of its pieces, which is
    linear. Only where a row presses it up does a flag pick a piece that it may not exceed.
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
        self.above_pieces: set[int] = set()
        self._defined: set[int] = set()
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
            time_left(deadline)
            if upper is None:
                self.forbid(lower.guard)
            else:
                self.imply(lower.guard, upper.guard)
                self.require(upper.minus(lower).under(lower.guard))
        # These rows make each pick the greatest piece, so that branches do not overlap. That pays in the
        # constraints; in the objective it only makes most branches infeasible.
        for column in self.options:
            self._keep_above(column)

    def _unknown(self, unknown: Unknown) -> Grid:
        def entry() -> Entry:
            return self.entries.column(frozenset([self.entries.fresh()] if unknown.with_zeros else ()))

        self.entries.spend(unknown.shape[0] * unknown.shape[1])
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
            form = pending.pop()
            for column, weight in form.weights:
                if column in self.entries.maxima:
                    pending += self._press_up(column, form.guard) if weight > 0 else self._press_down(column)

    def _press_down(self, column: int) -> list[Form]:
        """Keep the maximum above each piece. Gives the forms that press on the maxima inside it."""
        if column in self._pressed_down:
            return []
        self._pressed_down.add(column)
        self._keep_above(column)
        return [piece.times(-1) for piece in self.entries.maxima[column].pieces]

    def _keep_above(self, column: int) -> None:
        if column not in self.above_pieces:
            self.above_pieces.add(column)
            for piece in self.entries.maxima[column].pieces:
                self._add(Form(ALWAYS, ((column, 1),), 0).minus(piece))

    def _press_up(self, column: int, guard: Guard) -> list[Form]:
        """Where the guard holds, keep the maximum below some piece. Gives the same as `_press_down`."""
        maximum, picked = self.entries.maxima[column], []
        if column not in self.options:
            self.options[column] = tuple(self._option(piece.guard) for piece in maximum.pieces)
            for pick, piece in zip(self.options[column], maximum.pieces, strict=True):
                self._define(piece.guard)
                self.picks[pick] = len(self.rows)
                picked.append(piece.under(frozenset([pick])))
                self._add(picked[-1].plus(Form(ALWAYS, ((column, -1),), 0)))
        self._define(maximum.guard)
        self.clauses[Clause(guard | maximum.guard, self.options[column])] = None
        return picked

    def _add(self, row: Form) -> None:
        time_left(self.entries.deadline)
        self._define(row.guard)
        self.rows.append(row)

    def _define(self, guard: Guard) -> None:
        """The clauses of each flag that stands for one of several guards."""
        pending = list(guard)
        while pending:
            if (flag := pending.pop()) in self.entries.alternatives and flag not in self._defined:
                self._defined.add(flag)
                guards = self.entries.alternatives[flag]
                options = tuple(min(each) if len(each) == 1 else self._option(each) for each in guards)
                self.clauses[Clause(frozenset([flag]), options)] = None
                self.clauses |= dict.fromkeys(Clause(each, (flag,)) for each in guards)
                pending += ALWAYS.union(*guards)

    def _option(self, guard: Guard) -> int:
        flag = self.entries.fresh()
        self.implied[flag] = guard | {flag}
        return flag
