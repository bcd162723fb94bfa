import json
from fractions import Fraction

import numpy as np
import pytest
import scipy.io
from typer.testing import CliRunner

from projectdata import InputError
from theorems import Theorem
from tropicheck.cli import app
from tropicheck.cli.inputs import Inputs
from tropicheck.cli.paths import is_theorem
from tropicheck.cli.theorem_inputs import read_data

THEOREM = Theorem("given A[n,n], p[n], r\nclaim r A p <= r A p")
Z = -np.inf
EXPECTED = {"A": ((1, Z), (Fraction(1, 10), 2)), "p": ((3,), (Z,)), "r": ((Fraction(5, 2),),)}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    a, p = np.array([[1, Z], [0.1, 2]]), np.array([3, Z])
    np.save("A.npy", a)
    scipy.io.savemat("all.mat", {"A": a, "p": p, "r": 2.5})
    for name, text in {
        "all.json": '{"A": [[1, "-inf"], [0.1, 2]], "p": [3, null], "r": "5/2"}',
        "A.csv": ",a,b\na,1,\nb,0.1,2\n",
        "A.mtx": "%%MatrixMarket matrix coordinate real general\n2 2 3\n1 1 1\n2 1 0.1\n2 2 2\n",
        "p.txt": "3 -inf\n",
        "turned.csv": "b,1\na,2\n",
        "words.csv": "zero,1,2\nzero,3,4\n",
        "bad.csv": "1,2\n3,x\n",
    }.items():
        (tmp_path / name).write_text(text)


@pytest.mark.parametrize(
    "arguments",
    [
        ["all.json"],
        ['{"A": [[1, -inf], [0.1, 2]], "r": 5/2}', "p=[3, zero]"],
        ["A=A.csv", "p=p.txt", "r=5/2"],
        ["A=A.npy", "p=all.json", "r=2.5"],
        ["A=A.mtx", "p=all.mat", "r=all.mat:r"],
        [f'{{"A": [[1, -Infinity], [1e-1, 2]],{" " * 5000}"p": [3, "-inf"], "r": 2.5}}'],
    ],
)
def test_every_form_of_data_is_read_exactly(arguments):
    data = read_data(THEOREM, arguments, Inputs())
    assert (data.sizes, data.values) == ({"n": 2}, EXPECTED)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "give the numbers for A, p, r"),
        (["A=A.csv"], "no numbers for p, r"),
        (["all.json", "r=1"], "--data r: r is given twice, here and in all.json"),
        (["A=A.csv", "p=[1,2,3]"], "--data p: p is 3×1, but its number of rows must be n = 2"),
        (["A=bad.csv"], "bad.csv: row 2, column 2"),
        (["A=A.csv", "p=turned.csv"], "turned.csv: has the labels in another order than A.csv"),
        (["A=words.csv"], "zero would be read as a label"),
        (["A.csv"], "say what it holds, as in --data A=A.csv"),
        (["B=A.csv"], "unknown name 'B'"),
        (["r="], "--data r: nothing follows"),
        (["none.json"], "none.json: cannot be read"),
        (["[1, 2]"], "expected an object"),
    ],
)
def test_bad_data_name_the_place_and_the_cause(arguments, message):
    with pytest.raises(InputError, match=message):
        read_data(THEOREM, arguments, Inputs())


def test_a_file_comes_before_a_library_theorem_of_its_name(tmp_path):
    assert is_theorem("lemma-1") and is_theorem("mine.TROP") and not is_theorem("all.json")
    (tmp_path / "lemma-1").mkdir()
    assert not is_theorem("lemma-1")


def run(*arguments):
    return CliRunner().invoke(app, arguments, catch_exceptions=False)


@pytest.mark.parametrize("method", [(), ("--method", "highs")])
def test_solve_prints_json(method):
    result = run("solve", "cycle-mean-minimum", "--data", "A=[[0,2],[1,0]]", "--json", *method)
    answer = json.loads(result.stdout)
    assert (result.exit_code, answer["format"], answer["status"], answer["value"]) == (0, 1, "optimal", "3/2")
    first, second = map(Fraction, answer["unknowns"]["x"])
    assert first - second == Fraction(1, 2)


def test_solve_notes_an_assumption_that_fails_and_still_solves():
    result = run("solve", "cycle-mean-minimum", "--data", "A=[[-inf,2],[-inf,-inf]]")
    assert result.exit_code == 1
    assert "unbounded" in result.stdout and "value = -inf" in result.stdout
    assert "do not meet `assume lambda(A) > zero`" in result.stderr


def test_export_writes_the_model_and_says_its_warnings(tmp_path):
    result = run("export", "collatz-wielandt", "--data", "A=A.csv", "--out", "model.mps")
    assert "negated" in result.stderr
    assert "Warning" in (text := (tmp_path / "model.mps").read_text()) and text.endswith("ENDATA\n")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve all.json --data r=1", "no .trop file"),
        ("solve lemma-1 all.json", "its numbers follow --data"),
        ("solve lemma-1 --problem latest", "states its own problem"),
        ("solve lemma-1 --out x.csv", "are for schedules"),
        ("export eigenvalue --data A=A.csv --out A.csv", "one of the input files"),
    ],
)
def test_options_that_do_not_fit_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        run(*arguments.split())
