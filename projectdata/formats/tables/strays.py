"""Refuse a column that is not used but looks like links or lags: leaving it out would change the schedule."""

import re
from collections.abc import Callable

from projectdata.errors import InputError, quoted
from projectdata.formats.tables.durations import is_amount
from projectdata.formats.tables.headings import LINK_ROLES, LINK_TYPES, speaks_of_lags, speaks_of_links
from projectdata.formats.tables.predecessors import Mention
from projectdata.formats.tables.table import Table
from projectdata.formats.words import fold, plain_signs, says_nothing

# The links in a cell, or None if it holds something else.
_Reader = Callable[[str], list[Mention] | None]

# MS Project repeats the links by other kinds of id, and some tables count them.
_REPEATS = re.compile("uniqueid|uid|wbs|psp|einmalige|eindeutige|count|numberof|noof|anzahl|^num|driving")
_TYPE = re.compile(
    r"(?:[FS][FS]|[EA][EA])(?![a-z])|(?:start|finish)[ _-]?(?:to[ _-]?)?(?:start|finish)",
    re.IGNORECASE | re.ASCII,
)


def require_no_strays(table: Table, readable: _Reader, is_linked: Callable[[int, int], bool]) -> None:
    """`is_linked` says of two rows' positions whether the links that were read join them already."""
    role = next((role for role in LINK_ROLES if role in table.columns), None)
    for column in table.unused():
        heading, cells = table.heading(column), table.cells(column)
        if all(map(says_nothing, cells)):
            continue
        is_open = table.stated.isdisjoint(LINK_ROLES)
        if role and "lag" not in table.stated and _looks_like_lags(table, column, cells):
            what = f"lags; give {table.flag('lag', column)}, in which a lead is negative, or --column lag="
        elif role and "link_type" not in {*table.stated, *table.columns} and _looks_like_types(table, cells):
            what = f"link types; give {table.flag('link_type', column)}, or --column link_type="
        elif is_open and not role and _looks_like_links(heading, cells, readable):
            what = f"links; give {table.flag('predecessors', column)}, or --column predecessors="
        elif is_open and role and _adds_links(heading, cells, readable, is_linked):
            own = table.columns[role][0]
            what = f"links that {quoted(table.heading(own))} lacks; move them there, or give "
            what += table.flag(role, own)
        else:
            continue
        raise InputError(
            f"row {table.header.number}: the column {quoted(heading)} seems to hold {what} if it does not"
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
    if _REPEATS.search(fold(heading)) or not (announced or re.search("FS|SS|FF|SF", " ".join(cells))):
        return False
    found = [(k, mention) for k, cell in enumerate(cells) for mention in readable(cell) or ()]
    return any(
        (announced or mention.kind) and k != mention.row and not is_linked(k, mention.row)
        for k, mention in found
    )


def _looks_like_types(table: Table, cells: list[str]) -> bool:
    """Whether most cells begin with a type of link, and only rows with links have another than the usual."""
    said = [cell for cell in cells if not says_nothing(cell)] if any(map(_TYPE.match, cells)) else []
    kinds = list(filter(None, map(_TYPE.match, said)))
    unusual = {kind.string for kind in kinds if LINK_TYPES[fold(kind[0])] != "FS"}
    return bool(unusual) and 2 * len(kinds) >= len(said) and _only_beside_links(table, cells, unusual)


def _looks_like_lags(table: Table, column: int, cells: list[str]) -> bool:
    """Whether its heading says so, or it has lengths of time just for rows with links, and more tells."""
    heading, lags = table.heading(column), {cell for cell in set(cells) if re.search("[1-9]", cell)}
    if not lags or speaks_of_lags(heading):
        return bool(lags)
    is_signed = any(re.match(r"\+ ?[0-9]{1,3}(?![0-9])", plain_signs(cell)) for cell in lags)
    follows_types = column - 1 in table.columns.get("link_type", ())
    is_hinted = is_signed or follows_types or speaks_of_lags(heading, loosely=True)
    parts = (part.strip() for cell in lags for part in re.split("[;,]", plain_signs(cell)))
    return is_hinted and all(map(is_amount, parts)) and _only_beside_links(table, cells, lags)


def _only_beside_links(table: Table, cells: list[str], values: set[str]) -> bool:
    return all(table.link_texts(row) for row, cell in zip(table.rows, cells, strict=True) if cell in values)
