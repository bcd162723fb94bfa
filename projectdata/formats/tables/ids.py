"""Give each row the id by which the links name it."""

import re
from collections.abc import Iterable

from projectdata.errors import InputError, quoted
from projectdata.formats.cells import Row
from projectdata.formats.tables.table import Table, named_in
from projectdata.formats.words import says_nothing

_NUMBER = re.compile(r"[0-9]+(?![0-9]|\.[0-9])")


def read_ids(table: Table) -> list[str]:
    """The id column; failing that, whichever of the WBS codes, names and positions the links refer to."""
    if table.first_number is not None:
        return [str(table.first_number + k) for k in range(len(table.rows))]
    role = "id" if "id" in table.columns else "name" if table.arrows else _stand_in(table)
    if role is None:
        if "id" not in table.stated:
            _require_no_other_ids(table)
        table.note("There is no id column, so the rows are numbered from 1.")
        return [str(k + 1) for k in range(len(table.rows))]
    ids, first = table.texts(role), dict[str, Row]()
    if table.arrows:
        # Dummy activities share a name, or have none.
        pairs = zip(ids, table.arrows.values(), strict=True)
        ids = [
            "-".join(arrow) if says_nothing(key) or key.lower() == "dummy" else key for key, arrow in pairs
        ]
    for key, row in zip(ids, table.rows, strict=True):
        if not key or key in ("#REF!", "#N/A", "#VALUE!", "#NAME?", "#DIV/0!"):
            raise table.error(row, role, f"the task has no id{key and ', but ' + key}")
        if first.setdefault(key, row) is not row:
            raise table.error(
                row, role, f"the duplicate id {quoted(key)} is also that of row {first[key].number}"
            )
    return ids


def find_ids(table: Table) -> None:
    """If the links name no row by its id, name or position, take the one other column that they fit."""
    # Beside a column of ids, a number that fits only another column is more likely a mistake.
    if (
        "id" in table.stated
        or not (unused := table.unused())
        or ("id" in table.columns and _links_are_numbers(table))
    ):
        return

    def links_fit(texts: Iterable[str]) -> bool:
        keys = set(map(str.lower, texts))
        return all(all(named_in(cell, keys)) for cell in table.references)

    positions = map(str, range(table.rows[-1].number + 1))
    others = () if "id" in table.columns else (positions, table.texts("wbs"))
    if not any(map(links_fit, ([*table.texts("id"), *table.texts("name")], *others))):
        columns = zip(unused, map(table.cells, unused), strict=True)
        fitting = [k for k, keys in columns if len(set(keys) - {""}) == len(keys) and links_fit(keys)]
        if len(fitting) == 1:
            table.columns["id"] = fitting


def _links_are_numbers(table: Table) -> bool:
    return bool(table.references) and all(map(_NUMBER.match, table.references))


def counts_rows(table: Table) -> bool:
    """Whether the links are positions, and nobody has said how they count."""
    is_open = "id" not in {*table.columns, *table.stated} and table.first_number is None
    return is_open and bool(table.references) and _stand_in(table) is None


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
        keys = list(map(str.lower, table.cells(column)))
        if keys != positions and len(set(keys) - {""}) == len(keys) and named <= set(keys):
            readings = f"positions or the column {quoted(table.heading(column))}"
            raise _unsure(table, readings, table.flag("id", column))
    if "0" in named and not all(table.link_texts(row) for row in table.rows):
        raise unsure_of_row_zero(table)


def _unsure(table: Table, readings: str, remedy: str) -> InputError:
    return InputError(
        f"row {table.header.number}: there is no id column, and the links could mean {readings}; "
        f"give {remedy}, --column id= to number the rows from 1, or --column id=from-0 if row "
        f"{table.rows[0].number} is row 0, as MS Project's summary is"
    )


def unsure_of_row_zero(table: Table) -> InputError:
    return _unsure(table, "positions from 0 or from 1", "an ID column")
