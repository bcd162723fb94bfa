import pytest

import algebraic
from projectdata import Instance, Project, read_instances
from tropicheck.schedule import Schedule


@pytest.fixture
def table(tmp_path):
    """A task table's instance, from its rows."""

    def table(rows, header="id,duration,predecessors,release,due", **options):
        (tmp_path / "plan.csv").write_text(f"{header}\n{rows}\n")
        return read_instances(tmp_path / "plan.csv", **options)[0]

    return table


@pytest.fixture
def schedule():
    """The algebra's schedule of an instance, or of a problem and a project's fields."""

    def schedule(asked="critical-path", **fields):
        instance = Instance(Project(**fields), asked, "plan") if fields else asked
        return Schedule.of(instance, algebraic.solve(instance.project, instance.problem))

    return schedule
