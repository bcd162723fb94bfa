from itertools import product
from random import Random

import pytest

from lpmodels import branching
from lpmodels.branching import Option
from lpmodels.model import LinearModel
from lpmodels.session import Session
from lpmodels.solvers import solver_named


@pytest.fixture
def session():
    return Session(solver_named("cbc"))


def drawn(random):
    model = LinearModel()
    variables = [model.variable(f"v{k}") for k in range(3)]

    def row():
        return Option(
            [(v, random.randint(-2, 2)) for v in random.sample(variables, 2)], random.randint(-4, 5)
        )

    for k, variable in enumerate(variables[: random.randint(1, 4)]):
        model.at_least(f"floor_{k}", [(variable, 1)], -5)
    choices = [[row() for _ in range(random.choice((1, 2, 2, 2, 3)))] for _ in range(5)]
    return model.minimising((variable, 1) for variable in variables), choices


def test_the_search_finds_the_best_of_all_combinations(session):
    def worth(decision):
        return decision.optimum.cost if decision.optimum else float(f"{'-' * bool(decision.point)}inf")

    statuses = set()
    for seed in range(60):
        model, choices = drawn(Random(seed))
        every = (branching.with_options(model, dict(enumerate(each))) for each in product(*choices))
        decision = branching.decide(model, choices, session)
        assert worth(decision) == min(map(worth, map(session.decide, every))), seed
        statuses.add(decision.status)
    assert statuses == {"optimal", "infeasible", "unbounded"}


@pytest.mark.parametrize("ceiling", [None, 0])
def test_choices_that_have_no_part_in_a_dead_end_are_not_tried_again(ceiling, session):
    """The search meets twenty idle choices first, and would take 2²⁰ models to try them all."""
    model = LinearModel()
    cost, *idle = (model.variable(f"v{k}") for k in range(21))
    model.at_least("floor", [(cost, 1)], 0)
    if ceiling is not None:
        model.at_least("ceiling", [(cost, -1)], -ceiling)
    choices = [[Option([(v, 1)], 100), Option([(v, -1)], 100)] for v in idle]
    choices.append([Option([(cost, 1)], 2), Option([(cost, 1)], 1)])
    decision = branching.decide(model.minimising([(cost, 1)]), choices, session, most_nodes=25)
    assert decision.status == "infeasible" if ceiling == 0 else decision.optimum.cost == 1
