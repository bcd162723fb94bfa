"""One rule for each problem. A schedule shows that a value can be had; a rule, that no better one can."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from compare.certificates.evidence import Evidence
from compare.certificates.schedules import attained, corners_of, feasible, finishes_of, require_attained
from compare.certificates.system import CertificateError, System, Time, require
from projectdata import Answer, Project
from projectdata.answer import RESULTS
from projectdata.numbers import INF, is_finite
from projectdata.problems import require_fit


class Proof(NamedTuple):
    """`parts` are the parts of the answer, all proved. `start_is_fixed` if no other `start` would do."""

    parts: tuple[str, ...]
    start_is_fixed: bool = False


_SCHEDULE = ("status", "value", "start")
_RANGES = (*_SCHEDULE, "earliest", "latest")


def verify(project: Project, problem: str, answer: Answer) -> Proof:
    """Prove every part of an answer from its certificate, or raise `CertificateError`.

    >>> project = Project(start_start=[[None, -1], [2, None]])
    >>> verify(project, "earliest", Answer("infeasible", certificate={"cycle": [0, 1]})).parts
    ('status',)
    """
    require_fit(project, problem)
    require(answer.status != "undecided", "the answer is undecided")
    try:
        evidence = Evidence(project, problem, answer)
        if answer.status == "optimal":
            require_attained(evidence.system, problem, answer)
        proof = _rule(problem, answer.status)(evidence)
    except OverflowError:
        raise CertificateError("the answer's numbers are too fine to belong to this project") from None
    for part in RESULTS:
        if part not in proof.parts and getattr(answer, part) is not None:
            raise CertificateError(f"nothing proves {part!r} in this {answer.status} answer to {problem}")
    return proof


def _rule(problem: str, status: str) -> Callable[[Evidence], Proof]:
    if status == "optimal":
        return _OPTIMAL[problem]
    if status == "infeasible" and problem != "cycle-time":
        return _positive_cycle
    if status == "unbounded" and problem in _UNBOUNDED:
        return _UNBOUNDED[problem]
    raise CertificateError(f"{problem} is never {status}")


def _positive_cycle(evidence: Evidence) -> Proof:
    weight = sum(evidence.system.lags(evidence.closed_walk()))
    require(
        weight > 0, f"the cycle's lags add up to {evidence.system.text(weight)}, which is no contradiction"
    )
    return Proof(("status",))


def _extreme(evidence: Evidence) -> Proof:
    system, name = evidence.system, evidence.problem
    times = (system.earliest if name == "earliest" else system.latest)(evidence.tree(name))
    evidence.require_starts("start", times, name)
    if evidence.answer.status == "optimal":
        return Proof(_SCHEDULE, True)
    require(not all(map(is_finite, times[: system.project.n])), "every start is bounded")
    feasible(system, evidence.vectors.get("feasible"))
    return Proof(("status", "start"), True)


def _critical_path(evidence: Evidence) -> Proof:
    system = evidence.system
    earliest = system.earliest(evidence.tree("earliest"))
    in_time = system.with_deadlines(system.finishes, [evidence.value] * len(system.finishes))
    evidence.require_starts("start", earliest, "earliest")
    evidence.require_starts("earliest", earliest, "earliest")
    evidence.require_starts("latest", in_time.latest(evidence.tree("latest")), "latest")
    return Proof(_RANGES, True)


def _cycle_time(evidence: Evidence) -> Proof:
    lags = evidence.system.lags(evidence.closed_walk())
    mean = f"{evidence.system.text(sum(lags))} over {len(lags)} links"
    require(sum(lags) == evidence.value * len(lags), f"the cycle's mean, {mean}, is not the value")
    return Proof(_SCHEDULE)


def _no_cycle(evidence: Evidence) -> Proof:
    order = evidence.walk(evidence.part("order"), "order")
    place = {event: k for k, event in enumerate(order)}
    require(place.keys() == set(evidence.system.starts), "'order' does not list the starts")
    require(
        all(place[tail] < place[head] for tail, head, _ in evidence.system.arcs()), "a link defies 'order'"
    )
    return Proof(("status",))


def _flow_time(evidence: Evidence) -> Proof:
    if "potential" in evidence.vectors:
        _require_potential(evidence)
    else:
        _require_flow_cycle(evidence, evidence.value)
    if not evidence.system.project.has_durations:
        return Proof(_SCHEDULE)
    return _ranges(evidence, evidence.system.with_flow_limit(evidence.value))


def _require_flow_cycle(evidence: Evidence, flow: int) -> None:
    """The cycle weighs 0 at this limit on flow time, and more at any lower one."""
    walk = evidence.closed_walk()
    at_limit, below = (sum(evidence.system.with_flow_limit(limit).lags(walk)) for limit in (flow, flow - 1))
    # All lags are whole ticks, so one tick lower shows whether the cycle leans on the limit at all.
    require(at_limit == 0 < below, "the cycle does not rule out a shorter flow time")


def _require_potential(evidence: Evidence) -> None:
    """Where x − p is largest among the starts of finite p, the finish is at least the value before it."""
    system = evidence.system
    p = system.times(evidence.vectors["potential"])
    require(
        len(p) == len(system.starts) and -INF < min(p) < INF, "'potential' needs a finite entry, and no -inf"
    )
    fits = all(y <= own - evidence.value for y, own in zip(finishes_of(system, p), p, strict=True))
    require(fits, "the potential does not rule out a shorter flow time")


def _window(evidence: Evidence) -> Proof:
    system = evidence.system
    closing = system.finishes if evidence.problem == "makespan" else system.starts
    evidence.require_bound(_span(evidence, system, evidence.part("path"), closing))
    return _ranges(evidence, system.with_window(closing, evidence.value))


def _span(evidence: Evidence, system: System, path: object, closing: range) -> int:
    walk = evidence.walk(path, "path")
    require(walk[0] in system.starts and walk[-1] in closing, "the path does not span the window")
    return sum(system.lags(walk))


def _ranges(evidence: Evidence, optimal: System) -> Proof:
    """The solutions of `optimal` are the optimal schedules."""
    n = optimal.project.n
    ends = {
        "latest": optimal.latest(evidence.tree("latest")),
        "earliest": optimal.earliest(evidence.tree("earliest")),
    }
    for name, times in ends.items():
        evidence.require_starts(name, times, name)
    for name, times in ends.items():
        if all(map(is_finite, times[:n])):
            evidence.require_starts("start", times, f"{name} optimal")
            return Proof(_RANGES, True)
    return Proof(_RANGES)


def _targets(evidence: Evidence, dates: list[Time]) -> tuple[list[Time], list[Time], list[Time]]:
    """The earliest finishes, the latest starts, and the latest starts that links allow for these dates."""
    system, n = evidence.system, evidence.system.project.n
    aiming = System(system.project, system.unit).with_deadlines(system.finishes, dates)
    return (
        system.earliest(evidence.tree("earliest"))[n : system.origin],
        system.latest(evidence.tree("latest"))[:n],
        aiming.latest(evidence.tree("target"))[:n],
    )


def _due_dates(evidence: Evidence) -> Proof:
    system, n = evidence.system, evidence.system.project.n
    due = system.times(system.project.due)
    lo, hi, w = _targets(evidence, due)
    # A miss of t keeps x ≤ min(hi, w + t), and some link must still carry each finish up to its date less t.
    early: list[Time] = [INF if date < INF else 0 for date in due]
    for j, finish, lag in system.links("start_finish"):
        if (date := due[finish - n]) < INF:
            early[finish - n] = min(early[finish - n], max(date - lag - hi[j], (date - lag - w[j]) // 2))
    late = [finish - date for finish, date in zip(lo, due, strict=True)]
    evidence.require_bound(max(0, *early, *late))

    latest = [min(bound, target + evidence.value) for bound, target in zip(hi, w, strict=True)]
    if max(latest) < INF:
        evidence.require_starts("start", latest, "latest optimal")
    return Proof(_SCHEDULE, max(latest) < INF)


def _finish_spread(evidence: Evidence) -> Proof:
    lo, hi, w = _targets(evidence, [0] * evidence.system.project.m)
    # Counted from the last finish, which is at least `last`, no start is later than this.
    last = max(lo)
    starts = [min(bound - last, target) for bound, target in zip(hi, w, strict=True)]
    evidence.require_bound(-min(finishes_of(evidence.system, starts)))
    return Proof(_SCHEDULE)


def _trade_off(evidence: Evidence) -> Proof:
    """The least makespan is convex in the flow time, so a bound at an edge's middle holds along it."""
    system, paths = evidence.system, evidence.part("paths")
    corners = corners_of(system, evidence.answer)
    require(len(paths) == len(evidence.schedules) == len(corners), "each corner needs a path and a schedule")
    edges = [(c - a, d - b) for (a, b), (c, d) in pairwise(corners)]
    require(all(run > 0 > rise for run, rise in edges), "the front does not fall from left to right")
    require(all(b * c < d * a for (a, b), (c, d) in pairwise(edges)), "a corner of the front is no corner")
    for k, (corner, schedule) in enumerate(zip(corners, evidence.schedules, strict=True)):
        require(attained(system, "trade-off", schedule) == corner, f"no schedule attains corner {k + 1}")

    _require_flow_cycle(evidence, corners[0][0])
    middles = [(system.with_flow_limit((a + c) // 2), (b + d) // 2) for (a, b), (c, d) in pairwise(corners)]
    for k, ((limited, span), path) in enumerate(
        zip([*middles, (system, corners[-1][1])], paths, strict=True)
    ):
        proved = _span(evidence, limited, path, system.finishes)
        require(proved == span, f"a shorter makespan is not ruled out after corner {k + 1}")
    return Proof(("status", "start", "front"))


_OPTIMAL = {
    "earliest": _extreme,
    "latest": _extreme,
    "due-dates": _due_dates,
    "flow-time": _flow_time,
    "cycle-time": _cycle_time,
    "critical-path": _critical_path,
    "makespan": _window,
    "start-spread": _window,
    "finish-spread": _finish_spread,
    "trade-off": _trade_off,
}
_UNBOUNDED = {"earliest": _extreme, "latest": _extreme, "cycle-time": _no_cycle}
