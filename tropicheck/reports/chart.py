"""What a Gantt chart shows. `solve --plot` makes one from a schedule, and a report from a stored answer."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from projectdata import Answer, InputError, Project
from projectdata.numbers import INF, Number, ratio
from projectdata.workdays import Calendar


class Bar(NamedTuple):
    """`earliest` and `latest` are the range of the start over all optimal schedules."""

    id: str
    name: str | None
    start: Number | None
    finish: Number | None
    earliest: Number | None = None
    latest: Number | None = None
    due: Number | None = None
    critical: bool | None = None


@dataclass(frozen=True)
class Chart:
    """A critical link has the positions of two bars, and a kind such as FS that names an end of each."""

    bars: Sequence[Bar]
    critical_links: Sequence[tuple[int, int, str]] = ()
    calendar: Calendar | None = None


def stored_chart(project: Project, answer: Answer) -> Chart:
    """The chart of a stored answer to critical-path, without the algebra that `Schedule` rests on."""
    if answer.start is None or answer.latest is None or not project.has_durations:
        raise InputError("holds no schedule to draw")
    if not len(answer.start) == len(answer.latest) == project.n:
        raise InputError("its answer does not fit its instance")
    starts, latest = answer.start.tolist(), answer.latest.tolist()
    finishes: list[Number] = [-INF] * project.n
    for i, j, lag in project.start_finish.entries():
        finishes[i] = max(finishes[i], starts[j] + ratio(lag, project.denominator))
    names = project.names or project.ids
    bars = [
        Bar(key, name, start, finish, start, late, critical=start == late)
        for key, name, start, finish, late in zip(project.ids, names, starts, finishes, latest, strict=True)
    ]
    links = [
        (j, i, "FS")
        for i, j, lag in project.finish_start.entries()
        if bars[i].critical
        and bars[j].critical
        and finishes[j] + ratio(lag, project.denominator) == starts[i]
    ]
    return Chart(bars, links)
