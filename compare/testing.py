"""tropicheck as an oracle in another project's tests: Hypothesis strategies, and `assert_agrees`."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from hypothesis import strategies as st

from compare.campaigns.batches import compared
from compare.candidates.asking import InProcess
from compare.candidates.judging import Standard
from compare.candidates.trial import Case, Trial, has_optimum
from compare.generators import Generator
from compare.generators.strategies import small_projects
from compare.results.runs import Plan
from lpmodels.solving import TIME_LIMIT
from projectdata import InputError, Instance, Project, TropicheckError

__all__ = ["assert_agrees", "hard_projects", "projects"]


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
    problem: str, fields: Sequence[str] = (), *, assume: Sequence[str] = (), any_status: bool = False
) -> st.SearchStrategy[Project]:
    """The projects that `tropicheck check --candidate` draws, from all hard families. They do not shrink."""
    generator = Generator(problems=(problem,), fields=tuple(fields), assume=(*assume, "decimal"))
    wanted = None if any_status else has_optimum
    return st.integers(0, 2**32).map(lambda k: generator.instance(k, wanted).project)


def assert_agrees(
    candidate: Callable[..., Any],
    problem: str,
    project: Project | None = None,
    *,
    count: int = 100,
    seed: int = 0,
    assume: Sequence[str] = (),
    any_status: bool = False,
    same_schedule: bool | None = None,
    tolerance: float = 1e-7,
    solver: str = "cbc",
) -> None:
    """Fail unless the candidate's answer is the one that the solver gives and the certificate proves.

    Without a `project`, it is tried on `count` random ones, and the first failure is shrunk.

    >>> assert_agrees(lambda start_finish, due: (due[:, None] - start_finish).min(axis=0), "latest", count=20)
    >>> assert_agrees(lambda start_start: 2, "cycle-time", Project(start_start=[[None, 1], [2, None]]))
    Traceback (most recent call last):
    AssertionError: cycle-time of Project(start_start=[[None, 1], [2, None]]): value is 2, but should be 1.5
    """
    __tracebackhide__ = True
    given = [] if project is None else [Instance(project, problem, source="the project")]
    if not given and count < 1:
        raise InputError(f"count must be at least 1, not {count}")
    plan = Plan(
        "candidate", solver, TIME_LIMIT, 0 if given else count, seed, (problem,), assume=tuple(assume)
    )
    trial = Trial.of(InProcess(candidate), plan, given, Standard(tolerance, same_schedule, any_status))
    if case := _first_failure(trial, given or map(trial.drawer, range(count))):
        instance, _, failure = case if given else trial.shrunk(case)
        raise AssertionError(f"{problem} of {instance.project!r}: {failure.reason}")


def _first_failure(trial: Trial, instances: Iterable[Instance]) -> Case | None:
    for instance in instances:
        comparison = compared(trial.plan, instance)
        if comparison.verdict != "agree":
            raise TropicheckError(f"there is no truth for {instance.project!r}: {comparison.reason}")
        if case := trial.case(instance, comparison):
            return case
    return None
