"""Let a table's own dates choose between the ways to read it.

Another reading than the plain one is taken only if it explains every date and chance can hardly have made
it fit. Otherwise the table is read plainly, and that reading is given as the likely cause of the difference.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

from projectdata.errors import InputError
from projectdata.filedates import TaskDates
from projectdata.formats.tables.headings import DATE_ROLES
from projectdata.formats.tables.ids import counts_rows, unsure_of_row_zero
from projectdata.formats.tables.plan import Plan, Surprise, is_manual, needs_first_day, read_plan
from projectdata.formats.tables.table import Table
from projectdata.formats.tables.timeline import Timeline
from projectdata.formats.tables.undated import first_outlasts_all, undated_plan
from projectdata.formats.words import rows_named, says_nothing
from projectdata.workdays import WORKDAYS

# The working week is chosen on so many rows, and then tried on all.
_SAMPLE = 200


class _Trial(NamedTuple):
    """`asked` is the table before it was read, so that it can be read again."""

    asked: Table
    plan: Plan
    surprises: list[Surprise]

    @classmethod
    def of(cls, table: Table) -> "_Trial":
        plan = read_plan(table.varied())
        return cls(table, plan, plan.surprises())

    @property
    def misfit(self) -> tuple[int, int]:
        """The dates that it does not explain, and those that it explains as typed."""
        typed = sum(surprise.kind == "typed" for surprise in self.surprises)
        return len(self.surprises) - typed, typed


def dated_plan(table: Table) -> Plan:
    """The plan of a table with a column of starts."""
    timeline = Timeline(table)
    if not (orders := timeline.dates.open_orders):
        return _chosen(table, timeline)[0]
    timelines = {order: Timeline(table.varied(date_order=order)) for order in orders}
    if calendar := table.options.calendar:
        orders = [order for order in orders if timelines[order].first_day == calendar.start] or orders
    misfits = {}
    for order in orders:
        with suppress(InputError):
            misfits[order] = _chosen(table.varied(date_order=order), timelines[order])[1]
    fitting = [order for order in orders if order in misfits and not misfits[order][0]]
    is_settled = len(fitting) == 1 or len(orders) == 1
    # Where the dates only serve for comparison, the better order will do.
    if not misfits or (not is_settled and needs_first_day(table)):
        table.note("The dates were not used, as day and month cannot be told apart; give --date-order.")
        return undated_plan(table)
    order = min(misfits, key=misfits.__getitem__)
    table.note(f"The dates were read with --date-order {order}, as no other order fits better.")
    return _chosen(table.varied(date_order=order), timelines[order], may_adopt=is_settled)[0]


def _chosen(table: Table, timeline: Timeline, *, may_adopt: bool = True) -> tuple[Plan, tuple[int, int]]:
    """The plan to go by, and how well the best reading fits."""
    start = table.options.start
    # With another --start the project is moved, but its dates still show how to read it.
    own = table.varied(start=start and (timeline.first_day or start))
    may_be_row_zero = counts_rows(table) and (timeline.first_spans_all or first_outlasts_all(table))
    plain, best = _numbered(own) if may_be_row_zero else _mended(own)
    if (dates := best.plan.dates) is None:
        table.note(
            "The file's dates were not compared: that needs the project's first day (--start), "
            "and durations in a unit of known length."
        )
        return undated_plan(table.varied()), (len(table.rows), 0)

    calendar = table.options.calendar
    is_moved = bool(calendar and dates.calendar.morning(calendar.start))
    is_sure = may_adopt and not is_moved and _is_sure(best, table)
    # With durations, the meaning of a finish date changes only the comparison.
    open_ends = best.asked.open_ends and "duration" in table.columns
    asked = best.asked if is_sure else plain.asked.varied(open_ends=open_ends)
    # A large table takes long to read again.
    known = next((trial.plan for trial in (best, plain) if trial.asked == asked), None)
    plan = known if known and own.options.calendar == calendar else read_plan(asked.varied(start=start))
    for finding, flag in _findings(asked, plan, table):
        plan.table.note(f"The file's dates show {finding}, so it was read that way{flag and f' ({flag})'}.")
    causes = [f"the file begins on {timeline.first_day}; give --start {timeline.first_day}"] * is_moved
    causes += [f"{finding}; give {flag}" for finding, flag in _findings(best.asked, best.plan, asked) if flag]
    if not (is_sure and _kept_typed_starts(plan, best.surprises)):
        causes += _causes(best)
    if causes and not may_adopt:
        causes.append(f"day and month may be swapped; if not, give --date-order {table.options.date_order}")
    return _with_dates(plan, causes), best.misfit


def _numbered(table: Table) -> tuple[_Trial, _Trial]:
    """A first row that spans all others may be MS Project's row 0. Only dates that fit can show so."""
    found = []
    for first in (1, 0):
        with suppress(InputError):
            found.append(_mended(table.varied(first_number=first)))
    if not found:
        return _mended(table)
    (plain, best), *rivals = sorted(found, key=lambda trials: trials[1].misfit)
    is_tied = any(rival.misfit == best.misfit for _, rival in rivals)
    if is_tied or (best.misfit[0] and best.asked.first_number == 0):
        raise unsure_of_row_zero(table)
    return plain, best


