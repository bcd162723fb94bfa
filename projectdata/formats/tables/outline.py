"""Which rows are tasks, which are summaries of other rows, and which are switched off."""

from dataclasses import dataclass

from projectdata import limits
from projectdata.errors import InputError, LimitError, quoted
from projectdata.formats.tables.headings import FLAGS, SUMMARY_TYPES
from projectdata.formats.tables.parents import Parents, read_parents
from projectdata.formats.tables.spans import spanning_rows
from projectdata.formats.tables.table import Table
from projectdata.formats.tables.timeline import Timeline
from projectdata.formats.words import fold

_OUTLINE_ROLES = ("outline", "parent", "summary")


@dataclass(frozen=True)
class Outline:
    """`tasks` are the positions of the rows that are tasks; a task's number is its place in that list.

    `members` has for each row the numbers of the tasks that it stands for: itself, or all below a summary.
    `suspects` are the rows that were read as tasks, though their dates are those of a summary.
    `is_in_phases` says that there are several summaries of several tasks each, and all tasks are as deep.
    """

    tasks: list[int]
    members: list[list[int]]
    summary: list[bool]
    inactive: list[bool]
    suspects: list[int]
    is_in_phases: bool

    def tasks_of(self, position: int, key: str) -> list[int]:
        if not self.members[position] and not self.inactive[position]:
            raise InputError(
                f"{quoted(key)} is a summary row, and the table does not show which tasks are under it; "
                "add an Outline Level or WBS column"
            )
        return self.members[position]


def read_outline(table: Table, ids: list[str], timeline: Timeline) -> Outline:
    parents = read_parents(table, ids)
    is_flat = all(parent is None for parent in parents) and table.columns.keys().isdisjoint(_OUTLINE_ROLES)
    may_span = table.by_dates or (is_flat and "outline" not in table.stated)
    spanning = spanning_rows(table, ids, timeline) if may_span and any(timeline.finishes) else {}
    if spanning and (table.by_dates or not any(table.is_timed(table.rows[k]) for k in spanning)):
        parents = [None] * len(ids)
        for head, under in spanning.items():
            parents[under.start : under.stop] = [head] * len(under)
    # MS Project's row 0 is the summary of the whole project.
    spans_all = len(spanning.get(0, ())) == len(ids) - 1 > 0
    if (table.first_number == 0 or spans_all) and ids[0] == "0" and "0" not in table.mentioned:
        parents = [0 if k and parent is None else parent for k, parent in enumerate(parents)]
    heads = set(parents)
    summary = [k in heads if flag is None else flag for k, flag in enumerate(_flags(table, "summary"))]
    if "summary" in table.columns:
        summary = [is_summary or _is_bare_head(table, k, heads) for k, is_summary in enumerate(summary)]
    off = [
        on is False or out is True
        for on, out in zip(_flags(table, "active"), _flags(table, "inactive"), strict=True)
    ]

    tasks, inactive, depths = list[int](), off.copy(), set[int]()
    members: list[list[int]] = [[] for _ in ids]
    for k in range(len(ids)):
        above: list[int] = []
        if parents[k] is not None:
            above = [parent for parent in _ancestors(table, parents, k) if summary[parent]]
            inactive[k] |= any(off[parent] for parent in above)
        if not summary[k] and not inactive[k]:
            for row in (k, *above):
                members[row].append(len(tasks))
            tasks.append(k)
            depths.add(len(above))
    for k in range(len(ids)):
        inactive[k] |= summary[k] and k in heads and not members[k]

    table.note_rows("Summaries, which are not tasks", (row for k, row in enumerate(table.rows) if summary[k]))
    table.note_rows(
        "Inactive, so left out with their links", (row for k, row in enumerate(table.rows) if inactive[k])
    )
    suspects = [k for k in spanning if not summary[k]]
    table.note_rows(
        "Read as tasks, though their dates span just the rows below them "
        "(give --column outline=dates if they are summaries)",
        (table.rows[k] for k in suspects),
    )
    if is_flat and not any(summary) and not timeline.first_day and _is_from_project(table):
        table.note("No column shows an outline, so summary rows, if any, were scheduled as tasks.")
    if not tasks:
        raise InputError("every row is a summary or inactive, so there are no tasks")
    sizes = [len(members[k]) for k in spanning]
    is_in_phases = len(depths) == 1 and len(sizes) > 1 and min(sizes) > 1
    return Outline(tasks, members, summary, inactive, suspects, is_in_phases)


def _is_from_project(table: Table) -> bool:
    """Whether the table has the columns of MS Project's usual view, which does not mark summaries."""
    headings = set(map(fold, table.header.cells))
    return {"start", "finish"} <= headings or {"anfang", "ende"} <= headings


def _is_bare_head(table: Table, position: int, heads: set[int | None]) -> bool:
    return position in heads and not table.is_timed(table.rows[position])


def _ancestors(table: Table, parents: Parents, position: int) -> list[int]:
    above: list[int] = []
    parent = parents[position]
    while parent is not None:
        above.append(parent)
        if len(above) > limits.NESTING:
            raise LimitError(
                f"row {table.rows[position].number}: nested deeper than the limit of {limits.NESTING} levels"
            )
        parent = parents[parent]
    return above


def _flags(table: Table, role: str) -> list[bool | None]:
    if role not in table.columns:
        return [None] * len(table.rows)
    if role == "summary" and not SUMMARY_TYPES.isdisjoint(types := list(map(fold, table.texts(role)))):
        return [word in SUMMARY_TYPES for word in types]
    return [table.read(row, role, _flag) for row in table.rows]


def _flag(text: str) -> bool | None:
    if text and fold(text) not in FLAGS:
        raise InputError(f"expected yes or no, got {quoted(text)}")
    return FLAGS.get(fold(text))
