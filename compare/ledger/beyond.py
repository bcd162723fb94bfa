"""The closed forms under all the constraints, which go beyond the paper."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from algebraic import optimal_set, solve
from compare.generators import Generator
from compare.ledger.trials import Statement, Trial, demand, demand_equal
from compare.textbook import Textbook
from compare.verdicts import unsound
from lpmodels.solution_sets import least_differences
from projectdata import Project
from projectdata.numbers import INF


def _project(trial: Trial, problem: str, wanted: Callable[[Project, str], bool] | None = None) -> Project:
    generator = Generator(trial.random.getrandbits(32), (problem,), size=trial.size())
    project = generator.instance(0, wanted).project
    trial.data.update({field: str(data) for field, data in project.to_dict().items()})
    return project


def _formula(problem: str, trial: Trial, durations: bool | None = None) -> str:
    project = _project(trial, problem, lambda project, _: durations in (None, project.has_durations))
    answer = trial.model(problem, project)
    for part, claimed in Textbook(project, problem).answer().items():
        demand_equal(part, claimed, getattr(answer, part))
    return "several corners" if len(answer.front or ()) > 1 else answer.status


def _optimal_set(problem: str, trial: Trial) -> str:
    def has_a_set(project: Project, _: str) -> bool:
        return solve(project, problem).latest is not None

    project = _project(trial, problem, has_a_set)
    claimed, answer = optimal_set(project, problem), trial.model(problem, project)
    demand_equal("the value", claimed.value, answer.value)
    demand_equal("the least x", claimed.earliest, answer.earliest)
    demand_equal("the greatest x", claimed.latest, answer.latest)
    differences = least_differences(project, problem, trial.session())
    demand_equal("the least x_i − x_j", claimed.least_differences().tolist(), differences)
    demand(answer.start in claimed, "the model's schedule is not in the set")
    for x in claimed.sample(2, seed=trial.k):
        cause = unsound(project, problem, replace(answer, start=x.image))
        demand(cause is None, f"a schedule of the set is not optimal: {cause}")
    if claimed.earliest == claimed.latest:
        return "one schedule"
    return "bounded" if claimed.earliest.is_regular() and max(claimed.latest) < INF else "unbounded"


def _form(problem: str, text: str, model: str = "LP") -> Statement:
    return Statement(problem, "", text, f"the {model} of {problem}", partial(_formula, problem))


def _set(problem: str, star: str) -> Statement:
    return Statement(
        f"optimal set of {problem}",
        "",
        f"the optimal schedules are Gu with g ≤ u ≤ (s⁻G)⁻, where G = ({star} ⊕ R)*",
        "an LP for each bound on x_i and on x_i − x_j over the optimal face",
        partial(_optimal_set, problem),
    )


STATEMENTS = [
    _form("earliest", "lo = R*g with R = B ⊕ DC; feasible just if λ(R) ≤ 𝟙 and lo ≤ hi"),
    _form("latest", "hi = (s⁻R*)⁻ with s⁻ = h⁻ ⊕ f⁻C"),
    _form(
        "critical-path", "the end is ‖C lo‖, and the latest dates are hi with every finish due by then", "LPs"
    ),
    Statement(
        "flow-time with durations",
        "",
        "θ = λ(M), with M = CK and K = R* ⊕ lo hi⁻",
        "the LP of flow-time",
        partial(_formula, "flow-time", durations=True),
    ),
    Statement(
        "flow-time of any regular matrix",
        "",
        "min ρ(Cx, x) = max_i |χ_i|, where χ_i is the largest cycle mean upstream of i",
        "the MILP of flow-time",
        partial(_formula, "flow-time", durations=False),
    ),
    _form(
        "due-dates",
        "θ = max(d⁻C lo, max_i min_j max(d_i − c_ij − hi_j, (d_i − c_ij − w_j)/2)), with w = (d⁻CR*)⁻",
        "MILP",
    ),
    _form("makespan", "θ = ‖M‖, the largest entry of M"),
    _form("start-spread", "θ = ‖K‖"),
    _form("finish-spread", "θ = t − min(C min(hi, t + w)), with t = ‖C lo‖ and w = (1ᵀCR*)⁻", "MILP"),
    _form("trade-off", "at flow time α ≥ λ(M), the least makespan is max_k (‖M^(k+1)‖ − kα)", "LPs"),
    _set("flow-time", "θ⁻¹C"),
    _set("makespan", "θ⁻¹11ᵀC"),
    _set("start-spread", "θ⁻¹11ᵀ"),
]
