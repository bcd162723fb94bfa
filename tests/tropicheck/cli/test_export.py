import re
import subprocess

import pulp
import pytest
from support import EXAMPLES, cases, write_json
from typer.testing import CliRunner

import algebraic
from projectdata import PROBLEMS, InputError, read_instances
from tropicheck.cli import app

KITCHEN = EXAMPLES / "kitchen.csv"
PER_PROBLEM = 4


def export(*arguments):
    return CliRunner().invoke(app, ["export", *map(str, arguments)], catch_exceptions=False)


def solved_by_cbc(model):
    """The status and the optimum, from CBC's own reading of the file."""
    solution = model.with_suffix(".txt")
    command = [pulp.PULP_CBC_CMD.pulp_cbc_path, model, "solve", "solution", solution]
    subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=True, timeout=60)
    status, value = re.match(r"(.*) - objective value (\S+)", solution.read_text()).groups()
    return status.split()[-1].lower(), float(value)


@pytest.fixture(scope="module")
def instances():
    found = [*read_instances(KITCHEN), *cases("paper", "random-constrained", "random-paper")]
    # CBC 2.10 aborts on a model without rows.
    return [instance for instance in found if instance.project.link_count]


@pytest.mark.parametrize("to", ["lp", "mps"])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_cbc_finds_the_algebras_value_in_the_exported_model(tmp_path, instances, problem, to):
    chosen = [instance for instance in instances if instance.problem == problem][:PER_PROBLEM]
    assert chosen
    for instance in chosen:
        export(write_json(tmp_path / "p.json", instance.to_dict()), "--to", to, "--out", tmp_path / f"m.{to}")
        status, value = solved_by_cbc(tmp_path / f"m.{to}")
        answer = algebraic.solve(instance.project, problem)
        assert status == answer.status
        if status == "optimal":
            sign = -1 if (problem, to) == ("latest", "mps") else 1
            assert sign * value == pytest.approx(float(answer.front[0][0] if answer.front else answer.value))


def test_standard_output_holds_the_model_alone(tmp_path):
    result = export(KITCHEN, "--to", "mps")
    export(KITCHEN, "--out", tmp_path / "m.mps")
    assert result.stdout == (tmp_path / "m.mps").read_text()
    assert "Columns used" in result.stderr


def test_a_model_from_field_files():
    result = export("--start-finish", EXAMPLES / "matrices" / "start-finish.csv", "--problem", "makespan")
    assert "Minimize" in result.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([EXAMPLES / "questions.jsonl"], "holds 3 instances"),
        ([KITCHEN, "--to", "lp", "--out", "m.mps"], "does not fit"),
        (["p.json", "--out", "p.json"], "one of the input files"),
        ([KITCHEN, "--problem", "makespan,earliest"], "one problem"),
        ([KITCHEN, "--out", "."], "is a folder"),
    ],
)
def test_refusals(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    write_json(tmp_path / "p.json", {"problem": "earliest", "release": [1]})
    with pytest.raises(InputError, match=message):
        export(*arguments)


def test_a_hazard_is_named_on_standard_error_and_in_the_file(tmp_path):
    far = {"problem": "finish-spread", "start_finish": [[1, 0], [8, 10**7]]}
    result = export(write_json(tmp_path / "p.json", far))
    assert "big-M" in result.stderr and "\\ Warning: the big-M" in result.stdout
