"""Give each column of a table its role, from its heading or as the user says."""

import re
from collections.abc import Mapping
from itertools import islice

from projectdata.errors import InputError, NoProjectError, quoted, unknown
from projectdata.formats.cells import Row
from projectdata.formats.dates import readings, spelt_out
from projectdata.formats.tables.headings import (
    DATE_ROLES,
    DURATION_ROLES,
    FLAGS,
    LINK_ROLES,
    LOOSE,
    ROLES,
    SUMMARY_TYPES,
    type_and_lag,
    understand,
)
from projectdata.formats.tables.units import DAY
from projectdata.formats.words import fold, listed, says_nothing, tidy

Columns = dict[str, list[int]]

_SAMPLE = 100
_EARLIEST = {"earlieststart": "start", "earliestfinish": "finish"}
_WORKING_DAYS = re.compile("(work|working|business)days|arbeitstage")


def stated_roles(columns: Mapping[str, str]) -> dict[str, str]:
    """The user's choice of headings, by role."""
    stated = {}
    for word, heading in columns.items():
        role = next((role for role in ROLES if fold(role) == fold(word)), understand(word).role)
        if role is None or role not in ROLES:
            raise unknown("role in --column ROLE=HEADING:", word, ROLES)
        stated[role] = tidy(heading)
    return stated


def _headed(header: Row, heading: str) -> list[int]:
    # A column without a heading goes by its number.
    same = [k for k, cell in enumerate(header.cells) if (tidy(cell) or f"column {k + 1}") == heading]
    return same or [k for k, cell in enumerate(header.cells) if fold(cell) == fold(heading) != ""]


def roles_seen(row: Row, stated: Mapping[str, str]) -> set[str]:
    """The roles that the row would name if it were the header."""
    roles = {understand(cell).role for cell in set(row.cells) if cell}
    roles |= {role for role, heading in stated.items() if heading and _headed(row, heading)}
    return {
        "duration" if role in DURATION_ROLES else role
        for role in roles
        if role not in (None, "level", "milestone") and role
    }


def assign(header: Row, rows: list[Row], stated: Mapping[str, str]) -> Columns:
    """The columns of each role that the table has."""
    columns = {role: _stated_column(header, role, heading) for role, heading in stated.items() if heading}
    taken = {k for role, found in columns.items() if role not in ("outline", "wbs") for k in found}
    meanings = {k: understand(cell) for k, cell in enumerate(header.cells)}
    # Starts that serve as releases are still compared.
    meanings = {
        k: meaning
        for k, meaning in meanings.items()
        if k not in taken or (meaning.role == "start" and [k] == columns.get("release"))
    }
    found: Columns = {}
    for k in sorted(meanings, key=lambda k: meanings[k].rank):
        role = _confirmed(meanings[k].role, header, rows, k)
        # "Predecessor names" beside "Predecessors" repeats them, without their types.
        if role and not (role in LINK_ROLES and role in found and meanings[k].rank == LOOSE):
            found.setdefault(role, []).append(k)
    _settle_stand_ins(found, header, rows, stated)
    if "duration" not in stated:
        _settle_durations(found, header, rows)
    for role in ROLES:
        if role in found and role not in stated:
            columns[role] = _chosen(header, role, found[role], len(found.get("predecessors", ())))
    if "start" not in columns:
        columns.pop("finish", None)
    if "duration" in columns:
        columns.pop("milestone", None)
    elif "finish" not in columns:
        raise (NoProjectError if columns.keys().isdisjoint(LINK_ROLES) else InputError)(
            f"row {header.number}: no column holds durations, nor two the dates of starts and finishes; "
            "name it with --column duration=HEADING"
        )
    return columns


def _stated_column(header: Row, role: str, heading: str) -> list[int]:
    found = _headed(header, heading)
    if not found or (len(found) > 1 and role not in LINK_ROLES):
        raise InputError(
            f"row {header.number}: --column {role}: {len(found) or 'no'} columns are headed "
            f"{quoted(heading)}; "
            f"the headings are {listed(quoted(tidy(cell)) for cell in header.cells if cell)}"
        )
    return found


