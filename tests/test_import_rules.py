"""Independence is the product: each side must know nothing of the other."""

import ast
import subprocess
import sys

import pytest
from support import EXAMPLES, ROOT, tropicheck

PACKAGES = {"projectdata", "algebraic", "lpmodels", "compare"}


def imported(folder):
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, f"{path} has a relative import, which this test cannot follow"
                yield node.module


@pytest.mark.parametrize(
    ("folder", "forbidden"),
    [
        ("projectdata", ("algebraic", "lpmodels", "compare", "pulp", "numba", "scipy.optimize")),
        ("algebraic", ("lpmodels", "compare", "pulp", "scipy.optimize")),
        ("lpmodels", ("algebraic", "compare", "numba", "networkx", "scipy.sparse.csgraph")),
        ("compare/certificates", ("algebraic", "lpmodels", "pulp", "numba", "numpy", "scipy")),
        ("tropicheck/reports", ("algebraic", "lpmodels", "pulp")),
    ],
)
def test_a_package_imports_only_what_it_may(folder, forbidden):
    modules = set(imported(folder))
    assert modules
    assert not [module for module in modules if module.startswith(forbidden)]


def loaded_by(code, cwd):
    listing = "import atexit, sys; atexit.register(lambda: print(*sys.modules, file=sys.stderr))"
    result = subprocess.run(
        [sys.executable, "-c", f"{listing}\n{code}"], cwd=cwd, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr
    return set(result.stderr.split())


def command(*arguments):
    return f"from tropicheck.cli import main; sys.argv[1:] = {list(map(str, arguments))}; main()"


@pytest.mark.parametrize(("side", "other"), [("algebraic", "lpmodels"), ("lpmodels", "algebraic")])
def test_one_side_solves_without_loading_the_other(side, other, tmp_path):
    code = f"import {side}, projectdata; {side}.solve(projectdata.Project(start_finish=[[1]]), 'flow-time')"
    assert loaded_by(code, tmp_path) & PACKAGES == {side, "projectdata"}


def test_verify_loads_no_solver(tmp_path):
    instance, answer = EXAMPLES / "assembly.json", tmp_path / "answer.json"
    answer.write_text(tropicheck("solve", instance, "--json", cwd=tmp_path).stdout)
    assert not loaded_by(command("verify", instance, answer), tmp_path) & {"algebraic", "lpmodels", "pulp"}


def test_help_loads_nothing_heavy(tmp_path):
    assert not loaded_by(command("--help"), tmp_path) & {"numpy", "pulp", "numba", "matplotlib"}
