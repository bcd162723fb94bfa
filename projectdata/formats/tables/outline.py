"""Which rows are tasks, which are summaries of other rows, and which are switched off."""

import math
import re
from dataclasses import dataclass

from projectdata import limits
from projectdata.errors import InputError, LimitError, quoted
from projectdata.formats.tables.headings import FLAGS
from projectdata.formats.tables.table import Table
from projectdata.formats.words import fold

# For each row, the position of the row that it is directly under.
_Parents = list[int | None]

_PROJECT_INDENT = 3


@dataclass(frozen=True)
class Outline:
    """`tasks` are the positions of the rows that are tasks; a task's number is its place in that list.

    `members` has for each row the numbers of the tasks that it stands for: itself, or all below a summary.
    """

    tasks: list[int]
    members: list[list[int]]
    summary: list[bool]
    inactive: list[bool]

    def tasks_of(self, position: int, key: str) -> list[int]:
        if not self.members[position] and not self.inactive[position]:
            raise InputError(
                f"{quoted(key)} is a summary row, and the table does not show which tasks are under it; "
                "add an Outline Level or WBS column"
            )
        return self.members[position]


def read_outline(table: Table, ids: list[str]) -> Outline:
    parents = _parents(table, ids)
    heads = set(parents)
    summary = [k in heads if flag is None else flag for k, flag in enumerate(_flags(table, "summary"))]
    if "summary" in table.columns:
        summary = [is_summary or _is_bare_head(table, k, heads) for k, is_summary in enumerate(summary)]
    off = [
        on is False or out is True
        for on, out in zip(_flags(table, "active"), _flags(table, "inactive"), strict=True)
    ]

    tasks, inactive = list[int](), off.copy()
    members: list[list[int]] = [[] for _ in ids]
    for k in range(len(ids)):
        above = [parent for parent in _ancestors(table, parents, k) if summary[parent]]
        inactive[k] = off[k] or any(off[parent] for parent in above)
        if not summary[k] and not inactive[k]:
            for row in (k, *above):
                members[row].append(len(tasks))
            tasks.append(k)
    for k in range(len(ids)):
        inactive[k] |= summary[k] and k in heads and not members[k]

    table.note_rows("Summaries, which are not tasks", (row for k, row in enumerate(table.rows) if summary[k]))
    table.note_rows(
        "Inactive, so left out with their links", (row for k, row in enumerate(table.rows) if inactive[k])
    )
    if not tasks:
        raise InputError("every row is a summary or inactive, so there are no tasks")
    return Outline(tasks, members, summary, inactive)


def _is_bare_head(table: Table, position: int, heads: set[int | None]) -> bool:
    return position in heads and not table.text(table.rows[position], "duration")


def _ancestors(table: Table, parents: _Parents, position: int) -> list[int]:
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
    return [table.read(row, role, _flag) for row in table.rows]


def _flag(text: str) -> bool | None:
    if text and fold(text) not in FLAGS:
        raise InputError(f"expected yes or no, got {quoted(text)}")
    return FLAGS.get(fold(text))


def _parents(table: Table, ids: list[str]) -> _Parents:
    if "outline" in table.columns:
        column = table.columns["outline"][0]
        if table.columns["outline"] == table.columns.get("name"):
            return _by_level(_indents(table, column))
        return _by_level([table.read(row, "outline", _level) for row in table.rows])
    if "wbs" in table.columns:
        codes = table.texts("wbs")
        # Some tools give each task the code of its group, not one of its own.
        if len(set(filter(None, codes))) == sum(map(bool, codes)):
            return _by_code(codes)
        del table.columns["wbs"]
    return _implied(table, ids)


def _implied(table: Table, ids: list[str]) -> _Parents:
    """The outline that indented names or ids such as 2.1 show, if the table bears it out."""
    if "name" in table.columns and "outline" not in table.stated:
        column = table.columns["name"][0]
        indents = _indents(table, column)
        step = math.gcd(*indents)
        padded = any(row.cell(column).endswith(" ") for row in table.rows)
        as_project_does = (
            step == _PROJECT_INDENT and not indents[0] and sum(map(bool, indents)) > 1 and not padded
        )
        if step > 1 and _accepted(
            table, parents := _by_level(indents), "outline", column, sure=as_project_does
        ):
            return parents
    by_id = "id" in table.columns and "wbs" not in table.stated
    if by_id and _accepted(table, parents := _by_code(ids), "wbs", table.columns["id"][0], sure=False):
        return parents
    return [None] * len(ids)


def _accepted(table: Table, parents: _Parents, role: str, column: int, *, sure: bool) -> bool:
    heads = [table.rows[k] for k in sorted({k for k in parents if k is not None})]
    if not heads:
        return False
    if sure or "summary" in table.columns or not any(table.text(row, "duration") for row in heads):
        table.columns[role] = [column]
        return True
    hint = f"give --column {role}={table.heading(column)} if they are summaries"
    table.note_rows(f"Read as tasks, though other rows seem to lie under them ({hint})", heads)
    return False


def _indents(table: Table, column: int) -> list[int]:
    cells = (row.cell(column).expandtabs(_PROJECT_INDENT) for row in table.rows)
    return [len(cell) - len(cell.lstrip()) for cell in cells]


def _level(text: str) -> int:
    if not (found := re.fullmatch(r"([0-9]{1,9})([.,]0+)?", text)):
        raise InputError(
            f"an outline level is a whole number, not {quoted(text)}; codes such as 1.2 go in --column wbs"
        )
    return int(found[1])


def _by_level(levels: list[int]) -> _Parents:
    parents: _Parents = []
    open_rows: list[int] = []
    for k, level in enumerate(levels):
        while open_rows and levels[open_rows[-1]] >= level:
            open_rows.pop()
        parents.append(open_rows[-1] if open_rows else None)
        open_rows.append(k)
    return parents


def _by_code(codes: list[str]) -> _Parents:
    # 2.0 heads 2.1, as 2 does.
    paths = [tuple(re.sub(r"(\.0){0,9}\.?$", "", code).split(".", limits.NESTING + 1)) for code in codes]
    positions = {path: k for k, path in enumerate(paths) if codes[k]}
    # MS Project gives the project's own summary the code 0.
    root = 0 if codes[0] == "0" and any(len(path) > 1 for path in paths) else None
    return [
        next(
            (positions[path[:n]] for n in range(len(path) - 1, 0, -1) if path[:n] in positions),
            root if k else None,
        )
        for k, path in enumerate(paths)
    ]
