from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from support import cases

import lpmodels
from lpmodels import disjunctions
from lpmodels.session import Session
from lpmodels.solvers import highs
from projectdata import InputError, Project

both_solvers = pytest.mark.parametrize("solver", ["cbc", "highs"])


@both_solvers
@pytest.mark.parametrize("name", ["paper", "traps", "random-paper", "random-constrained"])
def test_the_models_give_the_expected_values_exactly(name, solver):
    for instance in cases(name):
        answer = lpmodels.solve(instance.project, instance.problem, solver)
        assert {part: getattr(answer, part) for part in instance.expected} == instance.expected, instance.name


def test_the_way_for_large_models_gives_the_same_answers(monkeypatch):
    instances = cases("traps", "random-constrained")[::2]
    answers = [lpmodels.solve(each.project, each.problem) for each in instances]
    assert {answer.status for answer in answers} == {"optimal", "infeasible", "unbounded"}
    monkeypatch.setattr("lpmodels.session._SMALL", 0)
    for each, answer in zip(instances, answers, strict=True):
        large = lpmodels.solve(each.project, each.problem)
        assert replace(large, start=None) == replace(answer, start=None), each.name
        assert large.start == answer.start or each.problem not in ("earliest", "latest")


@both_solvers
def test_timestamps_keep_every_digit(solver):
    project = Project(start_start=[[None, None], [3.33, None]], release=[1_700_000_000, None])
    assert lpmodels.solve(project, "earliest", solver).start[1] == Fraction("1700000003.33")


@both_solvers
def test_lags_past_a_double_keep_their_last_digit(solver):
    project = Project(start_start=[[None, 10**17], [10**17 + 1, None]])
    assert lpmodels.solve(project, "cycle-time", solver).value == 10**17 + Fraction(1, 2)


@both_solvers
@pytest.mark.parametrize(("back", "status"), [("-1", "optimal"), ("-0.99999999", "infeasible")])
def test_a_barely_positive_cycle_is_told_from_a_zero_one(back, status, solver):
    project = Project(start_start=[[None, back], [1, None]], release=[0, 0])
    assert lpmodels.solve(project, "earliest", solver).status == status


@both_solvers
def test_crossed_dates_are_infeasible(solver):
    assert lpmodels.solve(Project(release=[0], latest_start=[-3]), "earliest", solver).status == "infeasible"


@both_solvers
def test_only_the_open_starts_are_infinite(solver):
    answer = lpmodels.solve(Project(start_finish=[[1, None]], due=[5]), "latest", solver)
    assert (answer.status, answer.start.tolist()) == ("unbounded", [4, float("inf")])


@both_solvers
def test_a_model_without_rows_is_unbounded(solver):
    assert lpmodels.solve(Project(start_start=[[None]]), "cycle-time", solver).status == "unbounded"


@both_solvers
def test_the_milp_gives_the_same_values_as_branching(solver, monkeypatch):
    by_branching = disjunctions.by_branching
    monkeypatch.setattr(disjunctions, "NODES_BEFORE_MILP", 0)
    # Only the attempt with a limit is left, so the MILP must do the work.
    monkeypatch.setattr(disjunctions, "by_branching", lambda *given: by_branching(*given[:2], 0))
    milps = [each for each in cases("random-constrained") if each.problem in ("due-dates", "finish-spread")]
    valued = [each for each in milps if "value" in each.expected][::2]
    assert len(valued) > 10
    for instance in valued:
        assert lpmodels.solve(instance.project, instance.problem, solver).value == instance.expected["value"]


@pytest.mark.parametrize(
    ("status", "message"),
    [
        (4, "(HiGHS Status 15: model_status is Unknown; primal_status is Infeasible)"),
        (2, "(HiGHS Status 2: Model error)"),
        (2, "The problem is infeasible. (HiGHS Status 8: model_status is Infeasible; primal_status is None)"),
    ],
)
def test_highs_giving_up_or_erring_is_undecided(status, message, monkeypatch):
    monkeypatch.setattr(highs, "linprog", lambda *_, **__: SimpleNamespace(status=status, message=message))
    answer = lpmodels.solve(Project(release=[0]), "earliest", "highs")
    assert answer.status == "undecided"
    assert (message in answer.note) == ("Status 8" not in message)


@pytest.mark.parametrize("problem", ["due-dates", "finish-spread"])
def test_branching_takes_few_lps_on_a_dense_matrix_of_doubles(problem, monkeypatch):
    random, solved, decide = np.random.default_rng(0), [], Session.decide
    monkeypatch.setattr(Session, "decide", lambda *arguments: solved.append(1) or decide(*arguments))
    project = Project(start_finish=random.normal(size=(12, 12)), due=random.normal(size=12))
    assert lpmodels.solve(project, problem).status == "optimal"
    assert 0 < len(solved) < 144


@both_solvers
def test_a_time_limit_is_undecided(solver):
    answer = lpmodels.solve(Project(release=[0]), "earliest", solver, time_limit=1e-9)
    assert (answer.status, answer.value, answer.note) == ("undecided", None, "the time limit was reached")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"solver": "gurobi"}, "unknown solver"),
        ({"time_limit": 0}, "above 0"),
        ({"cbc": "no-such-cbc"}, "not a program"),
        ({"solver": "highs", "cbc": "cbc"}, "the solver is highs"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        lpmodels.solve(Project(release=[0]), "earliest", **options)
