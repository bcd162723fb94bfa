"""When the kernels are compiled, and where the result is kept."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import algebraic

NOTICE = "Compiling tropicheck's inner loops"
ONE_KERNEL = """
import numpy
from algebraic.kernels import compiler, walks
compiler.allowance = 0
assert walks.loops(numpy.int32([1, 0]), numpy.int32([1])).tolist() == [1, 0]
"""
SMALL_SOLVE = """
import sys, algebraic, projectdata
assert algebraic.solve(projectdata.Project(start_start=[[3, 7], [2, 4]]), "cycle-time").value == 4.5
assert "numba" not in sys.modules
"""


@pytest.fixture
def install(tmp_path):
    """A copy of the library beside which nothing can be cached, not even by root."""
    for package in ("algebraic", "projectdata"):
        source = Path(algebraic.__file__).parent.with_name(package)
        shutil.copytree(source, tmp_path / package, ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "algebraic/kernels/__pycache__").touch()
    return tmp_path


def messages(code, install):
    environment = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    environment |= {"HOME": str(install / "home"), "XDG_CACHE_HOME": str(install / "home/cache")}
    run = subprocess.run(
        [sys.executable, "-c", code], cwd=install, env=environment, capture_output=True, text=True
    )
    assert (run.returncode, run.stdout) == (0, ""), run.stderr
    return run.stderr


def test_a_small_problem_does_not_load_numba(install):
    assert not messages(SMALL_SOLVE, install)


def test_a_read_only_install_compiles_once_and_says_so(install):
    assert messages(ONE_KERNEL, install).count(NOTICE) == 1
    assert not messages(ONE_KERNEL, install)


def test_with_nowhere_to_cache_it_still_runs_and_names_the_remedy(install):
    (install / "home").touch()
    assert messages(ONE_KERNEL, install).count("NUMBA_CACHE_DIR") == 1
