"""Give each column of a table its role, from its heading or as the user says."""

import re
from collections.abc import Mapping

from projectdata.errors import InputError, quoted, unknown
from projectdata.formats.cells import Row
from projectdata.formats.tables.headings import (
    FLAGS,
    LINK_ROLES,
    LINK_TYPES,
    ROLES,
    SUMMARY_TYPES,
    understand,
)
from projectdata.formats.words import fold, listed, tidy

Columns = dict[str, list[int]]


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
    return {"duration" if role == "time" else role for role in roles if role and role != "level"}


def assign(header: Row, rows: list[Row], stated: Mapping[str, str]) -> Columns:
    """The columns of each role that the table has."""
    columns = {role: _stated_column(header, role, heading) for role, heading in stated.items() if heading}
    taken = {k for role, found in columns.items() if role not in ("outline", "wbs") for k in found}
    meanings = {k: understand(cell) for k, cell in enumerate(header.cells) if k not in taken}
    found: Columns = {}
    for k in sorted(meanings, key=lambda k: meanings[k].rank):
        if role := _confirmed(meanings[k].role, header, rows, k):
            found.setdefault(role, []).append(k)
    _settle_stand_ins(found, header, stated)
    for role in ROLES:
        if role in found and role not in stated:
            columns[role] = _chosen(header, role, found[role])
    if "duration" not in columns:
        raise InputError(
            f"row {header.number}: no column holds durations; name it with --column duration=HEADING"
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
    if role not in ("summary", "link_type"):
        return role
    words = {fold(row.cell(column)) for row in rows} - {""}
    if role == "summary":
        return "description" if words and words.isdisjoint(FLAGS) else role
    if fold(header.cells[column]) not in ("type", "typ", "art"):
        return role
    if not words.isdisjoint(SUMMARY_TYPES):
        return "summary"
    # Under so vague a heading, IT or CC is more likely a department than a link.
    codes = "(fs|ss|ff|sf|ea|aa|ee|ae)+"
    return role if any(re.fullmatch(codes, w) or (w in LINK_TYPES and len(w) > 2) for w in words) else None


def _settle_stand_ins(found: Columns, header: Row, stated: Mapping[str, str]) -> None:
    """Let headings such as "Task", "Time" and "Unique ID" take the roles that no better heading has."""
    for key in ("unique_id", "wbs"):
        if {key, f"{key}_links"} <= found.keys() and "predecessors" not in {*found, *stated}:
            found |= {"id": found[key][:1], "predecessors": found[f"{key}_links"]}
    names = [*found.get("name", []), *found.get("task", []), *found.get("description", [])]
    if "task" in found and "id" not in found and "id" not in stated and len(names) > 1:
        found["id"] = found["task"][:1]
        names.remove(found["id"][0])
    if names:
        found["name"] = names
    if "time" in found:
        found.setdefault("duration", found["time"])
    if "result" in found:
        for role in found.keys() & {"release", "latest_start", "due"}:
            found[role] = [
                k for k in found[role] if not fold(header.cells[k]).startswith(("earliest", "latest"))
            ]
            if not found[role]:
                del found[role]


def _chosen(header: Row, role: str, candidates: list[int]) -> list[int]:
    if role in LINK_ROLES:
        return candidates
    headings = [tidy(header.cells[k]) for k in candidates]
    ranked = role in ("name", "wbs") or (role == "id" and len(set(map(fold, headings))) == len(headings))
    if len(candidates) > 1 and not ranked:
        raise InputError(
            f"row {header.number}: the columns {listed(map(quoted, headings))} could each be the {role}; "
            f"choose with --column {role}=HEADING"
        )
    return candidates[:1]
