"""`solve`, `check` and `prove`. Each imports its work when it runs, so a project never waits for Z3."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from numbers import Integral
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias, overload

from projectdata import PROBLEMS, Answer, InputError, Project
from projectdata.errors import located, quoted

if TYPE_CHECKING:
    from compare import Comparison
    from theorems import Theorem
    from tropicheck.results import Result, Solution

Named: TypeAlias = "Theorem | str | PathLike[str]"


@overload
def solve(subject: Project, problem: str, *, solver: str | None = None, time_limit: float = 60) -> Answer: ...
@overload
def solve(
    subject: Named,
    problem: Mapping[str, Any] | None = None,
    *,
    data: Mapping[str, Any] | None = None,
    solver: str | None = None,
    time_limit: float = 60,
) -> Solution: ...
def solve(
    subject: Project | Named,
    problem: str | Mapping[str, Any] | None = None,
    *,
    data: Mapping[str, Any] | None = None,
    solver: str | None = None,
    time_limit: float = 60,
) -> Answer | Solution:
    """`solve(project, problem)` in closed form or by a `solver`; `solve(theorem, data)` by CBC or a `solver`.

    >>> solve(Project(start_finish=[[2, 1], [1, 1]], due=[5, 5]), "flow-time").value
    2
    """
    if isinstance(subject, Project):
        problem = _problem_of(problem, data=data)
        if solver is None:
            import algebraic

            return algebraic.solve(subject, problem)
        import lpmodels

        return lpmodels.solve(subject, problem, solver, time_limit=time_limit)
    return _solve_theorem(subject, _data_of(problem, data) or {}, solver or "cbc", time_limit)


def _solve_theorem(subject: Named, data: Mapping[str, Any], solver: str, time_limit: float) -> Solution:
    from lpmodels.theorem import solve as solve_model
    from theorems.data import Data, shaped
    from theorems.theorem import theorem_of
    from tropicheck.results import Solution

    theorem = theorem_of(subject)
    with located(theorem.name):
        if not theorem.tree.unknowns:
            raise InputError("states no problem, as it has no `find`; `check` tests its claims")
        given = Data.of(theorem.tree, data)
    problem = theorem.at(given.sizes).problem
    found = solve_model(problem, given.values, solver, time_limit=time_limit, small=True)
    point = found.point or {}
    unknowns = {x.name: shaped(point[x.name], len(x.sizes)) for x in theorem.tree.unknowns if point}
    return Solution(found.status, found.value, unknowns, found.note)


@overload
def check(subject: Project, problem: str, *, solver: str = "cbc") -> Comparison: ...
@overload
def check(
    subject: Named,
    problem: Mapping[str, Any] | None = None,
    *,
    data: Mapping[str, Any] | None = None,
    candidate: Callable[..., Any] | None = None,
    random: int | None = None,
    seed: int | None = None,
    size: int | None = None,
    max_size: int | None = None,
    solver: str = "cbc",
    semifield: str | None = None,
    tolerance: float | None = None,
) -> Result: ...
def check(
    subject: Project | Named,
    problem: str | Mapping[str, Any] | None = None,
    *,
    data: Mapping[str, Any] | None = None,
    candidate: Callable[..., Any] | None = None,
    random: int | None = None,
    seed: int | None = None,
    size: int | None = None,
    max_size: int | None = None,
    solver: str = "cbc",
    semifield: str | None = None,
    tolerance: float | None = None,
) -> Comparison | Result:
    """`check(project, problem)` holds the closed form against the solver. `check(theorem)` tests its claims.

    A theorem is tested on `data`, on `random` instances, or by default on enough for every claim. One that
    has outputs needs a `candidate`: the function that gives them, in its `semifield` and `tolerance`.

    >>> check(Project(start_finish=[[2, 1], [1, 1]], due=[5, 5]), "flow-time")
    <flow-time agree: optimal, value 2>
    """
    sampling: dict[str, Any] = {"size": size, "max_size": max_size}
    if isinstance(subject, Project):
        import compare

        if candidate is not None:
            raise InputError("to test a candidate on projects, use compare.testing.assert_agrees")
        others = {"random": random, "seed": seed, "semifield": semifield, "tolerance": tolerance}
        return compare.check(subject, _problem_of(problem, data=data, **others, **sampling), solver)

    from compare.candidates.judging import Standard
    from compare.routines.checking import examination
    from compare.theorem.checking import Examiner, Sampling
    from compare.theorem.judging import Solver
    from lpmodels.solvers import solver_named
    from theorems.data import Data
    from theorems.theorem import theorem_of
    from tropicheck.results import Result

    _require_counts(random=random, **sampling)
    sampling |= {"count": random, "seed": seed or 0}
    data, theorem = _data_of(problem, data), theorem_of(subject, for_candidate=candidate is not None)
    if candidate is not None:
        result = examination(
            theorem,
            candidate,
            data=data,
            solver=solver,
            semifield=semifield or "max-plus",
            tolerance=Standard.tolerance if tolerance is None else tolerance,
            **sampling,
        ).result()
    elif semifield not in (None, "max-plus") or tolerance is not None:
        raise InputError("semifield and tolerance are for a candidate")
    else:
        solver_named(solver, None)
        given = None if data is None else Data.of(theorem.tree, data)
        result = Examiner(theorem, Solver(solver)).check(Sampling(data=given, **sampling))
    return Result(**vars(result))


def prove(theorem: Named, up_to: int = 3, *, time_limit: float = 60, needed: bool = False) -> Result:
    """Decide the theorem for all data at every size up to `up_to`, within `time_limit` seconds.

    With `needed`, each assumption is also dropped in turn, and the result's `needs` say what came of it.
    """
    from compare.theorem.checking import Examiner
    from theorems.theorem import theorem_of
    from tropicheck.results import Result

    _require_counts(up_to=up_to)
    if not time_limit > 0:
        raise InputError(f"time_limit must be above 0 seconds, not {time_limit}")
    return Result(**vars(Examiner(theorem_of(theorem)).prove(up_to, time_limit, needed=needed)))


def _problem_of(problem: object, **for_theorems: object) -> str:
    if not isinstance(problem, str):
        raise InputError(f"a project needs a problem, one of {', '.join(PROBLEMS)}")
    for name, value in for_theorems.items():
        if value is not None:
            raise InputError(f"{name} is for a theorem, not for a project")
    return problem


def _data_of(
    second: str | Mapping[str, Any] | None, data: Mapping[str, Any] | None
) -> Mapping[str, Any] | None:
    if isinstance(second, str):
        raise InputError(f"the problem {quoted(second)} needs a Project; `read` gives that of a file")
    if second is not None and data is not None:
        raise InputError("the data are given twice")
    return data if second is None else second


def _require_counts(**counts: object) -> None:
    for name, count in counts.items():
        if count is not None and not (isinstance(count, Integral) and int(count) >= 1):
            raise InputError(f"{name} must be a whole number from 1, not {quoted(count)}")
