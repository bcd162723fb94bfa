"""The check can fail, and blames the right side."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import cases

import algebraic
import compare
import lpmodels
from compare.testing import projects
from compare.verdicts import judge
from lpmodels.solvers.cbc import Cbc
from projectdata import PROBLEMS, Answer, Project

FLOW = Project(start_finish=[[2, 1], [1, 1]], due=[5, 5]), "flow-time"
CYCLE = Project(start_start=[[None, 1], [2, None]]), "cycle-time"


@pytest.mark.parametrize("name", ["paper", "traps", "random-paper", "random-constrained"])
def test_the_known_cases_agree(name):
    for instance in cases(name):
        comparison = compare.check(instance.project, instance.problem, expected=instance.expected)
        assert (comparison.verdict, comparison.certified) == ("agree", True), comparison.reason


@pytest.mark.parametrize("problem", PROBLEMS)
@settings(max_examples=25)
@given(data=st.data())
def test_the_algebra_agrees_with_cbc(problem, data):
    project = data.draw(projects(problem) | projects(problem, any_status=True))
    comparison = compare.check(project, problem)
    assert comparison.verdict == "agree", comparison.reason


def judged(posed, side, **changes):
    answers = {"algebra": algebraic.solve(*posed), "solver": lpmodels.solve(*posed)}
    answers[side] = replace(answers[side], **changes)
    return judge(*posed, answers["algebra"], answers["solver"])


@pytest.mark.parametrize("side", ["algebra", "solver"])
@pytest.mark.parametrize(
    ("posed", "changes"),
    [
        pytest.param(FLOW, {"value": 3}, id="a wrong value"),
        pytest.param(FLOW, {"value": "2.000000000001"}, id="a barely wrong value"),
        pytest.param(FLOW, {"start": [0, 4]}, id="feasible, but not optimal"),
        pytest.param(FLOW, {"start": [3, 2]}, id="optimal, but not the latest"),
        pytest.param(FLOW, {"start": [4, 4]}, id="not feasible"),
        pytest.param(FLOW, {"start": [3]}, id="too short"),
        pytest.param(FLOW, {"start": None}, id="no schedule"),
        pytest.param(FLOW, {"latest": [3, 5]}, id="a wrong range"),
        pytest.param(FLOW, {"status": "infeasible"}, id="a wrong status"),
        pytest.param(CYCLE, {"start": [0, 0]}, id="one of many schedules, but not optimal"),
        pytest.param(CYCLE, {"start": [0, 0], "value": 2}, id="a worse schedule with its own value"),
    ],
)
def test_a_wrong_answer_is_blamed_on_its_side(posed, changes, side):
    comparison = judged(posed, side, **changes)
    assert (comparison.verdict, comparison.wrong) == ("disagree", (side,))


def test_any_optimal_schedule_will_do_where_there_are_many():
    assert judged(CYCLE, "solver", start=[10, 10.5]).verdict == "agree"


def test_two_sides_with_the_same_wrong_answer_do_not_agree():
    wrong = replace(algebraic.solve(*CYCLE), start=[0, 0], value=2)
    assert judge(*CYCLE, wrong, wrong).verdict == "disagree"


@pytest.mark.parametrize("certificate", [None, {"cycle": [0]}, {"cycle": "01"}])
def test_a_right_answer_with_a_forged_certificate_does_not_agree(certificate):
    comparison = judged(CYCLE, "algebra", certificate=certificate)
    assert (comparison.verdict, comparison.wrong, comparison.certified) == ("disagree", ("algebra",), False)


def test_a_wrong_expectation_is_blamed():
    assert compare.check(*FLOW, expected={"value": 1}).wrong == ("expected",)


@pytest.mark.parametrize(
    "lie",
    [
        pytest.param(lambda honest, program: None, id="calls all infeasible"),
        pytest.param(
            lambda honest, program: honest(replace(program, objective=[(0, 1)])),
            id="feasible, but not optimal",
        ),
        pytest.param(
            lambda honest, program: honest(program)._replace(values=[0.0] * len(program.columns)),
            id="breaks a row",
        ),
    ],
)
def test_a_solver_that_lies_gets_neither_agreement_nor_a_false_alarm(lie, monkeypatch):
    solve = Cbc.solve_lp
    monkeypatch.setattr(
        Cbc, "solve_lp", lambda self, program, deadline, **_: lie(lambda p: solve(self, p, deadline), program)
    )
    comparison = compare.check(Project(release=[1, 2], latest_start=[5, 7]), "latest")
    assert (comparison.verdict, comparison.certified, comparison.wrong) == ("undecided", True, ())


def test_a_solver_that_hangs_is_undecided_and_the_certificate_still_speaks(fake_cbc):
    comparison = compare.check(*FLOW, cbc=fake_cbc("sleep 600"), time_limit=0.3)
    assert (comparison.verdict, comparison.certified) == ("undecided", True)
    assert "certificate holds" in comparison.reason


def test_an_undecided_solver_does_not_hide_a_wrong_algebra():
    wrong = replace(algebraic.solve(*FLOW), value=3)
    assert judge(*FLOW, wrong, Answer("undecided")).wrong == ("algebra",)


def test_a_crash_of_the_algebra_is_undecided(monkeypatch):
    monkeypatch.setattr(algebraic, "solve", lambda *_: 1 / 0)
    comparison = compare.check(*FLOW)
    assert comparison.verdict == "undecided"
    assert "ZeroDivisionError" in comparison.reason
