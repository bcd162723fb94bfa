"""Activity-on-arrow tables: each task runs from one event to another, and follows those that end there."""

import re
from collections import defaultdict
from contextlib import suppress
from itertools import pairwise, takewhile

from projectdata import limits
from projectdata.errors import InputError, quoted
from projectdata.formats.cells import Row
from projectdata.formats.tables.headings import LINK_ROLES
from projectdata.formats.tables.linking import in_order
from projectdata.formats.tables.table import Table
from projectdata.formats.words import plain_signs
from projectdata.instance import TaskLink

_ENDS = ("from", "to")
_ARROW = re.compile(r"\(?(\w+) ?(?:-+>?|→|,|to) ?(\w+)\)?")

_Arrows = list[tuple[str, str]]


def find_arrows(table: Table) -> None:
    """Read the events if the headings or cells such as 1-2 show them. Refuse any other columns of events."""
    ends = [k for role in _ENDS for k in table.columns.pop(role, ())]
    is_stated = len(ends) == 2 and table.stated >= set(_ENDS)
    if is_stated and table.references:
        raise InputError("an activity-on-arrow table has no other links; give --column predecessors=")
    if not is_stated and not table.stated.isdisjoint((*LINK_ROLES, *_ENDS)):
        return
    if table.references:
        # Were these tasks and not events, some row would have no predecessor.
        both = [table.columns[role][0] for role in LINK_ROLES if role in table.columns]
        if len(both) == 2 and table.mentioned.isdisjoint(("0", *map(str.lower, table.texts("id")))):
            _require_no_events(table, *both)
        return
    if len(ends) == 2:
        arrows = list(zip(*map(table.cells, ends), strict=True))
        if not is_stated and not _is_network(table, arrows):
            raise _unsure(table, *ends)
        _take(table, arrows, *ends)
        return
    unused = table.unused()
    for column in (*table.columns.get("id", ()), *table.columns.get("name", ()), *unused):
        found = map(_ARROW.fullmatch, map(plain_signs, table.cells(column)))
        arrows = [(arrow[1], arrow[2]) for arrow in takewhile(bool, found) if arrow]
        if len(arrows) == len(table.rows) and _is_network(table, arrows):
            _take(table, arrows, column, column)
            return
    for pair in pairwise(unused if len(table.rows) > 2 else ()):
        _require_no_events(table, *pair)


def _take(table: Table, arrows: _Arrows, first: int, second: int) -> None:
    table.columns |= {"from": [first], "to": [second]}
    for row, events in zip(table.rows, arrows, strict=True):
        tail, head = (re.sub(r"^0*([0-9]+)(\.0+)?$", r"\1", event.lower()) for event in events)
        if not (tail and head):
            raise InputError(
                f"row {row.number}: in an activity-on-arrow table, every task needs both of its events; "
                "if this is none, give --column from="
            )
        table.arrows[row.number] = tail, head
    table.note("Read as an activity-on-arrow table: a task follows all those that end at its first event.")


def arrow_links(table: Table, rows: list[Row]) -> list[TaskLink]:
    arrows, arriving = [table.arrows[row.number] for row in rows], defaultdict(list)
    for task, (_, head) in enumerate(arrows):
        arriving[head].append(task)
    limits.require_within(sum(len(arriving[tail]) for tail, _ in arrows), limits.TABLE_LINKS, "links")
    return [TaskLink(before, k, "FS", 0) for k, (tail, _) in enumerate(arrows) for before in arriving[tail]]


def _require_no_events(table: Table, first: int, second: int) -> None:
    """Refuse two columns whose cells form a network with one beginning or one end."""
    tails, heads = set(table.cells(first)), set(table.cells(second))
    is_closed = 1 in (len(tails - heads), len(heads - tails)) and len(tails & heads) * 2 >= len(tails) - 1
    arrows = list(zip(table.cells(first), table.cells(second), strict=True))
    if is_closed and all(map(str.isalnum, tails | heads)) and _is_network(table, arrows):
        raise _unsure(table, first, second)


def _is_network(table: Table, arrows: _Arrows) -> bool:
    """Whether some arrow follows another, none leads back, and their ends are not starts and finishes."""
    with suppress(ValueError):
        spans = zip(arrows, table.texts("duration"), strict=True)
        gaps = {float(head) - float(tail) - float(time.partition(" ")[0]) for (tail, head), time in spans}
        if gaps in ({0}, {-1}):
            return False
    return not in_order(arrows)[1] and not {tail for tail, _ in arrows}.isdisjoint(head for _, head in arrows)


def _unsure(table: Table, first: int, second: int) -> InputError:
    return InputError(
        f"row {table.header.number}: {quoted(table.heading(first))} and {quoted(table.heading(second))} "
        f"may be the events of an activity-on-arrow table; if so, give {table.flag('from', first)} "
        f"{table.flag('to', second)}, or else --column from="
    )
