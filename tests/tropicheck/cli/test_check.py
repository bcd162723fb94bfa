import json
import os
import pty
import shlex
import subprocess
from contextlib import suppress

import pytest
from support import CASES, COMMAND, EXAMPLES, PUBLIC_DATA, needs_public_data, tropicheck, write_json

from compare.results.folder import Folder

RIGHT = {"problem": "flow-time", "start_finish": [[2, 1], [1, 1]], "due": [5, 5]}
WRONG = {**RIGHT, "name": "[red]../odd name", "expected": {"value": 3}}


def check(*arguments, cwd):
    result = tropicheck("check", *arguments, "--json", cwd=cwd)
    return result.returncode, json.loads(result.stdout)


def test_the_main_job(tmp_path):
    code, summary = check(cwd=tmp_path)
    assert (code, summary["disagree"], summary["undecided"]) == (0, 0, 0)
    assert summary["certified"] == summary["agree"] > 1000
    assert len(summary["problems"]) == 10
    assert (
        summary["ledger"]["holds"] >= 40 and summary["ledger"]["fails"] == summary["ledger"]["undecided"] == 0
    )
    assert len(summary["faults"]) >= 25
    assert all(needed and needed <= 1200 for needed in summary["faults"].values())
    findings = Folder(tmp_path / "reports" / "latest").studies.findings
    assert [(f.source, f.confirmed, bool(f.shortfalls)) for f in findings] == [
        ("Lemma 2", True, True),
        ("Theorem 1", True, True),
        ("§4.3", True, True),
        ("§4.4", True, True),
    ]
    unproved = [e["file"] for e in summary["theorems"] if e["verdict"] == "holds" and e["proved_up_to"] < 2]
    assert unproved == ["routines/general-equation.trop"]
    assert (
        "needs a matrix without a zero column" in (tmp_path / "reports" / "latest" / "report.md").read_text()
    )


@pytest.mark.parametrize("solver", ["cbc", "highs"])
def test_standard_output_holds_json_alone(solver, tmp_path):
    code, summary = check(CASES / "paper.jsonl", CASES / "traps.jsonl", "--solver", solver, cwd=tmp_path)
    assert (code, summary["agree"]) == (0, 19)
    assert summary["solver"].lower().startswith(solver)


@needs_public_data
def test_public_files_agree_and_resources_are_said_to_be_left_out(tmp_path):
    result = tropicheck("check", PUBLIC_DATA / "psplib", PUBLIC_DATA / "patterson", cwd=tmp_path)
    assert result.returncode == 0
    assert "resource" in result.stdout.lower()


def test_a_disagreement_is_saved_and_its_command_repeats_it(tmp_path):
    write_json(tmp_path / "wrong.json", WRONG)
    result = tropicheck("check", "wrong.json", cwd=tmp_path)
    assert result.returncode == 1
    assert "[red]../odd name (flow-time), disagree: expected: value is 3" in result.stdout
    command = next(line for line in result.stdout.splitlines() if "tropicheck check" in line)
    code, again = check(*shlex.split(command)[2:], cwd=tmp_path)
    assert (code, again["failures"][0]["wrong"]) == (1, ["expected"])


def test_checking_a_saved_disagreement_in_place_keeps_it(tmp_path):
    saved = check(write_json(tmp_path / "wrong.json", WRONG), cwd=tmp_path)[1]["failures"][0]["saved"]
    assert check(saved, cwd=tmp_path)[0] == 1
    assert (tmp_path / saved).is_file()


def test_a_solver_that_hangs_gives_exit_3(tmp_path, fake_cbc):
    path = write_json(tmp_path / "right.json", RIGHT)
    code, summary = check(path, "--cbc", fake_cbc("sleep 600"), "--time-limit", 0.3, cwd=tmp_path)
    assert (code, summary["undecided"], summary["certified"], summary["agree"]) == (3, 1, 1, 0)


def test_a_cbc_in_this_folder_is_the_one_that_runs(tmp_path, fake_cbc):
    fake_cbc('case "$*" in -quit) echo Version: 9.9;; *) exec "$CBC" "$@";; esac')
    code, summary = check("--random", 2, "--cbc", "./fake-cbc", cwd=tmp_path)
    assert (code, summary["solver"]) == (0, "CBC 9.9")


@pytest.mark.parametrize("options", [[], ["--json"]])
def test_a_closed_pipe_is_no_disagreement(options, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run(
        [*COMMAND, "check", "--random", "2", *options], cwd=tmp_path, stdout=writer, stderr=subprocess.PIPE
    )
    os.close(writer)
    assert (result.returncode, result.stderr) == (141, b"")


def test_closed_streams_leave_the_exit_code(tmp_path):
    command = shlex.join([*COMMAND, "check", "--random", "3", "--solver", "highs"])
    assert subprocess.run(f"{command} <&- >&- 2>&-", shell=True, cwd=tmp_path).returncode == 0


@pytest.mark.parametrize("expected", [{"finish": [0, 0]}, {"ids": [2, 1], "start": [3, 4]}])
def test_an_expectation_that_would_be_passed_over_is_refused(expected, tmp_path):
    result = tropicheck(
        "check", write_json(tmp_path / "p.json", {**RIGHT, "expected": expected}), cwd=tmp_path
    )
    assert result.returncode == 2 and "p.json: expected: " in result.stderr


def test_the_stored_command_gives_the_same_results(tmp_path):
    _, first = check("--random", 12, "--family", "dense,chain", "--size", 3, "--out", "a", cwd=tmp_path)
    check(*shlex.split(first["command"])[2:], "--out", "b", cwd=tmp_path)
    a, b = ([(r.name, r.links, r.value) for r in Folder(tmp_path / out).records()] for out in "ab")
    assert a == b and len(a) == 12


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.json"], "missing.json"),
        (["--problem", "lattest"], "did you mean 'latest'"),
        (["--random", "0"], "--random"),
        (["--random", "5", "--family", "dens"], "did you mean 'dense'"),
        (["--problem", "cycle-time", "--assume", "acyclic,irreducible"], "no usable instance"),
        (["--time-limit", "nan"], "--time-limit"),
        (["--cbc", "no-such-cbc"], "not a program"),
        (["--any-status"], "needs a candidate"),
        (["--sheet", "Plan"], "none is given"),
        ([EXAMPLES / "assembly.json", "--size", "3"], "add --random"),
        (["--candidate", "f.py:f"], "needs --problem"),
    ],
)
def test_bad_usage_gives_exit_2_and_writes_nothing(arguments, message, tmp_path):
    result = tropicheck("check", *arguments, "--json", cwd=tmp_path)
    assert (result.returncode, result.stdout) == (2, "")
    assert message in result.stderr
    assert not list(tmp_path.iterdir())


def test_a_terminal_gets_progress(tmp_path):
    ours, theirs = pty.openpty()
    environment = {**os.environ, "TERM": "xterm"}
    command = [*COMMAND, "check", "--random", "10"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=theirs, env=environment):
        os.close(theirs)
        shown = b""
        with suppress(OSError):
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    assert b"Instances" in shown and b"10/10" in shown


def test_a_result_past_the_limit_of_digits_costs_only_its_own_instance(tmp_path):
    vast = write_json(tmp_path / "vast.json", {"problem": "earliest", "release": [9e99, 9e99]})
    code, summary = check(vast, write_json(tmp_path / "right.json", RIGHT), cwd=tmp_path)
    assert (code, summary["agree"], summary["undecided"]) == (3, 1, 1)
    assert "vast.json: value: the number is too large" in tropicheck("solve", vast, cwd=tmp_path).stderr
