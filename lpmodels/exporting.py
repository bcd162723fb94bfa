"""A problem's model as a file for any other solver."""

from dataclasses import replace
from fractions import Fraction
from textwrap import wrap
from typing import Any, NamedTuple

from lpmodels import constraints
from lpmodels.formulations import formulate
from lpmodels.model import Model
from lpmodels.modelfiles import lp_text, mps_text, number_text
from lpmodels.program import Program, Row
from projectdata.errors import unknown
from projectdata.numbers import to_text
from projectdata.problems import CATALOGUE, require_fit
from projectdata.project import Project

FORMATS = ("lp", "mps")
CBC_ADVICE = "CBC 2.10 misjudges a few models with free columns; fewer if run as: cbc FILE -primalS -solve"
# The loosest defaults of the common solvers: what passes as a whole number, and as a row that holds.
_INTEGRALITY, _FEASIBILITY = Fraction(1, 10**5), Fraction(1, 10**6)
# Beside a number of this many ticks, a few roundings of a double add up to one tick.
_MOST_TICKS = 10**15


class ModelFile(NamedTuple):
    """`warnings` say why a solver's answer to this file may be wrong. They also stand in its comments."""

    text: str
    warnings: list[str]


def export(project: Project, problem: str, to: str = "lp") -> str:
    """The model in the LP or MPS format, in the project's own units.

    Where a problem takes several models, this is the first, whose optimum is the problem's value.
    If a floating-point solver may get it wrong, a comment that begins with "Warning" says why.
    """
    return model_file(project, problem, to).text


def model_file(project: Project, problem: str, to: str) -> ModelFile:
    if to not in FORMATS:
        raise unknown("model format", to, FORMATS)
    require_fit(project, problem)
    formulation = formulate(Model(project, centred=False), problem)
    model = formulation.model
    constraints.finishes_attained(model, formulation.attained, formulation.big_m or 0)
    if not any(len(constraint.expr) for constraint in model.constraints.values()):
        # A matrix without entries aborts CBC.
        model.at_least("spare", [(model.variable("spare"), 1)], 0)
    in_ticks = Program.of(model)
    value = (
        "least flow time, the front's first corner" if problem == "trade-off" else CATALOGUE[problem].value
    )
    # Solvers disagree on OBJSENSE, and CBC ignores it.
    negated = ", negated" if problem == "latest" and to == "mps" else ""
    warnings = hazards(in_ticks, Fraction(1, project.denominator))
    comments = [
        f"{problem}: the optimum is the {value}{negated}",
        "x: starts, y: finishes, z: tight links; all from 0",
        CBC_ADVICE,
        *(line for warning in warnings for line in wrap(f"Warning: {warning}", 100)),
    ]
    program = in_own_units(in_ticks, project.denominator)
    if to == "lp":
        return ModelFile(lp_text(program, model.row_names, comments, maximise=problem == "latest"), warnings)
    return ModelFile(mps_text(program, model.row_names, comments), warnings)


def hazards(program: Program, tick: Fraction) -> list[str]:
    """Why a solver's tolerances may be worth a whole `tick`, the unit of the program's times."""
    warnings = []
    big_ms = [abs(weight) for row in program.rows for k, weight in row if k in program.binaries]
    # The slips add up along a chain of choices. Each choice has a row of binaries alone.
    choices = sum(_is_timeless(row, program) for row in program.rows) if big_ms else 0
    if choices * max(big_ms, default=0) * _INTEGRALITY >= 1:
        m = max(big_ms) * tick
        warnings.append(
            f"the big-M is {_rough(m)}, so a binary that is off by {_rough(_INTEGRALITY)} loosens a row by"
            f" {_rough(m * _INTEGRALITY)}, and a solver may report a value that is too good. Tighten its"
            " integrality tolerance, and solve again with the binaries fixed"
        )
    if tick <= _FEASIBILITY or max(map(abs, program.bounds), default=0) >= _MOST_TICKS:
        warnings.append(
            f"the data has steps of {_rough(tick)}, which a solver's tolerance and doubles cannot resolve, so"
            " its value may be inexact and its status wrong"
        )
    return warnings


def _rough(number: Fraction) -> str:
    return number_text(number, digits=3)


def _is_timeless(row: Row, program: Program) -> bool:
    return bool(row) and all(k in program.binaries for k, _ in row)


def in_own_units(program: Program, denominator: int) -> Program:
    """Divide the ticks by the denominator; where no decimal can say that, multiply the rows instead."""
    factor = denominator if "/" in to_text(Fraction(1, denominator)) else 1

    def time(ticks: int) -> Any:
        return number_text(Fraction(ticks * factor, denominator))

    rows, bounds = [], []
    for row, bound in zip(program.rows, program.bounds, strict=True):
        timeless = _is_timeless(row, program)
        rows.append(
            row if timeless else [(k, time(w) if k in program.binaries else w * factor) for k, w in row]
        )
        bounds.append(bound if timeless else time(bound))
    return replace(program, rows=rows, bounds=bounds)
