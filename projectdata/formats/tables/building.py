"""Turn a table's rows into a project."""

from pathlib import Path
from typing import Any

from projectdata.arrays import read_vector
from projectdata.errors import InputError, NoProjectError
from projectdata.formats.dates import readings
from projectdata.formats.tables.arrows import find_arrows
from projectdata.formats.tables.choosing import dated_plan
from projectdata.formats.tables.headings import DATE_ROLES, LINK_ROLES, understand
from projectdata.formats.tables.ids import find_ids
from projectdata.formats.tables.rows import drop_layout
from projectdata.formats.tables.table import Table
from projectdata.formats.tables.undated import undated_plan
from projectdata.instance import Instance, TaskLink
from projectdata.links import Links
from projectdata.numbers import INF, Number
from projectdata.project import Project


def build(table: Table, path: Path, notes: list[str]) -> Instance:
    drop_layout(table)
    find_arrows(table)
    find_ids(table)
    try:
        plan = dated_plan(table) if "start" in table.columns else undated_plan(table)
    except InputError as error:
        # With neither durations nor links it may be any list of dates, which a folder can hold beside plans.
        if type(error) is InputError and table.columns.keys().isdisjoint(("duration", *LINK_ROLES)):
            raise NoProjectError(*error.args) from None
        raise
    table, bounds = plan.table, plan.bounds
    if "start" not in {*table.columns, *table.stated}:
        _note_unread_dates(table)
    project = Project(
        **_lags(plan.links, plan.durations),
        release=bounds.release,
        latest_start=bounds.latest_start if min(bounds.latest_start) < INF else None,
        due=bounds.due if min(bounds.due) < INF else None,
        ids=plan.ids,
        names=[table.text(row, "name") for row in plan.rows] if "name" in table.columns else None,
    )
    return Instance(
        project,
        "critical-path",
        path.stem,
        source=str(path),
        notes=(*notes, *table.column_notes(), *table.notes),
        calendar=table.options.calendar,
        links=tuple(plan.links),
        file_dates=plan.dates,
    )


def _note_unread_dates(table: Table) -> None:
    for column in table.unused():
        cell = next(filter(None, (row.cell(column) for row in table.rows)), "")
        if cell and (readings(cell.strip()) or understand(table.heading(column)).role in DATE_ROLES):
            table.note(
                "The schedule was not compared with the file's own: that needs starts and finishes that are "
                "whole dates, which --column start=HEADING --column finish=HEADING name."
            )


def _lags(links: list[TaskLink], durations: list[Number]) -> dict[str, Any]:
    """The three matrices. A link to a finish is one to the start, less the fixed duration."""
    entries: dict[str, list[tuple[int, int, Number]]] = {
        "start_finish": [(k, k, duration) for k, duration in enumerate(durations)],
        "start_start": [],
        "finish_start": [],
    }
    for before, after, kind, lag, maximum in links:
        from_finish = kind[0] == "F"
        shift = durations[after] if kind[1] == "F" else 0
        entries["finish_start" if from_finish else "start_start"].append((after, before, lag - shift))
        if maximum is not None:
            widest_gap = maximum - shift + (durations[before] if from_finish else 0)
            entries["start_start"].append((before, after, -widest_gap))
    return {name: _matrix(name, len(durations), part) for name, part in entries.items() if part}


def _matrix(name: str, size: int, entries: list[tuple[int, int, Number]]) -> Links:
    rows, columns, lags = zip(*entries, strict=True)
    return Links.from_entries((size, size), rows, columns, read_vector(lags, name, None))
