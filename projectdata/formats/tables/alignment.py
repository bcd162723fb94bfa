"""Cells that have slipped out from under their headings, as a list of links without its quotes makes them."""

import re
from collections import defaultdict
from functools import cache
from itertools import takewhile

from projectdata.errors import InputError, quoted
from projectdata.formats.cells import Row
from projectdata.formats.tables.headings import LINK_ROLES
from projectdata.formats.tables.table import Table, named_in
from projectdata.formats.words import fold, says_nothing, tidy

_NUMERIC_ROLES = ("duration", "lag", "max_lag", "release", "latest_start", "due", "outline")
# What it counts against a reading that a cell is unlike the others in its column, or is the only one there.
_UNLIKE, _ALONE = 1.0, 0.01
_LONGEST_LIST = 200
_WORDY_HEADING = re.compile("(note|comment|remark|owner|description|responsible|assignedto|bemerkung)s?$")


def join_spilt_lists(table: Table) -> bool:
    """Put a list back into one cell where the row fits the others only that way. Says whether any was."""
    lists = [found[-1] for role, found in table.columns.items() if role in LINK_ROLES]
    if not lists or (column := min(lists)) + 1 in lists:
        return False
    headed = _headed_width(table)
    if (not table.separator and column + 1 < headed) or all(
        len(row.cells) <= column + 1 for row in table.rows
    ):
        return False
    keys = {key.lower() for role in ("id", "name") for key in table.texts(role)} - {""}
    keys |= set() if "id" in table.columns else set(map(str, range(1, len(table.rows) + 1)))

    @cache
    def is_link(cell: str) -> bool:
        return all(named_in(tidy(cell), keys) or [""])

    def kind(cell: str) -> str:
        if cell.lstrip("+-")[:1].isdigit():
            return "number"
        # A column of letters, as for crews, is like one of ids, whichever letters it has.
        return "link" if len(cell) == 1 or is_link(cell) else "word"

    runs = {
        k: count
        for k, row in enumerate(table.rows)
        if (count := len(list(takewhile(is_link, row.cells[column + 1 :])))) and is_link(row.cell(column))
    }
    if not runs:
        return False
    others = [row for k, row in enumerate(table.rows) if k not in runs]
    kinds = defaultdict(
        set, {table.columns[role][0]: {"number"} for role in _NUMERIC_ROLES if role in table.columns}
    )
    kinds |= {k: {"number", "link"} for k in table.columns.get("parent", ())}
    for k in range(column + 1, headed):
        kinds[k] |= {kind(cell) for cell in {tidy(row.cell(k)) for row in others} if not says_nothing(cell)}
    shortest = min((len(row.cells) for row in others), default=headed)

    def misfit(row: Row, spilt: int) -> float:
        cells = enumerate(map(tidy, row.cells[column + 1 + spilt :]), start=column + 1)
        return sum(
            _UNLIKE if k >= headed else _ALONE if not kinds[k] else _UNLIKE * (kind(cell) not in kinds[k])
            for k, cell in cells
            if not says_nothing(cell)
        )

    # A column's only cell is doubted if rows leave out their last cells, or if its heading asks for words.
    is_doubtful = shortest < headed or _WORDY_HEADING.match(fold(table.heading(column + 1)))
    joined = []
    for k, run in runs.items():
        row = table.rows[k]
        spilt = min(range(min(run, _LONGEST_LIST) + 1), key=lambda count: misfit(row, count))
        if not spilt or misfit(row, spilt) >= _UNLIKE:
            continue
        is_longer = len(row.cells) - spilt >= min(shortest, headed)
        if misfit(row, 0) >= _UNLIKE and is_longer and (table.separator or column + 1 == headed):
            end = column + 1 + spilt
            cells = [*row.cells[:column], ";".join(row.cells[column:end]), *row.cells[end:]]
            table.rows[k] = Row(row.number, cells)
            joined.append(row)
        elif (is_doubtful or misfit(row, 0) >= _UNLIKE) and table.stated.isdisjoint(LINK_ROLES):
            role = next(role for role in LINK_ROLES if column in table.columns.get(role, ()))
            raise InputError(
                f"row {row.number}: {quoted(tidy(row.cell(column + 1)))} may be a {role[:-1]} or belong "
                f"under "
                f"{quoted(table.heading(column + 1))}; put lists in double quotes, or give "
                f"{table.flag(role, column)} to read the cells as they stand"
            )
    table.note_rows("A list of links without quotes ran over several cells, and was read as one list", joined)
    return bool(joined)


def _headed_width(table: Table) -> int:
    return max(k for k, cell in enumerate(table.header.cells) if cell.strip()) + 1


def require_aligned(table: Table, *, ends_in_mid_line: bool) -> None:
    headed = _headed_width(table)
    shortest = min((len(row.cells) for row in table.rows), default=0)
    width = max(len(table.header.cells), shortest)
    after_list = (
        next(
            table.columns[role][0] for role in ("predecessors", "duration", "start") if role in table.columns
        )
        + 1
    )
    for row in table.rows:
        spilt = any(map(tidy, row.cells[headed:]))
        if spilt or (len(row.cells) > width and tidy(row.cell(after_list))):
            raise InputError(
                f"row {row.number}: has {len(row.cells)} cells, but the header has {headed}; "
                f"a cell that holds {table.separator!r} must stand in double quotes"
            )
    if ends_in_mid_line and len(table.rows) > 2:
        *others, last = table.rows
        if len(last.cells) < headed <= min(len(row.cells) for row in others):
            raise InputError(
                f"row {last.number}: the file ends after {len(last.cells)} of {headed} cells; is it cut off?"
            )
