"""Turn a table's rows into a project."""

from pathlib import Path
from typing import Any

from projectdata.arrays import read_vector
from projectdata.errors import quoted
from projectdata.formats.cells import Row
from projectdata.formats.tables.bounds import Bounds
from projectdata.formats.tables.durations import Durations
from projectdata.formats.tables.linking import Linker
from projectdata.formats.tables.outline import read_outline
from projectdata.formats.tables.rows import drop_layout, read_ids, require_sure_numbering
from projectdata.formats.tables.table import Table
from projectdata.formats.words import fold, says_nothing
from projectdata.instance import Instance, TaskLink
from projectdata.links import Links
from projectdata.numbers import INF, Number
from projectdata.project import Project


def build(table: Table, path: Path, notes: list[str]) -> Instance:
    drop_layout(table)
    ids = read_ids(table)
    outline = read_outline(table, ids)
    require_sure_numbering(table, outline.summary[0] and len(outline.members[0]) == len(outline.tasks))
    rows = [table.rows[k] for k in outline.tasks]
    _require_one_calendar(table, rows)
    manual = (row for row in rows if "manu" in table.text(row, "mode").lower())
    table.note_rows("Scheduled by their links like all others, though marked as manually scheduled", manual)

    times = Durations(table)
    durations = [table.read(row, "duration", times.duration) for row in rows]
    links = Linker(table, ids, outline, times, durations).links()
    bounds = Bounds(table, ids, outline, times, durations)
    project = Project(
        **_lags(links, durations),
        release=bounds.release,
        latest_start=bounds.latest_start if min(bounds.latest_start) < INF else None,
        due=bounds.due if min(bounds.due) < INF else None,
        ids=[ids[k] for k in outline.tasks],
        names=[table.text(row, "name") for row in rows] if "name" in table.columns else None,
    )
    notes = [*notes, *table.column_notes(), *table.notes]
    return Instance(
        project, "critical-path", path.stem, source=str(path), notes=tuple(notes), links=tuple(links)
    )


def _require_one_calendar(table: Table, rows: list[Row]) -> None:
    if "calendar" not in table.columns:
        return
    names = [
        ("" if says_nothing(text) or fold(text) in ("standard", "ohne") else text)
        for text in (table.text(row, "calendar") for row in rows)
    ]
    for row, name in zip(rows, names, strict=True):
        if name != names[0]:
            raise table.error(
                row,
                "calendar",
                f"the calendar {quoted(table.text(row, 'calendar'))} is not that of row {rows[0].number}, "
                "and all tasks must share one; give --column calendar= to schedule them so",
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
