"""Refuse a column that is not used but looks like links or lags: leaving it out would change the schedule."""

import re
from collections.abc import Callable

from projectdata.errors import InputError, quoted
from projectdata.formats.tables.durations import is_amount
from projectdata.formats.tables.headings import LINK_ROLES, LINK_TYPES, speaks_of_lags, speaks_of_links
from projectdata.formats.tables.predecessors import Mention
from projectdata.formats.tables.table import Table
from projectdata.formats.words import fold, plain_signs, says_nothing, tidy

# The links in a cell, or None if it holds something else.
_Reader = Callable[[str], list[Mention] | None]

# MS Project repeats the links by other kinds of id, and some tables count them.
_REPEATS = re.compile("uniqueid|uid|wbs|psp|einmalige|eindeutige|count|numberof|noof|anzahl|^num|driving")
_TYPE = re.compile(
    r"[FS][FS](?![a-z])|(?:start|finish)[ _-]?(?:to[ _-]?)?(?:start|finish)", re.IGNORECASE | re.ASCII
)


def require_no_strays(table: Table, readable: _Reader, is_linked: Callable[[int, int], bool]) -> None:
    """`is_linked` says of two rows' positions whether the links that were read join them already."""
    role = next((role for role in LINK_ROLES if role in table.columns), None)
    for column in table.unused():
        heading, cells = table.heading(column), [tidy(row.cell(column)) for row in table.rows]
        if all(map(says_nothing, cells)):
            continue
        place = f"row {table.header.number}: the column {quoted(heading)} seems to hold"
        if role and "lag" not in table.stated and _looks_like_lags(table, column, cells):
            raise InputError(
                f"{place} lags; give {table.flag('lag', column)}, in which a lead is negative, "
                "or --column lag= if it does not"
            )
        if role and "link_type" not in {*table.stated, *table.columns} and _looks_like_types(cells):
            raise InputError(
                f"{place} link types; give {table.flag('link_type', column)}, or --column link_type= if "
                f"it does not"
            )
        if not table.stated.isdisjoint(LINK_ROLES):
            continue
        if role is None and _looks_like_links(heading, cells, readable):
            raise InputError(
                f"{place} links; give {table.flag('predecessors', column)}, or --column predecessors= if the "
                "tasks have none"
            )
        if role and not _REPEATS.search(fold(heading)) and _adds_links(heading, cells, readable, is_linked):
            own = table.columns[role][0]
            raise InputError(
                f"{place} links that {quoted(table.heading(own))} lacks; move them there, or give "
                f"{table.flag(role, own)} to go by that column alone"
            )


def _looks_like_links(heading: str, cells: list[str], readable: _Reader) -> bool:
    """Whether its heading says so, or most cells name rows and some task has nothing before it."""
    if speaks_of_links(heading):
        return True
    found = list(map(readable, cells))
    linked = sum(map(bool, found))
    return [] in found and linked > 0 and linked >= 2 * found.count(None)


def _adds_links(
    heading: str, cells: list[str], readable: _Reader, is_linked: Callable[[int, int], bool]
) -> bool:
    """Beside a column of links, numbers that fit the ids are not enough: the heading or a type must tell."""
    announced = speaks_of_links(heading, loosely=True)
    if not announced and not any(re.search("FS|SS|FF|SF", cell) for cell in set(cells)):
        return False
    found = [(k, mention) for k, cell in enumerate(cells) for mention in readable(cell) or ()]
    return any(
        (announced or mention.kind) and k != mention.row and not is_linked(k, mention.row)
        for k, mention in found
    )


def _looks_like_types(cells: list[str]) -> bool:
    """Whether most cells begin with a type of link, and some with another than the usual one."""
    found = [_TYPE.match(cell) for cell in cells if not says_nothing(cell)]
    kinds = [fold(kind[0]) for kind in found if kind]
    return 2 * len(kinds) >= len(found) and any(LINK_TYPES[kind] != "FS" for kind in kinds)


def _looks_like_lags(table: Table, column: int, cells: list[str]) -> bool:
    """Whether it has lengths of time for rows with links, and its heading, its signs or its place tell."""
    linked, others = list[str](), list[str]()
    for row, cell in zip(table.rows, cells, strict=True):
        if not says_nothing(cell):
            (linked if table.link_texts(row) else others).append(plain_signs(cell))
    lags = [cell for cell in linked if re.search("[1-9]", cell)]
    if not lags:
        return False
    are_amounts = all(is_amount(part.strip()) for cell in set(lags) for part in re.split("[;,]", cell))
    if (sureness := speaks_of_lags(table.heading(column))) == "surely":
        return True
    if not are_amounts or any(re.search("[1-9]", cell) for cell in others):
        return False
    follows_types = column - 1 in table.columns.get("link_type", ()) and not others
    return sureness == "perhaps" or follows_types or any(cell[0] == "+" for cell in lags)
