"""Which parts of a schedule's rows are worth a column, and their headings."""

from tropicheck.schedule.rows import Row, Schedule

_HEADINGS = {
    "id": "ID",
    "name": "Name",
    "start": "Start",
    "finish": "Finish",
    "due": "Due",
    "miss": "Miss",
    "earliest": "Earliest start",
    "latest": "Latest start",
    "latest_finish": "Latest finish",
    "total_float": "Float",
    "critical": "Critical",
}


def heading(part: str) -> str:
    """
    >>> heading("latest"), heading("latest_date")
    ('Latest start', 'Latest start date')
    """
    return _HEADINGS[part.removesuffix("_date")] + " date" * part.endswith("_date")


def parts_shown(schedule: Schedule) -> list[str]:
    """The names of the parts of `Row` that the schedule has, in order."""
    project = schedule.instance.project
    parts = {"id", *schedule.times, *(f"{name}_date" for name in schedule.dates)}
    if project.names and any(
        name not in ("", key) for key, name in zip(project.ids, project.names, strict=True)
    ):
        parts.add("name")
    if schedule.critical is not None:
        # The start is the earliest.
        parts = (parts | {"critical"}) - {"earliest", "earliest_date"}
    return [part for part in Row._fields if part in parts]