def _mended(table: Table) -> tuple[_Trial, _Trial]:
    """The plain reading, and the same with each change that explains more dates."""
    plain = best = _Trial.of(table)
    for mend in (_with_milestones, _with_likely_week, _with_summaries):
        if best.surprises and (varied := mend(best)) != best.asked:
            with suppress(InputError):
                best = min(best, _Trial.of(varied), key=lambda trial: trial.misfit)
    return plain, best


def _with_summaries(trial: _Trial) -> Table:
    return trial.asked.varied(by_dates=trial.asked.by_dates or bool(trial.plan.outline.suspects))


def _with_milestones(trial: _Trial) -> Table:
    """Where durations come from dates, a row of one day may be a milestone if a link leaves it no time."""
    plan, rows = trial.plan, set[int]()
    if plan.dates and "duration" not in plan.table.columns:
        tasks = plan.dates.tasks
        for task in (surprise.task for surprise in trial.surprises if surprise.kind == "early"):
            linked = (tasks[k] for k in (task, *(link.predecessor for link in plan.incoming[task])))
            rows.update([own.row for own in linked if own.start == own.finish == tasks[task].start][:1])
    return trial.asked.varied(milestones=rows)


def _with_likely_week(trial: _Trial) -> Table:
    """With the working week, and the meaning of a finish date, that fit the first rows best."""
    table, weeks = trial.asked, [trial.asked.options.workdays]
    weeks += [days for days in WORKDAYS if days != table.options.week]
    ways = [{"open_ends": ends, "workdays": week} for ends in (False, True) for week in weeks]
    # The first rows may link to later ones, and then cannot be read alone.
    for rows in (table.rows[:_SAMPLE], table.rows):
        misfits = {}
        for k, way in enumerate(ways):
            with suppress(InputError):
                misfits[k] = _Trial.of(table.varied(rows=rows, **way)).misfit
        if misfits:
            return table.varied(**ways[min(misfits, key=misfits.__getitem__)])
    return table


def _is_sure(best: _Trial, table: Table) -> bool:
    """Whether it explains every date and overrules no option.

    A task may span the rows below it by chance, so summaries are sure only if the whole table is in phases.
    """
    plan, asked = best.plan, best.asked
    is_dated = bool(plan.dates and all(task.start or task.finish for task in plan.dates.tasks))
    return (
        not best.misfit[0]
        and (asked.options.workdays == table.options.workdays or (is_dated and not table.options.workdays))
        and (asked.by_dates == table.by_dates or (is_dated and plan.outline.is_in_phases))
    )


def _findings(asked: Table, plan: Plan, table: Table) -> Iterator[tuple[str, str]]:
    """What the one reading assumes beyond the table's, each with the option that says the same, if any."""
    if asked.options.week != table.options.week:
        yield f"a working week of {asked.options.week} days", f"--workdays {asked.options.week}"
    if asked.by_dates != table.by_dates:
        rows = [row.number for row in compress(table.rows, plan.outline.summary)]
        yield f"an unmarked summary in {rows_named(rows)}", "--column outline=dates"
    if asked.first_number == 0 != table.first_number:
        yield "that links count the rows from 0", "--column id=from-0"
    if asked.open_ends:
        yield "that a finish date is the day after a task's last", ""
    if asked.milestones:
        yield f"a milestone in {rows_named(sorted(asked.milestones))}", ""


def _causes(trial: _Trial) -> Iterator[str]:
    """Why the dates that the trial leaves unexplained may be where they are."""
    plan, table = trial.plan, trial.plan.table
    flag = table.flag("release", table.columns["start"][0])
    for kinds, cause, remedy in (
        ("late typed", "a typed start date, or a link that the table lacks", f"give {flag}"),
        ("early", "a start on a day off or before the links allow", "mend the file"),
        ("long", "days off between a start and its finish", "name them with --holidays"),
        ("short", "dates that do not span the duration", "to go by the dates, give --column duration="),
    ):
        if rows := sorted(plan.rows[task].number for task, kind, _ in trial.surprises if kind in kinds):
            yield f"{cause}, in {rows_named(rows)}; {remedy}"


def _kept_typed_starts(plan: Plan, typed: list[Surprise]) -> bool:
    """Make them releases, unless one falls just where a task ends, as it would after a forgotten link."""
    if typed and plan.dates and plan.links and "duration" in plan.table.columns:
        timed = zip(plan.dates.tasks, plan.durations, strict=True)
        ends = {own.start.as_start + duration for own, duration in timed if own.start and duration}
        if any(start in ends and not is_manual(plan.table, plan.rows[task]) for task, _, start in typed):
            return False
    for surprise in typed:
        plan.bounds.release[surprise.task] = surprise.found
    plan.table.note_rows(
        "No link explains the start date, so it was kept as typed (add the link if one is missing; "
        "--column release= ignores the date)",
        (plan.rows[surprise.task] for surprise in sorted(typed)),
    )
    return True


def _with_dates(plan: Plan, causes: list[str]) -> Plan:
    """The plan with the dates to compare: not those of tasks that the file puts as late as possible."""
    table, dates = plan.table, plan.dates
    assert dates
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
        for row, own in zip(plan.rows, dates.tasks, strict=True)
        if not all(own)
        and any(not getattr(own, role) and not says_nothing(table.text(row, role)) for role in DATE_ROLES)
    )
    table.note_rows("A start or a finish is not a date, and was not compared", unread)
    tasks = tuple(TaskDates(own.row) if k in late else own for k, own in enumerate(dates.tasks))
    return replace(plan, dates=dates._replace(tasks=tasks, causes=tuple(causes)))
