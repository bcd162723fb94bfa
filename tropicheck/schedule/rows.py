"""The rows of a schedule, for the terminal, a spreadsheet or a chart."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import repeat
from typing import Any, NamedTuple

from projectdata import Answer, Instance, Project
from projectdata.numbers import Number
from projectdata.rationals import Rationals
from tropicheck.schedule.comparison import EARLIEST_PROBLEMS, Comparison
from tropicheck.schedule.dates import activity_dates
from tropicheck.schedule.links import Link, binding_links


class Row(NamedTuple):
    """One activity. A part is None where the problem or the input has no such thing; a time may be infinite.

    `earliest` and `latest` are the range of the start over all optimal schedules. `miss` is finish − due.
    """

    id: str
    name: str | None = None
    start: Number | None = None
    finish: Number | None = None
    due: Number | None = None
    miss: Number | None = None
    earliest: Number | None = None
    latest: Number | None = None
    latest_finish: Number | None = None
    total_float: Number | None = None
    critical: bool | None = None
    start_date: date | None = None
    finish_date: date | None = None
    due_date: date | None = None
    earliest_date: date | None = None
    latest_date: date | None = None
    latest_finish_date: date | None = None


_OF_FINISHES = ("finish", "due", "miss", "latest_finish")


def _finishes(project: Project, start: Rationals) -> Rationals:
    # `verify` brings its own, and loads no algebra.
    from algebraic.sparse import times

    return times(project.start_finish, start)


@dataclass(frozen=True)
class Schedule:
    """An answer's schedule, with all that follows from it. It is the same whichever method gave the answer.

    >>> import algebraic, projectdata
    >>> project = projectdata.Project(start_finish=[[7, None], [None, 3]], ids=["A", "B"])
    >>> schedule = Schedule.of(Instance(project), algebraic.solve(project, "critical-path"))
    >>> [(row.id, row.finish, row.total_float, row.critical) for row in schedule.rows]
    [('A', 7, 0, True), ('B', 3, 4, False)]
    """

    instance: Instance
    answer: Answer
    # By the names of the parts of `Row`.
    times: dict[str, Rationals]

    @classmethod
    def of(
        cls,
        instance: Instance,
        answer: Answer,
        finishes: Callable[[Project, Rationals], Rationals] = _finishes,
    ) -> Schedule | None:
        """None if the answer has no schedule."""
        if answer.start is None:
            return None
        project, found = instance.project, {"start": answer.start}
        if project.m:
            found["finish"] = finishes(project, answer.start)
        if answer.problem == "due-dates":
            found |= {"due": project.due, "miss": found["finish"] - project.due}
        if answer.earliest is not None and answer.latest is not None:
            found |= {"earliest": answer.earliest, "latest": answer.latest}
            if answer.problem == "critical-path":
                found["latest_finish"] = finishes(project, answer.latest)
                found["total_float"] = answer.latest - answer.start
        return cls(instance, answer, found)

    @cached_property
    def critical(self) -> list[bool] | None:
        """For critical-path, whether each activity has no float."""
        total_float = self.times.get("total_float")
        return None if total_float is None else list((total_float.ticks == 0).tolist())

    @cached_property
    def critical_links(self) -> list[Link] | None:
        """For critical-path, the links that have no slack in any optimal schedule."""
        return None if self.critical is None else binding_links(self.instance, self.times)

    @cached_property
    def dates(self) -> dict[str, list[date | None]]:
        """The day of each time, by the same names; empty if there is no calendar."""
        return activity_dates(self.instance, self.times)

    @cached_property
    def comparison(self) -> Comparison | None:
        """For an earliest schedule of a task table with dates, where they differ."""
        if self.instance.file_dates is None or self.answer.problem not in EARLIEST_PROBLEMS:
            return None
        return Comparison.of(self.instance, self.times["start"].tolist(), self.times["finish"].tolist())

    @cached_property
    def rows(self) -> list[Row]:
        """A row for each activity. Finishes that pair with no start follow in rows of their own."""
        project = self.instance.project
        parts: dict[str, Any] = {"id": project.ids, "name": project.names, "critical": self.critical}
        parts |= self.times | {f"{name}_date": days for name, days in self.dates.items()}
        if project.m in (0, project.n):
            return _rows(parts)
        finishes = {
            name: parts.pop(name) for name in list(parts) if name.removesuffix("_date") in _OF_FINISHES
        }
        return _rows(parts) + _rows(finishes | {"id": [f"finish {k + 1}" for k in range(project.m)]})


def _rows(parts: dict[str, Any]) -> list[Row]:
    return list(map(Row, *(repeat(None) if parts.get(name) is None else parts[name] for name in Row._fields)))
