"""The command line. Each command imports its work when it runs, so that `--help` answers at once."""

import atexit
import gc
import os
import sys

import typer

from tropicheck.cli import check, export, library, power, prove, report, solve, verify
from tropicheck.cli.groups import Command, Commands, flattened
from tropicheck.cli.terminal import Exit, complain, ending_at_closed_pipe, open_closed_streams

app = typer.Typer(
    help="Check and prove max-plus theorems, and solve schedules both in closed form and by LP/MILP.",
    cls=Commands,
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _command in (
    check.check,
    prove.prove,
    solve.solve,
    verify.verify,
    export.export,
    report.report,
    power.power,
    library.theorems,
):
    app.command(cls=Command)(ending_at_closed_pipe(flattened(_command)))


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"tropicheck {version('tropicheck')}")
        raise typer.Exit


@app.callback()
def _options(
    version: bool = typer.Option(False, "--version", callback=_show_version, help="Show the version."),
) -> None:
    """Holds the options that come before a command."""


def main() -> None:
    # Nothing here is linear algebra, and each idle BLAS thread costs start-up time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # The libraries' many objects are no garbage, and looking through them slows both start and exit.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    open_closed_streams()
    try:
        app(prog_name="tropicheck")
    except Exception as error:
        from projectdata import TropicheckError

        if isinstance(error, TropicheckError | OSError):
            place = getattr(error, "filename", None)
            message = f"{place}: {error.strerror}" if isinstance(error, OSError) and place else str(error)
            complain(message, getattr(error, "lines", 1))
            sys.exit(Exit.BAD_INPUT)
        # Python's own exit code would be 1, which means a disagreement.
        sys.excepthook(*sys.exc_info())
        sys.exit(Exit.INTERNAL_ERROR)
