"""That the claims hold is tested by the default check. Here: that they could fail."""

from dataclasses import replace

import pytest

import algebraic
import lpmodels
from compare import ledger
from compare.ledger import examples, trials
from compare.results.runs import Plan

PLAN = Plan("default", "cbc", 60, seed=3)


@pytest.fixture
def model_is_off(monkeypatch):
    """Every number from the LP side is a little too large."""
    solve, cheapest = lpmodels.solve, trials.cheapest

    def wrong_answer(*arguments, **options):
        answer = solve(*arguments, **options)
        parts = {part: getattr(answer, part) for part in ("value", "start")}
        front = answer.front and [[flow, span + 1] for flow, span in answer.front]
        return replace(answer, front=front, **{part: x + 1 for part, x in parts.items() if x is not None})

    def wrong_solution(*arguments, **options):
        x = cheapest(*arguments, **options)
        return x and [x[0] + 1, *x[1:]]

    monkeypatch.setattr(lpmodels, "solve", wrong_answer)
    monkeypatch.setattr(trials, "cheapest", wrong_solution)


@pytest.mark.parametrize("name", ledger.STATEMENTS)
def test_each_claim_fails_against_a_wrong_model(name, model_is_off):
    claim = ledger.try_claim(PLAN, name, trials=6)
    assert claim.outcome == "fails"
    assert " = " in claim.witness


@pytest.mark.parametrize("name", examples.EXAMPLES)
def test_no_step_of_an_example_holds_against_a_wrong_model(name, model_is_off):
    assert "holds" not in [step.outcome for step in examples.work_out(PLAN, name).steps]


def test_a_solution_set_that_lacks_a_generator_is_refuted(monkeypatch):
    """All that it holds are solutions, so only the solver's own can show that some are missing."""
    eigenvectors = algebraic.Matrix.eigenvectors

    def first_only(*arguments):
        return algebraic.Matrix([row[:1] for row in eigenvectors(*arguments).tolist()])

    monkeypatch.setattr(algebraic.Matrix, "eigenvectors", first_only)
    assert ledger.try_claim(PLAN, "Eigenvectors", trials=24).outcome == "fails"


def test_a_solver_that_decides_nothing_confirms_nothing():
    assert ledger.try_claim(replace(PLAN, time_limit=1e-9), "Lemma 2", trials=3).outcome == "undecided"
