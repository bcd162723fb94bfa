"""A problem's constraints as arcs between events: t[head] ≥ t[tail] + lag.

The events are the starts 0 … n−1, the finishes n … n+m−1, the origin of time, and the opening of a window.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import chain, pairwise
from typing import Any, TypeAlias

from projectdata import Project, TropicheckError
from projectdata.numbers import INF, Number, is_finite, ratio, to_text
from projectdata.project import MATRIX_FIELDS
from projectdata.rationals import Rationals

# A time is a whole number of ticks, or a float infinity.
Time: TypeAlias = Any
Arc: TypeAlias = tuple[int, int, int]


class CertificateError(TropicheckError):
    """An answer is not proved: a schedule breaks a constraint, or the certificate does not hold."""


def require(condition: object, message: str) -> None:
    if not condition:
        raise CertificateError(message)


@dataclass(frozen=True)
class System:
    """The project's links, and `further` families of arcs. One unit of time has `unit` ticks."""

    project: Project
    unit: int
    further: tuple[Callable[[], Iterable[Arc]], ...] = ()

    @property
    def starts(self) -> range:
        return range(self.project.n)

    @property
    def finishes(self) -> range:
        return range(self.project.n, self.origin)

    @property
    def origin(self) -> int:
        return self.project.n + self.project.m

    @property
    def window(self) -> int:
        return self.origin + 1

    def name(self, event: int) -> str:
        if event in self.starts:
            return f"the start of {self.project.label(event)}"
        if event in self.finishes:
            return f"the finish of {self.project.finish_label(event - self.project.n)}"
        return "time 0" if event == self.origin else "the window's opening"

    def time(self, number: Number) -> Time:
        return int(Fraction(number) * self.unit) if is_finite(number) else number

    def times(self, numbers: Rationals) -> list[Time]:
        factor = self.unit // numbers.denominator
        return [tick * factor for tick in numbers.whole_ticks()]

    def text(self, time: Time) -> str:
        return to_text(ratio(time, self.unit) if is_finite(time) else time)

    def links(self, field: str) -> Iterator[Arc]:
        n, factor = self.project.n, self.unit // self.project.denominator
        tails, heads = n * (field == "finish_start"), n * (field == "start_finish")
        if field in self.project.given:
            for i, j, lag in getattr(self.project, field).entries():
                yield tails + j, heads + i, lag * factor

    def arcs(self) -> Iterator[Arc]:
        links = [self.links(field) for field in MATRIX_FIELDS if field in self.project.given]
        return chain(*links, *(family() for family in self.further))

    def with_arcs(self, family: Callable[[], Iterable[Arc]]) -> System:
        return replace(self, further=(*self.further, family))

    def with_releases(self, dates: Sequence[Time]) -> System:
        origin = self.origin
        return self.with_arcs(lambda: ((origin, i, date) for i, date in enumerate(dates) if date > -INF))

    def with_deadlines(self, events: range, dates: Sequence[Time]) -> System:
        origin = self.origin
        return self.with_arcs(
            lambda: ((event, origin, -date) for event, date in zip(events, dates, strict=True) if date < INF)
        )

    def with_flow_limit(self, limit: int) -> System:
        """No activity finishes more than `limit` after its start."""
        n = self.project.n
        return self.with_arcs(lambda: ((n + i, i, -limit) for i in range(n)))

    def with_window(self, closing: range, length: int) -> System:
        """Every start is at or after the window's opening, and every closing event within `length` of it."""
        window, starts = self.window, self.starts
        opened = self.with_arcs(lambda: ((window, start, 0) for start in starts))
        return opened.with_arcs(lambda: ((event, window, -length) for event in closing))

    def lags(self, walk: Sequence[int]) -> list[int]:
        """The largest lag that a constraint sets on each step of the walk."""
        largest: dict[tuple[int, int], Time] = dict.fromkeys(pairwise(walk), -INF)
        for tail, head, lag in self.arcs():
            if lag > largest.get((tail, head), INF):
                largest[tail, head] = lag
        for (tail, head), lag in largest.items():
            if lag == -INF:
                raise CertificateError(f"no constraint leads from {self.name(tail)} to {self.name(head)}")
        return [largest[step] for step in pairwise(walk)]

    def earliest(self, tree: Sequence[int]) -> list[Time]:
        """Each event's least time over all solutions, if there are any."""
        return self._tight(self.arcs, tree)

    def latest(self, tree: Sequence[int]) -> list[Time]:
        """Each event's greatest time: the least, with time running backwards."""
        backwards = self._tight(lambda: ((head, tail, lag) for tail, head, lag in self.arcs()), tree)
        return [-time for time in backwards]

    def _tight(self, arcs: Callable[[], Iterable[Arc]], tree: Sequence[int]) -> list[Time]:
        """The tree's paths from the origin bound each time; bounds that meet every arc are the best."""
        parents = [*tree, -1, -1][: self.window + 1]
        lags: list[Time] = [-INF] * len(parents)
        for tail, head, lag in arcs():
            if parents[head] == tail and lag > lags[head]:
                lags[head] = lag

        times: list[Time] = [-INF if parent < 0 else None for parent in parents]
        times[self.origin] = 0
        for event in range(len(parents)):
            climbed = []
            while times[event] is None:
                # Should the climb come round again, it ends here at −∞, and bounds nothing.
                times[event] = -INF
                climbed.append(event)
                event = parents[event]
            for below in reversed(climbed):
                times[below] = times[parents[below]] + lags[below]
                if times[below] == -INF:
                    raise CertificateError(f"the tree does not tie {self.name(below)} to time 0")

        for tail, head, lag in arcs():
            if times[head] < times[tail] + lag:
                raise CertificateError(f"the tree misses a tighter bound on {self.name(head)}")
        return times
