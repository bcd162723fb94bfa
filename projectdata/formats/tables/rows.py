"""Drop the rows that are only layout, and give each of the others its id."""

import re

from projectdata.errors import InputError, quoted
from projectdata.formats.cells import Row
from projectdata.formats.tables.table import Table
from projectdata.formats.tables.units import unit_named
from projectdata.formats.words import is_total, says_nothing, tidy

_LINK_ROLES = ("predecessors", "successors")


def drop_layout(table: Table) -> None:
    """Remove a row of units, repeated headers, captions, MS Project's empty lines and a closing total."""
    table.rows = [row for row in table.rows if row.cells != table.header.cells]
    _absorb_units(table)
    layout = [row for row in table.rows if _is_layout(table, row)]
    if table.rows and table.rows[-1] not in layout and _is_total(table, table.rows[-1]):
        layout.append(table.rows[-1])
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
    if unnamed and not re.search(r"\d", unit) and unit_named(unit):
        cells = [
            f"{cell} ({tidy(first.cell(k)).strip('()[]')})" if unit_named(first.cell(k)) else cell
            for k, cell in enumerate(table.header.cells)
        ]
        table.header, table.rows = Row(table.header.number, cells), table.rows[1:]


def _is_layout(table: Table, row: Row) -> bool:
    if table.text(row, "duration") or sum(bool(tidy(cell)) for cell in row.cells) > 1:
        return False
    key = table.text(row, "id")
    if "id" in table.columns and not key:
        return not any(_link_texts(table, row))
    numbered_blank = key.isdigit() and "name" in table.columns and len(row.cells) > 1
    return numbered_blank or row.cell(0).startswith(("# ", "// "))


def _is_total(table: Table, row: Row) -> bool:
    label = table.text(row, "id") or table.text(row, "name") or row.cell(0)
    return is_total(label) and not any(_link_texts(table, row))


def _link_texts(table: Table, row: Row) -> list[str]:
    cells = (tidy(row.cell(k)) for role in _LINK_ROLES for k in table.columns.get(role, ()))
    return [cell for cell in cells if not says_nothing(cell)]


def read_ids(table: Table) -> list[str]:
    """The id column; failing that, whichever of the WBS codes, names and positions the links refer to."""
    role = "id" if "id" in table.columns else _stand_in(table)
    if role is None:
        table.note("There is no id column, so the rows are numbered from 1.")
        return [str(k + 1) for k in range(len(table.rows))]
    ids, first = table.texts(role), dict[str, Row]()
    for key, row in zip(ids, table.rows, strict=True):
        if not key or re.fullmatch(r"#(REF!|N/A|VALUE!|NAME\?|DIV/0!)", key):
            raise table.error(row, role, f"the task has no id{key and ', but ' + key}")
        if first.setdefault(key, row) is not row:
            raise table.error(
                row, role, f"the duplicate id {quoted(key)} is also that of row {first[key].number}"
            )
    return ids


def _stand_in(table: Table) -> str | None:
    if "id" in table.stated:
        return None
    references = [text for row in table.rows for text in _link_texts(table, row)]
    names, codes = table.texts("name"), table.texts("wbs")
    by_number = bool(references) and all(re.match(r"[0-9]+(?![0-9]|\.[0-9])", text) for text in references)
    if all(codes) and len(set(codes)) == len(codes) and all(text[0].isdigit() for text in references):
        if by_number and any("." in code for code in codes):
            raise _unsure(
                table, "WBS codes or positions", f"--column id={table.heading(table.columns['wbs'][0])}"
            )
        return "wbs"
    if "name" in table.columns and (not by_number or any(name[:1].isdigit() for name in names)):
        return "name" if references or len(set(names)) == len(names) else None
    if references and table.rows[-1].number - table.rows[0].number >= len(table.rows):
        raise _unsure(table, "positions with or without the rows that hold no task", "an ID column")
    return None


def _unsure(table: Table, readings: str, remedy: str) -> InputError:
    return InputError(
        f"row {table.header.number}: there is no id column, and the links could mean {readings}; "
        f"give {remedy}, or --column id= to number the rows from 1"
    )


def require_sure_numbering(table: Table, first_row_heads_all: bool) -> None:
    """Refuse rows numbered by position if the first may be MS Project's row 0, the project's own summary."""
    if first_row_heads_all and "id" not in {*table.columns, *table.stated} and _stand_in(table) is None:
        raise _unsure(table, "positions from 0 or from 1", "an ID column")
