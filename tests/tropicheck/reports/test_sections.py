import json
import shlex

import pytest

from compare.editions import EDITION
from compare.results.runs import Plan
from tropicheck.reports import write_reports

WRONG = {
    "verdict": "disagree",
    "wrong": ("solver",),
    "reason": "solver: value is 3",
    "answers": {"algebra": {"value": "10/3"}, "solver": {"value": 3, "start": [0, "-inf"]}},
}


def markdown(folder):
    write_reports(folder, figures=False)
    return (folder.path / "report.md").read_text()


def test_a_disagreement_has_its_data_its_reason_and_its_command(stored):
    folder = stored([WRONG])
    text, (record,) = markdown(folder), folder.records()
    assert "`start_finish` = (2, −∞; 1, 1.5)" in text
    assert "solver: value is 3" in text
    assert "| value | 10/3 | 3 |\n| start | – | (0, −∞) |" in text
    assert f"tropicheck check {shlex.quote(str(folder.path / record.saved))} --solver cbc" in text


def test_a_saved_name_leads_to_no_file_outside_the_folder(stored, tmp_path):
    (tmp_path / "other.json").write_text(json.dumps({"start_finish": [[4711]]}))
    folder = stored([WRONG])
    results = folder.path / "results.jsonl"
    results.write_text(json.dumps(json.loads(results.read_text()) | {"saved": "../other.json"}) + "\n")
    assert "4711" not in markdown(folder)
    assert "not here now" in markdown(folder)


def test_the_page_does_not_grow_with_the_failures(reported):
    few, many = (reported([WRONG] * count, kind="random") for count in (101, 1010))
    assert "Here are 100 of the 1,010" in many["report.md"]
    assert len(many["report.html"]) < len(few["report.html"]) + 100
    assert many["instances.csv"].count("solver: value is 3") == 1010


def test_coverage_says_what_is_there_and_what_is_not(reported):
    records = [
        {},
        {"n": 3, "status": "infeasible"},
        {"n": 40, "problem": "latest", "family": "huge", "exact": False},
    ]
    text = reported(records)["report.md"]
    assert "| flow-time | 2–3 | 2 | 1 | 1 | 0 | 2 |" in text
    assert "| huge | 40 | 1 | 1 | 0 | 0 | 1 |" in text
    assert "| 2–3 | 2 | 1 | 1 | 0 | 2 |\n| 40 | 1 | 1 | 0 | 0 | 1 |" in text
    for limit in (
        "more than 40 activities",
        "not asked: earliest,",
        "No instance is unbounded",
        "was rounded",
    ):
        assert limit in text


def test_errors_are_counted_by_power_of_ten(reported):
    text = reported([{"error": error} for error in [0.0] * 7 + [2e-12, 9e-12, 3e-9, None]])["report.md"]
    assert "| 0 | 7 | 70.0% |\n| 10⁻¹² to 10⁻¹¹ | 2 | 20.0% |\n| 10⁻⁹ to 10⁻⁸ | 1 | 10.0% |" in text
    assert "less than 10⁻⁸" in text


def test_times_are_medians(reported):
    records = [
        {"seconds": {"algebra": 0.001, "solver": taken}} for taken in [0.01] * 4 + [0.02] * 3 + [9] * 4
    ]
    assert "| flow-time | 2 | 11 | 1 ms | 20 ms |" in reported(records)["report.md"]


def test_the_studies_are_set_out(reported, studies):
    text = reported(studies=studies)["report.md"]
    assert "x ≤ (d<sup>−</sup>A)<sup>−</sup>" in text
    assert "| §4.4 | early | 482 | 500 | 96.4% |" in text
    assert "| (3, 5) | (3, 5) | (3, 5) | ✓ holds |" in text
    assert "| 33 | ✓ caught |" in text


def test_the_run_can_be_repeated_from_either_report(reported):
    files = reported(notes=("Resources are left out.",))
    for fact in ("check cases --seed 7", "seed 7", "PuLP 3.3.2", "an abacus", "within 1e-11", "are left out"):
        assert fact in files["report.md"]
        assert fact in files["report.html"]


@pytest.mark.parametrize(("edition", "count", "repeats"), [(EDITION, 5, True), (1, 0, True), (1, 5, False)])
def test_a_command_is_said_to_repeat_only_what_this_release_draws(reported, edition, count, repeats):
    text = reported(plan=Plan("random", "cbc", 60, count, seed=7), edition=edition)["report.md"]
    assert ("repeats the run" in text, "an earlier release" in text) == (repeats, not repeats)


def test_the_statuses_add_up_where_the_algebra_gave_no_answer(reported):
    text = reported([{}, {"status": "undecided", "verdict": "undecided"}])["report.md"]
    assert "| Total | Optimal | Infeasible | Unbounded | Other | Agree | Undecided |" in text
    assert "| flow-time | 2 | 2 | 1 | 0 | 0 | 1 | 1 | 1 |" in text
