"""The claims about A x = d and A x ≤ d."""

from algebraic import Matrix, best_approximation, discrepancy, greatest_solution, paper
from compare.ledger.trials import Numbers, Rows, Statement, Trial, at_most, demand, demand_equal, gap, times


def _system(trial: Trial, *, square: bool = False) -> tuple[Rows, Numbers]:
    """Every other one is solvable by design."""
    width = trial.size()
    a = trial.regular(width if square else trial.size(), width)
    d = times(a, trial.vector(width)) if trial.k % 2 else trial.vector(len(a))
    trial.data.update(A=a, d=d)
    return a, d


def _lemma_1(trial: Trial) -> str:
    a, d = _system(trial)
    x, error = best_approximation(a, d)
    demand_equal("the least distance", error, trial.model("due-dates", start_finish=a, due=d).value)
    demand_equal("the distance at x", error, gap(times(a, x.tolist()), d))
    return "Δ > 𝟙" if error else "Δ = 𝟙"


def _theorem_1(trial: Trial) -> str:
    a, d = _system(trial)
    found = trial.solutions(a, d=d, equal=len(a))
    demand(bool(found) == (discrepancy(a, d) == 0), "Δ does not tell whether there is a solution")
    x = greatest_solution(a, d)
    demand_equal("the greatest solution", x, trial.greatest(a, d=d, equal=len(a)))
    if x is None:
        return "no solution"
    demand_equal("A x", times(a, x.tolist()), d)
    demand(all(at_most(other, x.tolist()) for other in found), "a solution is not below the greatest")
    return "solvable"


def _lemma_2(trial: Trial) -> str:
    a, d = _system(trial)
    bound = Matrix(a).residual(d).tolist()
    demand_equal("the bound", bound, trial.greatest(a, d=d))
    demand(all(at_most(x, bound) for x in trial.solutions(a, d=d)), "a solution is not below the bound")
    below = [start - trial.number(0, 3) for start in bound]
    demand(at_most(times(a, below), d), "a vector below the bound is no solution")
    return "square" if len(a) == len(a[0]) else "rectangular"


def _start_to_finish(trial: Trial) -> str:
    a, d = _system(trial, square=True)
    answer = trial.model("due-dates", start_finish=a, due=d)
    demand_equal("the schedule", paper.start_to_finish(a, d), answer.start if answer.value == 0 else None)
    return "dates missed" if answer.value else "dates met"


STATEMENTS = [
    Statement(
        "Lemma 1",
        "§3.1",
        "min ρ(Ax, d) = Δ^(1/2), attained at x = Δ^(1/2) (d⁻A)⁻, where Δ = (A(d⁻A)⁻)⁻d",
        "the MILP of due-dates",
        _lemma_1,
    ),
    Statement(
        "Theorem 1",
        "§3.1",
        "Ax = d is solvable just if Δ = 𝟙, and then (d⁻A)⁻ is its greatest solution",
        "LPs under random objectives, branching on the link that is tight in each row",
        _theorem_1,
    ),
    Statement(
        "Lemma 2",
        "§3.1",
        "the solutions of Ax ≤ d are all x ≤ (d⁻A)⁻",
        "LPs under random objectives; both inclusions",
        _lemma_2,
    ),
    Statement(
        "Start-to-finish",
        "§4.1",
        "if Δ = 𝟙, the latest starts that meet the due dates exactly are x = (d⁻A)⁻",
        "the MILP of due-dates, then an LP for the latest optimum",
        _start_to_finish,
    ),
]
