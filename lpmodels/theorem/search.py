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
        """The flags that the clauses force, and whether they leave a choice. There must be a solution."""
        self._start(assumed)
        return (frozenset(self._flags), True) if self._propagate() else (frozenset(self._flags), False)

    def run(self, assumed: Guard, goal: int | None = None, below: Number = INF) -> Found | None:
        """A point at which `assumed` holds. With a `goal`, the least in that column, if less than `below`.

        The goal's rows must be under a switch that no other search assumes.
        """
        self._start(assumed)
        best = None
        while True:
            time_left(self.model.entries.deadline)
            choices = self._propagate()
            conflict = choices if isinstance(choices, frozenset) else self._relax(goal, below, bool(choices))
            if conflict is None and isinstance(choices, list) and self._vertex:
                if choices:
                    self._branch(choices, self._vertex)
                    continue
                best = Found(self._vertex, frozenset(self._flags))
                if (below := self._vertex.cost) == -INF:
                    return best
                conflict = self._vertex.proof
            assert conflict is not None
            if not self._retreat(conflict):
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

    def _relax(self, goal: int | None, below: Number, is_open: bool) -> Guard | None:
        """Find the LP's point, unless the last one still serves. Gives flags that conflict, if any do."""
        relaxation, vertex = self.relaxation, self._vertex
        needs_bound = goal is not None and not is_open and vertex is not None and vertex.cost == -INF
        if (
            vertex is None
            or needs_bound
            or not (vertex.cost >= below or relaxation.meets(vertex, self._flags))
        ):
            solved = (
                relaxation.any_vertex(self._flags)
                if goal is None
                else relaxation.least_vertex(self._flags, goal, below if is_open else None)
            )
            if not isinstance(solved, Vertex):
                return solved
            vertex = self._vertex = solved
        return vertex.proof if vertex.cost >= below else None

    def _branch(self, choices: list[list[int]], vertex: Vertex) -> None:
        """Take the nearest option of the choice that the point misses most."""
        picks = self.model.picks

        def slack(option: int) -> Rational:
            return self.relaxation.slack(picks[option], vertex) if option in picks else 0

        nearest = [(max(options, key=slack), len(options)) for options in choices]
        option, _ = min(nearest, key=lambda pair: (slack(pair[0]) >= 0, pair[1], slack(pair[0])))
        self.has_branched = True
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
