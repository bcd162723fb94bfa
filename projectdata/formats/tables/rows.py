"""Drop the rows that are only layout, and give each of the others its id."""

import re

from projectdata.errors import InputError, quoted
from projectdata.formats.cells import Row
from projectdata.formats.tables.table import Table
from projectdata.formats.tables.units import unit_named
from projectdata.formats.words import fold, is_total, says_nothing, tidy


def drop_layout(table: Table) -> None:
    """Remove a row of units, repeated headers, captions, MS Project's empty lines and totals."""
    table.rows = [row for row in table.rows if row.cells != table.header.cells]
    _absorb_units(table)
    keys = (table.text(row, "id") for row in table.rows if table.text(row, "duration"))
    # Among ids of one word, a lone cell with several is a caption.
    terse_ids = not any(" " in key and not is_total(key) for key in keys)
    layout = [row for row in table.rows if _is_layout(table, row, terse_ids) or _is_total(table, row)]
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
    if table.text(row, "duration") or sum(bool(tidy(cell)) for cell in row.cells) > 1:
        return False
    key = table.text(row, "id")
    if "id" in table.columns and not key:
        return not table.link_texts(row)
    numbered_blank = key.isdigit() and "name" in table.columns and len(row.cells) > 1
    return numbered_blank or (terse_ids and " " in key) or row.cell(0).startswith(("# ", "// "))


def _is_total(table: Table, row: Row) -> bool:
    """A task may be called "Sum" too, but then it takes part in some link."""
    key, name = table.text(row, "id"), table.text(row, "name")
    if not (is_total(key or row.cell(0)) or is_total(name)) or table.link_texts(row):
        return False
    return (key or name or row.cell(0)).lower() not in table.mentioned


def read_ids(table: Table) -> list[str]:
    """The id column; failing that, whichever of the WBS codes, names and positions the links refer to."""
    role = "id" if "id" in table.columns else _stand_in(table)
    if role is None:
        if "id" not in table.stated:
            _require_no_other_ids(table)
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
    references = [text for row in table.rows for text in table.link_texts(row)]
    names, codes = table.texts("name"), table.texts("wbs")
    by_number = bool(references) and all(re.match(r"[0-9]+(?![0-9]|\.[0-9])", text) for text in references)
    if all(codes) and len(set(codes)) == len(codes) and all(text[0].isdigit() for text in references):
        if by_number and any("." in code for code in codes):
            raise _unsure(table, "WBS codes or positions", table.flag("id", table.columns["wbs"][0]))
        return "wbs"
    if "name" in table.columns and (not by_number or any(name[:1].isdigit() for name in names)):
        return "name" if references or len(set(names)) == len(names) else None
    if references and table.rows[-1].number - table.rows[0].number >= len(table.rows):
        raise _unsure(table, "positions with or without the rows that hold no task", "an ID column")
    return None


def _require_no_other_ids(table: Table) -> None:
    """Refuse to count rows from 1 if the links fit a column under an unknown heading, or a count from 0."""
    named = table.mentioned
    positions = [str(k + 1) for k in range(len(table.rows))]
    for column in table.unused() if named else ():
        keys = [tidy(row.cell(column)).lower() for row in table.rows]
        if keys != positions and len(set(keys) - {""}) == len(keys) and named <= set(keys):
            readings = f"positions or the column {quoted(table.heading(column))}"
            raise _unsure(table, readings, table.flag("id", column))
    if "0" in named and not all(table.link_texts(row) for row in table.rows):
        raise _unsure(table, "positions from 0 or from 1", "an ID column")


def _unsure(table: Table, readings: str, remedy: str) -> InputError:
    return InputError(
        f"row {table.header.number}: there is no id column, and the links could mean {readings}; "
        f"give {remedy}, or --column id= to number the rows from 1"
    )


def require_sure_numbering(table: Table, first_row_heads_all: bool) -> None:
    """Refuse rows numbered by position if the first may be MS Project's row 0, the project's own summary."""
    if first_row_heads_all and "id" not in {*table.columns, *table.stated} and _stand_in(table) is None:
        raise _unsure(table, "positions from 0 or from 1", "an ID column")
