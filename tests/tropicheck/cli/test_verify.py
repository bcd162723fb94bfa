import json

import pytest
from support import CASES, EXAMPLES, tropicheck, write_json

from compare.generators import Generator

PROJECT = {"start_finish": [[2, 1], [1, 1]], "due": [5, 5]}


def solved(path, *options, cwd):
    (cwd / "answer.json").write_text(tropicheck("solve", path, "--json", *options, cwd=cwd).stdout)
    return cwd / "answer.json"


@pytest.mark.parametrize(
    "path", [CASES / "random-constrained.jsonl", EXAMPLES / "kitchen.csv", EXAMPLES / "shed.sm"]
)
def test_what_solve_prints_is_proved(path, tmp_path):
    answers = solved(path, cwd=tmp_path)
    result = tropicheck("verify", path, answers, "--json", cwd=tmp_path)
    assert result.returncode == 0
    assert [json.loads(line)["valid"] for line in result.stdout.splitlines()] == [True] * len(
        answers.read_text().splitlines()
    )


def test_what_solve_prints_is_proved_in_every_family(tmp_path):
    path = tmp_path / "random.jsonl"
    path.write_text("\n".join(json.dumps(Generator(seed=5).instance(k).to_dict()) for k in range(600)))
    result = tropicheck("verify", path, solved(path, cwd=tmp_path), cwd=tmp_path)
    assert (result.returncode, result.stdout.count(": proved ")) == (0, 600)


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
    result = tropicheck("verify", path, answer, cwd=tmp_path)
    assert result.returncode == 1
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
    result = tropicheck("verify", path, answer, cwd=tmp_path)
    assert result.returncode == 1
    assert cause in result.stdout


@pytest.mark.parametrize(("stated", "code"), [({}, 0), ({"problem": "flow-time"}, 1)])
def test_the_answer_may_name_the_problem_only_if_the_instance_does_not(stated, code, tmp_path):
    path = write_json(tmp_path / "p.json", PROJECT | stated)
    answer = solved(path, "--problem", "latest", cwd=tmp_path)
    assert tropicheck("verify", path, answer, cwd=tmp_path).returncode == code


def test_too_few_answers_are_bad_input(tmp_path):
    answer = write_json(tmp_path / "answer.json", {"status": "infeasible"})
    result = tropicheck("verify", CASES / "paper.jsonl", answer, cwd=tmp_path)
    assert result.returncode == 2
    assert "holds 1 answer" in result.stderr
