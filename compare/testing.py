"""tropicheck as an oracle in another project's tests: Hypothesis strategies, and `assert_agrees`."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from hypothesis import currently_in_test_context, reject
from hypothesis import strategies as st

from compare.campaigns.batches import compared
from compare.candidates.asking import InProcess
from compare.candidates.judging import Standard
from compare.candidates.policy import ENOUGH_FAILURES, Example
from compare.candidates.trial import Case, Trial, has_optimum
from compare.generators import Generator
from compare.generators.strategies import small_projects
from compare.results.runs import Plan
from compare.results.theorems import HOLDS, REFUTED, TheoremResult
from compare.results.wording import account
from compare.text import counted
from lpmodels.solving import TIME_LIMIT
from projectdata import PROBLEMS, InputError, Instance, Project, TropicheckError
from projectdata.errors import unknown
from theorems import Theorem
from theorems.theorem import library, theorem_of

__all__ = ["assert_agrees", "hard_projects", "projects", "theorem_data"]


class UndecidedError(TropicheckError, AssertionError):
    """Nothing was shown, for the candidate or against it."""


def projects(
    problem: str,
    fields: Sequence[str] = (),
    *,
    assume: Sequence[str] = (),
    max_size: int = 4,
    any_status: bool = False,
) -> st.SearchStrategy[Project]:
    """Small projects that shrink well, in whole numbers and tenths.

    They have these `fields` (by default, all that the problem takes), meet the named assumptions, and
    have an optimum unless `any_status`.
    """
    generator = Generator(problems=(problem,), fields=tuple(fields), assume=tuple(assume))
    drawn = small_projects(problem, generator.fields, generator.assume, max_size, feasible=not any_status)
    return drawn.filter(lambda p: generator.admits(p, problem) and (any_status or has_optimum(p, problem)))


def hard_projects(
    problem: str,
    fields: Sequence[str] = (),
    *,
    assume: Sequence[str] = (),
    any_status: bool = False,
    max_size: int | None = None,
) -> st.SearchStrategy[Project]:
    """The projects that `tropicheck check --candidate` draws, from all hard families. They do not shrink."""
    generator = Generator(
        problems=(problem,), fields=tuple(fields), assume=(*assume, "decimal"), max_size=max_size
    )
    wanted = None if any_status else has_optimum
    return st.integers(0, 2**32).map(lambda k: generator.instance(k, wanted).project)


def theorem_data(
    theorem: Theorem | str | PathLike[str], *, max_size: int = 4, semifield: str = "max-plus"
) -> st.SearchStrategy[dict[str, Any]]:
    """Data that meet a theorem's assumptions, as a candidate gets them: a float array for each given name."""
    from compare.routines.strategies import float_data

    return float_data(theorem_of(theorem, for_candidate=True), max_size, semifield)


def assert_agrees(
    candidate: Callable[..., Any],
    problem: str | Theorem | PathLike[str],
    project: Project | Mapping[str, Any] | None = None,
    *,
    data: Mapping[str, Any] | None = None,
    count: int = 100,
    seed: int = 0,
    assume: Sequence[str] = (),
    any_status: bool = False,
    same_schedule: bool | None = None,
    tolerance: float = 1e-7,
    solver: str = "cbc",
    max_size: int | None = None,
    semifield: str = "max-plus",
) -> None:
    """Fail unless the candidate's answer is the one that the solver gives and the certificate proves.

    `problem` may also be a theorem with outputs, its path or its name in the library. Its `data` then take
    the place of the project.

    Without a `project`, it is tried on `count` random ones, and each kind of failure is shrunk.
    If it skips every one, that is a failure too; but in a Hypothesis test, the example is rejected.

    >>> assert_agrees(lambda start_finish, due: (due[:, None] - start_finish).min(axis=0), "latest", count=20)
    >>> assert_agrees(lambda start_start: 2, "cycle-time", Project(start_start=[[None, 1], [2, None]]))
    Traceback (most recent call last):
    AssertionError: cycle-time of Project(start_start=[[None, 1], [2, None]]): value is 2, but should be 1.5
    """
    __tracebackhide__ = True
    if project is None and data is None and count < 1:
        raise InputError(f"count must be at least 1, not {count}")
    if not isinstance(problem, str) or problem not in PROBLEMS:
        from compare.routines.checking import examination

        if assume or any_status or same_schedule is not None or isinstance(project, Project):
            raise InputError("a Project, assume, any_status and same_schedule do not go with a theorem")
        data = project if data is None else data
        run = examination(
            _theorem(problem),
            candidate,
            data=data,
            count=count if data is None else None,
            seed=seed,
            max_size=max_size,
            solver=solver,
            semifield=semifield,
            tolerance=tolerance,
        )
        _assert_holds(run.result(), run.errors)
        return
    if data is not None or semifield != "max-plus" or isinstance(project, Mapping):
        raise InputError(f"data and semifield are for a theorem; {problem} takes a Project, in max-plus")
    given = [] if project is None else [Instance(project, problem, source="the project")]
    plan = Plan(
        "candidate",
        solver,
        TIME_LIMIT,
        0 if given else count,
        seed,
        (problem,),
        assume=tuple(assume),
        max_size=max_size,
    )
    trial = Trial.of(InProcess(candidate), plan, given, Standard(tolerance, same_schedule, any_status))
    policy, verdicts = trial.policy(ENOUGH_FAILURES), Counter[str]()
    for instance in given or map(trial.drawer, range(count)):
        verdicts[policy.verdict(_settled(plan, instance))[0]] += 1
        if policy.is_over:
            break
    if examples := policy.examples((lambda case, _: case) if given else trial.shrunk):
        cause = next((each.failure.error for each in examples if each.failure.error), None)
        raise AssertionError("\n\n".join(_described(each, cause) for each in examples)) from cause
    if not verdicts["agree"]:
        if given and currently_in_test_context():
            reject()
        raise UndecidedError(
            f"undecided: the candidate skipped {counted(verdicts.total(), 'instance')}, and answered none"
        )


def _theorem(named: str | Theorem | PathLike[str]) -> Theorem:
    is_word = isinstance(named, str) and named.replace("-", "").isalnum() and not Path(named).exists()
    if is_word and named not in library():
        raise unknown("problem or theorem", named, dict.fromkeys([*PROBLEMS, *library()]))
    return theorem_of(named, for_candidate=True)


def _assert_holds(result: TheoremResult, errors: Sequence[BaseException]) -> None:
    __tracebackhide__ = True
    if result.verdict == REFUTED:
        raise AssertionError(account(result)) from next(iter(errors), None)
    if result.verdict != HOLDS:
        if result.given is not None and not result.instances and currently_in_test_context():
            reject()
        raise UndecidedError(f"undecided: {result.reason}")


def _settled(plan: Plan, instance: Instance) -> Case:
    comparison = compared(plan, instance)
    if (case := Case.of(instance, comparison)) is None:
        raise TropicheckError(f"there is no truth for {instance.project!r}: {comparison.reason}")
    return case


def _described(example: Example[Case], chained: BaseException | None) -> str:
    instance, failure = example.case.instance, example.failure
    parts = (
        f"{instance.problem} of {instance.project!r}: {failure.reason}",
        failure.traceback if failure.error is not chained else "",
        failure.printed and f"It printed:\n{failure.printed}",
    )
    return "\n".join(filter(None, parts))
