import runpy
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import assume, given, settings
from support import EXAMPLES

import algebraic
from compare.candidates.trial import Trial
from compare.testing import assert_agrees, hard_projects, projects
from projectdata import PROBLEMS, Answer, InputError, Project

FLOW = "flow-time", Project(start_finish=[[2, 1], [1, 1]], due=[5, 5])
CYCLE = "cycle-time", Project(start_start=[[None, 1], [2, None]])
SPAN = "makespan", Project(start_finish=[[2, None], [None, 1]], release=[0, 0], due=[9, 9])
OPEN = "latest", Project(start_finish=[[1, None]], due=[5])
STAMPS = "makespan", Project(start_finish=[[2]], release=[1_700_000_000_000])
LOOP = "earliest", Project(start_start=[[1]])
FRONT = (
    "trade-off",
    Project(start_finish=[[0, None, None], [4, 0, None], [None, 2, 0]], start_start=[[None] * 3] * 3),
)


def in_floats(problem, **fields):
    """Right, but for the noise that floats bring."""
    answer = algebraic.solve(Project(**fields), problem)
    if answer.start is None:
        return answer.status
    start = np.asarray(answer.start)
    return start * (1 + 1e-15) + np.linspace(-1e-9, 1e-9, len(start))


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_right_candidate_passes(problem):
    assert_agrees(in_floats, problem, count=25, any_status=True, same_schedule=True)
    assert_agrees(lambda **fields: algebraic.solve(Project(**fields), problem), problem, count=10, seed=1)


@pytest.mark.parametrize(
    ("posed", "reply", "options"),
    [
        (FLOW, 2, {}),
        (FLOW, np.float32(2), {}),
        (FLOW, {"value": "2", "start": (3, 4)}, {}),
        (FLOW, [3, 2], {"same_schedule": False}),
        (FLOW, 2.01, {"tolerance": 0.1}),
        (CYCLE, Fraction(3, 2), {}),
        (CYCLE, [100, 100.5], {}),
        (CYCLE, algebraic.Vector([0, 0.5]), {}),
        (CYCLE, [1e-300, 0.5], {}),
        (SPAN, [3, 3.5], {}),
        (OPEN, [4, np.inf], {}),
        (OPEN, np.inf, {}),
        (OPEN, [4, None], {}),
        (LOOP, np.inf, {}),
        (STAMPS, 2.1, {}),
        (LOOP, Answer("infeasible"), {}),
    ],
)
def test_these_replies_pass(posed, reply, options):
    assert_agrees(lambda **_: reply, *posed, **options)


@pytest.mark.parametrize(
    ("posed", "reply", "reason"),
    [
        (FLOW, 2.00001, "value is 2.00001, but should be 2"),
        (FLOW, [3, 2], "optimal, but not the latest"),
        (FLOW, [0, 4], "attains 5, but the optimum is 2"),
        (FLOW, [4, 5], "not feasible"),
        (FLOW, [3, np.inf], "not finite"),
        (FLOW, [3, np.nan], r"start\[1\] is NaN"),
        (FLOW, np.nan, "value is NaN"),
        (FLOW, [3, 4, 5], "wrong shape"),
        (FLOW, [[3], [4]], "wrong shape"),
        (FLOW, [], "wrong shape"),
        (FLOW, None, "returned nothing"),
        (FLOW, True, "not a number"),
        (FLOW, 2j, "complex"),
        (FLOW, Answer(), "neither a value nor a schedule"),
        (FLOW, {"value": 2, "starts": [0, 0]}, "did you mean 'start'"),
        (FLOW, Answer(value=np.inf), "its value says infeasible"),
        (STAMPS, 3, "value is 3"),
        (FLOW, {}, "neither a value nor a schedule"),
        (FLOW, Answer("undecided"), "no answer"),
        (FLOW, Answer(value=2, start=[0, 4]), "attains 5"),
        (FLOW, Answer(value=3, start=[3, 4]), "value is 3"),
        (FLOW, Answer(value=2, front=[[2, 2]]), "does not have"),
        (FLOW, "infeasible", "but the instance is optimal"),
        (CYCLE, [1e17, 1e17], "attains 2"),
        (OPEN, [3, np.inf], r"start\[0\] is 3"),
        (OPEN, [4, 0], "but the instance is unbounded"),
        (LOOP, [0], "but the instance is infeasible"),
        (FRONT, [[0, 7]], "front"),
        (FRONT, [9, 5, 0], "not on the front"),
    ],
)
def test_these_replies_fail(posed, reply, reason):
    with pytest.raises(AssertionError, match=reason):
        assert_agrees(lambda **_: reply, *posed)


