import os
import subprocess

import pulp
import pytest
from random_problems import random_problem
from scipy.optimize._highspy._core import _Highs

from lpmodels.solvers.cbc import Cbc
from lpmodels.theorem import solve
from lpmodels.theorem.exporting import model_file
from theorems import Theorem
from theorems.data import Data

COUNT = int(os.environ.get("RANDOM_PROBLEMS", "25"))


def by_cbc(path):
    command = [pulp.PULP_CBC_CMD.pulp_cbc_path, path.name, "-solve", "-solution", "solution"]
    subprocess.run(command, cwd=path.parent, check=True, capture_output=True)
    status, _, rest = (path.parent / "solution").read_text().partition(" - objective value ")
    (path.parent / "solution").unlink()
    return float(rest.split()[0]) if status == "Optimal" else None


def by_highs(path):
    highs = _Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0)
    assert highs.readModel(str(path)).name == "kOk"
    highs.run()
    return highs.getObjectiveValue() if highs.getModelStatus().name == "kOptimal" else None


def optima(text, to, folder):
    (path := folder / f"model.{to}").write_text(text)
    return [by_cbc(path), by_highs(path)]


def exported(text, data, to="lp", **options):
    theorem = Theorem(f"{text}\nclaim one = one")
    given = Data.of(theorem.tree, data)
    return model_file(theorem.at(given.sizes).problem, given.values, to, **options)


@pytest.mark.parametrize(("to", "first"), [("lp", 0), ("mps", 10**6)])
def test_both_solvers_find_the_value_unless_there_is_a_warning(to, first, tmp_path):
    with_binaries = 0
    for seed in range(first, first + COUNT):
        _, problem, values = random_problem(seed)
        text, warnings = model_file(problem, values, to)
        assert text.count("Warning") == len(warnings)
        is_negated = any("negated" in warning for warning in warnings)
        if len(warnings) == is_negated:
            found, outcome = optima(text, to, tmp_path), solve(problem, values)
            value = pytest.approx(float(outcome.value or 0) * (-1 if is_negated else 1), abs=1e-4)
            assert found == [None if outcome.status == "infeasible" else value] * 2, seed
            with_binaries += "z: choices" in text
    assert with_binaries >= 2


def test_a_convex_problem_has_no_binaries_and_any_name_can_be_read(tmp_path):
    text, warnings = exported(
        "given A[n,n]\nfind ξ[n], end, inflow\nminimise inflow\nsubject to ξ^- A ξ <= end, end <= inflow",
        {"A": [[0, "1/3"], [0.5, 0]]},
    )
    assert "Binaries" not in text and not warnings
    assert optima(text, "lp", tmp_path) == [pytest.approx(5 / 12)] * 2


def test_the_big_m_grows_to_keep_an_optimum_that_exponents_put_far_out(tmp_path):
    problem = "given r\nfind x, y\nmaximise x + y\nsubject to x^(1/500) <= r, y <= r"
    text, warnings = exported(problem, {"r": 1})
    assert (optima(text, "lp", tmp_path), warnings) == ([pytest.approx(500)] * 2, [])


@pytest.mark.parametrize(
    ("text", "r", "cause"),
    [
        ("find x, y\nmaximise r x + y", 1, "unbounded"),
        ("find x with zeros\nminimise r x", 1, "the value is -inf"),
        ("find x\nminimise x + r x^-", "1e-9", "cannot resolve"),
        ("find x, y\nmaximise r x + y\nsubject to x + y <= one", 10**7, "the big-M is"),
        ("find x\nminimise x^(10^9)\nsubject to r <= x", 1, "exponent"),
    ],
)
def test_what_could_mislead_is_warned_of(text, r, cause):
    model, warnings = exported(f"given r\n{text}", {"r": r})
    assert any(cause in warning for warning in warnings)
    assert "Warning" in model


def test_a_big_m_that_no_search_has_confirmed_is_warned_of(monkeypatch, fake_cbc):
    monkeypatch.setattr("lpmodels.theorem.exporting.solver_named", lambda _: Cbc(fake_cbc("exit 1")))
    _, (warning,) = exported("given r\nfind x, y\nmaximise x + y\nsubject to x + y^2 <= r", {"r": 1})
    assert "not confirmed" in warning
