"""Which row lies under which, as levels, codes, indents, row groups or a column of parents show."""

import math
import re
from collections import Counter
from contextlib import suppress

from projectdata import limits
from projectdata.errors import InputError, quoted
from projectdata.formats.cells import Numeral
from projectdata.formats.tables.headings import LINK_ROLES, understand
from projectdata.formats.tables.references import References
from projectdata.formats.tables.table import Table
from projectdata.formats.words import plain_signs, says_nothing, tidy
from projectdata.numbers import exact

# For each row, the position of the row that it is directly under.
Parents = list[int | None]

_PROJECT_INDENT = 3


def read_parents(table: Table, ids: list[str]) -> Parents:
    if table.by_groups:
        return _by_groups(table)
    if "outline" in table.columns:
        column = table.columns["outline"][0]
        if table.columns["outline"] == table.columns.get("name"):
            return _by_level(_indents(table, column))
        return _by_level([table.read(row, "outline", _level) for row in table.rows])
    if "parent" in table.columns:
        return _by_name(table, ids)
    if "wbs" in table.columns:
        codes, (column,) = table.texts("wbs"), table.columns.pop("wbs")
        # A workbook makes one number of 1.1 and 1.10. Else a repeated code may be that of a task's group.
        typed = [code for code in codes if code and not (isinstance(code, Numeral) and "." in code)]
        sure = len(set(typed)) == len(typed) or "wbs" in table.stated
        if _accepted(table, parents := _by_code(codes), "wbs", column, sure=sure):
            return parents
    return _implied(table, ids)


def _by_name(table: Table, ids: list[str]) -> Parents:
    """A parent that is no row, as an epic in a list of issues, makes no outline."""
    references, texts = References(table, ids), table.texts("parent")
    parents = [references.find(text) for text in texts]
    timed = any(table.is_timed(table.rows[k]) for k in parents if k is not None)
    if (
        timed
        and table.stated.isdisjoint(("parent", *LINK_ROLES))
        and table.columns.keys().isdisjoint(LINK_ROLES)
    ):
        either = " or ".join(
            table.flag(role, table.columns["parent"][0]) for role in ("parent", "predecessors")
        )
        raise table.error(
            table.header, "parent", f"a parent may be a summary or a predecessor; give {either}"
        )
    orphans = (k for k, text in enumerate(texts) if parents[k] is None and not says_nothing(text))
    table.note_rows("Under no summary, as no single row is the parent", (table.rows[k] for k in orphans))
    return parents


def _implied(table: Table, ids: list[str]) -> Parents:
    """The outline that a "Level", indented names or ids such as 2.1 show, if the table bears it out."""
    for column, heading in enumerate(table.header.cells):
        if understand(heading).role == "level" and "outline" not in table.stated:
            with suppress(InputError):
                parents = _by_level([_level(tidy(row.cell(column))) for row in table.rows])
                if _accepted(table, parents, "outline", column, sure=False):
                    return parents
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
    if table.columns.keys() >= {"id", "name"} and "outline" not in table.stated:
        # Primavera indents the ids, and gives the rows of its WBS no name.
        parents = _by_level(_indents(table, table.columns["id"][0]))
        heads = {k for k in parents if k is not None}
        if heads and not any(table.text(table.rows[k], "name") for k in heads):
            return parents
    by_id = "id" in table.columns and "wbs" not in table.stated
    if by_id and _accepted(table, parents := _by_code(ids), "wbs", table.columns["id"][0], sure=False):
        return parents
    if table.groups and "outline" not in table.stated:
        return _by_groups(table)
    return [None] * len(ids)


def _by_groups(table: Table) -> Parents:
    """Rows are also grouped just to fold them away, or above their summary, so the table must bear it out."""
    numbers = range(table.header.number + 1, table.rows[-1].number + 1)
    above = _by_level([table.groups.get(number, 0) for number in numbers])
    positions = {numbers.index(row.number): k for k, row in enumerate(table.rows)}
    parents: Parents = []
    for place in positions:
        head = above[place]
        # A caption that heads a group is no longer among the rows.
        while head is not None and head not in positions:
            head = above[head]
        parents.append(None if head is None else positions[head])
    grouped = [row for row in table.rows if row.number in table.groups]
    headless = any(above[numbers.index(row.number)] is None for row in grouped)
    timed = any(table.is_timed(table.rows[k]) for k in parents if k is not None)
    if table.by_groups or not (headless or timed):
        table.note_rows("Grouped in the sheet, so read as lying under the row above their group", grouped)
        return parents
    hint = "give --column outline=groups if the row above each group is its summary"
    table.note_rows(f"Grouped in the sheet, but not read as lying under a summary ({hint})", grouped)
    return [None] * len(parents)


def _accepted(table: Table, parents: Parents, role: str, column: int, *, sure: bool) -> bool:
    heads = [table.rows[k] for k in sorted({k for k in parents if k is not None})]
    if not heads and not (sure and role == "wbs"):
        return False
    if sure or "summary" in table.columns or not any(map(table.is_timed, heads)):
        table.columns[role] = [column]
        return True
    hint = f"give {table.flag(role, column)} if they are summaries"
    table.note_rows(f"Read as tasks, though other rows seem to lie under them ({hint})", heads)
    return False


def _indents(table: Table, column: int) -> list[int]:
    cells = (row.cell(column).expandtabs(_PROJECT_INDENT) for row in table.rows)
    return [len(cell) - len(cell.lstrip()) for cell in cells]


def _level(text: str) -> int:
    with suppress(InputError):
        if isinstance(level := exact(plain_signs(text).replace(",", ".")), int):
            return level
    raise InputError(
        f"an outline level is a whole number, not {quoted(text)}; codes such as 1.2 go in --column wbs"
    )


def _by_level(levels: list[int]) -> Parents:
    parents: Parents = []
    open_rows: list[int] = []
    for k, level in enumerate(levels):
        while open_rows and levels[open_rows[-1]] >= level:
            open_rows.pop()
        parents.append(open_rows[-1] if open_rows else None)
        open_rows.append(k)
    return parents


def _by_code(codes: list[str]) -> Parents:
    if "." not in "".join(codes):
        return [None] * len(codes)
    # 2.0 heads 2.1, as 2 does.
    paths = [tuple(re.sub(r"(\.0){0,9}\.?$", "", code).split(".", limits.NESTING + 1)) for code in codes]
    counts = Counter(codes)
    positions = {path: k for k, path in enumerate(paths) if counts[codes[k]] == 1 and codes[k]}
    # MS Project gives the project's own summary the code 0.
    root = 0 if codes[0] == "0" and any(len(path) > 1 for path in paths) else None
    return [
        next(
            (positions[path[:n]] for n in range(len(path) - 1, 0, -1) if path[:n] in positions),
            root if k else None,
        )
        for k, path in enumerate(paths)
    ]
