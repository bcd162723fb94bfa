import json
import shlex
import sys

import numpy as np
import pytest
from support import EXAMPLES, tropicheck

from compare.results.folder import Folder

FORMULAS = """
import os, time
import numpy as np

def right(start_finish, due):
    print("chatter")
    return (due[:, None] - start_finish).min(axis=0)

def raises(start_finish, due):
    return 1 / 0 if start_finish.shape[1] > 2 else right(start_finish, due)

def dies(start_finish, due):
    return os._exit(7) if start_finish.shape[1] > 1 else right(start_finish, due)

def hangs(start_finish, due):
    print("stuck")
    time.sleep(600)

def picky(start_finish, due):
    return "skip" if len(due) > 2 else right(start_finish, due)

def slow(start_finish, due):
    return time.sleep(600) if max(start_finish.shape) > 3 else right(start_finish, due)

def misnamed(matrix, due):
    pass
"""
PROGRAM = """
import json, sys
for line in sys.stdin:
    data = json.loads(line)
    rows = [(row, date) for row, date in zip(data["start_finish"], data["due"]) if date is not None]
    columns = range(len(data["start_finish"][0]))
    start = [BEST(date - row[j] for row, date in rows if row[j] is not None) for j in columns]
    print(json.dumps({"start": start}), flush=True)
    END
"""


@pytest.fixture
def check(tmp_path):
    (tmp_path / "formulas.py").write_text(FORMULAS)

    def run(*arguments, problem="latest"):
        result = tropicheck("check", *arguments, "--problem", problem, "--json", cwd=tmp_path)
        return result.returncode, json.loads(result.stdout) if result.stdout else result.stderr

    return run


def size_of(summary):
    return np.shape(summary["counterexample"]["instance"]["start_finish"])


def test_a_right_formula_passes_though_it_prints(check, tmp_path):
    code, summary = check("--candidate", "formulas.py:right", "--random", 60)
    assert (code, summary["agree"], summary["counterexample"]) == (0, 60, None)
    assert {path.name for path in tmp_path.iterdir()} == {"formulas.py", "reports"}


def test_resume_never_passes_the_algebra_s_verdicts_off_as_a_candidate_s(check, tmp_path):
    check("--candidate", "formulas.py:right", "--random", 2)
    result = tropicheck("check", "--resume", cwd=tmp_path)
    assert result.returncode == 2 and "a candidate's run" in result.stderr


def test_the_paper_s_flow_time_formula_is_refuted_by_a_2_by_2_instance(check):
    candidate = ("--candidate", f"{EXAMPLES / 'formulas.py'}:section_4_4")
    code, summary = check(*candidate, "--assume", "irreducible,dated", problem="flow-time")
    assert (code, size_of(summary)) == (1, (2, 2))
    assert "not the latest" in summary["counterexample"]["reason"]
    saved = summary["counterexample"]["saved"]
    assert check(saved, *candidate, "--out", "again", problem="flow-time")[0] == 1
    assert check(saved, *candidate, "--any-schedule", "--out", "again", problem="flow-time")[0] == 0


def test_an_exception_is_a_failure_and_the_run_goes_on(check):
    code, summary = check("--candidate", "formulas.py:raises", "--random", 40)
    assert (code, summary["total"], size_of(summary)[1]) == (1, 40, 3)
    assert summary["agree"] > 0
    assert (
        "ZeroDivisionError: division by zero (line 10 of formulas.py)" in summary["counterexample"]["reason"]
    )


@pytest.mark.parametrize(
    ("name", "reason", "size"), [("dies", "exit code 7", 2), ("hangs", "no answer in 0.5 s", 1)]
)
def test_a_death_or_a_hang_is_a_failure(name, reason, size, check):
    code, summary = check("--candidate", f"formulas.py:{name}", "--candidate-timeout", 0.5, "--size", 2)
    assert (code, size_of(summary)[1]) == (1, size)
    assert reason in summary["counterexample"]["reason"]
    assert summary["counterexample"]["printed"] == "stuck" * (name == "hangs")


