"""`tropicheck prove`."""

import shlex
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from tropicheck.cli.check import LATEST, prepare_junit
from tropicheck.cli.groups import switch
from tropicheck.cli.inputs import Inputs
from tropicheck.cli.terminal import Exit, complain

_NEEDED = "Also drop each assumption in turn, to see whether the theorem needs it."
_OUT = "Where the report goes. If this is given, each obligation is kept there as SMT-LIB."


def prove(
    *,
    paths: Annotated[list[Path], Argument(metavar="THEOREM", help=".trop files, folders, or library names.")],
    up_to: Annotated[int, Option(metavar="N", min=1, help="The largest size.")] = 3,
    time_limit: Annotated[float, Option(metavar="SECONDS", help="For each theorem.")] = 60.0,
    needed: Annotated[bool, switch("--needed", _NEEDED)] = False,
    out: Annotated[Path | None, Option(metavar="DIR", help=_OUT)] = None,
    as_json: Annotated[bool, switch("--json", "Print one JSON object in place of the text.")] = False,
    junit: Annotated[
        Path | None, Option(metavar="FILE", help="Also write the verdicts as JUnit XML.")
    ] = None,
    jobs: Annotated[int | None, Option(metavar="J", min=1, help="Workers; one for each core.")] = None,
) -> None:
    """Prove theorems for all data at small sizes, or find the smallest counterexample.

    Exit codes: 0 proved, 1 refuted, 2 bad input, 3 undecided.
    """
    from compare.campaigns import plans
    from compare.campaigns.theorems import prove_theorems
    from compare.campaigns.workers import Pool
    from compare.results.folder import Folder
    from compare.results.records import Tally
    from compare.results.runs import Plan, as_argument, cores
    from compare.theorem.checking import require_checkable
    from compare.theorem.sampling import untested
    from projectdata import InputError
    from tropicheck.cli import summary
    from tropicheck.cli.folders import read_theorems
    from tropicheck.cli.progress import interruptible, progress_bars
    from tropicheck.reports import FILES

    if not time_limit > 0:
        raise InputError("--time-limit must be a number above 0")
    theorems, others = read_theorems(paths)
    if strays := [path for path in others if not path.is_dir()] or (not theorems and paths):
        raise InputError(
            f"{strays[0]}: is no .trop file, no folder with one, and no name in `tropicheck theorems`"
        )
    for theorem in theorems:
        require_checkable(theorem)
    prepare_junit(junit, Inputs(), paths)
    words = [
        *map(as_argument, paths),
        "--up-to",
        str(up_to),
        "--time-limit",
        f"{time_limit:g}",
        *["--needed"] * needed,
    ]
    plan = Plan("proof", "cbc", time_limit, theorems=len(theorems))
    run = plans.new_run(plan, [], shlex.join(["tropicheck", "prove", *words]), ())
    try:
        with interruptible(), Folder.locked(out or LATEST) as folder:
            plans.start(folder, run, FILES, (), list(map(untested, theorems)), overwrite=False)
            # Even one job gets a process of its own, which can be stopped in the middle of a call to Z3.
            with closing(Pool(jobs or cores())) as workers, progress_bars() as progress:
                prove_theorems(
                    folder, theorems, workers, progress, up_to=up_to, needed=needed, keep=bool(out)
                )
            raise typer.Exit(summary.conclude(folder, Tally(), junit, as_json=as_json))
    except KeyboardInterrupt:
        complain("interrupted")
        raise typer.Exit(Exit.INTERRUPTED) from None
