"""In a table without dates, a summary row shows only by lasting just as long as the rows below it."""

from contextlib import suppress
from dataclasses import replace

from projectdata.errors import InputError
from projectdata.formats.tables.durations import Durations
from projectdata.formats.tables.ids import counts_rows, unsure_of_row_zero
from projectdata.formats.tables.plan import Plan, read_plan
from projectdata.formats.tables.table import Table
from projectdata.numbers import Number

# A summary other than the whole project's is looked for over so many rows.
_REACH = 200


def undated_plan(table: Table) -> Plan:
    """Equal lengths may be chance, so they never change the reading; they get a refusal or a note."""
    if counts_rows(table) and first_outlasts_all(table):
        raise unsure_of_row_zero(table)
    plan = replace(read_plan(table), dates=None)
    marked = not {*table.columns, *table.stated}.isdisjoint(("outline", "parent", "summary"))
    if plan.links and not marked and len(plan.rows) == len(table.rows) and not table.arrows:
        filled = {k: length for k in range(len(plan.rows)) if (length := _filled_by(plan, k))}
        # Tasks of one length often stand side by side, so some row must be filled by a chain.
        if any(plan.durations[k] > longest for k, longest in filled.items()):
            table.note_rows(
                "Read as tasks, but may be summary rows, as each lasts just as long as the rows below it "
                "(if so, add an Outline Level column)",
                (plan.rows[k] for k in filled),
            )
    return plan


def first_outlasts_all(table: Table) -> bool:
    """Whether the first row lasts as long as all the others or longer, when the links count from it as 0."""
    with suppress(InputError):
        times = Durations(table.varied())
        first, *others = (times.duration(text or "0") for text in table.texts("duration"))
        if others and first >= max(others) and not table.link_texts(table.rows[0]):
            rest = read_plan(table.varied(first_number=0))
            starts, finishes = dict[int, Number](), dict[int, Number]()
            for task in rest.order:
                starts[task] = rest.start_after(task, starts, finishes)
                finishes[task] = starts[task] + rest.durations[task]
            is_sound = rest.outline.summary[0] and all(before != after for before, after, *_ in rest.links)
            return is_sound and first >= max(finishes.values())
    return False


def _filled_by(plan: Plan, head: int) -> Number | None:
    """The longest of the rows below the head, if two or more of them take just its duration together."""
    length, below = plan.durations[head], plan.durations[head + 1 : head + 3]
    # The first task of a phase, or else the phase itself, has no link.
    if len(below) < 2 or max(below) > length or (plan.incoming[head] and plan.incoming[head + 1]):
        return None
    starts, finishes = dict[int, Number](), dict[int, Number]()
    linked = {link.predecessor for link in plan.incoming[head]}
    for task in range(head + 1, min(head + _REACH, len(plan.rows)) if head else len(plan.rows)):
        before = {link.predecessor for link in plan.incoming[task]}
        # Nothing is linked to its own summary, and a task that waits for the same as the head runs beside it.
        if task in linked or head in before or (linked and linked == before):
            break
        start = plan.start_after(task, starts, finishes)
        if start + plan.durations[task] > length:
            break
        starts[task], finishes[task] = start, start + plan.durations[task]
    if len(finishes) < 2 or max(finishes.values()) != length:
        return None
    return max(plan.durations[task] for task in finishes)
