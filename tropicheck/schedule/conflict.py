"""The cycle that proves a project infeasible, as a loop of constraints in words."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np

from projectdata import Instance
from projectdata.links import Links
from projectdata.numbers import Number, is_finite, to_text
from tropicheck.schedule.links import KINDS, Link, stated_links

_VERBS = {"S": "starts", "F": "finishes"}


class Step(NamedTuple):
    """One constraint, and how far it moves the time on from the step before."""

    text: str
    weight: Number


@dataclass(frozen=True)
class Conflict:
    """Constraints that lead from an event back to itself, `excess` later. `route` names their activities."""

    steps: list[Step]
    route: list[str]
    involves_dates: bool

    @property
    def excess(self) -> Number:
        return sum(step.weight for step in self.steps)

    @classmethod
    def of(cls, instance: Instance, cycle: Sequence[int]) -> Conflict:
        """From a certificate's events in arc order: the starts, then the finishes, then the origin of time.

        >>> from projectdata import Project
        >>> late = Project(start_finish=[[5]], release=[1], due=[4], ids=["A"])
        >>> conflict = Conflict.of(Instance(late), [2, 0, 1])
        >>> [step.text for step in conflict.steps], conflict.excess
        (['A cannot start before 1', 'A takes 5', 'A must finish by 4'], 2)
        """
        wording = _Wording(instance)
        events = list(map(int, cycle))
        dated = wording.origin in events
        first = events.index(wording.origin if dated else min(events))
        events = [*events[first:], *events[: first + 1]]
        route = [label for label, _ in groupby(wording.label(e) for e in events if e != wording.origin)]
        return cls(
            list(map(wording.step, events, events[1:])), route if dated or route[1:] else route * 2, dated
        )


class _Wording:
    def __init__(self, instance: Instance) -> None:
        self._instance, self._project = instance, instance.project
        self.origin = self._project.n + self._project.m
        # A task table's links, by the activities that their arcs lead from and to.
        self._stated: dict[tuple[int, int], list[Link]] = defaultdict(list)
        if instance.links is not None:
            for link in stated_links(instance):
                before, after = link.predecessor, link.successor
                self._stated[(after, before) if link.is_maximum else (before, after)].append(link)

    def label(self, event: int) -> str:
        project = self._project
        if event < project.n:
            return project.label(event)
        return "finish " * (project.m != project.n) + project.finish_label(event - project.n)

    def step(self, tail: int, head: int) -> Step:
        if self.origin in (tail, head):
            return self._release(head) if tail == self.origin else self._deadline(tail)
        n = self._project.n
        field = "finish_start" if tail >= n else "start_finish" if head >= n else "start_start"
        before, after = (event - n if event >= n else event for event in (tail, head))
        lag = _entry(getattr(self._project, field), after, before)
        if field == "start_finish" and before == after and self._project.m == n:
            return Step(f"{self.label(tail)} takes {to_text(lag)}", lag)
        for link in self._stated.get((before, after), ()):
            from_finish = link.kind[0] == "F" and not link.is_maximum
            if from_finish == (tail >= n) and (step := self._planned(link)).weight == lag:
                return step
        text = _sentence(self.label(tail), self.label(head), Link(before, after, KINDS[field], lag))
        return Step(f"{text}: {field}[{after}][{before}]", lag)

    def _planned(self, link: Link) -> Step:
        """A task table's link. Its arc ends at a start, so it may include a duration."""
        before, after = self.label(link.predecessor), self.label(link.successor)
        text, weight = f"{_sentence(before, after, link)} ({link.code})", link.lag
        if link.kind[1] == "F":
            duration = _entry(self._project.start_finish, link.successor, link.successor)
            text, weight = f"{text}, and {after} takes {to_text(duration)}", weight - duration
        if link.is_maximum and link.kind[0] == "F":
            duration = _entry(self._project.start_finish, link.predecessor, link.predecessor)
            text, weight = f"{text}, and {before} takes {to_text(duration)}", weight + duration
        return Step(text, -weight if link.is_maximum else weight)

    def _release(self, start: int) -> Step:
        release = self._project.release[start]
        if not is_finite(release) or (release == 0 and self._instance.links is not None):
            return Step(f"{self.label(start)} cannot start before the project does, at {self._when(0)}", 0)
        return Step(f"{self.label(start)} cannot start before {self._when(release)}", release)

    def _deadline(self, event: int) -> Step:
        project, closing = self._project, event >= self._project.n
        bound = project.due[event - project.n] if closing else project.latest_start[event]
        verb = "finish" if closing else "start"
        return Step(f"{self.label(event)} must {verb} by {self._when(bound, closing=closing)}", -bound)

    def _when(self, time: Number, *, closing: bool = False) -> str:
        calendar = self._instance.calendar
        day = calendar and (calendar.finish_dates if closing else calendar.start_dates)([time])[0]
        return f"{to_text(time)} ({day})" if day else to_text(time)


def _sentence(before: str, after: str, link: Link) -> str:
    """
    >>> _sentence("A", "B", Link(0, 1, "FS", -3))
    'B starts at most 3 before A finishes'
    """
    if link.lag == 0:
        relation = "no later than" if link.is_maximum else "no earlier than"
    else:
        limit = "at most" if link.is_maximum == (link.lag > 0) else "at least"
        relation = f"{limit} {to_text(max(link.lag, -link.lag))} {'after' if link.lag > 0 else 'before'}"
    return f"{after} {_VERBS[link.kind[1]]} {relation} {before} {_VERBS[link.kind[0]]}"


def _entry(links: Links, row: int, column: int) -> Number:
    # Keys of the arrays' own type spare NumPy a copy of the arrays for each search.
    begin, end = np.searchsorted(links.rows, np.array([row, row + 1], links.rows.dtype))
    lag: Number = links.lags[
        begin + np.searchsorted(links.columns[begin:end], links.columns.dtype.type(column))
    ]
    return lag
