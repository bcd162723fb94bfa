"""An answer on the terminal."""

from collections.abc import Iterable
from itertools import repeat
from operator import attrgetter

from rich.console import Console

from compare.text import counted, printable
from projectdata import Answer, Instance
from projectdata.formats.words import listed
from projectdata.numbers import is_finite, to_text
from projectdata.problems import CATALOGUE
from tropicheck.schedule.columns import heading, parts_shown
from tropicheck.schedule.conflict import Conflict
from tropicheck.schedule.layout import Column, print_columns
from tropicheck.schedule.rows import Row, Schedule


def show(
    console: Console,
    instance: Instance,
    answer: Answer,
    method: str,
    schedule: Schedule | None,
    conflict: Conflict | None,
) -> None:
    """The tables, and then the result and the notes, which thus stay on the screen after a long table."""
    _say(console, [f"{instance.name}: {answer.problem}, by {method}"], "bold")
    if schedule:
        _show_schedule(console, schedule)
    if answer.front:
        flow_times, makespans = ([to_text(corner[k]) for corner in answer.front] for k in (0, 1))
        _show_table(console, [Column("Flow time", flow_times), Column("Makespan", makespans)])
    if conflict:
        _show_conflict(console, conflict)
    console.line()
    _say(console, [_result(instance, answer, schedule, conflict)], "bold")
    if schedule and (comparison := schedule.comparison):
        _say(console, comparison.lines, "yellow" if comparison.ids else None)
    if conflict and method != "algebra":
        _say(console, [f"The status is that of {method}; the loop was found by the algebra."])
    if not answer.exact:
        _say(console, [f"exact: false; {answer.note}."], "yellow")
    _say(console, instance.notes, "dim")


def _say(console: Console, lines: Iterable[str], style: str | None = None) -> None:
    for line in lines:
        console.out(printable(line), style=style)


def _show_table(console: Console, columns: list[Column], marked: list[bool] | None = None) -> None:
    console.line()
    print_columns(console, columns, marked)


def _show_schedule(console: Console, schedule: Schedule) -> None:
    rows = schedule.rows
    parts = [part for part in parts_shown(schedule) if not part.endswith("_date")]
    columns = [_column(rows, part, dated=part in schedule.dates) for part in parts]
    _show_table(console, columns, [bool(row.critical) for row in rows])
    if links := schedule.critical_links:
        ends = [link.ids(schedule.instance.project) for link in links]
        columns = [
            Column("Critical link from", [before for before, _ in ends], is_text=True),
            Column("To", [after for _, after in ends], is_text=True),
            Column("Type", [link.code for link in links], is_text=True),
        ]
        _show_table(console, columns)


def _column(rows: list[Row], part: str, *, dated: bool) -> Column:
    values = list(map(attrgetter(part), rows))
    if part == "id":
        return Column(heading(part), values, is_text=True)
    if part == "name":
        return Column(
            heading(part), [" ".join((name or "").split()) for name in values], is_text=True, elastic=True
        )
    if part == "critical":
        return Column(heading(part), ["yes" if critical else "" for critical in values], is_text=True)
    # A finish that has no due date cannot miss it.
    may_be_open = part not in ("due", "miss")
    texts = {time: to_text(time) for time in set(values) - {None} if may_be_open or is_finite(time)}
    days = map(attrgetter(f"{part}_date"), rows) if dated else repeat(None)
    cells = [str(day or texts.get(time, "")) for time, day in zip(values, days, strict=False)]
    return Column(heading(part), cells, dispensable=part == "latest_finish")


def _show_conflict(console: Console, conflict: Conflict) -> None:
    weights = ["+" * (step.weight > 0) + to_text(step.weight) for step in conflict.steps]
    texts = [step.text for step in conflict.steps]
    _show_table(console, [Column("Adds", weights), Column("Constraint", texts, is_text=True)])


def _result(instance: Instance, answer: Answer, schedule: Schedule | None, conflict: Conflict | None) -> str:
    if answer.status == "undecided":
        return f"undecided: {answer.note}."
    if answer.status == "infeasible":
        return f"infeasible: {_contradiction(instance, conflict)}."
    if answer.status == "unbounded":
        return f"unbounded: {_openness(instance, answer)}."
    if answer.value is None:
        corners = counted(len(answer.front or ()), "corner")
        return f"optimal: the front has {corners}; the schedule has the least flow time."
    result = f"optimal: {CATALOGUE[str(answer.problem)].value} {to_text(answer.value)}"
    if schedule and schedule.critical is not None:
        if last_day := max(filter(None, schedule.dates.get("finish", ())), default=None):
            result += f" ({last_day})"
        activities = counted(instance.project.n, "activity", "activities")
        result += f"; {sum(schedule.critical):,} of {activities} critical"
    return f"{result}."


def _contradiction(instance: Instance, conflict: Conflict | None) -> str:
    if conflict is None:
        return "so says the solver, but the algebra finds a schedule; tropicheck check tells which is wrong"
    route, excess = " -> ".join(conflict.route), to_text(conflict.excess)
    if instance.calendar:
        excess += " working day" + "s" * (conflict.excess != 1)
    if conflict.involves_dates:
        return f"these constraints contradict each other; {route} is too late by {excess}"
    return f"these constraints contradict each other; the loop {route} is too long by {excess}"


def _openness(instance: Instance, answer: Answer) -> str:
    if answer.start is None:
        return "the links form no cycle, so there is no least period"
    free = listed(instance.project.label(k) for k, finite in enumerate(answer.start.finite) if not finite)
    if answer.problem == "earliest":
        return f"no release holds {free}, so there is no earliest schedule"
    return f"no due date or latest start holds {free}, so there is no latest schedule"
