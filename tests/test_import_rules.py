"""Independence is the product: each side must know nothing of the other, and imports run one way."""

import ast
import subprocess
import sys
from functools import cache
from graphlib import CycleError, TopologicalSorter

import pytest
from support import EXAMPLES, ROOT, tropicheck

# What each package may import of the others.
LAYOUT = {
    "projectdata": set(),
    "theorems": {"projectdata"},
    "algebraic": {"projectdata", "theorems"},
    "lpmodels": {"projectdata", "theorems"},
    "compare": {"projectdata", "theorems", "algebraic", "lpmodels"},
    "tropicheck": {"projectdata", "theorems", "algebraic", "lpmodels", "compare"},
}
PACKAGES = set(LAYOUT)
RELEASED_ADDRESSES = {"compare.cli", "compare.__main__"}


def import_graph(root, packages):
    """From each module to all that it imports, within functions and for type checking too."""
    paths = {
        ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__"): path
        for package in packages
        for path in (root / package).rglob("*.py")
    }

    def imported(path):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, f"{path} has a relative import, which this test cannot follow"
                for name in (f"{node.module}.{alias.name}" for alias in node.names):
                    yield node.module if node.module in paths and name not in paths else name

    return {module: set(imported(path)) for module, path in paths.items()}


@cache
def imports():
    return import_graph(ROOT, LAYOUT)


def within(module, packages):
    return any(f"{module}.".startswith(f"{package}.") for package in packages)


def imports_of(package):
    found = {
        (module, other) for module in imports() if within(module, [package]) for other in imports()[module]
    }
    assert found
    return found


@pytest.mark.parametrize("package", LAYOUT)
def test_a_package_imports_only_those_below_it(package):
    above = PACKAGES - LAYOUT[package] - {package}
    assert {module for module, other in imports_of(package) if within(other, above)} <= RELEASED_ADDRESSES


@pytest.mark.parametrize(
    ("package", "forbidden"),
    [
        ("projectdata", ("pulp", "numba", "scipy.optimize", "z3")),
        ("theorems", ("pulp", "numba", "scipy", "z3")),
        ("algebraic", ("pulp", "scipy.optimize", "z3")),
        ("lpmodels", ("numba", "networkx", "scipy.sparse.csgraph", "z3")),
        ("compare.certificates", ("algebraic", "lpmodels", "pulp", "numba", "numpy", "scipy", "z3")),
        ("compare.referee", ("algebraic", "lpmodels", "pulp", "numba", "scipy")),
        ("tropicheck.reports", ("algebraic", "lpmodels", "pulp", "z3")),
    ],
)
def test_a_package_borrows_from_no_side_that_it_checks(package, forbidden):
    assert not [pair for pair in imports_of(package) if within(pair[1], forbidden)]


@pytest.mark.parametrize("judge", ["compare.certificates", "compare.referee"])
def test_a_judge_reaches_neither_side_by_way_of_another_module(judge):
    reached, pending = set(), [other for _, other in imports_of(judge)]
    while pending:
        if (module := pending.pop()) not in reached:
            reached.add(module)
            pending += imports().get(module, ())
    assert not [module for module in reached if within(module, ("algebraic", "lpmodels"))]


def test_no_imports_form_a_cycle():
    TopologicalSorter(imports()).prepare()


def test_a_cycle_through_a_function_is_seen(tmp_path):
    (tmp_path / "ring").mkdir()
    for name, text in {
        "__init__": "",
        "a": "from ring.b import f",
        "b": "def f(): from ring import a",
    }.items():
        (tmp_path / "ring" / f"{name}.py").write_text(text)
    with pytest.raises(CycleError):
        TopologicalSorter(import_graph(tmp_path, ["ring"])).prepare()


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
