"""The claims about A x ⊕ b = x and A x ⊕ b ≤ x, for irreducible A."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from algebraic import Matrix, Solutions, paper, second_kind_equation, second_kind_inequality
from compare.ledger.trials import (
    Numbers,
    Rows,
    Statement,
    Trial,
    at_most,
    demand,
    demand_equal,
    finite,
    larger,
    shifted,
    times,
)
from projectdata.numbers import INF, Number

_CASES = {-1: "Tr < 𝟙", 0: "Tr = 𝟙", 1: "Tr > 𝟙"}


def _system(trial: Trial, sign: int) -> tuple[Rows, Numbers]:
    """A matrix whose Tr has this sign, by the model's word, and a b that is now and then zero."""
    a = trial.irreducible(trial.size(), tied=trial.random.random() < 0.5)
    a = shifted(a, sign * Fraction(1, trial.random.choice((1, 10))) - trial.mean(a))
    b = trial.vector(len(a), gaps=trial.random.choice((0, 0.5, 1)))
    trial.data.update(A=a, b=b)
    trace = Matrix(a).power_trace()
    demand_equal("the sign of Tr", (trace > 0) - (trace < 0), sign)
    return a, b


def _both_ways(
    trial: Trial, claimed: Solutions | None, found: Sequence[Numbers], solves: Callable[[Numbers], bool]
) -> None:
    if claimed is None:
        demand(not found, "the model has a solution, where the claim has none")
        return
    for gaps in (0, 0.5, 1):
        x = claimed.at(trial.vector(claimed.generators.shape[1], gaps)).tolist()
        demand(solves(x), "a claimed solution is none")
        demand(found or not finite(x), "the model has no finite solution, where the claim has one")
    demand(all(x in claimed for x in found), "the model has a solution that is not among the claimed")


def _equation(trial: Trial, sign: int, solve: Callable[[Rows, Numbers], Solutions | None]) -> str:
    a, b = _system(trial, sign)
    claimed = solve(a, b)
    _both_ways(trial, claimed, trial.solutions(a, b=b, equal=len(a)), lambda x: larger(times(a, x), b) == x)
    if claimed and sign <= 0:
        demand_equal("A* b", claimed.least, trial.model("earliest", start_start=a, release=b).start)
        demand(bool(claimed.generators.shape[1]) == (sign == 0), "A⁺ has columns just if Tr = 𝟙, or should")
    return _case(sign, b)


def _case(sign: int, b: Sequence[Number]) -> str:
    return _CASES[sign] + (", b = 𝟘" if max(b) == -INF else "")


def _theorem_2(trial: Trial) -> str:
    return _equation(trial, trial.k % 3 - 1, second_kind_equation)


def _start_to_start(trial: Trial) -> str:
    return _equation(trial, -(trial.k % 2), paper.start_to_start)


def _lemma_3(trial: Trial) -> str:
    sign = trial.k % 3 - 1
    a, b = _system(trial, sign)
    found = trial.solutions(a, b=b)
    _both_ways(trial, second_kind_inequality(a, b), found, lambda x: at_most(larger(times(a, x), b), x))
    return _case(sign, b)


def _mixed_precedence(trial: Trial) -> str:
    a2, _ = _system(trial, 0)
    n = len(a2)
    a1, d = trial.regular(n, n), trial.vector(n)
    trial.data = {"A₁": a1, "A₂": a2, "d": d}
    x = paper.mixed_precedence(a1, a2, d)
    demand_equal("the greatest solution", x, trial.greatest(a2 + a1, d=d, equal=n))
    latest = trial.model("latest", start_finish=a1, start_start=a2, due=d).start
    return "the latest schedule" if x == latest else "not the latest schedule (see the findings)"


_BRANCHING = "LPs under random objectives, branching on the link that is tight in each row; both inclusions"

STATEMENTS = [
    Statement(
        "Theorem 2",
        "§3.2",
        "Ax ⊕ b = x has the solutions A*b if Tr A < 𝟙, A*b ⊕ A⁺v if Tr A = 𝟙, and otherwise only x = b = 𝟘",
        _BRANCHING,
        _theorem_2,
    ),
    Statement(
        "Lemma 3",
        "§3.2",
        "Ax ⊕ b ≤ x has the solutions A*(b ⊕ v) if Tr A ≤ 𝟙; if Tr A > 𝟙, only x = b = 𝟘",
        "LPs under random objectives; both inclusions",
        _lemma_3,
    ),
    Statement(
        "Start-to-start",
        "§4.2",
        "if Tr A ≤ 𝟙, the schedules are x = A*b ⊕ A⁺v, and A*b is the earliest",
        f"the LP of earliest; {_BRANCHING}",
        _start_to_start,
    ),
    Statement(
        "Mixed precedence",
        "§4.3",
        "the greatest x with A₂x = x and A₁x ≤ d is A₂⁺(d⁻A₁A₂⁺)⁻",
        "LPs that maximise Σx, branching on the link that is tight in each row of A₂",
        _mixed_precedence,
    ),
]
