"""For a long run: RANDOM_PROBLEMS=3000 pytest tests/lpmodels/theorem/test_random_problems.py"""

import os
import random

import pytest
import z3
from random_problems import Oracle, at_most, pair, random_problem

from algebraic.evaluation import Evaluation
from lpmodels.theorem import solve
from projectdata.numbers import INF, is_finite
from theorems import Theorem

COUNT = int(os.environ.get("RANDOM_PROBLEMS", "50"))
# No vertex of these problems lies this far out.
FAR = 10**60


def require_extreme(oracle, entry, sign, extreme, *among):
    def beyond(number):
        return z3.Not(at_most(pair(number), entry) if sign > 0 else at_most(entry, pair(number)))

    if extreme == -sign * INF:
        assert oracle.exists(*among, beyond(-sign * FAR))
    else:
        assert not oracle.exists(*among, beyond(extreme))
        assert oracle.exists(*among, at_most(entry, pair(extreme)), at_most(pair(extreme), entry))


def require_right(problem, values, outcome):
    oracle = Oracle(problem, values)
    assert outcome.status != "undecided", outcome.note
    assert oracle.exists() == (outcome.status != "infeasible")
    if outcome.status == "infeasible":
        return
    evaluation, among = Evaluation({**values, **outcome.point}), []
    assert evaluation.holds(problem.constraints)
    for unknown in problem.unknowns:
        assert unknown.with_zeros or all(is_finite(x) for row in outcome.point[unknown.name] for x in row)
    if problem.objective:
        require_extreme(oracle, oracle.objective, -1 if problem.maximise else 1, outcome.value)
        ((attained,),) = evaluation.rows(problem.objective)
        assert (attained == outcome.value) == (outcome.status == "optimal")
        if outcome.status == "unbounded":
            assert problem.maximise or not oracle.exists(z3.Not(oracle.objective[0]))
            return
        among = [at_most(oracle.objective, pair(attained)), at_most(pair(attained), oracle.objective)]
    for sign, extremes in ((1, outcome.lowest), (-1, outcome.highest)):
        for name, grid in oracle.unknowns.items():
            for entries, numbers in zip(grid, extremes[name], strict=True):
                for entry, number in zip(entries, numbers, strict=True):
                    require_extreme(oracle, entry, sign, number, *among)


@pytest.mark.parametrize(("solver", "first"), [("cbc", 0), ("highs", 10**6)])
def test_z3_confirms_the_outcome_and_extremes_of_random_problems(solver, first):
    seen = set()
    for seed in range(first, first + COUNT):
        theorem, problem, values = random_problem(seed)
        outcome = solve(problem, values, solver, extremes=True, small=seed % 2 == 0)
        try:
            require_right(problem, values, outcome)
        except AssertionError as error:
            error.add_note(f"seed {seed}\n{theorem.text}\n{values}\n{outcome}")
            raise
        seen |= {outcome.status, outcome.kind}
    assert seen == {"optimal", "infeasible", "unbounded", "LP", "branching"}


@pytest.mark.parametrize(
    "problem",
    [
        "find x[n] with zeros\nsubject to A x + p = B x + q, x <= const(5)",
        "find x[n] with zeros, t with zeros\nsubject to A x = t x, norm(x) = one",
        "find x[n] with zeros\nminimise (A x)^- p + q^- B x\nsubject to regular(A x)",
        "find x[n]\nmaximise q^- B x (A x)^- p\nsubject to const(-3) <= x <= const(3)",
        "find x[n]\nminimise norm(A x) norm((A x)^-)\nsubject to min(B x, p) <= x <= one",
    ],
)
def test_z3_confirms_searches_that_are_long_enough_to_learn(problem):
    sized = Theorem(f"given A[n,n], B[n,n], p[n], q[n]\n{problem}\nclaim p = p").at({"n": 4})
    for seed in range(COUNT // 50):
        rng = random.Random(seed)
        values = {
            name: tuple(tuple(rng.choice([-INF, *range(-3, 4)]) for _ in range(width)) for _ in range(4))
            for name, width in {"A": 4, "B": 4, "p": 1, "q": 1}.items()
        }
        require_right(sized.problem, values, solve(sized.problem, values, extremes=True))
