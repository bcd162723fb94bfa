"""Optima and extremes over a guarded model. Each question adds its rows under a switch of its own."""

from collections.abc import Mapping
from typing import NamedTuple

from lpmodels.session import Session
from lpmodels.solvers.base import UndecidedError
from lpmodels.theorem.entries import ALWAYS, Entry, Form, Guard, fixed
from lpmodels.theorem.guarded import GuardedModel
from lpmodels.theorem.relaxation import Relaxation
from lpmodels.theorem.search import Found, Search
from projectdata.numbers import INF, Number, is_finite
from theorems.tree import Values


class Best(NamedTuple):
    """An infimum or supremum, and a point that has it or, if none does, any feasible one."""

    value: Number
    found: Found
    is_attained: bool = True


class Questions:
    """A `sign` of 1 asks for the least and −1 for the greatest, among the points where `assumed` holds."""

    def __init__(self, model: GuardedModel, session: Session) -> None:
        self.model, self.relaxation = model, Relaxation(model, session)
        self.search = Search(self.relaxation)

    def any(self, assumed: Guard) -> Best | None:
        found = self.search.run(assumed)
        return Best(-INF, found) if found else None

    def optimum(self, entry: Entry, sign: int, assumed: Guard, known: Best | None = None) -> Best | None:
        """None if no point is feasible. `known` is a feasible point with its value, to be bettered."""
        if entry is None:
            return known or self.any(assumed)
        if sign > 0 and entry.guard and (zero := self.any(assumed | self.attaining(entry, sign, -INF))):
            return zero
        switch, goal = self.aim(entry, sign)
        below = sign * known.value if known else INF
        if found := self.search.run(assumed | switch, goal, below):
            return Best(sign * found.vertex.cost, found, is_finite(found.vertex.cost))
        # The entry is `zero` wherever the problem is feasible, unless the known point was best.
        return known or (self.any(assumed) if sign < 0 and entry.guard else None)

    def aim(self, form: Form, sign: int) -> tuple[Guard, int]:
        """A switch that keeps the form finite, and a column that it keeps above `sign` times the form."""
        switch, goal = self.model.switch(), self.model.entries.column()
        self.model.imply(switch, form.guard)
        self.model.require(goal.minus(form.times(sign)).under(switch))
        return switch, goal.weights[0][0]

    def attaining(self, entry: Entry, sign: int, optimum: Number) -> Guard:
        """A switch that keeps the entry at its optimum."""
        switch, limit = self.model.switch(), fixed(optimum)
        if entry and limit:
            self.model.imply(switch, entry.guard)
            self.model.require(limit.minus(entry).times(sign).under(switch))
        elif entry:
            self.model.forbid(switch | entry.guard)
        return switch

    def nearest_origin(self, found: Found, assumed: Guard) -> Found:
        """Of the points with the same choices, one whose finite entries have the least sum of sizes."""
        finite = [form.under(ALWAYS) for form in self._unknowns if form.guard <= found.flags]
        sizes = filter(None, (self.model.entries.maximum([form, form.times(-1)]) for form in finite))
        total = Form(ALWAYS, tuple(size.weights[0] for size in sizes), 0)
        best = self.optimum(total, 1, assumed | found.flags)
        return best.found if best else found

    def point(self, found: Found) -> Values:
        return self._shaped({form: self._value(form, found) for form in self._unknowns})

    def extremes(self, sign: int, assumed: Guard, known: Found) -> Values:
        """Each entry's own extreme. The relaxation bounds them all, and a search settles what it leaves."""
        flags, has_choices = self.search.forced(assumed)
        finite = [form for form in self._unknowns if form.guard <= flags]
        if (relaxed := self.relaxation.extremes(flags, finite, sign) if finite else []) is None:
            raise UndecidedError("the solver finds no point in a model that it has shown to be feasible")
        bounds, points = dict(zip(finite, relaxed, strict=True)), [known]
        # One point is often extreme in every entry, and leaves each search nothing but the proof.
        bounded = [form for form, bound in bounds.items() if is_finite(bound)]
        if has_choices and sum(self._value(form, known) != bounds[form] for form in bounded) > 1:
            total = self.optimum(Form(ALWAYS, tuple(form.weights[0] for form in bounded), 0), sign, assumed)
            points += [total.found] if total else []

        def extreme(form: Form) -> Number:
            if form in bounds and not has_choices:
                return bounds[form]
            each = (Best(self._value(form, point), point) for point in points)
            best = min(each, key=lambda one: sign * one.value)
            if best.value != bounds.get(form, -sign * INF):
                best = self.optimum(form, sign, assumed, best) or best
                points.append(best.found)
            return best.value

        return self._shaped({form: extreme(form) for form in self._unknowns})

    @property
    def _unknowns(self) -> list[Form]:
        return [form for grid in self.model.unknowns.values() for row in grid for form in row if form]

    def _value(self, form: Form, found: Found) -> Number:
        return self.relaxation.value(form, found.vertex, found.flags)

    def _shaped(self, numbers: Mapping[Form, Number]) -> Values:
        return {
            name: tuple(tuple(numbers[form] for form in row if form) for row in grid)
            for name, grid in self.model.unknowns.items()
        }
