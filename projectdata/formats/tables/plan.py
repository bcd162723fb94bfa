"""A table's tasks, links and bounds under one reading of it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

from projectdata.errors import quoted
from projectdata.filedates import FileDates, TaskDates
from projectdata.formats.cells import Row
from projectdata.formats.dates import readings
from projectdata.formats.tables.arrows import arrow_links
from projectdata.formats.tables.bounds import Bounds
from projectdata.formats.tables.durations import Durations
from projectdata.formats.tables.ids import counts_rows, read_ids, unsure_of_row_zero
from projectdata.formats.tables.linking import Linker, in_order
from projectdata.formats.tables.outline import Outline, read_outline
from projectdata.formats.tables.table import Table
from projectdata.formats.tables.timeline import Timeline, bound_texts
from projectdata.formats.words import fold, says_nothing
from projectdata.instance import TaskLink
from projectdata.numbers import Number


class Surprise(NamedTuple):
    """A start that is `early`, `late`, or late with no link to hold it (`typed`), at the time `found`.

    Or a finish that makes the task too `long` or too `short` for its duration.
    """

    task: int
    kind: Literal["early", "late", "typed", "long", "short"]
    found: Number


@dataclass
class Plan:
    """All lists are by task. `dates` is None if the table has none that can be compared."""

    table: Table
    rows: list[Row]
    ids: list[str]
    durations: list[Number]
    links: list[TaskLink]
    bounds: Bounds
    dates: FileDates | None
    outline: Outline

    @cached_property
    def incoming(self) -> list[list[TaskLink]]:
        links: list[list[TaskLink]] = [[] for _ in self.rows]
        for link in self.links:
            links[link.successor].append(link)
        return links

    @cached_property
    def order(self) -> list[int]:
        """The tasks, each after its predecessors; in the order of the rows if links form a loop."""
        is_tangled = any(link.predecessor > link.successor for link in self.links)
        linked = in_order([link[:2] for link in self.links])[0] if is_tangled else []
        return list(dict.fromkeys([*linked, *range(len(self.rows))]))

    def start_after(self, task: int, starts: dict[int, Number], finishes: dict[int, Number]) -> Number:
        """The first start that the task's links allow, from those of its predecessors that have times.

        This serves only to choose between readings of a table. No time from it enters the project.
        """
        start: Number = 0
        for before, _, kind, lag, _ in self.incoming[task]:
            if before in starts:
                time = (finishes if kind[0] == "F" else starts)[before] + lag
                start = max(start, time - self.durations[task] if kind[1] == "F" else time)
        return start

    def surprises(self) -> list[Surprise]:
        """After each surprise the file's date is taken up, so that the rows that only follow it give none."""
        if self.dates is None:
            return []
        found: list[Surprise] = []
        starts, finishes = dict[int, Number](), dict[int, Number]()
        for task in self.order:
            dates, duration = self.dates.tasks[task], self.durations[task]
            start = max(self.start_after(task, starts, finishes), self.bounds.release[task])
            if dates.start and not dates.has_start(start, milestone=not duration):
                # A start on a day off is before the time at which work could begin.
                is_early = dates.start.as_start <= start or (
                    duration and dates.start.opens == dates.start.closes
                )
                start = dates.start.as_start
                if is_early:
                    found.append(Surprise(task, "early", start))
                elif task not in self.bounds.as_late_as_possible:
                    found.append(Surprise(task, "typed" if self._may_be_typed(task) else "late", start))
            finish = start + duration
            if dates.finish and not dates.has_finish(finish, milestone=not duration):
                stated = dates.finish.as_finish
                found.append(Surprise(task, "long" if stated > finish else "short", finish := stated))
            starts[task], finishes[task] = start, finish
        return found

    def _may_be_typed(self, task: int) -> bool:
        """Whether nothing in the table can have set the start, and the table has no releases of its own."""
        table, row = self.table, self.rows[task]
        free = not self.incoming[task] and says_nothing(table.text(row, "constraint"))
        return "release" not in {*table.stated, *table.columns} and (free or is_manual(table, row))


def needs_first_day(table: Table) -> bool:
    """Whether the project cannot be made without a calendar."""
    dated_bounds = any(map(readings, bound_texts(table)))
    return dated_bounds or "duration" not in table.columns or bool(table.options.holidays)


def read_plan(table: Table) -> Plan:
    """Reading leaves notes and settles columns in the table, so each reading takes its own copy."""
    timeline = Timeline(table)
    if timeline.first_day and not table.options.calendar and needs_first_day(table):
        table.options = replace(table.options, start=timeline.first_day)
        table.note(f"The project's first day is the file's earliest start (--start {timeline.first_day}).")
    ids = read_ids(table)
    outline = read_outline(table, ids, timeline)
    if outline.summary[0] and len(outline.members[0]) == len(outline.tasks) and counts_rows(table):
        raise unsure_of_row_zero(table)
    rows = [table.rows[k] for k in outline.tasks]
    _require_one_calendar(table, rows)
    manual = (row for row in rows if is_manual(table, row)) if "mode" in table.columns else ()
    table.note_rows("Scheduled by their links like all others, though marked as manually scheduled", manual)

    times, dates = Durations(table), None
    calendar = table.options.calendar
    if calendar is None and timeline.first_day:
        calendar = table.options.calendar_from(timeline.first_day)
    if calendar and any(timeline.starts) and (day := times.day):
        by_row = timeline.on(calendar, day)
        dates = FileDates(tuple(by_row[k] for k in outline.tasks), calendar, day)
    if "duration" in table.columns:
        durations = [table.read(row, "duration", times.duration) for row in rows]
    else:
        tasks = dates.tasks if dates else [TaskDates(row.number) for row in rows]
        durations = list(map(timeline.duration, rows, tasks))
    links = (
        arrow_links(table, rows) if table.arrows else Linker(table, ids, outline, times, durations).links()
    )
    bounds = Bounds(table, ids, outline, times, durations, timeline)
    task_ids = [ids[k] for k in outline.tasks]
    return Plan(table, rows, task_ids, durations, links, bounds, dates, outline)


def is_manual(table: Table, row: Row) -> bool:
    return "manu" in table.text(row, "mode").lower()


def _require_one_calendar(table: Table, rows: list[Row]) -> None:
    if "calendar" not in table.columns:
        return
    names = [
        ("" if says_nothing(text) or fold(text) in ("standard", "ohne") else text)
        for text in (table.text(row, "calendar") for row in rows)
    ]
    for row, name in zip(rows, names, strict=True):
        if name != names[0]:
            raise table.error(
                row,
                "calendar",
                f"the calendar {quoted(table.text(row, 'calendar'))} is not that of row {rows[0].number}, "
                "and all tasks must share one; give --column calendar= to schedule them so",
            )
