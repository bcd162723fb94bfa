"""An earliest schedule, held against the dates that its task table carries."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from projectdata import Instance
from projectdata.filedates import FileDates
from projectdata.numbers import Number

# The problems whose schedule is the earliest one, as a planning tool's is.
EARLIEST_PROBLEMS = ("critical-path", "earliest")


class Comparison(NamedTuple):
    """The `ids` of the activities whose dates differ from the file's, and the `lines` that say so."""

    ids: list[str]
    lines: list[str]

    @classmethod
    def of(cls, instance: Instance, starts: list[Number], finishes: list[Number]) -> Comparison | None:
        """None if the file has no dates."""
        dates, project = instance.file_dates, instance.project
        if dates is None or not (count := sum(bool(task.start or task.finish) for task in dates.tasks)):
            return None
        differing = dates.differing(starts, finishes)
        if not differing:
            return cls([], [f"The dates match the file's own in {count:,} of {count:,} dated tasks."])
        first = differing[0]
        sentences = [
            f"The dates differ from the file's own in {len(differing):,} of {count:,} dated tasks.",
            f"The first is {project.label(first)} in row {dates.tasks[first].row}, which "
            f"{_contrast(dates, first, starts[first], finishes[first])}.",
        ]
        ends = [task.finish for task in dates.tasks if task.finish]
        if ends and (last := max(ends)).closes != (end := max(finishes)):
            here = _day(dates, end, is_finish=True)
            if here != last.day:
                sentences.append(f"The project ends on {here} here and on {last.day} in the file.")
        sentences += [f"Likely cause: {cause}" + "." * (" --" not in cause) for cause in dates.causes]
        return cls([project.ids[k] for k in differing], sentences)


def differences(instances: Iterable[Instance]) -> tuple[dict[str, list[str]], list[str]]:
    """Whatever problem each is asked: by file the ids whose earliest dates differ from its own, and notes."""
    # `verify` compares too, and must load no solver.
    import algebraic

    ids: dict[str, list[str]] = {}
    notes: list[str] = []
    for instance in (instance for instance in instances if instance.file_dates):
        starts = algebraic.solve(instance.project, "critical-path").start
        if starts is None:
            continue
        finishes = starts + instance.project.start_finish.diagonal()
        if (comparison := Comparison.of(instance, starts.tolist(), finishes.tolist())) and comparison.ids:
            ids[instance.source] = comparison.ids
            notes += [f"{instance.name}: {line}" for line in comparison.lines]
    return ids, notes


def _contrast(dates: FileDates, activity: int, start: Number, finish: Number) -> str:
    task = dates.tasks[activity]
    if task.start and not task.has_start(start, milestone=start == finish):
        return f"starts on {_day(dates, start, is_finish=False)} here and on {task.start.day} in the file"
    stated = task.finish and task.finish.day
    return f"finishes on {_day(dates, finish, is_finish=True)} here and on {stated} in the file"


def _day(dates: FileDates, time: Number, *, is_finish: bool) -> date | None:
    days_of = dates.calendar.finish_dates if is_finish else dates.calendar.start_dates
    return days_of([Fraction(time) / dates.day])[0]
