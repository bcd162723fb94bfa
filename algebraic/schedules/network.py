"""A project as one sparse graph of events, with the two operations that the closed forms need.

In matrices, R = B ⊕ DC and s⁻ = h⁻ ⊕ f⁻C; neither is ever formed. Events are numbered as in
certificates: the starts, the finishes, the origin of time, and the opening of the time window.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from algebraic.errors import PositiveCycleError
from algebraic.graph import Graph
from algebraic.kernels.walks import loops
from projectdata.numbers import INF, Number
from projectdata.project import Project
from projectdata.rationals import Array, Rationals


@dataclass(frozen=True)
class Dates:
    """A bound on each event, and the tree of tight constraints that proves it.

    `tree` gives the event that each bound comes from, or −1 where there is no bound.
    """

    events: Rationals
    tree: Array
    n: int

    @property
    def starts(self) -> Rationals:
        return self.events.with_ticks(self.events.ticks[: self.n])

    @property
    def finishes(self) -> Rationals:
        return self.events.with_ticks(self.events.ticks[self.n :])

    def chain(self, event: int) -> list[int]:
        """The events from this one to the one whose own date binds it."""
        events: list[int] = loops(self.tree, np.array([event], np.int32)).tolist()
        return events


@dataclass(frozen=True)
class Network:
    project: Project
    graph: Graph
    release: Rationals
    due: Rationals

    @classmethod
    def of(cls, project: Project) -> Network:
        c, b, d, n = project.start_finish, project.start_start, project.finish_start, project.n
        tails = np.concatenate((c.columns, b.columns, d.columns + n))
        heads = np.concatenate((c.rows + n, b.rows, d.rows))
        graph = Graph(n + project.m, tails, heads, Rationals.joined((c.lags, b.lags, d.lags)))
        return cls(project, graph, project.release, project.due)

    @property
    def origin(self) -> int:
        return self.graph.size

    @property
    def window(self) -> int:
        return self.graph.size + 1

    def with_flow_limit(self, limit: Number) -> Network:
        """The network of θ⁻¹C ⊕ R, in which no activity takes longer than θ."""
        starts = np.arange(self.project.n)
        return replace(
            self, graph=self.graph.extended(starts + len(starts), starts, self._each_start(-limit))
        )

    def _each_start(self, dates: Rationals | Number) -> Rationals:
        return dates if isinstance(dates, Rationals) else Rationals.full(self.project.n, dates)

    def _each_event(self, starts: Rationals | Number, finishes: Rationals | Number) -> Rationals:
        if not isinstance(finishes, Rationals):
            finishes = Rationals.full(self.project.m, finishes)
        return Rationals.joined((self._each_start(starts), finishes))

    def _dates(self, events: Rationals, parents: Array) -> Dates:
        tree = np.where((parents < 0) & events.finite, self.origin, parents)
        return Dates(events, tree, self.project.n)

    def star(self, release: Rationals | Number) -> Dates:
        """R* b: the least schedule with x ≥ b. Its finishes are C R* b."""
        found = self.graph.star(self._each_event(release, -INF))
        return self._dates(found.weights, found.parents)

    def residual(self, latest_start: Rationals | Number, due: Rationals | Number) -> Dates:
        """((h⁻ ⊕ f⁻C) R*)⁻: the greatest schedule with x ≤ h and C x ≤ f."""
        found = self.graph.reversed.star(-self._each_event(latest_start, due))
        return self._dates(-found.weights, found.parents)

    @cached_property
    def lo(self) -> Dates:
        return self.star(self.release)

    @cached_property
    def hi(self) -> Dates:
        return self.residual(self.project.latest_start, self.due)

    @cached_property
    def from_zero(self) -> Dates:
        """R* 1."""
        return self.star(0)

    def contradiction(self) -> list[int] | None:
        """A positive cycle of events, if R has one or if lo ≤ hi fails."""
        try:
            # A pass meets only the cycles that its finite dates lead to.
            if self.lo.starts.min() == -INF:
                _ = self.from_zero
        except PositiveCycleError as error:
            return error.cycle
        on_time = self._each_event(self.project.latest_start, self.due).at_least(self.lo.events)
        return None if on_time.all() else [self.origin, *self.lo.chain(int(on_time.argmin()))[::-1]]

    def completed(self, greatest: Rationals) -> Rationals:
        """A finite schedule that keeps a greatest one's finite entries, and starts nothing before them."""
        if greatest.max() < INF:
            return greatest
        floor = greatest.min() if greatest.min() < INF else 0
        return self.star(greatest.where(greatest.finite, self.release.maximum(floor))).starts

    def pick(self, least: Rationals, greatest: Rationals) -> Rationals:
        """The greatest schedule if it is finite, else the least if that is, else any."""
        return least if greatest.max() == INF and least.min() > -INF else self.completed(greatest)
