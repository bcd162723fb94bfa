"""Hold a candidate's floats against a proved answer."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from typing import Any

from compare.certificates import CertificateError, Proof
from compare.certificates.schedules import attained, common_unit, constraints
from compare.generators.assumptions import largest_tick
from compare.text import shown
from projectdata import Answer, InputError, Project
from projectdata.numbers import INF, Number, is_finite

# Some dozens of a double's roundings, and some thousands.
_LEAST_NOISE, _MOST_NOISE = 1e-14, 2e-12


@dataclass(frozen=True)
class Standard:
    """`same_schedule` demands the schedule that `solve` gives, wherever only one will do. If it is None,
    that is demanded where the problem asks for it. `any_status` admits instances without an optimum.
    """

    tolerance: float = 1e-7
    same_schedule: bool | None = None
    any_status: bool = False

    def __post_init__(self) -> None:
        if not 0 <= self.tolerance < INF:
            raise InputError(f"the tolerance must be a number from 0 up, not {self.tolerance}")

    @property
    def stated(self) -> dict[str, str]:
        noise = f"no less than {_LEAST_NOISE:g} and no more than {_MOST_NOISE:g} of their largest number"
        step = "1/(4q) for data whose common denominator is q"
        return {"candidate": f"{self.tolerance:g}, plus {step}, but {noise}"}

    def fault(self, project: Project, problem: str, given: Answer, truth: Answer, proof: Proof) -> str | None:
        """What is wrong with the parts that the candidate gives, if anything."""
        if given.status != truth.status:
            return f"its answer is {given.status}, but the instance is {truth.status}"
        allowed = Fraction(self.tolerance + _noise(project))
        is_sum = problem in ("earliest", "latest")
        for part in ("value", "earliest", "latest", "front"):
            if cause := _difference(part, given, truth, allowed * (project.n if is_sum else 1)):
                return cause
        if given.start is None:
            return None
        if is_sum or truth.start is None:
            return _difference("start", given, truth, allowed)
        if cause := _not_optimal(project, problem, given, truth, allowed):
            return cause
        if self._demands(project, problem, truth, proof) and (
            cause := _difference("start", given, truth, allowed)
        ):
            which = "earliest" if truth.start == truth.earliest != truth.latest else "latest"
            return f"its schedule is optimal, but not the {which} such: {cause} (--any-schedule takes it)"
        return None

    def _demands(self, project: Project, problem: str, truth: Answer, proof: Proof) -> bool:
        if self.same_schedule is not None:
            return self.same_schedule and proof.start_is_fixed
        # With due dates, flow-time is the question of the paper's §4.4: the latest of the best schedules.
        asks_latest = problem == "flow-time" and project.uses("due") and truth.start == truth.latest
        return asks_latest or problem == "critical-path"


def _noise(project: Project) -> float:
    """What large numbers cost a float: less than a step of the data, if doubles can tell steps apart."""
    largest = largest_tick(project)
    return min(max(1 / 4, _LEAST_NOISE * largest), _MOST_NOISE * largest) / project.denominator


def _difference(part: str, given: Answer, truth: Answer, allowed: Fraction) -> str | None:
    stated, proved = getattr(given, part), getattr(truth, part)
    if stated is None:
        return None
    if proved is None:
        return f"it gives {part!r}, which this {truth.status} answer does not have"
    if part == "front" and len(stated) != len(proved):
        return f"its front has {len(stated)} corners, but should have {len(proved)}"
    for (place, left), (_, right) in zip(_entries(part, stated), _entries(part, proved), strict=True):
        if left != right and not (
            is_finite(left) and is_finite(right) and -allowed <= left - right <= allowed
        ):
            return f"{place} is {shown(left)}, but should be {shown(right)}"
    return None


def _entries(place: str, data: Any) -> Iterator[tuple[str, Number]]:
    if isinstance(data, int | float | Fraction):
        yield place, data
    else:
        for k, part in enumerate(data):
            yield from _entries(f"{place}[{k}]", part)


def _not_optimal(
    project: Project, problem: str, given: Answer, truth: Answer, allowed: Fraction
) -> str | None:
    system = constraints(project, problem, common_unit(project, replace(truth, start=given.start)) * 10**18)
    try:
        # Each constraint and objective compares two times, and either may be off.
        reached = attained(system, problem, given.start, slack=system.time(2 * allowed))
    except CertificateError as error:
        return f"its schedule is not feasible: {error}"
    if truth.front:
        flow, span = (Fraction(ticks, system.unit) for ticks in reached)
        if not _is_on(truth.front, flow - 2 * allowed, span - 2 * allowed):
            return f"its flow time {shown(flow)} and makespan {shown(span)} are not on the front"
    elif abs(reached - system.time(truth.value or 0)) > system.time(2 * allowed):
        return f"its schedule attains {system.text(reached)}, but the optimum is {shown(truth.value)}"
    return None


def _is_on(front: list[list[Number]], flow: Fraction, span: Fraction) -> bool:
    """The front is convex, so it is the highest of its edges' lines. No feasible point lies below it."""
    lines = (b + (flow - a) * Fraction(d - b) / (c - a) for (a, b), (c, d) in pairwise(front))
    return flow <= front[-1][0] and span <= max([front[-1][1], *lines])
