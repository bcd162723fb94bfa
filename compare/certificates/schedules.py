"""A schedule held against the raw constraints, and the objective that it attains."""

import math
from collections.abc import Callable, Iterable
from itertools import pairwise

from compare.certificates.system import CertificateError, System, Time, require
from projectdata import Answer, Project
from projectdata.numbers import INF, is_finite
from projectdata.rationals import Rationals


def common_unit(project: Project, answer: Answer, more: Iterable[Rationals] = ()) -> int:
    """Ticks to a unit of time, so that all these numbers are whole, and their halves too."""
    scalars = [answer.value, *(number for corner in answer.front or () for number in corner)]
    numbers = [*scalars, answer.start, answer.earliest, answer.latest, *more]
    return 2 * math.lcm(project.denominator, *(getattr(number, "denominator", 1) for number in numbers))


def constraints(project: Project, problem: str, unit: int) -> System:
    """All that binds a schedule. In cycle-time nothing does, and these arcs are only measured."""
    system = System(project, unit)
    if problem == "critical-path":
        system = system.with_releases([0 if date == -INF else date for date in system.times(project.release)])
    elif "release" in project.given:
        system = system.with_releases(system.times(project.release))
    if "latest_start" in project.given:
        system = system.with_deadlines(system.starts, system.times(project.latest_start))
    if "due" in project.given and problem != "due-dates":
        system = system.with_deadlines(system.finishes, system.times(project.due))
    return system


def starts_of(system: System, schedule: Rationals | None) -> list[Time]:
    if schedule is None:
        raise CertificateError("the schedule is missing")
    n = system.project.n
    require(len(schedule) == n, f"the schedule has {len(schedule)} starts, but the project has {n}")
    x = system.times(schedule)
    require(min(x) > -INF and max(x) < INF, "the schedule is not finite")
    return x


def finishes_of(system: System, x: list[Time]) -> list[Time]:
    """y = C x."""
    n = system.project.n
    y: list[Time] = [-INF] * system.project.m
    for start, finish, lag in system.links("start_finish"):
        if x[start] + lag > y[finish - n]:
            y[finish - n] = x[start] + lag
    return y


def feasible(system: System, schedule: Rationals | None, slack: int = 0) -> tuple[list[Time], list[Time]]:
    """The starts and the finishes of a schedule that meets every constraint. Proofs allow no `slack`."""
    x = starts_of(system, schedule)
    y = finishes_of(system, x)
    times = [*x, *y, 0]
    for tail, head, lag in system.arcs():
        if times[head] + slack < times[tail] + lag:
            if head == system.origin:
                rule = f"{system.name(tail)} must be by {system.text(-lag)}"
            elif tail == system.origin:
                rule = f"{system.name(head)} cannot be before {system.text(lag)}"
            else:
                rule = f"{system.name(head)} must be at least {system.text(lag)} after {system.name(tail)}"
            raise CertificateError(
                f"{rule}; the schedule is {system.text(times[tail] + lag - times[head])} off"
            )
    return x, y


def _flow_time(system: System, x: list[Time], y: list[Time]) -> Time:
    return max(abs(finish - start) for start, finish in zip(x, y, strict=True))


def _largest_miss(system: System, x: list[Time], y: list[Time]) -> Time:
    dated = zip(y, system.times(system.project.due), strict=True)
    return max((abs(finish - date) for finish, date in dated if date < INF), default=0)


_OBJECTIVES: dict[str, Callable[[System, list[Time], list[Time]], Time]] = {
    "earliest": lambda _, x, y: sum(x),
    "latest": lambda _, x, y: sum(x),
    "due-dates": _largest_miss,
    "flow-time": _flow_time,
    "critical-path": lambda _, x, y: max(y),
    "makespan": lambda _, x, y: max(y) - min(x),
    "start-spread": lambda _, x, y: max(x) - min(x),
    "finish-spread": lambda _, x, y: max(y) - min(y),
    "trade-off": lambda system, x, y: (_flow_time(system, x, y), max(y) - min(x)),
}


def attained(system: System, problem: str, schedule: Rationals | None, slack: int = 0) -> Time:
    """The objective's value at a feasible schedule; for trade-off, its flow time and makespan."""
    if problem == "cycle-time":
        x = starts_of(system, schedule)
        return max((x[tail] + lag - x[head] for tail, head, lag in system.arcs()), default=-INF)
    return _OBJECTIVES[problem](system, *feasible(system, schedule, slack))


def corners_of(system: System, answer: Answer) -> list[tuple[int, int]]:
    corners = [(system.time(flow), system.time(span)) for flow, span in answer.front or ()]
    require(corners and all(is_finite(a) and is_finite(b) for a, b in corners), "the front is missing")
    return corners


def require_attained(system: System, problem: str, answer: Answer) -> None:
    """An optimal answer's schedule is feasible and has the answer's value, or lies on its front."""
    reached = attained(system, problem, answer.start)
    if problem == "trade-off":
        flow, span = reached
        corners = corners_of(system, answer)
        on_front = reached in corners or any(
            a < flow < c and (span - b) * (c - a) == (d - b) * (flow - a)
            for (a, b), (c, d) in pairwise(corners)
        )
        point = f"flow time {system.text(flow)} and makespan {system.text(span)}"
        require(on_front, f"the schedule has {point}, which is not on the front")
    elif answer.value is None or not is_finite(answer.value):
        raise CertificateError("the value is missing")
    elif reached != (value := system.time(answer.value)):
        raise CertificateError(f"the schedule attains {system.text(reached)}, not {system.text(value)}")
