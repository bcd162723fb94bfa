"""Hold each row's dates against its duration and against the dates of its predecessors."""

from collections import Counter
from datetime import date, timedelta
from fractions import Fraction
from typing import Literal, NamedTuple

from projectdata.filedates import FileDates
from projectdata.formats.tables.plan import Plan, is_manual
from projectdata.formats.words import says_nothing
from projectdata.numbers import Number

# The search for holidays looks at so many surprises, each of at most so many days.
_SEARCHED = 400


class Surprise(NamedTuple):
    """A date that is not where the plan has it: at the time `found`, not at `expected`.

    A start is `early`, `late`, or late and surely `typed`. A finish ends another `span` than the duration.
    """

    task: int
    kind: Literal["early", "late", "typed", "span"]
    expected: Number
    found: Number


def surprises(plan: Plan) -> list[Surprise]:
    """After each surprise the file's date is taken up, so that the rows that only follow it give none."""
    if plan.dates is None:
        return []
    found: list[Surprise] = []
    starts, finishes = dict[int, Number](), dict[int, Number]()
    for task in plan.order:
        dates, duration = plan.dates.tasks[task], plan.durations[task]
        start = max(plan.start_after(task, starts, finishes), plan.bounds.release[task])
        if dates.start and not dates.has_start(start, milestone=not duration):
            stated = dates.start.as_start
            # A start on a day off is before the time at which work could begin.
            if stated <= start or (duration and dates.start.opens == dates.start.closes):
                found.append(Surprise(task, "early", start, stated))
            elif task not in plan.bounds.as_late_as_possible:
                found.append(Surprise(task, "typed" if _is_typed(plan, task) else "late", start, stated))
            start = stated
        finish = start + duration
        if dates.finish and not dates.has_finish(finish, milestone=not duration):
            found.append(Surprise(task, "span", finish, dates.finish.as_finish))
            finish = dates.finish.as_finish
        starts[task], finishes[task] = start, finish
    return found


def _is_typed(plan: Plan, task: int) -> bool:
    """Whether nothing but the planner's hand can have set the start, and the table does not deny it."""
    table, row = plan.table, plan.rows[task]
    denied = "release" in table.stated or not says_nothing(table.text(row, "release"))
    free = not plan.incoming[task] and says_nothing(table.text(row, "constraint"))
    return not denied and (free or is_manual(table, row))


def likely_holidays(dates: FileDates, found: list[Surprise]) -> list[date]:
    """Working days which, if taken off, would make the tasks that last too long fit their durations."""
    if not any(surprise.kind == "span" and surprise.found > surprise.expected for surprise in found):
        return []
    stretched = {surprise.task for surprise in found if surprise.kind == "span"}
    worked: set[date] = set()
    for k, (_, start, finish) in enumerate(dates.tasks):
        if start and finish:
            last = finish.day - timedelta(finish.opens == finish.closes and finish.day > start.day)
            worked.update((start.day, last) if k in stretched else _days(start.day, last))
    gaps = [
        (
            [day for day in _room(dates, surprise) if day not in worked and dates.calendar.works_on(day)],
            round(Fraction(surprise.found - surprise.expected) / dates.day),
        )
        for surprise in found[:_SEARCHED]
        if surprise.kind in ("span", "late") and surprise.found > surprise.expected
    ]
    votes = Counter(day for days, _ in gaps for day in days)
    holidays: set[date] = set()
    for days, count in sorted(gaps, key=lambda gap: len(gap[0]) - gap[1]):
        if count <= len(days):
            holidays.update(sorted(days, key=lambda day: (day not in holidays, -votes[day]))[:count])
    return sorted(holidays)


def _room(dates: FileDates, surprise: Surprise) -> list[date]:
    """The days on which the time was lost."""
    _, start, finish = dates.tasks[surprise.task]
    if surprise.kind == "span":
        return _days(start.day, finish.day) if start and finish else []
    (ready,) = dates.calendar.start_dates([Fraction(surprise.expected) / dates.day])
    return _days(ready, start.day) if start and ready else []


def _days(first: date, last: date) -> list[date]:
    return [first + timedelta(k) for k in range(min((last - first).days + 1, _SEARCHED))]
