"""A table's dates, and above all the starts and finishes that the planner's own tool worked out."""

import re
from contextlib import suppress
from datetime import date, time
from functools import cache

from projectdata.errors import InputError, quoted
from projectdata.filedates import Stamp, TaskDates
from projectdata.formats.cells import Row
from projectdata.formats.dates import Dates, Moment, spelt_out
from projectdata.formats.tables.headings import DATE_ROLES, FLAGS
from projectdata.formats.tables.table import Table
from projectdata.formats.words import fold
from projectdata.numbers import Number, exact
from projectdata.workdays import FIELD_RULES, Calendar

BOUND_ROLES = (*FIELD_RULES, "constraint_date")
# A working day begins and ends at about these times.
_LATEST_OPENING, _EARLIEST_CLOSING = time(10), time(15)


def bound_texts(table: Table) -> set[str]:
    return set(
        map(spelt_out, {text for role in BOUND_ROLES if role in table.columns for text in table.texts(role)})
    )


class Timeline:
    """For each row its start and its finish, or None where the cell holds no date."""

    def __init__(self, table: Table) -> None:
        self._table = table
        texts = [table.texts(role) for role in DATE_ROLES]
        distinct = set[str]().union(*texts)
        self.dates = Dates({*bound_texts(table), *map(spelt_out, distinct)}, table.options.date_order)
        moments = {text: self._moment(text) for text in distinct}
        self.starts, self.finishes = ([moments[text] for text in column] for column in texts)
        self.first_day = self._first_day()
        self._has_clocks = any(moment and moment.clock for moment in moments.values())
        self._opening = min([_LATEST_OPENING, *(m.clock for m in self.starts if m and m.clock)])
        self._closing = max([_EARLIEST_CLOSING, *(m.clock for m in self.finishes if m and m.clock)])

    def _first_day(self) -> date | None:
        """The earliest start, unless the plan seems to begin with a task that has none."""
        table = self._table
        earliest = min((start.day for start in self.starts if start), default=None)
        timed = (
            k
            for k, row in enumerate(table.rows)
            if table.is_timed(row) and not table.link_texts(row, ("predecessors",))
        )
        first = next(timed, 0) if earliest else 0
        return earliest if self.starts[first] or self.finishes[first] else None

    @property
    def first_spans_all(self) -> bool:
        last = max((finish.day for finish in self.finishes if finish), default=None)
        start, finish = self.starts[0], self.finishes[0]
        return bool(start and finish and (start.day, finish.day) == (self.first_day, last))

    def _moment(self, text: str) -> Moment | None:
        with suppress(InputError):
            return self.dates.read(spelt_out(text)) if text else None
        return None

    def in_usual_hours(self, moment: Moment) -> Moment:
        """If the table shows its working hours, their ends stand for those of the calendar's day."""
        if moment.clock is None or self._opening < moment.clock < self._closing or not self._has_clocks:
            return moment
        return Moment(moment.day, time.min if moment.clock <= self._opening else time.max)

    def on(self, calendar: Calendar, day: Number) -> list[TaskDates]:
        """Each row's dates as times, in a unit of which `day` make a working day."""

        @cache
        def stamp(moment: Moment | None, is_morning: bool) -> Stamp | None:
            if moment is None:
                return None
            opens, closes = (exact(edge(moment.day) * day) for edge in (calendar.morning, calendar.evening))
            if moment.clock is None or opens == closes:
                return Stamp(moment.day, opens, *((opens, opens) if is_morning else (closes, None)))
            return Stamp(
                moment.day, opens, closes, exact(calendar.bound(*self.in_usual_hours(moment), "SNET") * day)
            )

        open_ends = self._table.open_ends
        return [
            TaskDates(row.number, stamp(start, False), stamp(finish, open_ends))
            for row, start, finish in zip(self._table.rows, self.starts, self.finishes, strict=True)
        ]

    def duration(self, row: Row, dates: TaskDates) -> Number:
        """The working days from the row's start to its finish."""
        table = self._table
        marked = FLAGS.get(fold(table.text(row, "milestone"))) or row.number in table.milestones
        if marked and (not dates.start or not dates.finish or dates.start.day == dates.finish.day):
            return 0
        if dates.start is None or dates.finish is None:
            role = "finish" if dates.start else "start"
            if re.search(r"\d", table.text(row, role)):
                table.read(row, role, self.dates.read)
            raise table.error(row, role, "no column holds durations, so the task needs both of its dates")
        if dates.finish.day < dates.start.day or dates.finish.as_finish < dates.start.as_start:
            raise table.error(row, "finish", f"{quoted(table.text(row, 'finish'))} is before the start")
        table.note(
            "No column holds durations, so each is the working time from a task's start to its finish."
        )
        return exact(dates.finish.as_finish - dates.start.as_start)
