"""Models that are no difference rows, with Z3 as the judge of the random ones."""

import random
from dataclasses import replace
from fractions import Fraction

import pulp
import pytest
import z3

from lpmodels import branching, disjunctions, exact
from lpmodels.branching import Option
from lpmodels.formulations import Formulation, formulate
from lpmodels.model import LinearModel, Model
from lpmodels.program import Program
from lpmodels.proofs import Multipliers, Point
from lpmodels.session import Session
from lpmodels.solvers import solver_named
from projectdata import Project
from projectdata.numbers import INF


@pytest.fixture(params=["cbc", "highs"])
def session(request):
    return Session(solver_named(request.param))


def model_of(costs, *rows):
    """Each row is its coefficients and then its bound."""
    model = LinearModel()
    variables = [model.variable(f"v{k}") for k in range(len(costs))]
    for r, (*weights, bound) in enumerate(rows):
        model.at_least(f"r{r}", zip(variables, weights, strict=True), bound)
    return model.minimising(zip(variables, costs, strict=True))


def test_a_model_is_a_problem_that_pulp_can_solve_by_itself():
    problem = model_of([1, 1], (2, 0, 1), (-1, 1, 3)).problem
    problem.solve(pulp.COIN_CMD(path=pulp.PULP_CBC_CMD.pulp_cbc_path, msg=False))
    assert problem.objective.value() == 4


def test_a_name_cannot_be_used_twice():
    model = model_of([1], (1, 0))
    with pytest.raises(ValueError, match="r0"):
        model.at_least("r0", [], 0)
    model.variable("v0")
    with pytest.raises(ValueError, match="same name"):
        Program.of(model)


def test_repeated_terms_add_up(session):
    model = LinearModel()
    x, y = model.variable("x"), model.variable("y")
    model.at_least("twice", [(x, 1), (y, 1), (x, 1), (y, -1)], 2)
    assert session.optimum(model.minimising([(x, 1), (x, 2)])).cost == 3


@pytest.mark.parametrize(
    ("costs", "rows", "status", "value"),
    [
        ([1], [(5, 1)], "optimal", Fraction(1, 5)),
        (
            [1, 1],
            [(1_000_003, 1, 1), (1, 999_983, 1)],
            "optimal",
            Fraction(1_999_984, 1_000_003 * 999_983 - 1),
        ),
        ([0, 1], [(10**9, 0, 1), (-1, 1, 10**9)], "optimal", 10**9 + Fraction(1, 10**9)),
        ([0, 1], [(1, 0, 1), (-1, 10**30, 0)], "optimal", Fraction(1, 10**30)),
        ([1], [(10**9, 10**18 + 1), (-1, -(10**9))], "infeasible", None),
        ([1, 0], [(0, 1, 1), (0, -1, 0)], "infeasible", None),
        ([1], [(0, 1)], "infeasible", None),
        ([], [(1,)], "infeasible", None),
        ([], [], "optimal", 0),
        ([1], [], "unbounded", None),
        ([1, -1], [(3, 7, 2), (0, 3, 1)], "unbounded", None),
    ],
)
def test_known_programs_are_decided(costs, rows, status, value, session):
    decision = session.decide(model_of(costs, *rows))
    assert (decision.status, decision.optimum and decision.optimum.cost) == (status, value)


def random_program(seed):
    draw = random.Random(seed)
    width = draw.randint(1, 5)
    weight, bound = draw.choice([1, 7, 10**4, 10**12]), draw.choice([1, 9, 10**18])

    def some(largest):
        return draw.choice([0, draw.randint(-2, 2), draw.randint(-largest, largest)])

    rows = [[*(some(weight) for _ in range(width)), -abs(some(bound)) + some(2)] for _ in range(3 * width)]
    return [some(weight) for _ in range(width)], rows


