"""Branch and bound over a guarded model's flags, which learns from the proof of each LP.

A flag is unset until a clause calls for it. Where an LP is infeasible or no better than the best point, its
multipliers name the few flags that are to blame, and these are never set together again.
"""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from lpmodels.solvers.base import time_left
from lpmodels.theorem.entries import Guard, Rational
from lpmodels.theorem.guarded import Clause
from lpmodels.theorem.relaxation import Relaxation, Vertex
from projectdata.numbers import INF, Number


@dataclass(frozen=True)
class Found:
    """A feasible point. Its `vertex.cost` is −∞ if the goal has no lower bound."""

    vertex: Vertex
    flags: Guard


class _Step(NamedTuple):
    """An option that was set, the flags that were new with it, and those that left no other, if any did."""

    option: int
    added: Guard
    forced_by: Guard | None
    vertex: Vertex | None


class Search:
    """What one search has learnt is kept for the next."""

    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation, self.model = relaxation, relaxation.model
        self.has_branched = False
        self._conflicts: defaultdict[int, list[Guard]] = defaultdict(list)
        self._flags: set[int] = set()
        self._trail: list[_Step] = []
        self._vertex: Vertex | None = None

    def forced(self, assumed: Guard) -> tuple[Guard, bool]:
        """The flags that the clauses force, and whether some clause is still unmet."""
        self._start(assumed)
        is_open = self._propagate() != []
        return frozenset(self._flags), is_open

    def run(self, assumed: Guard, goal: int | None = None, below: Number = INF) -> Found | None:
        """A point at which `assumed` holds. With a `goal`, the least in that column, if less than `below`.

        The goal's row must be under a switch of this search's own, as what is learnt depends on `below`.
        """
        self._start(assumed)
        best = None
        while True:
            choices = self._propagate()
            outcome = (
                self._relax(goal, below, is_open=bool(choices)) if isinstance(choices, list) else choices
            )
            if not isinstance(outcome, Vertex):
                conflict = outcome
            elif choices and isinstance(choices, list):
                self._branch(choices, outcome)
                continue
            else:
                best, below, conflict = Found(outcome, frozenset(self._flags)), outcome.cost, outcome.proof
            if below == -INF or not self._retreat(conflict):
                return best

    def _start(self, assumed: Guard) -> None:
        self._flags, self._trail, self._vertex = set(assumed), [], None

    def _propagate(self) -> list[list[int]] | Guard:
        """Set what is forced. Gives the options left in each open clause, or flags that conflict."""
        flags = self._flags
        while True:
            time_left(self.model.entries.deadline)
            choices, steps = [], len(self._trail)
            for clause in self.model.clauses:
                if clause.given <= flags and flags.isdisjoint(clause.options):
                    options, blame = self._left(clause)
                    if not options:
                        return blame
                    if len(options) == 1:
                        self._set(options[0], blame)
                    else:
                        choices.append(options)
            if len(self._trail) == steps:
                return choices

    def _left(self, clause: Clause) -> tuple[list[int], Guard]:
        """The options that no known conflict rules out, and the flags that rule out the others."""
        options, blame = [], clause.given
        for option in clause.options:
            if (against := self._against(option)) is None:
                options.append(option)
            else:
                blame |= against
        return options, blame

    def _against(self, option: int) -> Guard | None:
        flags, implied = self._flags, self._implied(option)
        added = implied - flags
        flags |= added
        found = next((each for flag in added for each in self._conflicts[flag] if each <= flags), None)
        flags -= added
        return None if found is None else found - implied

    def _implied(self, option: int) -> Guard:
        return self.model.implied.get(option) or frozenset([option])

    def _relax(self, goal: int | None, below: Number, *, is_open: bool) -> Vertex | Guard:
        """The LP's point, which is the last one if that still serves, or else flags that conflict."""
        relaxation, flags, vertex = self.relaxation, self._flags, self._vertex
        if vertex and vertex.cost >= below:
            return vertex.proof
        if vertex and relaxation.meets(vertex, flags) and (is_open or goal is None or vertex.cost > -INF):
            return vertex
        if goal is None:
            solved = relaxation.any_vertex(flags)
        else:
            solved = relaxation.least_vertex(flags, goal, below if is_open else None)
        if not isinstance(solved, Vertex):
            return solved
        self._vertex = solved
        return solved.proof if solved.cost >= below else solved

    def _branch(self, choices: list[list[int]], vertex: Vertex) -> None:
        """Take the nearest option of a choice that the point misses or, if it misses none, of them all."""
        picks = self.model.picks

        def slack(option: int) -> Rational:
            return self.relaxation.slack(picks[option], vertex) if option in picks else 0

        self.has_branched = True
        nearest = [(max(options, key=slack), options) for options in choices]
        if missed := [
            (len(options), slack(option), option) for option, options in nearest if slack(option) < 0
        ]:
            self._set(min(missed)[-1], None)
            return
        for option, options in nearest:
            if self._flags.isdisjoint(options) and self._against(option) is None:
                self._set(option, None)

    def _set(self, option: int, forced_by: Guard | None) -> None:
        added = self._implied(option) - self._flags
        self._trail.append(_Step(option, added, forced_by, self._vertex))
        self._flags |= added

    def _retreat(self, conflict: Guard) -> bool:
        """Go back to before the last free choice that has a part in the conflict, if there is one."""
        self._learn(first := conflict)
        while self._trail:
            step = self._trail.pop()
            self._flags -= step.added
            self._vertex = step.vertex
            if conflict.isdisjoint(step.added):
                continue
            if step.forced_by is None:
                if conflict is not first:
                    self._learn(conflict)
                return True
            conflict = conflict - self._implied(step.option) | step.forced_by
        return False

    def _learn(self, conflict: Guard) -> None:
        for flag in conflict:
            self._conflicts[flag].append(conflict)
