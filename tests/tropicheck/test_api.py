import subprocess
import sys
from fractions import Fraction
from xml.etree import ElementTree

import pytest
from support import ROOT
from typer.testing import CliRunner

import tropicheck
from compare.testing import assert_agrees
from tropicheck import InputError, Matrix, Project, Theorem, check, prove, solve
from tropicheck.cli import app

PROJECT = Project(start_finish=[[2, 1], [1, 1]], due=[5, 5])
FALSE = "title <b>\ngiven a, b\nclaim a + b = a\n"


def test_the_import_and_the_plug_in_load_nothing_heavy():
    code = "import sys, tropicheck.pytest_plugin; dir(tropicheck); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True
    ).stdout.split()
    assert "tropicheck" in loaded
    assert not {"numpy", "typer", "lark", "z3", "pulp", "projectdata", "compare"} & set(loaded)


def test_every_name_can_be_imported():
    names = {}
    exec("from tropicheck import *", names)
    assert sorted(names.keys() - {"__builtins__"}) == [name for name in dir(tropicheck) if name[0] != "_"]
    assert not hasattr(tropicheck, "chek")


def test_results_are_typeset_and_users_text_stays_text():
    results = [
        prove(Theorem(FALSE)),
        check("star", {"A": [[None]]}, candidate=lambda A: print("<b>") or 1 / 3),
        check(PROJECT, "flow-time"),
        solve(PROJECT, "flow-time", solver="highs"),
        solve("residual", {"A": [[1]], "b": [Fraction(1, 3)]}),
        Matrix([[Fraction(1, 3), None]], "min-plus"),
    ]
    for result in results:
        html = result._repr_html_().replace("&nbsp;", " ").replace("&emsp;", " ").replace("<wbr>", "")
        page = ElementTree.fromstring(f"<div>{html}</div>")
        assert page.findall(".//math")
        assert len(repr(result)) < 200
    assert all("&lt;b&gt;" in result._repr_html_() for result in results[:2])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: check(PROJECT), "needs a problem"),
        (lambda: check(PROJECT, "latest", random=3), "random is for a theorem"),
        (lambda: check("plan.csv", "latest"), "needs a Project"),
        (lambda: check(FALSE), r"use Theorem\(text\)"),
        (lambda: check("karp", random=0), "random must be a whole number"),
        (lambda: check("karp", solver="glpk"), "unknown solver"),
        (lambda: check("karp", semifield="min-plus"), "for a candidate"),
        (lambda: check("karp", candidate=len), "has no `output`"),
        (lambda: check("star"), "candidate"),
        (lambda: solve("karp", {"A": [[1]]}), "states no problem"),
        (lambda: prove("karp", 0), "up_to must be"),
        (lambda: assert_agrees(len, "lattest"), "did you mean 'latest'"),
        (lambda: assert_agrees(len, "latest", semifield="min-plus"), "for a theorem"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_assert_agrees_chains_a_routines_exception():
    with pytest.raises(AssertionError, match="An exception") as caught:
        assert_agrees(lambda A: 1 / 0, "star", {"A": [[0]]})
    assert isinstance(caught.value.__cause__, ZeroDivisionError)


@pytest.mark.parametrize("command", ["", *(each.callback.__name__ for each in app.registered_commands)])
def test_help_shows_no_python_type(command):
    shown = CliRunner().invoke(app, [*command.split(), "--help"], env={"COLUMNS": "300"}).output
    assert "--help" in shown
    assert "<" not in shown


@pytest.mark.parametrize(
    ("flags", "outcome"),
    [
        ([], "no tests ran"),
        (["-o", "tropicheck=true", "--tropicheck-random=2"], "2 failed, 2 passed, 1 skipped"),
    ],
)
def test_the_plug_in_collects_theorems_only_if_asked(tmp_path, flags, outcome):
    files = {
        "true": "given a\nclaim a + a = a",
        "false": FALSE,
        "known": FALSE + "expect refuted",
        "slip": "given a\nclaim a = 0",
        "routine": "given a\noutput t\nclaim t = a",
    }
    for name, text in files.items():
        (tmp_path / f"{name}.trop").write_text(text)
    command = [sys.executable, "-m", "pytest", "-q", "-p", "tropicheck.pytest_plugin", "--rootdir", tmp_path]
    env = {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTHONPATH": str(ROOT)}
    result = subprocess.run([*command, *flags], cwd=tmp_path, env=env, capture_output=True, text=True)
    assert outcome in result.stdout.splitlines()[-1], result.stdout + result.stderr
