"""Cells that have slipped out from under their headings, as a list of links without its quotes makes them."""

from functools import cache
from itertools import takewhile

from projectdata.errors import InputError, quoted
from projectdata.formats.cells import Row
from projectdata.formats.dates import readings
from projectdata.formats.tables.headings import LINK_ROLES, speaks_of_lags, speaks_of_links
from projectdata.formats.tables.table import Table, named_in
from projectdata.formats.words import says_nothing, tidy

_NUMERIC_ROLES = ("duration", "lag", "max_lag", "release", "latest_start", "due", "outline", "parent")


def join_spilt_lists(table: Table) -> bool:
    """Put a list back into one cell if the row is too long and a link stands where none belongs.

    With only one of these signs the row is refused. Says whether any list was joined.
    """
    lists = {found[-1]: role for role, found in table.columns.items() if role in LINK_ROLES}
    if not lists or (after := min(lists) + 1) in lists or not any(beside := table.cells(after)):
        return False
    headed, heading = _headed_width(table), table.heading(after)
    keys = {key.lower() for role in ("id", "name") for key in table.texts(role)} - {""}
    keys |= set() if "id" in table.columns else set(map(str, range(1, len(table.rows) + 1)))

    @cache
    def is_link(cell: str) -> bool:
        # 3-1-2027 is no link to 3.
        return all(named_in(tidy(cell), keys) or [""]) and not readings(tidy(cell))

    def kind(cell: str) -> str:
        if cell.lstrip("+-")[:1].isdigit():
            return "number"
        # A column of letters, as for crews, is like one of ids, and a team may be called as a task is.
        return "id" if len(cell) == 1 or (is_link(cell) and any(map(str.isdigit, cell))) else "word"

    doubted = {k for k, row in enumerate(table.rows) if is_link(beside[k]) and is_link(row.cell(after - 1))}
    if not doubted or not (table.separator or after == headed):
        return False
    others = [k for k in range(len(table.rows)) if k not in doubted]
    usual = max((len(table.rows[k].cells) for k in others), default=headed)
    kinds = {kind(cell) for cell in {beside[k] for k in others} if not says_nothing(cell)}
    role = next((role for role, found in table.columns.items() if after in found), None)
    kinds |= {"number"} if role in _NUMERIC_ROLES else set()
    # An empty column may be just for such a value, as a Parent or a Delay is.
    is_explained = role or speaks_of_lags(heading, loosely=True) or speaks_of_links(heading, loosely=True)
    if role == "parent" or (is_explained and not kinds):
        kinds = {"number", "id", "word"}
    joined = []
    for k in sorted(doubted):
        number, cells = row = table.rows[k]
        run = len(list(takewhile(is_link, cells[after:])))
        extra = run if after == headed else len(cells) - usual
        is_foreign, moved = kind(beside[k]) not in kinds, tidy(row.cell(after + extra))
        is_longer = 0 < extra <= run and (says_nothing(moved) or not kinds or kind(moved) in kinds)
        if is_foreign and is_longer and (kinds or after == headed or len(cells) > headed):
            end = after + extra
            table.rows[k] = Row(number, [*cells[: after - 1], ";".join(cells[after - 1 : end]), *cells[end:]])
            joined.append(row)
        elif (is_foreign or (is_longer and moved)) and table.stated.isdisjoint(LINK_ROLES):
            raise InputError(
                f"row {number}: {quoted(beside[k])} may be a {lists[after - 1][:-1]} or belong under "
                f"{quoted(heading)}; put lists in double quotes, or give "
                f"{table.flag(lists[after - 1], after - 1)} to read the cells as they stand"
            )
    table.note_rows("A list of links without quotes ran over several cells, and was read as one list", joined)
    return bool(joined)


def _headed_width(table: Table) -> int:
    return max(k for k, cell in enumerate(table.header.cells) if cell.strip()) + 1


def require_aligned(table: Table, *, ends_in_mid_line: bool) -> None:
    headed = _headed_width(table)
    shortest = min((len(row.cells) for row in table.rows), default=0)
    width = max(len(table.header.cells), shortest)
    role = next(role for role in ("predecessors", "duration", "start") if role in table.columns)
    after_list = table.columns[role][0] + 1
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
