"""Let a table's own dates choose between the ways to read it.

A table may leave open its working week, its summary rows, how its rows are numbered and more. Another
reading than the plain one is taken only if it explains every date. Otherwise the table is read plainly, and
the reading that explains most is given as the likely cause of the difference.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date
from itertools import groupby, product
from operator import ne
from typing import NamedTuple

from projectdata.errors import InputError, LimitError
from projectdata.filedates import TaskDates
from projectdata.formats.dates import Dates
from projectdata.formats.tables.headings import DATE_ROLES
from projectdata.formats.tables.ids import numberings, unsure_of_row_zero
from projectdata.formats.tables.plan import Plan, needs_first_day, read_plan
from projectdata.formats.tables.surprises import Surprise, likely_holidays, surprises
from projectdata.formats.tables.table import Reading, Table
from projectdata.formats.tables.timeline import Timeline, date_texts
from projectdata.formats.words import rows_named, says_nothing
from projectdata.workdays import WORKDAYS

# One date in so many rows is a stray one.
_STRAY = 100


class _Trial(NamedTuple):
    """`asked` is the table before it was read, so that it can be read again."""

    asked: Table
    plan: Plan
    surprises: list[Surprise]

    @classmethod
    def of(cls, table: Table) -> "_Trial":
        plan = read_plan(table.varied())
        return cls(table, plan, surprises(plan))

    @property
    def first_number(self) -> int:
        numbering = self.asked.reading.numbering
        return numbering.first if numbering else 1

    @property
    def misfit(self) -> tuple[int, int]:
        """The dates that it does not explain, and those that it explains as typed."""
        typed = sum(surprise.kind == "typed" for surprise in self.surprises)
        return len(self.surprises) - typed, typed


def dated_plan(table: Table) -> Plan:
    """The plan of a table with a column of starts."""
    orders = Dates(date_texts(table), table.options.date_order).open_orders
    if not orders:
        return _chosen(table)[0]
    if calendar := table.options.calendar:
        begun = [
            order for order in orders if Timeline(table.varied(date_order=order)).first_day == calendar.start
        ]
        orders = begun or orders
    found: list[tuple[Plan, tuple[int, int]]] = []
    for order in orders:
        with suppress(InputError):
            found.append(_chosen(table.varied(date_order=order)))
    found.sort(key=lambda result: result[1])
    if found:
        (plan, (unexplained, typed)), *rivals = found
        # Where the dates only serve for comparison, the better order will do.
        harmless = not needs_first_day(table) and (unexplained or not typed)
        is_alone = not unexplained and all(misfit[0] for _, misfit in rivals)
        if harmless or is_alone or len(orders) == 1:
            plan.table.note(
                f"The dates fit best, and were read, with --date-order {plan.table.options.date_order}."
            )
            return plan
    plan = read_plan(table)
    table.note("The file's dates were not used, as day and month cannot be told apart; give --date-order.")
    return replace(plan, dates=None)


def _chosen(table: Table) -> tuple[Plan, tuple[int, int]]:
    """The plan to go by, and how well the best reading fits."""
    calendar = table.options.calendar
    first_day = Timeline(table).first_day if calendar else None
    # With another --start the project is moved, but its dates still show how to read it.
    plain, trials = _trials(table.varied(start=first_day) if first_day else table)
    best = min(trials, key=lambda trial: trial.misfit, default=None)
    taken = best if best and _is_sure(best, trials, table) else plain
    if best is None or taken is None:
        return read_plan(table.varied()), (len(table.rows), 0)
    counts = {trial.first_number for trial in trials if trial.misfit == best.misfit}
    if counts != {taken.first_number}:
        raise unsure_of_row_zero(table)

    plan = taken.plan
    if calendar and first_day and calendar.start != first_day:
        plan = read_plan(taken.asked.varied(start=calendar.start))
    is_moved = bool(first_day and plan.dates and plan.dates.calendar.morning(first_day))
    for finding, flag in _findings(taken, table):
        plan.table.note(f"The file's dates show {finding}, so it was read that way{flag and f' ({flag})'}.")
    causes = [f"the file begins on {first_day}; give --start {first_day}"] if is_moved else []
    if best is not taken:
        causes += [f"{finding}; give {flag}" for finding, flag in _findings(best, table) if flag]
    if taken is best and not is_moved and not best.misfit[0]:
        _keep_typed_starts(plan, best.surprises)
    else:
        causes += _causes(best)
    return _with_dates(plan, causes), best.misfit


def _trials(table: Table) -> tuple[_Trial | None, list[_Trial]]:
    """The plain reading unless it is refused, and all that were tried, those that assume least first."""
    try:
        plain = _Trial.of(table)
    except LimitError:
        raise
    except InputError:
        plain = None
    trials = [plain] if plain else []
    for varied in _variations(table, plain):
        with suppress(InputError):
            trials.append(_Trial.of(varied))
    return plain, trials


def _variations(table: Table, plain: _Trial | None) -> list[Table]:
    reading, options = table.reading, table.options
    other_numberings = numberings(table)
    if plain and not (plain.surprises or other_numberings):
        return []
    may_hide = not plain or plain.plan.may_hide_summaries or bool(other_numberings)
    # More working days or earlier finishes help no start that is late, and would move more than a stray date.
    cramped = (
        sum(surprise.kind in ("early", "span") for surprise in plain.surprises) if plain else len(table.rows)
    )
    other_days = cramped * _STRAY > len(table.rows) or bool(other_numberings)
    weeks = [options.workdays, *(days for days in WORKDAYS if days != options.week and other_days)]
    readings = [
        Reading(*parts)
        for parts in product(
            [reading.numbering, *other_numberings],
            [reading.by_dates, *[True] * (not reading.by_dates and may_hide)],
            [False, *[True] * (other_days and "finish" in table.columns)],
            {frozenset[int](): None, _likely_milestones(plain): None},
        )
    ]

    def assumptions(varied: Table) -> int:
        return sum(map(ne, (varied.options.workdays, *varied.reading), (options.workdays, *reading)))

    return sorted(
        (table.varied(other, workdays=week) for other in readings for week in weeks), key=assumptions
    )[1:]


def _likely_milestones(plain: _Trial | None) -> frozenset[int]:
    """Where durations come from dates, the rows of one day that share it with a task that they link to."""
    if plain is None or plain.plan.dates is None or "duration" in plain.asked.columns:
        return frozenset()
    plan, tasks = plain.plan, plain.plan.dates.tasks
    rows: set[int] = set()
    for task in (surprise.task for surprise in plain.surprises if surprise.kind == "early"):
        for k in (task, *(link.predecessor for link in plan.incoming[task])):
            row, start, finish = tasks[k]
            if start == finish == tasks[task].start:
                rows.add(row)
                break
    return frozenset(rows)


def _is_sure(best: _Trial, trials: list[_Trial], table: Table) -> bool:
    """Whether it explains every date, overrules no option, and has no rival that links other rows."""
    if best.plan.dates is None:
        return False
    numbering, tasks = best.asked.reading.numbering, best.plan.dates.tasks
    rivals = (trial for trial in trials if trial.misfit == best.misfit and trial.asked.reading.numbering)
    return (
        not best.misfit[0]
        and all(task.start or task.finish for task in tasks)
        and table.options.workdays in (None, best.asked.options.workdays)
        and (not numbering or all(rival.asked.reading.numbering == numbering for rival in rivals))
    )


def _findings(trial: _Trial, table: Table) -> Iterator[tuple[str, str]]:
    """What the trial assumes beyond the plain reading, each with the option that says the same, if any."""
    reading, week = trial.asked.reading, trial.asked.options.week
    if week != table.options.week:
        yield f"a working week of {week} days", f"--workdays {week}"
    if reading.numbering and reading.numbering != table.reading.numbering:
        first, with_gaps = reading.numbering
        yield f"that links count the rows from {first}{', blank ones too' * with_gaps}", ""
    if reading.by_dates and not table.reading.by_dates:
        tasks = {row.number for row in trial.plan.rows}
        rows = [row.number for row in table.rows if row.number not in tasks]
        yield f"an unmarked summary in {rows_named(rows)}", "--column outline=dates"
    if reading.open_ends:
        yield "that a finish date is the day after a task's last", ""
    if reading.milestones:
        yield f"a milestone in {rows_named(sorted(reading.milestones))}", ""


def _causes(trial: _Trial) -> Iterator[str]:
    """Why the dates that the trial leaves unexplained may be where they are."""
    plan, table = trial.plan, trial.plan.table
    if plan.dates is None:
        return
    found = trial.surprises
    if holidays := likely_holidays(plan.dates, found):
        with suppress(InputError):
            rested = _Trial.of(trial.asked.varied(holidays=(*table.options.holidays, *holidays)))
            if rested.misfit < trial.misfit:
                yield f"days off, such as holidays; these fit: --holidays {_ranges(holidays)}"
                found = rested.surprises
    rows = {
        kinds: sorted(plan.rows[surprise.task].number for surprise in found if surprise.kind in kinds)
        for kinds in (("late", "typed"), ("early",), ("span",))
    }
    late, early, spans = rows.values()
    if late:
        flag = table.flag("release", table.columns["start"][0])
        yield f"a typed start date, or a link that the table lacks, in {rows_named(late)}; give {flag}"
    if early:
        yield f"a start on a day off or before the links allow, in {rows_named(early)}; mend the file"
    if spans:
        yield (
            f"dates that do not span the duration, in {rows_named(spans)}; "
            "to go by the dates, give --column duration="
            if "duration" in table.columns
            else f"a finish on a day off, in {rows_named(spans)}; give --workdays"
        )


def _ranges(days: list[date]) -> str:
    runs = (
        [day for _, day in run] for _, run in groupby(enumerate(days), lambda at: at[1].toordinal() - at[0])
    )
    return ",".join(f"{run[0]}..{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def _keep_typed_starts(plan: Plan, typed: list[Surprise]) -> None:
    for surprise in typed:
        plan.bounds.release[surprise.task] = surprise.found
    plan.table.note_rows(
        "No link explains the start date, so it was kept as typed (add the link if one is missing; "
        "--column release= ignores the date)",
        (plan.rows[task] for task in sorted(surprise.task for surprise in typed)),
    )


def _with_dates(plan: Plan, causes: list[str]) -> Plan:
    """The plan with the dates to compare: not those of tasks that the file puts as late as possible."""
    table = plan.table
    if plan.dates is None:
        table.note(
            "The file's dates were not compared: that needs the project's first day (--start), "
            "and durations in a unit of known length."
        )
        return plan
    late = set(plan.bounds.as_late_as_possible)
    for task in plan.order if late else ():
        if any(link.predecessor in late for link in plan.incoming[task]):
            late.add(task)
    table.note_rows(
        "Not compared with the file's dates, which As Late As Possible may have moved",
        (plan.rows[task] for task in sorted(late)),
    )
    unread = (
        row
        for row, dates in zip(plan.rows, plan.dates.tasks, strict=True)
        if any(not getattr(dates, role) and not says_nothing(table.text(row, role)) for role in DATE_ROLES)
    )
    table.note_rows("A start or a finish is not a date, and was not compared", unread)
    tasks = tuple(TaskDates(dates.row) if k in late else dates for k, dates in enumerate(plan.dates.tasks))
    return replace(plan, dates=plan.dates._replace(tasks=tasks, causes=tuple(causes)))