def test_a_candidate_gets_float_arrays_with_infinities_and_cannot_change_the_instance():
    seen = {}

    def spy(start_finish, /, due, release):
        seen.update(
            c=start_finish.tolist(), f=due.tolist(), g=release.tolist(), types={due.dtype, start_finish.dtype}
        )
        start_finish[:] = 0
        return [4]

    assert_agrees(spy, "latest", Project(start_finish=[[1], [None]], due=[5, None]))
    assert seen == {"c": [[1], [-np.inf]], "f": [5, np.inf], "g": [-np.inf], "types": {np.dtype(float)}}


def test_a_field_that_the_candidate_does_not_take_is_not_dropped():
    with pytest.raises(InputError, match="has due"):
        assert_agrees(lambda start_finish: 2, *FLOW)


def passes(lags, x, count):
    for _ in range(count):
        x = np.maximum(x, (lags + x).max(axis=1))
    return x


@pytest.mark.parametrize(
    ("problem", "candidate"),
    [
        pytest.param(
            "latest",
            lambda start_finish, due: (due[:, None] - start_finish.clip(-1e9)).min(axis=0),
            id="−1e9 for −∞",
        ),
        pytest.param(
            "earliest", lambda start_start, release: passes(start_start, release, 10), id="ten passes"
        ),
        pytest.param(
            "earliest",
            lambda start_start, release: passes(start_start, release, 30).round(6),
            id="six places",
        ),
    ],
)
def test_mistakes_that_small_instances_hide_are_found(problem, candidate, monkeypatch):
    monkeypatch.setattr(Trial, "shrunk", lambda trial, case, failure: case)
    with pytest.raises(AssertionError, match="should be"):
        assert_agrees(candidate, problem, count=500)


def test_a_failure_is_shrunk():
    def no_longer_cycles(start_start):
        return max(start_start.diagonal().max(), ((start_start + start_start.T) / 2).max())

    with pytest.raises(AssertionError) as caught:
        assert_agrees(no_longer_cycles, "cycle-time")
    numbers = str(caught.value).partition("=")[2].partition(")")[0]
    assert (numbers.count("None"), numbers.count("0")) == (6, 3)


def test_a_textbook_critical_path_method_passes():
    cpm = runpy.run_path(str(EXAMPLES / "cpm.py"))["cpm"]
    assert_agrees(cpm, "critical-path", assume=["cpm"], count=60)
    assert_agrees(lambda **fields: cpm(**fields)["value"], "makespan", assume=["cpm"], count=30)


def test_an_exception_is_chained_and_other_failures_are_named_too():
    def both(start_start):
        print("size", len(start_start))
        return 99 if len(start_start) == 1 else {}["key"]

    with pytest.raises(AssertionError, match=r"(?s)value is 99.*size 1.*KeyError.*size 2") as caught:
        assert_agrees(both, "cycle-time", max_size=2)
    assert isinstance(caught.value.__cause__, KeyError)


def test_a_candidate_that_skips_everything_does_not_pass():
    with pytest.raises(AssertionError, match="skipped 5 instances"):
        assert_agrees(lambda **_: assume(False), "latest", count=5)
    with pytest.raises(AssertionError, match="skipped 1 instance"):
        assert_agrees(lambda **_: "skip", *FLOW)


@settings(max_examples=10)
@given(projects("cycle-time"))
def test_in_a_property_test_a_skip_rejects_the_example(project):
    assert_agrees(lambda start_start: start_start.max() if project.n == 1 else "skip", "cycle-time", project)
    assert project.n == 1


@settings(max_examples=15)
@given(projects("critical-path", ["start_finish", "finish_start"], assume=["cpm"]))
def test_the_strategy_draws_plans(project):
    assert len(project.start_finish) == project.n and project.finish_start.lags.min() >= 0


@settings(max_examples=30)
@given(projects("latest", ["start_finish", "due"]) | hard_projects("latest", ["start_finish", "due"]))
def test_the_strategies_feed_assert_agrees(project):
    assert_agrees(lambda start_finish, due: (due[:, None] - start_finish).min(axis=0), "latest", project)
