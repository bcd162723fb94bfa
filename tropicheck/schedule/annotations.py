"""An answer's JSON, with what people want to read beside it. `Answer.from_dict` passes over these keys."""

from typing import Any

from projectdata import Answer, Instance, Project
from projectdata.numbers import to_json
from tropicheck.schedule.conflict import Conflict
from tropicheck.schedule.links import Link
from tropicheck.schedule.rows import Schedule


def annotated(
    instance: Instance, answer: Answer, schedule: Schedule | None, conflict: Conflict | None
) -> dict[str, Any]:
    data = {"name": instance.name, **answer.to_dict()}
    if instance.project.names:
        data["names"] = list(instance.project.names)
    if schedule:
        data |= _of_schedule(schedule)
    if conflict:
        data["conflict"] = {
            "found_by": "algebra",
            "excess": to_json(conflict.excess),
            "route": conflict.route,
            "steps": [{"text": text, "weight": to_json(weight)} for text, weight in conflict.steps],
        }
    comparison = schedule.comparison if schedule else None
    if notes := [*instance.notes, *(comparison.lines if comparison else ())]:
        data["notes"] = notes
    return data


def _of_schedule(schedule: Schedule) -> dict[str, Any]:
    project = schedule.instance.project
    data: dict[str, Any] = {}
    if "finish" in schedule.times:
        data["finish"] = schedule.times["finish"].to_json()
    if schedule.critical is not None:
        data["float"] = schedule.times["total_float"].to_json()
        data["critical"] = [
            key for key, critical in zip(project.ids, schedule.critical, strict=True) if critical
        ]
        data["critical_links"] = [_of_link(project, link) for link in schedule.critical_links or ()]
    if schedule.comparison and schedule.comparison.ids:
        data["differs_from_file"] = schedule.comparison.ids
    if schedule.dates:
        data["dates"] = {
            name: [day and day.isoformat() for day in days] for name, days in schedule.dates.items()
        }
    return data


def _of_link(project: Project, link: Link) -> dict[str, Any]:
    before, after = link.ids(project)
    return {
        "from": before,
        "to": after,
        "type": link.kind,
        "max_lag" if link.is_maximum else "lag": to_json(link.lag),
    }
