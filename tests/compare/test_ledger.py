"""That the ledger holds is tested by the default check. Here: that it could fail, and that it resumes."""

import json
from dataclasses import replace

import pytest

import algebraic
from compare import ledger
from compare.campaigns import plans, running, studying
from compare.results.folder import Folder
from compare.results.ledger import outcomes
from compare.results.runs import Plan
from compare.results.studies import Fault
from compare.theorem import judging
from projectdata import PROBLEMS
from theorems import read_theorem
from tropicheck.cli import summary
from tropicheck.reports import FILES

PLAN = Plan("default", "cbc", 60, seed=3, full=True)
ENTRIES = {entry.file: entry for entry in ledger.entries()}
CAUGHT = Fault("slip", "algebra", "A slip.", 1)


@pytest.fixture(autouse=True)
def briefly(monkeypatch):
    monkeypatch.setattr(ledger, "_BRIEF", replace(ledger._BRIEF, live=4, max_size=2))
    monkeypatch.setattr(ledger, "_MEASURED", replace(ledger._MEASURED, count=24, max_size=5))


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Carries on a full run that has no instances and a ledger of two theorems."""
    names = ("paper/lemma-2.trop", "paper/lemma-2-as-printed.trop")
    monkeypatch.setattr(ledger, "entries", lambda: [ENTRIES[name] for name in names])
    monkeypatch.setattr(studying.timings, "PROBLEMS", ())
    monkeypatch.setattr(studying, "packaged", lambda _: [])
    folder = Folder(tmp_path)
    plans.start(folder, plans.new_run(PLAN, [], "tropicheck check", ()), FILES, (), overwrite=False)

    def run():
        return folder, running.carry_out(folder, [], 1, None, lambda *_: None)

    return run


def test_every_problem_has_a_file_and_every_file_can_be_named():
    assert {f"scheduling/{problem}.trop" for problem in PROBLEMS} <= ENTRIES.keys()
    assert all(read_theorem(name).text == entry.text for name, entry in ENTRIES.items())


def test_every_misstatement_gives_a_finding_whose_remedy_is_checked():
    assert {name for name, entry in ENTRIES.items() if entry.expect_refuted} == ledger._FINDINGS.keys()
    assert not any(ENTRIES[each.corrected].expect_refuted for each in ledger._FINDINGS.values())


def test_a_finding_has_a_rate_and_a_smallest_counterexample(monkeypatch):
    # One instance in eleven fails, so a brief sample may well have none.
    monkeypatch.setattr(ledger, "_MEASURED", replace(ledger._MEASURED, count=100))
    (finding,) = ledger.findings([ledger.examine(PLAN, ENTRIES["paper/theorem-1-as-printed.trop"])])
    assert finding.confirmed and 0 < sum(finding.shortfalls.values()) < finding.tried
    assert sorted(map(str, *finding.example["A"])) == ["-inf", "0"]


@pytest.mark.parametrize(
    ("old", "new"), [("claim greatest x = top", "claim least x = top"), ("[6, 4, 5, 3]", "[6, 4, 5, 2]")]
)
def test_a_wrong_claim_or_printed_number_fails(old, new):
    entry = ENTRIES["paper/theorem-1.trop"]
    assert "fails" in outcomes(
        None, [ledger.examine(PLAN, replace(entry, text=entry.text.replace(old, new)))]
    )


def test_a_wrong_model_fails_the_ledger_though_the_theorem_holds(monkeypatch):
    solve = judging.solve

    def too_large(*arguments, **options):
        outcome = solve(*arguments, **options)
        return replace(outcome, value=outcome.value + 1)

    monkeypatch.setattr(judging, "solve", too_large)
    result = ledger.examine(PLAN, ENTRIES["paper/lemma-1.trop"])
    assert result.verdict == "holds" and "fails" in outcomes(None, [result])


def test_the_general_equation_is_held_against_its_milp(monkeypatch):
    entry, solve = ENTRIES["routines/general-equation.trop"], algebraic.general_equation
    result = ledger.examine(PLAN, entry)
    assert result.verdict == "holds" and result.model == {"agrees": result.instances}
    monkeypatch.setattr(algebraic, "general_equation", lambda *data, upper: solve(*data, upper=upper - 1))
    assert "fails" in outcomes(None, [ledger.examine(PLAN, entry)])


def test_a_solver_that_decides_nothing_confirms_nothing(fake_cbc):
    result = ledger.examine(replace(PLAN, cbc=str(fake_cbc("exit 1"))), ENTRIES["paper/lemma-1.trop"])
    assert "undecided" in outcomes(None, [result])


def test_a_run_that_is_cut_short_goes_on_with_the_theorems_that_are_left(run, monkeypatch):
    examine, examined = ledger.examine, []

    def once_interrupted(plan, entry):
        examined.append(entry.file)
        if len(examined) == 2:
            raise KeyboardInterrupt
        return examine(plan, entry)

    monkeypatch.setattr(ledger, "examine", once_interrupted)
    with pytest.raises(KeyboardInterrupt):
        run()
    folder, _ = run()
    assert examined == ["paper/lemma-2.trop", *["paper/lemma-2-as-printed.trop"] * 2]
    assert [result.outcome for result in folder.theorems] == ["holds", "holds"]
    assert plans.digest([], folder.theorems) == plans.digest([])


def test_the_summary_is_short_and_a_surviving_fault_fails_the_check(run, capsys, monkeypatch):
    monkeypatch.setattr(summary, "write_reports", lambda folder: None)
    folder, tally = run()
    folder.store_studies(replace(folder.studies, faults=(CAUGHT,)))
    assert summary.conclude(folder, tally, None, as_json=False) == 0
    printed = capsys.readouterr().out
    assert "Lemma 2 needs a matrix without a zero column" in printed and "Counterexample" not in printed
    folder.store_studies(replace(folder.studies, faults=(replace(CAUGHT, needed=None),)))
    assert summary.conclude(folder, tally, None, as_json=True) == 1
    found = json.loads(capsys.readouterr().out)
    assert (found["ledger"], found["faults"]) == ({"holds": 2, "fails": 0, "undecided": 0}, {"slip": None})
