"""Drop the rows that are only layout, or that belong to another table."""

import re
from collections.abc import Mapping
from itertools import compress, pairwise

from projectdata.errors import InputError
from projectdata.formats.cells import Row
from projectdata.formats.tables.columns import roles_seen
from projectdata.formats.tables.headings import LINK_ROLES, understand
from projectdata.formats.tables.table import Table
from projectdata.formats.tables.units import unit_named
from projectdata.formats.words import fold, is_total, says_nothing, tidy

_ADD_A_TASK = (
    r"\W*+(?:(?:click|type|tap) (?:here )?to )?(?:add|insert|enter|type) "
    r"(?:(?:a|an|new|more|your|another|next) )*"
    r"(?:task|row|line|activit(?:y|ie)|item)s?(?: name)?"
)
_INVITATION = re.compile(
    rf"{_ADD_A_TASK}(?:\W*$|.* (?:here|above|below)\b)|\W*new task\W*$"
    r"|this (?:row marks|is an empty row)|.{,40}\b(?:add|insert)\b.{,40}\b(?:task|row)s?\b.{,40}\bhere\b"
    r"|\W*neue[nr]? (?:aufgabe|vorgang|zeile)n?\b.*(?:hinzuf|einf)",
    re.IGNORECASE,
)
# With a duration beside it, "Add a new task" may be a task.
_SURE_INVITATION = re.compile(
    rf"{_ADD_A_TASK} (?:here|(?:above|below) this)\b|(?=\W*(?:click|type|tap) here){_ADD_A_TASK}|<new task>",
    re.IGNORECASE,
)
_DIGIT = re.compile(r"\d")
_OTHER_TABLES = re.compile("(resource|ressource|recurso|holiday|assignment|risk)[sn]?(name|id)?")


def drop_layout(table: Table) -> None:
    """Remove a row of units, repeated headers, captions, MS Project's empty lines, totals and blank forms."""
    table.rows = [row for row in table.rows if row.cells != table.header.cells]
    _absorb_units(table)
    timed = table.texts("duration" if "duration" in table.columns else "start")
    # Among ids of one word, a lone cell with several is a caption.
    terse_ids = not any(" " in key and not is_total(key) for key in compress(table.texts("id"), timed))
    layout = [
        row
        for row, is_timed, links in zip(table.rows, timed, table.texts("predecessors"), strict=True)
        if (not is_timed and _is_layout(table, row, terse_ids))
        or (says_nothing(links) and _is_filler(table, row))
    ]
    table.note_rows("Skipped, as no task but a caption, a total or the like", layout)
    skipped = {row.number for row in layout}
    table.rows = [row for row in table.rows if row.number not in skipped]
    if not table.rows:
        raise InputError(f"row {table.header.number}: no tasks follow the header")


def _absorb_units(table: Table) -> None:
    if not table.rows:
        return
    first = table.rows[0]
    unit = table.text(first, "duration")
    unnamed = says_nothing(table.text(first, "id")) and says_nothing(table.text(first, "name"))
    is_range = "max" in map(fold, first.cells)
    if unnamed and not is_range and not re.search(r"\d", unit) and unit_named(unit):
        cells = [
            f"{cell} ({tidy(first.cell(k)).strip('()[]')})" if unit_named(first.cell(k)) else cell
            for k, cell in enumerate(table.header.cells)
        ]
        table.header, table.rows = Row(table.header.number, cells), table.rows[1:]


def _is_layout(table: Table, row: Row, terse_ids: bool) -> bool:
    if sum(bool(tidy(cell)) for cell in row.cells) > 1:
        return False
    key = table.text(row, "id")
    if "id" in table.columns and not key:
        return not table.link_texts(row)
    numbered_blank = key.isdigit() and "name" in table.columns and len(row.cells) > 1
    return numbered_blank or (terse_ids and " " in key) or row.cell(0).startswith(("# ", "// "))


def _is_filler(table: Table, row: Row) -> bool:
    """A total, or a template's row that waits for a task. A task that sounds like one has some link."""
    key, name = table.text(row, "id"), table.text(row, "name")
    time = table.text(row, "duration" if "duration" in table.columns else "start")
    invitation = _SURE_INVITATION if re.search("[1-9]", time) else _INVITATION
    return (
        is_total(key or row.cell(0))
        or is_total(name)
        or any(map(invitation.match, {name, key, row.cell(0)}))
        or ("name" in table.columns and not name and not time and (not key or key.isdigit()))
    ) and not (table.link_texts(row) or (key or name or row.cell(0)).lower() in table.mentioned)


def end_of_table(header: Row, rows: list[Row], stated: Mapping[str, str]) -> int:
    """How many rows stand above the header of another table, such as GanttProject's list of resources."""
    headings = list(filter(None, map(fold, header.cells)))
    for k, (above, row) in enumerate(pairwise(rows), start=1):
        if any(map(_DIGIT.search, row.cells)) or len(cells := list(filter(None, map(fold, row.cells)))) < 2:
            continue
        # Its own title may stand between the blank row and the header.
        top = k - 1 if k > 1 and sum(map(bool, above.cells)) == 1 else k
        is_apart = row.number - rows[top - 1].number > k - top + 1
        roles = roles_seen(row, stated)
        if cells != headings and (roles if is_apart else len(roles) > 1 and cells[0] == headings[0]):
            if "duration" in roles and not roles.isdisjoint(LINK_ROLES):
                raise InputError(
                    f"row {row.number}: another table of tasks begins, under other headings; "
                    "give both the same columns, or a file each"
                )
            # A caption is no header, though a cell of it may read as a heading.
            is_listing = understand(cells[0]).role in ("id", "name", "task") or _OTHER_TABLES.match(cells[0])
            if is_listing or len(roles) > 2 or roles >= {"id", "name"}:
                return top
        elif is_apart and _OTHER_TABLES.fullmatch(cells[0]):
            return top
    return len(rows)
