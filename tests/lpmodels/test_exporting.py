import math
import subprocess
from fractions import Fraction

import pulp
import pytest
from support import cases

import lpmodels
from lpmodels import constraints
from lpmodels.exporting import model_file
from lpmodels.formulations import formulate
from lpmodels.model import Model
from lpmodels.program import Program
from lpmodels.solvers import solver_named
from projectdata import Project


@pytest.mark.parametrize("to", ["lp", "mps"])
def test_cbc_by_itself_finds_the_value_in_an_exported_model(to, tmp_path):
    instances = [*cases("paper"), *cases("random-constrained")[::5]]
    valued = [each for each in instances if "value" in each.expected]
    assert len({each.problem for each in valued}) >= 8
    for instance in valued:
        status, value = by_cbc(lpmodels.export(instance.project, instance.problem, to), to, tmp_path)
        sign = -1 if instance.problem == "latest" and to == "mps" else 1
        expected = pytest.approx(float(instance.expected["value"]), abs=1e-5)
        assert (status, sign * value) == ("Optimal", expected), instance.name


def by_cbc(text, to, folder):
    (folder / f"model.{to}").write_text(text)
    command = [pulp.PULP_CBC_CMD.pulp_cbc_path, f"model.{to}", "-solve", "-solution", "solution"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    status, *_, value = (folder / "solution").read_text().splitlines()[0].split()
    return status, float(value)


@pytest.mark.parametrize("solver", ["cbc", "highs"])
def test_a_far_deadline_does_not_loosen_the_milp(solver):
    project = Project(start_finish=[[1, 0], [8, 7]], release=[0, 0], due=[99999999, 99999999])
    formulation = formulate(Model(project, centred=False), "finish-spread")
    assert formulation.big_m == 32
    constraints.finishes_attained(formulation.model, formulation.attained, formulation.big_m)
    program = Program.of(formulation.model)
    values = solver_named(solver).solve(program, math.inf)
    assert values[program.columns.index("span")] == pytest.approx(7)
    assert not model_file(project, "finish-spread", "lp").warnings


@pytest.mark.parametrize(
    ("problem", "dates"),
    [
        ("finish-spread", {"release": [None, 500], "latest_start": [0, None]}),
        ("due-dates", {"due": [0, 500]}),
    ],
)
def test_dates_that_hold_events_apart_are_within_the_big_m(problem, dates, tmp_path):
    project = Project(start_finish=[[1, None], [1, 1]], **dates)
    expected = lpmodels.solve(project, problem).value
    assert by_cbc(lpmodels.export(project, problem), "lp", tmp_path) == ("Optimal", expected)


@pytest.mark.parametrize("to", ["lp", "mps"])
@pytest.mark.parametrize("lag", [-3.552713678800501e-15, "0." + "123456789" * 5, "-1e-60", "-1/3", "1e-24"])
def test_cbc_reads_numbers_of_any_length(lag, to, tmp_path):
    project = Project(start_start=[[None, None], [lag, None]], release=[1, 0])
    status, value = by_cbc(lpmodels.export(project, "earliest", to), to, tmp_path)
    assert (status, value) == ("Optimal", pytest.approx(2 + float(Fraction(lag))))


def test_steps_below_a_solver_s_tolerance_are_warned_of():
    barely = Project(start_start=[[None, "-0.99999999"], [1, None]], release=[0, 0])
    text, [warning] = model_file(barely, "earliest", "mps")
    assert "1e-8" in warning and "* Warning: the data has steps" in text


@pytest.mark.parametrize("to", ["lp", "mps"])
def test_cbc_reads_a_model_that_has_no_rows(to, tmp_path):
    text = lpmodels.export(Project(start_start=[[None]]), "cycle-time", to)
    assert by_cbc(text, to, tmp_path)[0] == "Unbounded"
