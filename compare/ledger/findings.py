"""The two places where the paper's form falls short of its own question: how often, and on how little."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import product
from random import Random
from typing import Any, NamedTuple

from algebraic import Matrix, Vector, paper, solve
from compare import verdicts
from compare.certificates import verify
from compare.ledger.trials import Numbers, Rows, Trial, shifted
from compare.results.runs import Plan
from compare.results.studies import Finding
from projectdata import Project
from projectdata.answer import plain

TRIALS = 500
_TOO_EARLY = "earlier than the latest schedule"


class _Case(NamedTuple):
    data: dict[str, Any]
    project: Project
    by_paper: Vector


class _Form(NamedTuple):
    source: str
    problem: str
    statement: str
    remedy: str
    population: str
    draw: Callable[[Trial], _Case]
    small: Callable[[], Iterator[_Case]]


def _flow_case(a: Rows, d: Numbers) -> _Case:
    return _Case({"A": a, "d": d}, Project(start_finish=a, due=d), paper.minimum_flow_time(a, d))


def _random_flow_case(trial: Trial) -> _Case:
    n = trial.random.randint(2, 6)
    a = trial.irreducible(n)
    for i in range(n):
        a[i][i] = trial.number(0, 12)
    return _flow_case(a, trial.vector(n))


def _small_matrices(entries: tuple[int, ...]) -> list[Rows]:
    """All 1×1 and 2×2 matrices over the entries, smallest first."""
    cells = sorted(product(entries, repeat=4), key=lambda four: sum(map(abs, four)))
    return [*([[entry]] for entry in entries), *([[a, b], [c, d]] for a, b, c, d in cells)]  # type: ignore[list-item]


def _small_flow_cases() -> Iterator[_Case]:
    return (_flow_case(a, [1] * len(a)) for a in _small_matrices((1, 0)))


def _mixed_case(a1: Rows, a2: Rows, d: Numbers) -> _Case:
    project = Project(start_finish=a1, start_start=a2, due=d)
    return _Case({"A₁": a1, "A₂": a2, "d": d}, project, paper.mixed_precedence(a1, a2, d))


def _random_mixed_case(trial: Trial) -> _Case:
    n = trial.random.randint(2, 6)
    a2 = trial.irreducible(n)
    a2 = shifted(a2, -Matrix(a2).eigenvalue() - (trial.k % 2))
    return _mixed_case(trial.regular(n, n), a2, trial.vector(n))


def _small_mixed_cases() -> Iterator[_Case]:
    return (_mixed_case([[0] * len(a)] * len(a), a, [0] * len(a)) for a in _small_matrices((0, -1)))


FORMS = {
    "The equation is stricter than the constraints": _Form(
        "§4.3",
        "latest",
        "The start-to-start constraints say A₂x ≤ x, but the form solves A₂x = x. Unless the diagonal of A₂"
        " is 𝟙, that can miss the latest schedule, and if Tr A₂ < 𝟙 it finds none at all.",
        "x = (d⁻A₁A₂*)⁻",
        "random feasible instances with 2 to 6 activities and irreducible A₂, half of them with Tr A₂ = 𝟙",
        _random_mixed_case,
        _small_mixed_cases,
    ),
    "The latest optimal schedule is seldom an eigenvector": _Form(
        "§4.4",
        "flow-time",
        "The question is the latest schedule of least flow time, but the form searches eigenvectors only."
        " Its flow time is the least; a later schedule often has the same.",
        "x = A_λ*(d⁻AA_λ*)⁻",
        "random irreducible instances with 2 to 6 activities and durations ≥ 0",
        _random_flow_case,
        _small_flow_cases,
    ),
}


def _shortfall(case: _Case, problem: str) -> str | None:
    answer = solve(case.project, problem)
    verify(case.project, problem, answer)
    if case.by_paper == answer.start:
        return None
    return _TOO_EARLY if case.by_paper.is_regular() else "no schedule, though there is one"


def measure(plan: Plan, name: str, trials: int = TRIALS) -> Finding:
    """Each rate is against a certified answer, and the solver confirms the example."""
    form = FORMS[name]
    cases = (form.draw(Trial(Random(f"{plan.seed}:{name}:{k}"), k, plan)) for k in range(trials))
    shortfalls = Counter(filter(None, (_shortfall(case, form.problem) for case in cases)))
    example = next(case for case in form.small() if _shortfall(case, form.problem) == _TOO_EARLY)
    checked = verdicts.check(
        example.project, form.problem, plan.solver, time_limit=plan.time_limit, cbc=plan.cbc
    )
    return Finding(
        name,
        form.source,
        form.statement,
        form.remedy,
        form.population,
        trials,
        dict(sorted(shortfalls.items())),
        plain(example.data),
        plain(example.by_paper.tolist()),
        plain(checked.algebra.start),
        checked.verdict == "agree",
    )