def _confirmed(role: str | None, header: Row, rows: list[Row], column: int) -> str | None:
    """The role, unless its heading has another common meaning and the cells show that this one is meant."""
    cells = (text for row in rows if not says_nothing(text := tidy(row.cell(column))))
    if role in (*DATE_ROLES, "from", "to"):
        if any(readings(spelt_out(cell)) for cell in islice(cells, _SAMPLE)):
            return {"from": "start", "to": "finish"}.get(role, role)
        return None if role in DATE_ROLES else role
    heading = fold(header.cells[column])
    if role in ("summary", "link_type"):
        words = {fold(row.cell(column)) for row in rows} - {""}
        if role == "summary":
            return "description" if words and words.isdisjoint(FLAGS) else role
        if heading.rstrip("0123456789") not in ("type", "typ", "art", "link"):
            return role
        if not words.isdisjoint(SUMMARY_TYPES):
            return "summary"
        return role if any(map(_holds_types, set(cells))) else None
    # Whatever the heading, a column with nothing but FS, SS and their like holds the types of links.
    if role in (None, "predecessors", "constraint") and _holds_types(first := next(cells, ""), english=True):
        types = {first, *cells}
        # SS or SF alone may be initials.
        is_telling = role or any(len(cell) > 2 or cell == "FS" for cell in types) or len(types) > 1
        return "link_type" if is_telling and all(map(_holds_types, types)) else role
    return role


def _holds_types(cell: str, *, english: bool = False) -> bool:
    """Under a vague heading, IT or CC is more likely a department than a link."""
    codes = "FS|SS|FF|SF" if english else "FS|SS|FF|SF|EA|AA|EE|AE"
    return all(
        type_and_lag(part) and re.match(rf"({codes})|\w{{3}}", part, re.IGNORECASE)
        for part in map(str.strip, re.split("[,;]", cell))
    )


def _settle_durations(found: Columns, header: Row, rows: list[Row]) -> None:
    """The best heading gives the durations, but working time goes before calendar time."""
    headed = [(role, k) for role in DURATION_ROLES for k in found.pop(role, ())]
    filled = [(role, k) for role, k in headed if any(tidy(row.cell(k)) for row in rows)]
    units = {k: understand(header.cells[k]).unit for _, k in headed}
    working = [(role, k) for role, k in filled if not ((unit := units[k]) and unit.elapsed)]
    if not (candidates := working or filled or ([] if "finish" in found else headed)):
        return
    best, first = candidates[0]
    found["duration"] = [k for role, k in candidates if role == best]
    if best.endswith("time") and units[first] not in (DAY, None) and working:
        # Hours beside a duration may be effort.
        found["duration"] += [k for role, k in filled if role.endswith("duration")]
    elif filled and not working:
        # Calendar time is not taken unasked while any other column is headed by a unit of working time.
        found["duration"] += [
            k
            for k, heading in enumerate(map(understand, header.cells))
            if heading.role is None and heading.unit and not heading.unit.elapsed
        ]
    elif best == "duration" and not _WORKING_DAYS.search(fold(header.cells[first])):
        # Beside other numbers of working days, a plain duration may be calendar time.
        found["duration"] += [
            k
            for role, k in candidates
            if role != best
            and _WORKING_DAYS.search(fold(header.cells[k]))
            and any(row.cell(k).split()[:1] != row.cell(first).split()[:1] for row in rows)
        ]


def _settle_stand_ins(found: Columns, header: Row, rows: list[Row], stated: Mapping[str, str]) -> None:
    """Let headings such as "Task" and "Unique ID" take the roles that no better heading has."""
    for role in found.keys() & LINK_ROLES:
        # Primavera lists the links twice, and only the details have their types and lags.
        found[role] = [k for k in found[role] if fold(header.cells[k]).endswith("details")] or found[role]
    for key in ("unique_id", "wbs"):
        if {key, f"{key}_links"} <= found.keys() and "predecessors" not in {*found, *stated}:
            found |= {"id": found[key][:1], "predecessors": found[f"{key}_links"]}
    names = [*found.get("name", []), *found.get("task", []), *found.get("description", [])]
    if "task" in found and "id" not in found and "id" not in stated and len(names) > 1:
        found["id"] = found["task"][:1]
        names.remove(found["id"][0])
    if names:
        found["name"] = names
    if "result" in found:
        for k in (*found.get("release", ()), *found["result"]):
            dated = _EARLIEST.get(fold(header.cells[k]).removesuffix("date"))
            if dated and _confirmed(dated, header, rows, k):
                found[dated] = [k, *found.get(dated, ())]
        for role in found.keys() & {"release", "latest_start", "due"}:
            found[role] = [
                k for k in found[role] if not fold(header.cells[k]).startswith(("earliest", "latest"))
            ]
            if not found[role]:
                del found[role]


def _chosen(header: Row, role: str, candidates: list[int], link_columns: int) -> list[int]:
    if role in LINK_ROLES or (role in ("link_type", "lag") and len(candidates) == link_columns):
        return candidates
    headings = [tidy(header.cells[k]) for k in candidates]
    ranked = role in ("name", "wbs", "milestone", "from", "to", *DATE_ROLES) or (
        role == "id" and len(set(map(fold, headings))) == len(headings)
    )
    if len(candidates) > 1 and not ranked:
        raise InputError(
            f"row {header.number}: the columns {listed(map(quoted, headings))} could each be the {role}; "
            f"choose with --column {role}=HEADING"
        )
    return candidates[:1]
