"""`tropicheck solve` and `tropicheck export` for the problem that a theorem states."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tropicheck.cli.inputs import Inputs
from tropicheck.cli.paths import is_theorem
from tropicheck.cli.solver_options import SolverOptions
from tropicheck.cli.terminal import complain, console
from tropicheck.cli.theorem_inputs import DataOptions, read_data

if TYPE_CHECKING:
    from lpmodels.exporting import ModelFile
    from lpmodels.theorem import Outcome
    from theorems import Theorem
    from theorems.data import Data
    from theorems.tree import Rows

FORMAT = 1
_SOLVERS = {"cbc": "CBC", "highs": "HiGHS"}


def theorem_among(paths: Sequence[Path], inputs: Inputs, data: DataOptions) -> Path | None:
    """The theorem that the command is about, or None if it is about projects."""
    from projectdata import InputError

    path = next(filter(is_theorem, paths), None)
    if path is None and data.data:
        raise InputError("--data gives a theorem's numbers, but no .trop file or library theorem is named")
    if path is not None and len(paths) > 1:
        raise InputError(f"{path}: a theorem comes alone; its numbers follow --data")
    if path is not None and (inputs.problem or inputs.has_field_files):
        raise InputError(f"{path}: a theorem states its own problem, and takes matrices as --data NAME=FILE")
    return path


def solve_theorem(
    path: Path, data: DataOptions, inputs: Inputs, solver: str, options: SolverOptions, *, as_json: bool
) -> str:
    """Print the outcome, and give its status."""
    from lpmodels.theorem import solve

    theorem, given = _posed(path, data, inputs)
    problem = theorem.at(given.sizes).problem
    outcome = solve(problem, given.values, solver, time_limit=options.time_limit, cbc=options.cbc, small=True)
    if as_json:
        print(json.dumps(_as_json(theorem, outcome)))
    else:
        _show(theorem, outcome, _SOLVERS[solver])
    return outcome.status


def theorem_model(path: Path, data: DataOptions, inputs: Inputs, to: str) -> "ModelFile":
    from lpmodels.theorem.exporting import model_file
    from projectdata.errors import located

    theorem, given = _posed(path, data, inputs)
    problem = theorem.at(given.sizes).problem
    with located(path):
        return model_file(problem, given.values, to)


def _posed(path: Path, data: DataOptions, inputs: Inputs) -> "tuple[Theorem, Data]":
    """The problem has a meaning without the assumptions, so one that fails only gets a note."""
    from algebraic.evaluation import Evaluation
    from projectdata import InputError
    from theorems import read_theorem

    theorem = read_theorem(path)
    if not theorem.tree.unknowns:
        raise InputError(f"{path}: states no problem, as it has no `find`; tropicheck check tests its claims")
    given = read_data(theorem, data.data, inputs)
    evaluation, sized = Evaluation(given.values), theorem.at(given.sizes)
    for assumption in theorem.tree.assumptions:
        if not evaluation.holds(sized.term(assumption.condition)):
            text = theorem.tree.file.excerpt(assumption.span)
            complain(f"{path}: line {assumption.line}: the data do not meet `{text}`, so no claim applies")
            # Each assumption guards the next, which may now have no meaning.
            break
    return theorem, given


def _as_json(theorem: "Theorem", outcome: "Outcome") -> dict[str, Any]:
    from projectdata.numbers import to_json
    from theorems.data import as_lists

    return {
        "format": FORMAT,
        "file": theorem.name,
        "status": outcome.status,
        "value": None if outcome.value is None else to_json(outcome.value),
        "unknowns": outcome.point and as_lists(theorem.tree.unknowns, outcome.point),
        **({"note": outcome.note} if outcome.note else {}),
    }


def _show(theorem: "Theorem", outcome: "Outcome", solver: str) -> None:
    from compare.text import printable
    from projectdata.numbers import to_text

    model = "an LP" if outcome.kind == "LP" else "branching over LPs"
    lines = [theorem.title or theorem.name, f"{outcome.status}, by {model} in {solver}"]
    if outcome.note:
        lines[1] = f"{outcome.status}: {outcome.note}"
    if outcome.value is not None:
        lines.append(f"value = {to_text(outcome.value)}")
    if outcome.status == "unbounded":
        lines.append("No point attains it. This one is feasible:")
    if outcome.point:
        for unknown in theorem.tree.unknowns:
            lines += _written(unknown.name, outcome.point[unknown.name], len(unknown.sizes))
    console().print("\n".join(map(printable, lines)), soft_wrap=True)


def _written(name: str, rows: "Rows", dimensions: int) -> list[str]:
    """As an `example` line has it, with a matrix's rows under one another."""
    from projectdata.numbers import to_text

    cells = [list(map(to_text, row)) for row in rows]
    if dimensions < 2:
        listed = ", ".join(cell for row in cells for cell in row)
        return [f"{name} = [{listed}]" if dimensions else f"{name} = {listed}"]
    width = max(len(cell) for row in cells for cell in row)
    lines = (f"[{', '.join(cell.rjust(width) for cell in row)}]" for row in cells)
    return (f"{name} = [" + f",\n{' ' * (len(name) + 4)}".join(lines) + "]").split("\n")
