"""A problem's model as a file for any other solver."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from lpmodels import constraints
from lpmodels.formulations import formulate
from lpmodels.model import Model
from lpmodels.modelfiles import lp_text, mps_text
from lpmodels.program import Program
from projectdata.errors import unknown
from projectdata.numbers import to_text
from projectdata.problems import CATALOGUE, require_fit
from projectdata.project import Project

FORMATS = ("lp", "mps")


def export(project: Project, problem: str, to: str = "lp") -> str:
    """The model in the LP or MPS format, exactly and in the project's own units.

    Where a problem takes several models, this is the first, whose optimum is the problem's value.
    """
    if to not in FORMATS:
        raise unknown("model format", to, FORMATS)
    require_fit(project, problem)
    formulation = formulate(Model(project, centred=False), problem)
    model = formulation.model
    constraints.finishes_attained(model, formulation.attained, formulation.big_m or 0)
    program = _in_own_units(Program.of(model), project.denominator)
    names = model.row_names
    value = (
        "least flow time, the front's first corner" if problem == "trade-off" else CATALOGUE[problem].value
    )
    comments = [
        f"{problem}: the optimum is the {value}",
        "x: starts, y: finishes, z: tight links; all from 0",
    ]
    if to == "lp":
        return lp_text(program, names, comments, maximise=problem == "latest")
    if problem == "latest":
        # Solvers disagree on OBJSENSE, and CBC ignores it.
        comments[0] += ", negated"
    return mps_text(program, names, comments)


def _in_own_units(program: Program, denominator: int) -> Program:
    """Divide the ticks by the denominator; where no decimal can say that, multiply the rows instead."""
    factor = denominator if "/" in to_text(Fraction(1, denominator)) else 1

    def time(ticks: int) -> Any:
        return to_text(Fraction(ticks * factor, denominator))

    rows, bounds = [], []
    for row, bound in zip(program.rows, program.bounds, strict=True):
        timeless = bool(row) and all(k in program.binaries for k, _ in row)
        rows.append(
            row if timeless else [(k, time(w) if k in program.binaries else w * factor) for k, w in row]
        )
        bounds.append(bound if timeless else time(bound))
    return replace(program, rows=rows, bounds=bounds)
