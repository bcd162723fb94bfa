"""That every fault is caught is tested by the default check."""

import json

import pytest
from support import ROOT

import lpmodels
from compare import ledger, power
from compare.generators import Generator
from compare.power import edits, models, slips
from compare.results.runs import Plan
from lpmodels import constraints
from projectdata.project import FIELDS

PLAN = Plan("default", "cbc", 60, seed=1)


@pytest.mark.parametrize(("name", "problem"), [("Δ for Δ/2", "due-dates"), ("−10⁹ for −∞", "latest")])
def test_a_fault_is_caught_by_the_instance_that_is_reported_and_by_none_before(name, problem):
    fault = power.hunt(PLAN, name)
    assert fault.problem == problem and fault.reason
    assert power.hunt(PLAN, name, most=fault.needed - 1).needed is None


@pytest.mark.parametrize("name", models.FAULTS)
def test_a_fault_of_the_model_gives_an_answer_in_each_of_its_problems(name):
    fault = models.FAULTS[name]
    instances = map(Generator(problems=fault.problems, size=3).instance, range(6 * len(fault.problems)))
    with fault.seeded():
        answers = [lpmodels.solve(instance.project, instance.problem) for instance in instances]
    assert {answer.problem for answer in answers if answer.status == "optimal"} == set(fault.problems)


def test_every_released_fault_is_still_seeded():
    stored = json.loads((ROOT / "tests/stored/format-1/results/studies.json").read_text())
    assert {fault["name"] for fault in stored["faults"]} <= set(power.FAULTS)


def test_each_edit_fits_one_place_in_a_file_of_the_ledger():
    texts = {entry.text for entry in ledger.entries()}
    for edit in edits.FAULTS.values():
        assert edit.sound().text in texts and edit.faulty().text not in texts


def test_a_right_formula_is_never_caught(monkeypatch):
    monkeypatch.setitem(edits.FAULTS, "none", edits.Edit("", "latest", "latest", "B + D C", "D C + B"))
    assert power.hunt(PLAN, "none", most=15).needed is None


def test_a_right_reading_of_the_data_is_never_caught(monkeypatch):
    def sound(project, problem):
        return slips.solve(slips._misread(project, FIELDS, lambda numbers: numbers), problem)

    monkeypatch.setitem(slips.FAULTS, "none", slips.Slip("", ("latest", "makespan", "due-dates"), sound))
    assert power.hunt(PLAN, "none", most=100).needed is None


def test_a_fault_of_the_model_is_taken_out_again():
    before = constraints.start_to_start
    assert "transposed rows" in models.FAULTS and power.hunt(PLAN, "transposed rows").needed
    assert constraints.start_to_start is before
