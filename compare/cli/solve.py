"""`tropicheck solve`."""

import json
from pathlib import Path
from typing import Annotated

from typer import Argument

from compare.cli.inputs import Inputs
from compare.cli.solver_options import SolverOptions


def solve(
    *, paths: Annotated[list[Path] | None, Argument()] = None, inputs: Inputs, solver: SolverOptions
) -> None:
    """Print the schedule of each project."""
    import algebraic

    for instance in inputs.read(paths or []):
        print(json.dumps(algebraic.solve(instance.project, instance.problem or "critical-path").to_dict()))
