import json

import pytest
from support import tropicheck
from typer.testing import CliRunner

from compare.theorem.proving import Prover
from theorems import read_theorem
from tropicheck.cli import app

MINE = "given a, b\nassume regular(a)\nclaim a <= a + b\n"


@pytest.fixture
def power(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.trop").write_text(MINE)
    return lambda *words: CliRunner().invoke(app, ["power", "--jobs", "1", *words])


def test_a_user_s_theorem_is_mutated_and_what_is_not_refuted_is_saved(power, tmp_path):
    result = power("mine.trop", "--all-mutants", "--json", "--out", "left")
    found = json.loads(result.stdout)
    assert (result.exit_code, found["caught"], found["survived"], found["faults"]) == (0, 0, 0, [])
    assert [found["mutants"][key] for key in ("tried", "refuted", "equivalent")] == [6, 4, 2]
    assert len([read_theorem(path) for path in (tmp_path / "left").iterdir()]) == 2


def test_a_contradiction_fails_loudly(power, monkeypatch):
    monkeypatch.setattr(Prover, "_is_proved", lambda *_: True)
    result = power("mine.trop")
    assert result.exit_code == 1 and "CONTRADICTIONS" in result.stdout and "claim a <= b" in result.stdout


def test_a_false_theorem_is_not_mutated(tmp_path):
    (tmp_path / "false.trop").write_text("given a, b\nclaim a <= b\n")
    result = tropicheck("power", "false.trop", cwd=tmp_path)
    assert result.returncode == 2 and "refuted as it stands" in result.stderr