def test_a_slow_candidate_is_undecided_and_can_be_kept_to_small_sizes(check, tmp_path):
    sizes = (4, 5, 1)
    rows = [json.dumps({"start_finish": [[1]] * size, "due": [5] * size}) for size in sizes]
    (tmp_path / "cases.jsonl").write_text("\n".join(rows))
    options = ("cases.jsonl", "--candidate", "formulas.py:slow", "--candidate-timeout", 1)
    code, summary = check(*options)
    assert (code, summary["undecided"], summary["agree"], summary["counterexample"]) == (3, 2, 1, None)
    code, summary = check(*options, "--max-size", 3, "--random", 9)
    assert (code, summary["skipped"], summary["agree"]) == (0, 2, 10)


def test_skips_are_counted_and_nothing_but_skips_is_undecided(check, tmp_path):
    code, summary = check("--candidate", "formulas.py:picky", "--random", 10)
    assert (code, summary["undecided"], summary["failures"]) == (0, 0, [])
    assert 0 < summary["skipped"] == 10 - summary["agree"]
    code, summary = check("--candidate", "formulas.py:picky", "--random", 3, "--size", 6, "--junit", "j.xml")
    assert (code, summary["verdict"], summary["skipped"]) == (3, "undecided", 3)
    assert 'errors="1"' in (junit := (tmp_path / "j.xml").read_text()) and 'skipped="3"' in junit
    assert (tmp_path / "reports/latest/report.md").read_text().startswith("# ? Undecided")


def test_each_kind_of_failure_is_shown_shrunk(tmp_path):
    options = ("--problem", "critical-path", "--assume", "cpm", "--max-size", 3, "--jobs", 1)
    result = tropicheck("check", "--candidate", f"{EXAMPLES / 'cpm.py'}:careless_cpm", *options, cwd=tmp_path)
    folder = Folder(tmp_path / "reports" / "latest")
    wrong, raised = folder.run.counterexamples
    assert (wrong.kind, len(wrong.instance["start_finish"])) == ("wrong", 2)
    assert (raised.kind, len(raised.instance["start_finish"])) == ("raised", 1)
    assert (result.returncode, wrong.count + raised.count) == (1, 25)
    for text in (result.stdout, *((folder.path / f"report.{kind}").read_text() for kind in ("md", "html"))):
        assert all(part in text for part in (wrong.title, raised.title, "links: 1", "in careless_cpm"))


@pytest.mark.parametrize(
    ("flags", "statuses"), [([], {"optimal"}), (["--any-status"], {"optimal", "unbounded"})]
)
def test_instances_without_an_optimum_come_only_when_asked_for(flags, statuses, check, tmp_path):
    check("--candidate", "formulas.py:right", "--random", 40, *flags)
    assert {record.status for record in Folder(tmp_path / "reports" / "latest").records()} == statuses


@pytest.mark.parametrize(
    ("best", "end", "code"), [("min", "pass", 0), ("min", "break", 0), ("max", "pass", 1)]
)
def test_a_program_answers_over_json_lines(best, end, code, check, tmp_path):
    (tmp_path / "my program.py").write_text(PROGRAM.replace("BEST", best).replace("END", end))
    command = shlex.join([sys.executable, "my program.py"])
    assert check("--candidate-command", command, "--fields", "start_finish,due", "--random", 15)[0] == code


@pytest.mark.parametrize("command", ["true", "cat", "yes"])
def test_a_program_that_answers_nothing_fails(command, check):
    code, summary = check("--candidate-command", command, "--random", 3, "--size", 1)
    assert (code, summary["agree"]) == (1, 0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--candidate", "formulas.py"], "FILE.py:FUNCTION"),
        (["--candidate", "missing.py:right"], "no such file"),
        (["--candidate", "formulas.py:missing"], "no attribute 'missing'"),
        (["--candidate", "formulas.py:misnamed"], "parameter 'matrix'"),
        (["--candidate", "formulas.py:right", "--tolerance", "inf"], "tolerance"),
        (["--candidate-command", "no-such-program"], "no program"),
    ],
)
def test_a_candidate_that_cannot_be_called_is_bad_usage(arguments, message, check):
    code, errors = check(*arguments)
    assert code == 2 and message in errors
