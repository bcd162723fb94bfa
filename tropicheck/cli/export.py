"""`tropicheck export`."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from tropicheck.cli.inputs import Inputs
from tropicheck.cli.paths import is_theorem
from tropicheck.cli.terminal import complain
from tropicheck.cli.theorem_inputs import DataOptions
from tropicheck.cli.theorem_models import theorem_among, theorem_model

if TYPE_CHECKING:
    from lpmodels.exporting import ModelFile


class ModelFormat(StrEnum):
    LP = "lp"
    MPS = "mps"
    TEX = "tex"


def export(
    *,
    path: Annotated[
        Path | None, Argument(metavar="PATH", help="A file with one project, or a theorem.")
    ] = None,
    to: Annotated[
        ModelFormat | None, Option(help="The format; if not given, that of --out's extension, or else lp.")
    ] = None,
    out: Annotated[Path | None, Option(metavar="FILE", help="Write here, not to standard output.")] = None,
    data: DataOptions,
    inputs: Inputs,
) -> None:
    """Write the LP or MILP model of a project or a theorem, or a theorem's statement in LaTeX."""
    from projectdata import InputError
    from tropicheck.cli.outputs import require_writable, write_whole

    paths = [path] if path else []
    implied = next((kind for kind in ModelFormat if out and out.suffix.lower() == f".{kind}"), None)
    if to and implied and to is not implied:
        raise InputError(f"--to {to} does not fit --out {out}; solvers tell the format by the extension")
    if out is not None:
        require_writable(out)
        inputs.require_not_input(out, [*paths, *data.files])
    if (to or implied) is ModelFormat.TEX:
        _export_statement(path, out)
        return
    kind = to or implied or ModelFormat.LP
    if theorem := theorem_among(paths, inputs, data):
        source, (model, warnings) = str(theorem), theorem_model(theorem, data, inputs, kind)
    else:
        source, (model, warnings) = _project_model(paths, inputs, kind)
    for warning in warnings:
        complain(f"{source}: {warning}")
    if out is None:
        sys.stdout.write(model)
    else:
        write_whole(out, model.encode())


def _project_model(paths: list[Path], inputs: Inputs, to: str) -> "tuple[str, ModelFile]":
    from lpmodels.exporting import model_file
    from projectdata import InputError

    if len(inputs.problems) > 1:
        raise InputError("a model is that of one problem; give --problem one name")
    instance, *others = inputs.read(paths)
    if others:
        raise InputError(f"{paths[0]}: holds {len(others) + 1:,} instances, but a model is that of one")
    for note in instance.notes:
        complain(f"{instance.source}: {note}")
    return instance.source, model_file(instance.project, str(instance.problem), to)


def _export_statement(path: Path | None, out: Path | None) -> None:
    from projectdata import InputError
    from theorems import read_theorem
    from theorems.typesetting.latex import as_document
    from tropicheck.cli.outputs import write_whole

    if path is None or not is_theorem(path):
        raise InputError(
            "--to tex typesets a theorem; give a .trop file, or a name from `tropicheck theorems`"
        )
    document = as_document(read_theorem(path).tree)
    if out is None:
        sys.stdout.write(document)
    else:
        write_whole(out, document.encode())
