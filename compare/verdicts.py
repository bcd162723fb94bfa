"""Solve one problem both ways, and say whether the answers agree and, if not, which is wrong."""

import os
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ParamSpec, TypeVar

import algebraic
from compare.certificates import CertificateError, Proof, verify
from compare.certificates.schedules import common_unit, constraints, require_attained
from compare.text import shown
from lpmodels.solving import TIME_LIMIT, solve_each
from projectdata import Answer, Instance, Project, notebook
from projectdata.answer import RESULTS
from projectdata.instance import read_expected
from projectdata.problems import require_fit
from projectdata.rationals import Rationals

P = ParamSpec("P")
R = TypeVar("R")


@dataclass(frozen=True)
class Comparison:
    """`verdict` is "agree", "disagree" or "undecided", and `reason` says why unless it is "agree".

    `wrong` names those at fault: "algebra", "solver", "expected". `certified` is whether the algebra's
    certificate holds, which proves its answer whatever the solver does.
    """

    verdict: str
    reason: str
    wrong: tuple[str, ...]
    algebra: Answer
    solver: Answer
    proof: Proof | None = field(default=None, repr=False)
    seconds: Mapping[str, float] = field(default_factory=dict, repr=False, compare=False)

    @property
    def certified(self) -> bool:
        return self.proof is not None

    def __repr__(self) -> str:
        answer = self.algebra
        found = answer.status + f", value {shown(answer.value)}" * (answer.value is not None)
        return f"<{answer.problem or 'Comparison'} {self.verdict}: {self.reason or found}>"

    def _repr_html_(self) -> str:
        answers = [self.algebra] if self.verdict == "agree" else [self.algebra, self.solver]
        heading = notebook.heading("The algebra and the solver", self.verdict, self.reason)
        return heading + "".join(answer._repr_html_() for answer in answers)


def check(
    project: Project,
    problem: str,
    solver: str = "cbc",
    *,
    expected: Mapping[str, Any] | None = None,
    time_limit: float = TIME_LIMIT,
    cbc: str | os.PathLike[str] | None = None,
) -> Comparison:
    """Compare the closed form with the LP or MILP, and with any `expected` parts of the answer, exactly.

    >>> project = Project(start_finish=[[2, 1], [1, 1]], due=[5, 5])
    >>> check(project, "flow-time").verdict
    'agree'
    >>> check(project, "flow-time", expected={"start": [3, 2]}).reason
    'expected: start[1] is 2, but the certificate proves 4'
    """
    return check_each([Instance(project, problem, expected=expected)], solver, time_limit, cbc)[0]


def check_each(
    instances: Sequence[Instance], solver: str, time_limit: float, cbc: str | os.PathLike[str] | None
) -> list[Comparison]:
    """One stage at a time for all instances, which keeps each stage's code in the processor's cache."""
    posed = [(instance.project, str(instance.problem)) for instance in instances]
    for project, problem in posed:
        require_fit(project, problem)
    by_algebra = [_timed(_closed_form, *each) for each in posed]
    by_solver = solve_each(posed, solver, time_limit, cbc)
    comparisons = []
    for instance, each, (left, first), (right, second) in zip(
        instances, posed, by_algebra, by_solver, strict=True
    ):
        comparison, third = _timed(judge, *each, left, right, instance.expected)
        comparisons.append(replace(comparison, seconds={"algebra": first, "solver": second, "checks": third}))
    return comparisons


def _timed(work: Callable[P, R], *args: P.args, **kwargs: P.kwargs) -> tuple[R, float]:
    began = time.perf_counter()
    return work(*args, **kwargs), time.perf_counter() - began


def _closed_form(project: Project, problem: str) -> Answer:
    try:
        return algebraic.solve(project, problem)
    except Exception as error:
        # One instance must not end a campaign, and a crash is no answer.
        return Answer("undecided", note=f"the closed form raised {type(error).__name__}: {error}")


def judge(
    project: Project,
    problem: str,
    by_algebra: Answer,
    by_solver: Answer,
    expected: Mapping[str, Any] | None = None,
) -> Comparison:
    """The verdict on two answers. They agree only if the certificate proves one and the other equals it."""
    faults: dict[str, str | None] = {}
    proof = None
    if by_algebra.status != "undecided":
        try:
            proof = verify(project, problem, by_algebra)
        except CertificateError as error:
            faults["algebra"] = str(error)
    if by_solver.status != "undecided":
        parts = {part: getattr(by_solver, part) for part in RESULTS}
        faults["solver"] = (
            fault(project, problem, parts, by_algebra, proof)
            if proof
            else unsound(project, problem, by_solver)
        )
    if expected and proof:
        faults["expected"] = fault(project, problem, read_expected(expected), by_algebra, proof)

    wrong = tuple(side for side, cause in faults.items() if cause)
    reasons = [f"{side}: {faults[side]}" for side in wrong]
    if "algebra" in wrong and by_solver.status != "undecided":
        reasons += _difference(by_algebra, by_solver)
    sides = {"algebra": by_algebra, "solver": by_solver}
    reasons += [f"{side}: {answer.note}" for side, answer in sides.items() if answer.status == "undecided"]
    verdict = "disagree" if wrong else "undecided" if reasons else "agree"
    if verdict == "undecided" and proof:
        reasons.append("the algebra's certificate holds")
    return Comparison(verdict, "; ".join(reasons), wrong, by_algebra, by_solver, proof)


def fault(
    project: Project, problem: str, parts: Mapping[str, Any], truth: Answer, proof: Proof
) -> str | None:
    """What is wrong with these parts of an answer, beside a proved one. None stands for an absent part."""
    for part, stated in parts.items():
        proved = getattr(truth, part)
        if part == "start" and not proof.start_is_fixed and stated is not None and proved is not None:
            if cause := unsound(project, problem, replace(truth, start=stated)):
                return cause
        elif not _equal(stated, proved):
            place, stated, proved = _first_difference(part, stated, proved)
            return f"{place} is {shown(stated)}, but the certificate proves {shown(proved)}"
    # Equal to a schedule that is proved feasible, this one has met the raw constraints too.
    return None


def unsound(project: Project, problem: str, answer: Answer) -> str | None:
    """Why an optimal answer's schedule is not feasible or does not have its value, if so."""
    try:
        if answer.status == "optimal":
            require_attained(constraints(project, problem, common_unit(project, answer)), problem, answer)
    except CertificateError as error:
        return str(error)
    return None


def _equal(left: Any, right: Any) -> bool:
    return left is right if left is None or right is None else bool(left == right)


def _first_difference(part: str, left: Any, right: Any) -> tuple[str, Any, Any]:
    if isinstance(left, Rationals) and isinstance(right, Rationals) and len(left) == len(right):
        k = next(k for k, (a, b) in enumerate(zip(left, right, strict=True)) if a != b)
        return f"{part}[{k}]", left[k], right[k]
    return part, left, right


def _difference(by_algebra: Answer, by_solver: Answer) -> Sequence[str]:
    for part in ("status", "value", "front", "earliest", "latest"):
        if not _equal(getattr(by_algebra, part), getattr(by_solver, part)):
            place, left, right = _first_difference(part, getattr(by_algebra, part), getattr(by_solver, part))
            return [f"its {place} is {shown(left)}, and the solver's {shown(right)}"]
    return []
