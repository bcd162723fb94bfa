"""Change drawn data as little as it takes to meet a condition, often to its very edge."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import product
from typing import Any

from compare.referee.deciding import Referee, Search
from compare.referee.logic import FALSE, TRUE, GaveUpError
from compare.referee.translation import Translation
from compare.theorem.families import Dealer, Table
from projectdata.numbers import INF, Number, is_finite, ratio
from theorems.terms import Term, below
from theorems.unrolling import Unknown

Cell = tuple[str, int, int]

_MOVES, _SECANT_STEPS = 14, 6
# In Z3's own steps, which unlike seconds give the same instance on every machine.
_EFFORT = 300_000
_LARGEST_DENOMINATOR = 10**12


class Repair:
    def __init__(self, dealer: Dealer, variables: Sequence[Unknown]) -> None:
        self.dealer, self.random = dealer, dealer.random
        self.variables = {variable.name: variable for variable in variables}
        self.tables, self.moves = dealer.tables(variables), 0
        self._now = Referee(self.tables).translation

    def holds(self, condition: Term) -> bool:
        return self._now.holds(condition) == TRUE

    def by_moves(self, goal: Term) -> bool:
        """Mend one failing part at a time, by construction where it names a variable and else by search."""
        for _ in range(_MOVES):
            if self.holds(goal):
                return True
            self.moves += 1
            self._move(*self._failing(goal, True))
        return self.holds(goal)

    def by_solver(self, goal: Term, names: Sequence[str], *, keep_zeros: bool) -> bool:
        """Let Z3 choose these variables, with as many of their entries as it can left as they are."""
        opened = [self.variables[name] for name in names]
        if keep_zeros:
            opened = [Unknown(variable.name, variable.shape, False) for variable in opened]
        fixed = {name: table for name, table in self.tables.items() if keep_zeros or name not in names}
        with suppress(GaveUpError):
            search = Search(referee := Referee(fixed, opened, effort=_EFFORT), goal)
            grids, equal = referee.translation.values, referee.translation.scalars.equal
            pins = [equal(grids[name][i][j], self.tables[name][i][j]) for name, i, j in self._cells(names)]
            while (found := search.values(pins)) is None and search.query.core:
                core = sorted(search.query.core)
                loosened = self.random.sample(core, (len(core) + 1) // 2)
                pins = [pin for pin in pins if pin not in loosened]
            if found is not None:
                self._adopt({name: list(map(list, found[name])) for name in names})
        return self.holds(goal)

    def _failing(self, condition: Term, wanted: bool) -> tuple[Term, bool]:
        """A part whose truth stands in the way, and the truth that it should have."""
        if condition.op == "not":
            return self._failing(condition.args[0], not wanted)
        if condition.op == "iff":
            side = self.random.choice(condition.args)
            return self._failing(side, not self.holds(side))
        if condition.op not in ("and", "or") or not condition.args:
            return condition, wanted
        wrong = [part for part in condition.args if self._now.read(part) != (TRUE, TRUE if wanted else FALSE)]
        all_needed = (condition.op == "and") == wanted
        return self._failing(wrong[0] if all_needed else self.random.choice(wrong), wanted)

    def _move(self, part: Term, wanted: bool) -> None:
        names = sorted(part.variables)
        if not names:
            return None
        if part.op not in ("le", "lt", "eq"):
            return self._fill(names, part) if wanted else self._empty(self.random.choice(names))
        if not wanted:
            return self._slide(part, names, self.random.choice((1, 2, Fraction(1, 10**9), Fraction(1, 2))))
        sides = [k for k, side in enumerate(part.args) if side.op == "variable"]
        if sides and part.op != "lt" and self.random.random() < 0.7:
            return self._construct(part, self.random.choice(sides))
        if self._gap(self._now, part) == INF and self.random.random() < 0.8:
            return self._fill(sorted(part.args[1].variables) if part.op != "eq" else names, part)
        if part.op == "eq" and self.random.random() < 0.4:
            return self._relate(self.random.choice(names), part)
        at_edge = part.op == "eq" or (part.op == "le" and self.random.random() < 0.5)
        return self._slide(part, names, 0 if at_edge else -self.random.randint(1, 4))

    def _cells(self, names: Sequence[str]) -> Iterator[Cell]:
        for name in names:
            yield from ((name, i, j) for i, j in product(*map(range, self.variables[name].shape)))

    def _changed(self, changes: dict[Cell, Number]) -> dict[str, Table]:
        tables = {name: list(map(list, self.tables[name])) for name in {name for name, _, _ in changes}}
        for (name, i, j), number in changes.items():
            tables[name][i][j] = number
        return tables

    def _adopt(self, tables: dict[str, Table]) -> None:
        for name, table in tables.items():
            entries = [entry for row in table for entry in row]
            finite = [Fraction(entry) for entry in entries if is_finite(entry)]
            is_tame = math.lcm(*(entry.denominator for entry in finite)) <= _LARGEST_DENOMINATOR
            if is_tame and (self.variables[name].with_zeros or len(finite) == len(entries)):
                self.tables[name] = [
                    [ratio(*x.as_integer_ratio()) if is_finite(x) else x for x in row] for row in table
                ]
        self._now = Referee(self.tables).translation

    @staticmethod
    def _gap(at: Translation, comparison: Term) -> Number:
        """By how much the left side passes the right, at the most."""
        left, right = ([entry for row in at.read(side).value for entry in row] for side in comparison.args)
        if comparison.op == "lt" and -INF in right:
            return INF
        return max((a - b for a, b in zip(left, right, strict=True) if a > -INF), default=-INF)

    def _fill(self, names: Sequence[str], part: Term) -> None:
        """Make just enough zeros finite, in a random order."""
        zeros = [(name, i, j) for name, i, j in self._cells(names) if self.tables[name][i][j] == -INF]
        self.random.shuffle(zeros)
        filled = [(cell, self.dealer.filler()) for cell in zeros]
        low, high = 0, len(filled)
        while high - low > 1:
            at = self._now.given(self._changed(dict(filled[: (middle := (low + high) // 2)])))
            is_enough = at.holds(part) == TRUE or (
                part.op in ("le", "lt", "eq") and self._gap(at, part) < INF
            )
            low, high = (low, middle) if is_enough else (middle, high)
        self._adopt(self._changed(dict(filled[:high])))

    def _empty(self, name: str) -> None:
        axis = self.random.randrange(2)
        line = self.random.randrange(self.variables[name].shape[axis])
        self._adopt(self._changed({cell: -INF for cell in self._cells([name]) if cell[1 + axis] == line}))

    def _construct(self, comparison: Term, side: int) -> None:
        """Move the variable on one side to the other side, or a little past it."""
        own, other = (self._now.read(comparison.args[k]).value for k in (side, 1 - side))
        slack = self.random.choice((0, 0, 3))

        def moved(mine: Number, theirs: Number) -> Number:
            if comparison.op == "eq":
                return theirs
            past = self.random.randint(0, slack)
            return max(mine, theirs + past) if side else min(mine, theirs - past)

        rows = zip(own, other, strict=True)
        self._adopt({comparison.args[side].value: [list(map(moved, *pair)) for pair in rows]})

    def _relate(self, name: str, part: Term) -> None:
        """Equations often hold where one variable is made of the others: a power, or an image of a vector."""
        shape = self.variables[name].shape
        values: list[Any] = [self._now.read(term).value for term in below([part]) if term.shape == shape]
        for other in sorted(part.variables - {name}):
            rows, inner = self.variables[other].shape
            if rows == shape[0]:
                right = self.tables[other] if (inner, inner) == shape else None
                right = right or self.dealer.tables([Unknown(name, (inner, shape[1]), False)])[name]
                columns = list(zip(*right, strict=True))
                values += 2 * [
                    [[max(map(sum, zip(row, c, strict=True))) for c in columns] for row in self.tables[other]]
                ]
        shift = self.random.randint(-2, 2)
        self._adopt({name: [[entry + shift for entry in row] for row in self.random.choice(values)]})

    def _slide(self, comparison: Term, names: Sequence[str], target: Number) -> None:
        """Add one number to a variable, or to some of its entries, so that the gap becomes the target.

        The gap is piecewise linear in that number, so the secant method ends on it exactly.
        """
        name = self.random.choice(names)
        cells = [cell for cell in self._cells([name]) if self.tables[name][cell[1]][cell[2]] > -INF]
        if cells and self.random.random() < 0.2:
            cells = self.random.sample(cells, self.random.randint(1, len(cells)))

        def slid(shift: Number) -> dict[str, Table]:
            return self._changed({(name, i, j): self.tables[name][i][j] + shift for _, i, j in cells})

        before: tuple[Number, Number] = (0, self._gap(self._now, comparison))
        shift: Number = self.random.choice((1, -1))
        for _ in range(_SECANT_STEPS if cells and is_finite(before[1]) else 0):
            gap = self._gap(self._now.given(slid(shift)), comparison)
            if gap == target:
                if target and isinstance(target, int):
                    shift = math.ceil(shift) if shift > 0 else math.floor(shift)
                return self._adopt(slid(shift))
            if not is_finite(gap) or gap == before[1]:
                break
            step = Fraction(target - gap) * Fraction(shift - before[0]) / Fraction(gap - before[1])
            before, shift = (shift, gap), ratio(*(Fraction(shift) + step).as_integer_ratio())
        return None
