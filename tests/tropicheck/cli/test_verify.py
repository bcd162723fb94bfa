import json

import pytest
from support import CASES, EXAMPLES, tropicheck, write_json
from typer.testing import CliRunner

from compare.generators import Generator
from projectdata import Answer
from tropicheck.cli import app
from tropicheck.cli.inputs import Inputs
from tropicheck.cli.verify import _verdict
from tropicheck.schedule import checking

PROJECT = {"start_finish": [[2, 1], [1, 1]], "due": [5, 5]}


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def solved(path, *options, cwd):
    (cwd / "answer.json").write_text(run("solve", path, "--json", *options).stdout)
    return cwd / "answer.json"


@pytest.mark.parametrize(
    "path", [CASES / "random-constrained.jsonl", EXAMPLES / "kitchen.csv", EXAMPLES / "shed.sm"]
)
def test_what_solve_prints_is_proved(path, tmp_path):
    answers = solved(path, cwd=tmp_path)
    result = run("verify", path, answers, "--json")
    assert result.exit_code == 0
    assert [json.loads(line)["valid"] for line in result.stdout.splitlines()] == [True] * len(
        answers.read_text().splitlines()
    )


def test_what_solve_prints_is_proved_in_every_family(tmp_path):
    path = tmp_path / "random.jsonl"
    path.write_text("\n".join(json.dumps(Generator(seed=5).instance(k).to_dict()) for k in range(600)))
    result = run("verify", path, solved(path, cwd=tmp_path))
    assert (result.exit_code, result.stdout.count(": proved ")) == (0, 600)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"value": 1}, "attains 2, not 1"),
        ({"certificate": None}, "no certificate"),
        ({"ids": ["2", "1"]}, "other ids"),
        ({"finish": [5, "501/100"]}, "finish[1] is 501/100, but should be 5"),
        ({"finish": [5]}, "finish has 1 entries"),
        ({"finish": "soon"}, "finish: "),
        ({"float": [0, 0]}, "nothing proves 'float'"),
    ],
)
def test_a_changed_answer_is_not_proved(change, cause, tmp_path):
    path = write_json(tmp_path / "p.json", {**PROJECT, "problem": "flow-time"})
    answer = solved(path, cwd=tmp_path)
    write_json(answer, json.loads(answer.read_text()) | change)
    result = run("verify", path, answer)
    assert result.exit_code == 1
    assert "NOT PROVED" in result.stdout and cause in result.stdout


@pytest.mark.parametrize(
    ("change", "cause"),
    [({"float": [0, 0]}, "float[1] is 0, but should be 4"), ({"critical": ["A", "B"]}, "should be ['A']")],
)
def test_a_changed_float_is_not_proved(change, cause, tmp_path):
    path = tmp_path / "plan.csv"
    path.write_text("id,duration\nA,7\nB,3\n")
    answer = solved(path, cwd=tmp_path)
    write_json(answer, json.loads(answer.read_text()) | change)
    result = run("verify", path, answer)
    assert result.exit_code == 1
    assert cause in result.stdout


@pytest.mark.parametrize(("stated", "code"), [({}, 0), ({"problem": "flow-time"}, 1)])
def test_the_answer_may_name_the_problem_only_if_the_instance_does_not(stated, code, tmp_path):
    path = write_json(tmp_path / "p.json", PROJECT | stated)
    answer = solved(path, "--problem", "latest", cwd=tmp_path)
    assert run("verify", path, answer).exit_code == code


def test_too_few_answers_are_bad_input(tmp_path):
    answer = write_json(tmp_path / "answer.json", {"status": "infeasible"})
    result = tropicheck("verify", CASES / "paper.jsonl", answer, cwd=tmp_path)
    assert result.returncode == 2
    assert "holds 1 answer" in result.stderr


START = ("--start", "2027-03-01")
LATE = "id,name,duration,predecessors,due\nA,Dig,7,,\nB,Fill,3,A,9\n"


def leaves(data, path=()):
    if isinstance(data, dict | list):
        for key, part in data.items() if isinstance(data, dict) else enumerate(data):
            yield from leaves(part, (*path, key))
    else:
        yield path


@pytest.mark.parametrize(
    ("table", "keys"),
    [(LATE.replace(",9", ",12"), {"dates", "critical_links", "names"}), (LATE, {"conflict", "names"})],
)
def test_no_part_of_an_answer_can_be_changed_unnoticed(table, keys, tmp_path):
    (path := tmp_path / "plan.csv").write_text(table)
    answer = solved(path, *START, cwd=tmp_path)
    saved = answer.read_text()
    assert keys <= set(json.loads(run("verify", path, answer, *START, "--json").stdout)["checked"])
    [instance] = Inputs(start=START[1]).read([path])
    for *way, last in leaves(json.loads(saved)):
        part = data = json.loads(saved)
        if (key := [*way, last][0]) in ("format", "problem", "status", "certificate"):
            continue
        for step in way:
            part = part[step]
        was = part[last]
        part[last] = not was if isinstance(was, bool) else was + 1 if isinstance(was, int) else f"{was}0"
        verdict = _verdict(instance, Answer.from_dict(data), data)
        assert verdict.get("unchecked") == [key] if key in ("name", "notes") else not verdict["valid"], way


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--start", "2027-03-08"), "dates.start[0] is '2027-03-01', but should be '2027-03-08'"),
        ((*START, "--workdays", 7), "but should be"),
        ((), "nothing proves 'dates'"),
    ],
)
def test_an_answer_that_was_saved_under_another_calendar_is_not_proved(options, cause, tmp_path):
    (path := tmp_path / "plan.csv").write_text("id,duration\nA,7\n")
    result = run("verify", path, solved(path, *START, cwd=tmp_path), *options)
    assert result.exit_code == 1
    assert cause in result.stdout and "--start" in result.stdout


def test_a_renamed_file_is_proved_and_its_name_is_said_to_be_unchecked(tmp_path):
    path = write_json(tmp_path / "p.json", PROJECT)
    answer = solved(path, "--problem", "latest,makespan", cwd=tmp_path)
    result = run("verify", path.rename(tmp_path / "q.json"), answer)
    assert (result.exit_code, result.stdout.count("NOT CHECKED, as free text: name")) == (0, 2)


@pytest.mark.parametrize(
    ("stated", "right", "same"), [(2.5, "5/2", True), (True, 1, False), ("01", "1", False), ([], 0, False)]
)
def test_only_numbers_may_be_written_in_another_way(stated, right, same):
    assert checking._same(stated, right) == same
