"""`tropicheck solve`."""

import json
from collections.abc import Set
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

from tropicheck.cli.groups import switch
from tropicheck.cli.inputs import Inputs
from tropicheck.cli.solver_options import SolverOptions
from tropicheck.cli.terminal import Exit, complain, console
from tropicheck.cli.theorem_inputs import DataOptions
from tropicheck.cli.theorem_models import solve_theorem, theorem_among

if TYPE_CHECKING:
    from projectdata import Answer, Instance
    from tropicheck.schedule import Schedule
    from tropicheck.schedule.conflict import Conflict


_PICTURES = (".svg", ".pdf", ".png")


class Method(StrEnum):
    ALGEBRA = "algebra"
    CBC = "cbc"
    HIGHS = "highs"


def solve(
    *,
    paths: Annotated[
        list[Path] | None, Argument(metavar="PATH", help="Files or folders, or one theorem.")
    ] = None,
    method: Annotated[
        Method,
        Option(
            help="The closed forms, or the LP/MILP in a solver. A theorem goes to CBC unless this is highs."
        ),
    ] = Method.ALGEBRA,
    as_json: Annotated[bool, switch("--json", "Print one answer a line, as JSON.")] = False,
    out: Annotated[
        Path | None, Option(metavar="FILE", help="Also write the schedule, as .csv or .xlsx.")
    ] = None,
    plot: Annotated[
        Path | None,
        Option(metavar="FILE", help="Also draw the Gantt chart or the Pareto front, as .svg, .pdf or .png."),
    ] = None,
    data: DataOptions,
    inputs: Inputs,
    solver: SolverOptions,
) -> None:
    """Print the schedule of each project, or solve the problem that a theorem states.

    Exit codes: 0 all optimal, 1 infeasible or unbounded, 2 bad input, 3 undecided.
    """
    from projectdata import InputError
    from tropicheck.schedule import Schedule

    if theorem := theorem_among(paths or [], inputs, data):
        if out or plot:
            raise InputError(f"{theorem}: --out and --plot are for schedules; for a theorem, give --json")
        name = Method.CBC if method is Method.ALGEBRA else method
        raise _exit({solve_theorem(theorem, data, inputs, name.value, solver, as_json=as_json)})
    if out is not None:
        _require_usable(out, inputs, paths or [])
    instances = inputs.read(paths or [])
    if plot is not None:
        _require_drawable(plot, inputs, paths or [], len(instances))
    statuses, schedules = set(), []
    for position, instance in enumerate(instances):
        answer = _answer(instance, method, solver)
        schedule, conflict = Schedule.of(instance, answer), _conflict(instance, answer)
        if as_json:
            _print_json(instance, answer, schedule, conflict)
        else:
            from tropicheck.schedule.display import show

            print(end="\n" if position else "")
            show(console(), instance, answer, method, schedule, conflict)
        statuses.add(answer.status)
        if out is not None and schedule:
            schedules.append(schedule)
        elif out is not None:
            complain(f"{instance.source}: {answer.status}, so no schedule of it is written to {out}")
        if plot is not None and schedule:
            _draw(plot, schedule)
        elif plot is not None:
            complain(f"{instance.source}: {answer.status}, so there is nothing to draw in {plot}")
    if out is not None and schedules:
        _write(out, schedules, decimal_comma=inputs.decimal == "comma")
    raise _exit(statuses)


def _exit(statuses: Set[str]) -> typer.Exit:
    if statuses & {"infeasible", "unbounded"}:
        return typer.Exit(Exit.FAILED)
    return typer.Exit(Exit.UNDECIDED if "undecided" in statuses else Exit.GOOD)


def _answer(instance: "Instance", method: Method, solver: SolverOptions) -> "Answer":
    if method is Method.ALGEBRA:
        import algebraic
        from projectdata.errors import InputError, located

        if solver.cbc:
            raise InputError("--cbc needs --method cbc")
        with located(instance.source):
            return algebraic.solve(instance.project, str(instance.problem))
    import lpmodels

    return lpmodels.solve(
        instance.project, str(instance.problem), method.value, time_limit=solver.time_limit, cbc=solver.cbc
    )


def _conflict(instance: "Instance", answer: "Answer") -> "Conflict | None":
    """Why the project is infeasible. A solver gives no reason, so the algebra is asked for one."""
    import algebraic
    from tropicheck.schedule.conflict import Conflict

    if answer.status != "infeasible":
        return None
    proof = answer if answer.certificate else algebraic.solve(instance.project, str(instance.problem))
    if proof.status != "infeasible" or proof.certificate is None:
        return None
    return Conflict.of(instance, proof.certificate["cycle"])


def _print_json(
    instance: "Instance", answer: "Answer", schedule: "Schedule | None", conflict: "Conflict | None"
) -> None:
    from tropicheck.schedule.annotations import annotated

    data = annotated(instance, answer, schedule, conflict)
    for note in data.get("notes", ()):
        complain(f"{instance.source}: {note}")
    print(json.dumps(data), flush=True)


def _require_usable(out: Path, inputs: Inputs, paths: list[Path]) -> None:
    from projectdata import InputError
    from tropicheck.cli.outputs import require_writable
    from tropicheck.schedule.sheets import SUFFIXES

    if out.suffix.lower() not in SUFFIXES:
        raise InputError(f"--out {out}: the name must end in {' or '.join(SUFFIXES)}; for JSON, give --json")
    require_writable(out)
    inputs.require_not_input(out, paths)


def _write(out: Path, schedules: "list[Schedule]", *, decimal_comma: bool) -> None:
    from tropicheck.cli.outputs import write_whole
    from tropicheck.schedule.sheets import as_csv, as_workbook

    is_csv = out.suffix.lower() == ".csv"
    write_whole(out, as_csv(schedules, decimal_comma=decimal_comma) if is_csv else as_workbook(schedules))


def _require_drawable(plot: Path, inputs: Inputs, paths: list[Path], projects: int) -> None:
    from projectdata import InputError
    from tropicheck.cli.outputs import require_writable

    if plot.suffix.lower() not in _PICTURES:
        raise InputError(f"--plot {plot}: the name must end in one of {', '.join(_PICTURES)}")
    if projects != 1:
        raise InputError(f"--plot draws one project, but the input holds {projects:,}")
    require_writable(plot, "--plot")
    inputs.require_not_input(plot, paths, "--plot")


def _draw(path: Path, schedule: "Schedule") -> None:
    from tropicheck.cli.outputs import write_whole
    from tropicheck.reports.plotting import plot

    image, caveats = plot(schedule, path.suffix.lower()[1:])
    write_whole(path, image, "--plot")
    for caveat in caveats:
        complain(f"{path}: {caveat}")
