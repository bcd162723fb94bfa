"""Give each row the id by which the links name it."""

import re

from projectdata.errors import InputError, quoted
from projectdata.formats.cells import Row
from projectdata.formats.tables.table import Numbering, Table, named_in
from projectdata.formats.tables.timeline import Timeline
from projectdata.formats.words import tidy


def read_ids(table: Table) -> list[str]:
    """The id column; failing that, whichever of the WBS codes, names and positions the links refer to."""
    if numbering := table.reading.numbering:
        top = table.rows[0].number
        return [
            str(numbering.first + (row.number - top if numbering.with_gaps else k))
            for k, row in enumerate(table.rows)
        ]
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


def find_ids(table: Table) -> None:
    """Settle what the headings leave open: which column the links name, or that the first row is row 0."""
    if "id" in table.stated or not table.references or table.reading.numbering:
        return
    if counts_rows(table):
        levels = table.texts("outline" if "outline" in table.columns else "wbs")
        if levels[0] == "0" and "0" not in levels[1:]:
            table.reading = table.reading._replace(numbering=Numbering(0))
            table.note("The first row has the level 0, as MS Project's row 0 has, so links count from 0.")
        taken = [str(k) for k in range(table.rows[-1].number + 1)]
    elif _links_are_numbers(table):
        # Beside a column of ids, a number that fits only another column is more likely a mistake.
        return
    else:
        taken = [*table.texts("id"), *table.texts("name")]
    if _links_fit(table, taken) or ("id" not in table.columns and _links_fit(table, table.texts("wbs"))):
        return
    cells = {k: [tidy(row.cell(k)) for row in table.rows] for k in table.unused()}
    fitting = [
        k for k, keys in cells.items() if len(set(keys) - {""}) == len(keys) and _links_fit(table, keys)
    ]
    if len(fitting) == 1:
        table.columns["id"] = fitting


def _links_fit(table: Table, texts: list[str]) -> bool:
    keys = {text.lower() for text in texts}
    return all(all(named_in(cell, keys)) for cell in table.references)


def _links_are_numbers(table: Table) -> bool:
    references = table.references
    return bool(references) and all(re.match(r"[0-9]+(?![0-9]|\.[0-9])", text) for text in references)


def counts_rows(table: Table) -> bool:
    """Whether the links may be positions, and nobody has said how they count."""
    return (
        "id" not in {*table.columns, *table.stated}
        and not table.reading.numbering
        and _links_are_numbers(table)
    )


def numberings(table: Table) -> list[Numbering]:
    """The ways in which the links may count the rows, if there is more than the plain one."""
    if not counts_rows(table):
        return []
    timeline = Timeline(table)
    first_spans_all = all(
        moments[0] and moments[0].day == edge(moment.day for moment in moments if moment)
        for moments, edge in ((timeline.starts, min), (timeline.finishes, max))
        if any(moments)
    )
    firsts = (1, 0) if first_spans_all or "0" in table.mentioned else (1,)
    has_gaps = table.rows[-1].number - table.rows[0].number >= len(table.rows)
    found = [Numbering(first, gaps) for first in firsts for gaps in (False, True)[: 1 + has_gaps]]
    return found if found[1:] or "wbs" in table.columns else []


def _stand_in(table: Table) -> str | None:
    if "id" in table.stated:
        return None
    references, by_number = table.references, _links_are_numbers(table)
    names, codes = table.texts("name"), table.texts("wbs")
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
        raise unsure_of_row_zero(table)


def _unsure(table: Table, readings: str, remedy: str) -> InputError:
    return InputError(
        f"row {table.header.number}: there is no id column, and the links could mean {readings}; "
        f"give {remedy}, or --column id= to number the rows from 1"
    )


def unsure_of_row_zero(table: Table) -> InputError:
    remedy = (
        f"an ID column, --column id=from-0 if row {table.rows[0].number} is row 0, as MS Project's summary is"
    )
    return _unsure(table, "positions from 0 or from 1", remedy)


def require_sure_numbering(table: Table, first_row_heads_all: bool) -> None:
    """Refuse rows numbered by position if the first may be MS Project's row 0, the project's own summary."""
    if first_row_heads_all and counts_rows(table) and _stand_in(table) is None:
        raise unsure_of_row_zero(table)
