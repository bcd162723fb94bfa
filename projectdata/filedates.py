"""The start and finish dates that a task table carries: a third opinion on its schedule."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from projectdata.numbers import Number
from projectdata.workdays import Calendar


class Stamp(NamedTuple):
    """A date as the times at which its day `opens` and `closes`, and the `instant` of its time of day."""

    day: date
    opens: Number
    closes: Number
    instant: Number | None = None

    @property
    def as_start(self) -> Number:
        return self.opens if self.instant is None else self.instant

    @property
    def as_finish(self) -> Number:
        return self.closes if self.instant is None else self.instant


class TaskDates(NamedTuple):
    """One row's dates. They are held against times by the day, as working hours differ from plan to plan."""

    row: int
    start: Stamp | None = None
    finish: Stamp | None = None

    def has_start(self, time: Number, *, milestone: bool) -> bool:
        if (stamp := self.start) is None or time == stamp.instant:
            return True
        # Tools date a milestone by the day that it opens, or by the day that it closes.
        return stamp.opens <= time < stamp.closes or (milestone and time == stamp.closes)

    def has_finish(self, time: Number, *, milestone: bool) -> bool:
        stamp = self.finish
        return stamp is None or milestone or time == stamp.instant or stamp.opens < time <= stamp.closes


class FileDates(NamedTuple):
    """The dates of each activity. `day` is the length of one of the calendar's days in the project's unit.

    `causes` are the reader's likely reasons why a schedule would have other dates, each with its remedy.
    """

    tasks: tuple[TaskDates, ...]
    calendar: Calendar
    day: Number
    causes: tuple[str, ...] = ()

    def differing(self, starts: Sequence[Number], finishes: Sequence[Number]) -> list[int]:
        """The activities that these times put on other days."""
        return [
            k
            for k, (task, start, finish) in enumerate(zip(self.tasks, starts, finishes, strict=True))
            if not task.has_start(start, milestone=start == finish)
            or not task.has_finish(finish, milestone=start == finish)
        ]
