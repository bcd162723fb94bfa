"""Activity-on-arrow tables: each task runs from one event to another, and follows those that end there."""

import re
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from projectdata import limits
from projectdata.errors import InputError, quoted
from projectdata.formats.cells import Row
from projectdata.formats.tables.headings import LINK_ROLES
from projectdata.formats.tables.table import Table
from projectdata.formats.words import plain_signs, says_nothing, tidy
from projectdata.instance import TaskLink

_ENDS = ("from", "to")
_ARROW = re.compile(r"\(?(\w+) ?(?:-+>?|→|,|to) ?(\w+)\)?")

_Arrows = list[tuple[str, str]]


def find_arrows(table: Table) -> None:
    """Leave the roles `from` and `to` in the table only if it is a table of arrows."""
    _take_events_for_links(table)
    is_stated = table.stated >= set(_ENDS) <= table.columns.keys()
    has_links = any(map(table.link_texts, table.rows))
    if not is_stated and (has_links or not table.stated.isdisjoint((*LINK_ROLES, *_ENDS))):
        table.columns = {role: found for role, found in table.columns.items() if role not in _ENDS}
        return
    if not table.columns.keys() >= set(_ENDS):
        table.columns = {role: found for role, found in table.columns.items() if role not in _ENDS}
        _split_arrows(table)
    if "from" not in table.columns:
        _require_no_arrows(table)
        return
    arrows = _arrows(table, table.rows)
    if not is_stated and (not _is_network(arrows) or _are_times(table, arrows)):
        raise _unsure(table, table.columns["from"][0], table.columns["to"][0])
    if is_stated and has_links:
        raise InputError("an activity-on-arrow table has no other links; give --column predecessors=")
    # Dummy activities share a name, or have none.
    keys = table.texts("id" if "id" in table.columns else "name")
    unnamed = [says_nothing(key) or key.lower() == "dummy" for key in keys]
    if any(unnamed):
        keys = [
            "-".join(arrow) if bare else key for key, arrow, bare in zip(keys, arrows, unnamed, strict=True)
        ]
        _add_column(table, "id", "name or events", keys)
    table.note("Read as an activity-on-arrow table: a task follows all those that end at its first event.")


def arrow_links(table: Table, rows: list[Row]) -> list[TaskLink]:
    if "from" not in table.columns:
        return []
    arrows, arriving = _arrows(table, rows), defaultdict(list)
    for task, (_, head) in enumerate(arrows):
        arriving[head].append(task)
    limits.require_within(sum(len(arriving[tail]) for tail, _ in arrows), limits.TABLE_LINKS, "links")
    return [
        TaskLink(before, task, "FS", 0) for task, (tail, _) in enumerate(arrows) for before in arriving[tail]
    ]


def _arrows(table: Table, rows: list[Row]) -> _Arrows:
    return [(table.read(row, "from", _event), table.read(row, "to", _event)) for row in rows]


def _event(text: str) -> str:
    if not text:
        raise InputError("in an activity-on-arrow table, every task needs both of its events")
    return re.sub(r"^0*([0-9]+)(\.0+)?$", r"\1", text.lower())


def _take_events_for_links(table: Table) -> None:
    """If every row has a predecessor and a successor, they are events: some task would have to be first."""
    if table.columns.keys() >= set(LINK_ROLES) and table.stated.isdisjoint((*LINK_ROLES, *_ENDS)):
        arrows = list(zip(*map(table.texts, LINK_ROLES), strict=True))
        events = {event for arrow in arrows for event in arrow}
        if (
            all(map(str.isdigit, events))
            and "id" not in table.columns
            and "0" not in events
            and _is_network(arrows)
        ):
            for end, role in zip(_ENDS, LINK_ROLES, strict=True):
                table.columns[end] = table.columns.pop(role)


def _split_arrows(table: Table) -> None:
    """Give the events their own columns, if one column has them as in 1-2."""
    for column in sorted({*table.columns.get("id", ()), *table.columns.get("name", ()), *table.unused()}):
        if not _ARROW.fullmatch(plain_signs(tidy(table.rows[0].cell(column)))):
            continue
        found = [_ARROW.fullmatch(plain_signs(tidy(row.cell(column)))) for row in table.rows]
        arrows = [(arrow[1], arrow[2]) for arrow in found if arrow]
        if len(arrows) == len(found) and _is_network(arrows) and not _are_times(table, arrows):
            for role, events in zip(_ENDS, zip(*arrows, strict=True), strict=True):
                _add_column(table, role, table.heading(column), list(events))
            return


def _add_column(table: Table, role: str, heading: str, cells: list[str]) -> None:
    width = max(len(row.cells) for row in (table.header, *table.rows))
    table.header, *table.rows = (
        Row(row.number, [*map(row.cell, range(width)), cell])
        for row, cell in zip((table.header, *table.rows), (heading, *cells), strict=True)
    )
    table.columns[role] = [width]


def _require_no_arrows(table: Table) -> None:
    """Refuse two columns under other headings whose cells form a network with one beginning or one end."""
    for first, second in pairwise(table.unused() if len(table.rows) > 2 else ()):
        arrows = [(tidy(row.cell(first)), tidy(row.cell(second))) for row in table.rows]
        tails, heads = map(set, zip(*arrows, strict=True))
        is_closed = (
            1 in (len(tails - heads), len(heads - tails))
            and len(tails & heads) * 2 >= len(tails) - 1
            and "" not in tails | heads
        )
        if is_closed and _is_network(arrows) and not _are_times(table, arrows):
            raise _unsure(table, first, second)


def _is_network(arrows: _Arrows) -> bool:
    """Whether some arrow follows another, and none leads back."""
    order = TopologicalSorter[str]()
    for tail, head in arrows:
        order.add(head, tail)
    try:
        order.prepare()
    except CycleError:
        return False
    return not {tail for tail, _ in arrows}.isdisjoint(head for _, head in arrows)


def _are_times(table: Table, arrows: _Arrows) -> bool:
    """Whether the numbers are a duration apart in every row, as a start and a finish are."""
    try:
        gaps = {
            float(head) - float(tail) - float(duration.partition(" ")[0])
            for (tail, head), duration in zip(arrows, table.texts("duration"), strict=True)
        }
    except ValueError:
        return False
    return gaps in ({0}, {-1})


def _unsure(table: Table, first: int, second: int) -> InputError:
    return InputError(
        f"row {table.header.number}: {quoted(table.heading(first))} and {quoted(table.heading(second))} "
        f"may be "
        f"the events of an activity-on-arrow table; if so, give {table.flag('from', first)} "
        f"{table.flag('to', second)}, or else --column predecessors= if the tasks have no links"
    )
