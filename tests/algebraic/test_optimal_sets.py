"""Optimal sets against the raw constraints and objectives."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from algebraic import optimal_set, solve
from algebraic.optimal_sets import PROBLEMS_WITH_SETS
from projectdata import ProblemError, Project
from tests.algebraic import plain
from tests.algebraic.plain import INF, ZERO, matrices, vectors

OBJECTIVES = {
    "flow-time": plain.rho,
    "makespan": lambda x, y: max(y) - min(x),
    "start-spread": lambda x, y: max(x) - min(x),
}


@st.composite
def feasible_fields(draw, n=3):
    """Constraints that some schedule meets, often tightly."""
    x = draw(vectors(n, st.integers(0, 3)))
    c = draw(matrices(n, n, st.sampled_from([ZERO, ZERO, 0, 2])))
    for i in range(n):
        c[i][i] = draw(st.integers(0, 2))
    y = plain.apply(c, x)
    slack = st.sampled_from([INF, INF, INF, 0, 1])
    return {
        "start_finish": c,
        "start_start": [[late - early - draw(slack) for early in x] for late in x],
        "finish_start": [[late - early - draw(slack) for early in y] for late in x],
        "release": [date - draw(slack) for date in x],
        "latest_start": [date + draw(slack) for date in x],
        "due": [date + draw(slack) for date in y],
    }


def cost(fields, problem, x):
    y = plain.apply(fields["start_finish"], x)
    floors = (
        fields["release"],
        plain.apply(fields["start_start"], x),
        plain.apply(fields["finish_start"], y),
    )
    within = plain.below(x, fields["latest_start"]) and plain.below(y, fields["due"])
    return OBJECTIVES[problem](x, y) if within and all(plain.below(floor, x) for floor in floors) else INF


@pytest.mark.parametrize("problem", PROBLEMS_WITH_SETS)
@given(feasible_fields())
def test_the_set_holds_the_optimal_schedules_and_no_others(problem, fields):
    schedules, answer = optimal_set(Project(**fields), problem), solve(Project(**fields), problem)
    assert schedules.earliest.tolist() == answer.earliest.tolist()
    assert schedules.latest.tolist() == answer.latest.tolist()
    differences = schedules.least_differences().tolist()
    for sample in schedules.sample(2, seed=1):
        assert cost(fields, problem, sample.tolist()) == schedules.value == answer.value
        assert plain.below(plain.apply(differences, sample), sample)
    for step in plain.grid(3, [0, Fraction(1, 2)]) + plain.grid(3, [0, -1]):
        x = [date + move for date, move in zip(answer.start, step, strict=True)]
        assert cost(fields, problem, x) >= answer.value
        assert (x in schedules) == (cost(fields, problem, x) == answer.value)


def test_samples_vary_and_follow_their_seed():
    schedules = optimal_set(Project(start_finish=[[2, 1], [1, 1]]), "flow-time")
    assert schedules.sample(5, seed=3) == schedules.sample(5, seed=3) != schedules.sample(5, seed=4)
    assert schedules.least_differences() == [[0, -1], [-1, 0]]
    assert [None, None] not in schedules


def test_a_project_of_starts_alone_has_a_set():
    schedules = optimal_set(Project(start_start=[[None, None], [2, None]], release=[0, 0]), "start-spread")
    assert ([5, 7] in schedules, [5, 8] in schedules) == (True, False)


@pytest.mark.parametrize(
    ("fields", "problem", "message"),
    [
        ({"release": [0]}, "earliest", "only flow-time, makespan, start-spread"),
        ({"release": [1], "latest_start": [0]}, "start-spread", "infeasible"),
        ({"start_finish": [[-1]]}, "flow-time", "activity 1 has no duration"),
    ],
)
def test_a_refusal_says_why(fields, problem, message):
    with pytest.raises(ProblemError, match=message):
        optimal_set(Project(**fields), problem)
