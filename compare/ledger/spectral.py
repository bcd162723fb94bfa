"""The claims about the eigenvalue and the eigenvectors of an irreducible matrix."""

from fractions import Fraction

from algebraic import Matrix, is_dependent, paper
from compare.ledger.trials import Rows, Statement, Trial, demand, demand_equal, gap, shifted, times
from projectdata.numbers import INF


def _matrix(trial: Trial) -> Rows:
    a = shifted(trial.irreducible(trial.size(), tied=trial.k % 3 == 0), trial.number(-12, 3))
    trial.data.update(A=a)
    return a


def _equation_5(trial: Trial) -> str:
    a = _matrix(trial)
    traces = {k: (Matrix(a) ** k).trace() for k in range(1, len(a) + 1)}
    by_traces = max(Fraction(trace) / k for k, trace in traces.items() if trace > -INF)
    demand_equal("λ", by_traces, trial.mean(a))
    demand_equal("λ by the sparse method", Matrix(a).eigenvalue(), by_traces)
    return "λ whole" if by_traces.denominator == 1 else "λ fractional"


def _eigenvectors(trial: Trial) -> str:
    a = _matrix(trial)
    level, basis = shifted(a, -trial.mean(a)), Matrix(a).eigenvectors()
    count = basis.shape[1]
    x = (basis @ trial.vector(count)).tolist()
    demand(min(x) > -INF and times(level, x) == x, "a claimed eigenvector is none")
    found = trial.solutions(level, equal=len(a))
    demand(found and all(is_dependent(x, basis) for x in found), "an eigenvector is not among the claimed")
    for k in range(count):
        others = basis[:, [j for j in range(count) if j != k]]
        demand(not is_dependent(basis[:, k], others), "a column of A_λ⁺ depends on the others")
    return "one column" if count == 1 else "several columns"


def _lemma_4(trial: Trial) -> str:
    a = _matrix(trial)
    mean, basis = Matrix(a).eigenvalue(), Matrix(a).eigenvectors()
    demand_equal("the least distance", abs(mean), trial.model("flow-time", start_finish=a).value)
    x = (basis @ trial.vector(basis.shape[1])).tolist()
    demand_equal("the distance at an eigenvector", abs(mean), gap(times(a, x), x))
    return "λ < 𝟙" if mean < 0 else "λ ≥ 𝟙"


def _flow_time(trial: Trial) -> str:
    a = _matrix(trial)
    d = trial.data["d"] = trial.vector(len(a))
    x = paper.minimum_flow_time(a, d).tolist()
    level = shifted(a, -trial.mean(a))
    demand_equal("the greatest eigenvector", x, trial.greatest(level + a, d=d, equal=len(a)))
    least = trial.model("flow-time", start_finish=a, due=d).value
    demand_equal("the flow time", gap(times(a, x), x), least)
    return "one activity" if len(a) == 1 else "several activities"


STATEMENTS = [
    Statement(
        "Equation 5",
        "§3.3",
        "the eigenvalue is λ = tr A ⊕ tr^(1/2)(A²) ⊕ … ⊕ tr^(1/n)(Aⁿ)",
        "the LP of cycle-time",
        _equation_5,
    ),
    Statement(
        "Eigenvectors",
        "§3.3",
        "the eigenvectors are A_λ⁺v, with A_λ = λ⁻¹A, and have no zero entry",
        "LPs under random objectives, branching on the link that is tight in each row; both inclusions",
        _eigenvectors,
    ),
    Statement(
        "Lemma 4",
        "§3.3",
        "min ρ(Ax, x) = λ ⊕ λ⁻¹, attained at every eigenvector",
        "the MILP of flow-time",
        _lemma_4,
    ),
    Statement(
        "Flow time",
        "§4.4",
        "x = A_λ⁺(d⁻AA_λ⁺)⁻ is the greatest eigenvector with Ax ≤ d, and has the least flow time",
        "the MILP of flow-time; LPs that maximise Σx, branching on the link that is tight in each row",
        _flow_time,
    ),
]
