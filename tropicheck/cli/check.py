"""`tropicheck check`."""

from contextlib import closing, nullcontext
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

from tropicheck.cli.check_options import Campaign, CandidateOptions, RandomOptions, Request
from tropicheck.cli.groups import switch
from tropicheck.cli.inputs import Inputs
from tropicheck.cli.solver_options import SolverName, SolverOptions
from tropicheck.cli.terminal import Exit, complain
from tropicheck.cli.theorem_inputs import DataOptions

if TYPE_CHECKING:
    from compare.results.folder import Folder
    from compare.results.records import Tally
    from compare.results.runs import Run
    from projectdata import Instance

LATEST = Path("reports/latest")


def check(
    *,
    paths: Annotated[
        list[Path] | None, Argument(metavar="PATH", help="Theorems, projects, folders, or library names.")
    ] = None,
    solver: Annotated[SolverName, Option(help="The solver of the LP and MILP models.")] = SolverName.CBC,
    out: Annotated[Path, Option(metavar="DIR", help="Where the results and the reports go.")] = LATEST,
    as_json: Annotated[bool, switch("--json", "Print one JSON object in place of the table.")] = False,
    junit: Annotated[
        Path | None, Option(metavar="FILE", help="Also write the verdicts as JUnit XML.")
    ] = None,
    drawn: RandomOptions,
    campaign: Campaign,
    offered: CandidateOptions,
    lp: SolverOptions,
    data: DataOptions,
    inputs: Inputs,
) -> None:
    """Check a theorem, a project or your own routine against the LP/MILP models.

    With no argument: the paper's theorems and examples, our own closed forms, and 1,200 random instances.

    Exit codes: 0 all agree or hold, 1 a disagreement or a counterexample, 2 bad input, 3 something undecided.
    """
    from compare.campaigns.plans import new_run
    from compare.results.folder import Folder
    from tropicheck.cli import summary
    from tropicheck.cli.progress import interruptible
    from tropicheck.schedule.comparison import differences

    request = Request(paths or [], solver.value, drawn, campaign, offered, lp, inputs, data)
    request.require_consistent()
    plan, given = request.planned()
    run = new_run(plan, given, request.command(plan), request.flags())
    differing, notes = differences(given)
    run = replace(run, notes=(*run.notes, *notes))
    prepare_junit(junit, inputs, [*request.paths, *data.files])
    try:
        with interruptible(), Folder.locked(out) as folder:
            work = _try_routine if request.theorems else _try_candidate
            tally = (work if offered.name else _compare_sides)(request, run, given, folder)
            raise typer.Exit(summary.conclude(folder, tally, junit, differing, as_json=as_json))
    except KeyboardInterrupt:
        complain("interrupted" + ("" if offered.name else "; to go on, run it again with --resume"))
        raise typer.Exit(Exit.INTERRUPTED) from None


def prepare_junit(junit: Path | None, inputs: Inputs, paths: list[Path]) -> None:
    from tropicheck.cli.outputs import require_writable

    if junit:
        inputs.require_not_input(junit, paths, "--junit")
        junit.parent.mkdir(parents=True, exist_ok=True)
        require_writable(junit, "--junit")


def _compare_sides(request: Request, run: "Run", given: "list[Instance]", folder: "Folder") -> "Tally":
    from compare.campaigns import plans, running
    from compare.campaigns.cluster import Cluster
    from tropicheck.cli.progress import progress_bars
    from tropicheck.reports import FILES

    campaign = request.campaign
    resuming = campaign.resume and folder.has_run
    if resuming and request.is_bare:
        given = plans.packaged_for(folder.run.plan)
        run = plans.new_run(
            replace(folder.run.plan, digest=plans.digest(given, folder.theorems)), given, "", ()
        )
    # Connect first, so that a wrong address does not cost the folder its last results.
    with closing(Cluster(campaign.scheduler)) if campaign.scheduler else nullcontext() as cluster:
        if resuming:
            plans.resume(folder, run)
        else:
            kept = request.input_files(folder.path)
            plans.start(folder, run, FILES, kept, request.untested, overwrite=campaign.overwrite)
        with progress_bars() as progress:
            return running.carry_out(folder, given, campaign.workers, cluster, progress)


def _try_candidate(request: Request, run: "Run", given: "list[Instance]", folder: "Folder") -> "Tally":
    from compare.campaigns import plans
    from compare.candidates.policy import ENOUGH_FAILURES
    from compare.candidates.running import try_out
    from compare.candidates.trial import Trial
    from tropicheck.cli.progress import progress_bars
    from tropicheck.reports import FILES

    offered, campaign = request.offered, request.campaign
    with closing(offered.opened()) as candidate:
        trial = Trial.of(candidate, run.plan, given, offered.standard(), offered.field_names)
        run = replace(run, candidate=offered.name, tolerances=run.tolerances | trial.standard.stated)
        plans.start(folder, run, FILES, request.input_files(folder.path), overwrite=campaign.overwrite)
        with progress_bars() as progress:
            enough = None if request.drawn.random or given else ENOUGH_FAILURES
            return try_out(folder, trial, given, campaign.workers, progress, enough)


def _try_routine(request: Request, run: "Run", _: "list[Instance]", folder: "Folder") -> "Tally":
    from compare.campaigns import plans
    from compare.results.records import Tally
    from compare.routines.running import try_out
    from compare.routines.trial import Trial
    from compare.theorem.judging import Solver
    from tropicheck.cli.progress import progress_bars
    from tropicheck.reports import FILES

    offered, solver = request.offered, Solver(run.plan.solver, run.plan.time_limit, run.plan.cbc)
    with closing(offered.opened()) as candidate:
        trials = [
            Trial(theorem, candidate, solver, offered.semifield, offered.tolerance)
            for theorem in request.theorems
        ]
        run = replace(run, candidate=offered.name, tolerances=run.tolerances | trials[0].stated)
        kept = request.input_files(folder.path)
        plans.start(folder, run, FILES, kept, request.untested, overwrite=request.campaign.overwrite)
        with progress_bars() as progress:
            try_out(folder, trials, progress)
    return Tally()
