import subprocess

import pulp
import pytest
from support import cases

import lpmodels


@pytest.mark.parametrize("to", ["lp", "mps"])
def test_cbc_by_itself_finds_the_value_in_an_exported_model(to, tmp_path):
    instances = [*cases("paper"), *cases("random-constrained")[::5]]
    valued = [each for each in instances if "value" in each.expected]
    assert len({each.problem for each in valued}) >= 8
    for instance in valued:
        (tmp_path / f"model.{to}").write_text(lpmodels.export(instance.project, instance.problem, to))
        command = [pulp.PULP_CBC_CMD.pulp_cbc_path, f"model.{to}", "-solve", "-solution", "solution"]
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
        status, *_, value = (tmp_path / "solution").read_text().splitlines()[0].split()
        sign = -1 if instance.problem == "latest" and to == "mps" else 1
        expected = pytest.approx(float(instance.expected["value"]), abs=1e-5)
        assert (status, sign * float(value)) == ("Optimal", expected), instance.name
