"""The questions that can be asked of a project, and what each needs from it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from projectdata.errors import ProblemError, unknown
from projectdata.project import FIELDS, Project
from projectdata.rationals import Array


@dataclass(frozen=True)
class Problem:
    question: str
    value: str
    require: Callable[[Project], None]
    fields: tuple[str, ...] = FIELDS


def _nothing_more(project: Project) -> None:
    """Any project will do."""


def _require_links(project: Project, measured: Array) -> None:
    if (unlinked := measured & ~project.start_finish.linked_rows()).any():
        row = int(unlinked.argmax())
        raise ProblemError(
            f"measures finish {project.finish_label(row)}, which has no link: start_finish[{row}] is empty"
        )


def _every_finish(project: Project) -> None:
    if project.m == 0:
        raise ProblemError("measures finishes, so it needs start_finish")
    _require_links(project, np.ones(project.m, dtype=bool))


def _dated_finishes(project: Project) -> None:
    if "due" not in project.given:
        raise ProblemError("needs due, the dates to come close to")
    _require_links(project, project.due.finite)


def _paired_finishes(project: Project) -> None:
    _every_finish(project)
    if project.m != project.n:
        raise ProblemError(f"needs a finish for each start, but start_finish is {project.m}×{project.n}")


def lacking_duration(project: Project) -> str:
    activity = int((~project.start_finish.diagonal().at_least(0)).argmax())
    return f"activity {project.label(activity)} has no duration ≥ 0 at start_finish[{activity}][{activity}]"


def _flow_time(project: Project) -> None:
    _paired_finishes(project)
    if not project.has_durations:
        for field in FIELDS:
            if field not in ("start_finish", "due") and project.uses(field):
                raise ProblemError(f"cannot use {field}, because {lacking_duration(project)}")


def _durations(project: Project) -> None:
    _paired_finishes(project)
    if not project.has_durations:
        raise ProblemError(f"needs durations, but {lacking_duration(project)}")


CATALOGUE = {
    "latest": Problem("the greatest schedule", "sum of starts", _nothing_more),
    "earliest": Problem("the least schedule", "sum of starts", _nothing_more),
    "due-dates": Problem("the finishes closest to their dates", "largest miss", _dated_finishes),
    "flow-time": Problem("the least largest time from start to finish", "flow time", _flow_time),
    "cycle-time": Problem("the least period", "cycle time", _nothing_more, ("start_start",)),
    "critical-path": Problem("the earliest and latest dates", "project end", _every_finish),
    "makespan": Problem("the least time from first start to last finish", "makespan", _every_finish),
    "start-spread": Problem("the starts closest together", "spread of starts", _nothing_more),
    "finish-spread": Problem("the finishes closest together", "spread of finishes", _every_finish),
    "trade-off": Problem("the Pareto front of flow time against makespan", "front", _durations),
}
PROBLEMS = tuple(CATALOGUE)


def known_problem(name: object) -> str:
    if not isinstance(name, str) or name not in CATALOGUE:
        raise unknown("problem", name, PROBLEMS)
    return name


def require_fit(project: Project, problem: str) -> None:
    """Raise `ProblemError` unless the problem can use all of the project and finds all that it needs."""
    entry = CATALOGUE[known_problem(problem)]
    try:
        for field in project.given:
            if field not in entry.fields and project.uses(field):
                raise ProblemError(f"cannot use {field}; it takes only {', '.join(entry.fields)}")
        for field in ("finish_start", "due"):
            if project.uses(field) and "start_finish" not in project.given:
                raise ProblemError(f"cannot use {field} without start_finish, which defines the finishes")
        entry.require(project)
    except ProblemError as error:
        raise ProblemError(f"{problem} {error}") from None