@pytest.mark.parametrize(("seeds", "small"), [(range(60), 100), (range(60, 100), 0)])
def test_random_programs_are_decided_as_by_z3(seeds, small, session, monkeypatch):
    monkeypatch.setattr("lpmodels.session._SMALL", small)
    seen = set()
    for seed in seeds:
        costs, rows = random_program(seed)
        model = model_of(costs, *rows)
        decision = session.decide(model)
        seen.add(decision.status)
        unknowns, judge = z3.RealVector("v", len(costs)), z3.SimpleSolver()

        def dot(weights, values=unknowns):
            return sum(weight * value for weight, value in zip(weights, values, strict=False))

        if decision.point:
            point = [decision.point[variable] for variable in model.variables]
            assert all(dot(row, point) >= row[-1] for row in rows), seed
            assert dot(costs, point) == decision.point.cost
        if decision.status == "unbounded":
            assert judge.check(*[dot(row) >= 0 for row in rows], dot(costs) < 0) == z3.sat, seed
        else:
            better = [dot(costs) < z3.RealVal(decision.point.cost)] if decision.point else []
            proof = [rows[r] for r in (decision.point.reasons if decision.point else decision.conflict)]
            assert judge.check(*[dot(row) >= row[-1] for row in proof], *better) == z3.unsat, seed
    assert len(seen) == 3


def test_pivoting_alone_finds_what_the_solver_does():
    session = Session(solver_named("cbc"))
    for seed in range(60):
        costs, rows = random_program(seed)
        program = Program.of(model := model_of(costs, *rows))
        point, optimum = exact.by_pivoting(program, INF), session.attempt(model)
        assert (point and point.cost(program)) == (optimum and optimum.cost)


def test_only_multipliers_that_add_up_to_the_objective_give_a_bound():
    program = Program.of(model_of([1], (2, 1), (-1, -4)))
    assert Multipliers({0: 1}, 2).bound(program) == Fraction(1, 2)
    assert Multipliers({0: 1}, 1).bound(program) is None
    assert Multipliers({1: -1}, 1).bound(program) is None
    assert Point([1], 2).attains(program, Fraction(1, 2))
    assert not Point([1], 1).attains(program, Fraction(1, 2))
    assert not Point([0], 1).attains(program, Fraction(0))


def test_extremes_of_a_set_that_is_no_lattice(session):
    triangle = model_of([0, 0], (1, 1, 1), (-1, 0, -1), (0, -1, -1))
    assert session.extremes(triangle, triangle.variables, 1)[0] == [0, 0]
    assert session.extremes(triangle, triangle.variables, -1)[0] == [1, 1]
    wedge = model_of([0, 0], (1, 1, 1), (1, 0, 0))
    assert session.extremes(wedge, wedge.variables, 1)[0] == [0, -INF]
    # Here the two are tied through a third.
    tied = model_of([0, 0, 0], (1, 0, 1, 1), (0, 1, -1, 0), (0, 0, 1, 0), (0, 0, -1, -1))
    assert session.extremes(tied, tied.variables[:2], 1)[0] == [0, 0]
    empty = model_of([0, 0], (1, 1, 1), (-1, -1, 0))
    assert session.extremes(empty, empty.variables, 1) is None


def test_branching_goes_on_below_an_unbounded_relaxation(session):
    model = model_of([1], (-1, -9))
    (x,) = model.variables
    above, below = [Option([(x, 1)], 3), Option([(x, 2)], 5)], [Option([(x, -1)], 0), Option([(x, -1)], 1)]
    assert branching.decide(model, [above], session).optimum.cost == Fraction(5, 2)
    unbounded = branching.decide(model, [below], session)
    assert unbounded.status == "unbounded" and unbounded.point[x] <= 0
    assert branching.decide(model, [above, below], session).status == "infeasible"


def test_a_finish_that_only_its_links_hold_down_is_bounded(session):
    model = Model(Project(start_finish=[[1, 2]]))
    for j, start in enumerate(model.x):
        model.at_least(f"by_{j}", [(start, -1)], -5)
    latest = Formulation(model.minimising([(model.y[0], -1)]), attained={0: {0: 1, 1: 2}})
    assert disjunctions.by_branching(latest, session).optimum.cost == -7


def test_the_big_m_is_not_used_beside_other_rows(session):
    stated = formulate(Model(Project(start_finish=[[0, 0], [0, 0]])), "finish-spread")
    model = stated.model.fork()
    model.at_least("apart", [(model.x[0], 1), (model.x[1], -1)], 1000)
    changed = replace(stated, model=model)
    assert (stated.big_m, changed.big_m) == (0, None)
    assert replace(stated, model=stated.model.minimising([(model.x[0], 1)])).big_m is None
    assert disjunctions.minimise(changed, session).cost == 0
