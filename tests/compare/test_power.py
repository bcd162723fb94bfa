"""That every fault is caught is tested by the default check."""

from compare import power
from compare.power import formulas, models
from compare.results.runs import Plan
from compare.textbook import Textbook
from lpmodels import constraints

PLAN = Plan("default", "cbc", 60, seed=1)


def test_a_fault_is_caught_by_the_instance_that_is_reported_and_by_none_before():
    fault = power.hunt(PLAN, "Δ for Δ/2")
    assert fault.problem == "due-dates" and fault.reason.startswith("value is")
    assert power.hunt(PLAN, "Δ for Δ/2", most=fault.needed - 1).needed is None


def test_a_right_formula_is_never_caught(monkeypatch):
    sound = type("Sound", (Textbook,), {"about": "", "problems": ("latest", "makespan", "due-dates")})
    monkeypatch.setitem(formulas.FAULTS, "none", sound)
    assert power.hunt(PLAN, "none", most=100).needed is None


def test_a_fault_of_the_model_is_taken_out_again():
    before = constraints.start_to_start
    assert "transposed rows" in models.FAULTS and power.hunt(PLAN, "transposed rows").needed
    assert constraints.start_to_start is before
