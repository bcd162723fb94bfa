"""`tropicheck power`."""

import json
from dataclasses import asdict
from typing import Annotated

import typer
from typer import Option

from tropicheck.cli.groups import switch
from tropicheck.cli.solver_options import SolverName, SolverOptions
from tropicheck.cli.terminal import Exit, console


def power(
    *,
    seed: Annotated[int, Option(metavar="S", help="The seed of the random instances.")] = 0,
    solver: Annotated[SolverName, Option(help="The solver of the LP and MILP models.")] = SolverName.CBC,
    jobs: Annotated[int | None, Option(metavar="J", min=1, help="Workers; one for each core.")] = None,
    as_json: Annotated[bool, switch("--json", "Print one JSON object in place of the table.")] = False,
    lp: SolverOptions,
) -> None:
    """Seed known mistakes into each side, and count the instances that the check needs to catch them.

    Exit codes: 0 all are caught, 1 one survives.
    """
    from contextlib import closing

    from compare.campaigns.studying import seeded_faults
    from compare.campaigns.workers import workers_for
    from compare.power import MOST_INSTANCES
    from compare.results.runs import FORMAT, Plan, cores
    from tropicheck.cli.progress import interruptible, progress_bars
    from tropicheck.cli.summary import table

    plan = Plan("default", solver.value, lp.time_limit, seed=seed, cbc=lp.cbc)
    with interruptible(), closing(workers_for(jobs or cores())) as workers, progress_bars() as progress:
        faults = seeded_faults(plan, workers, progress)
    needed = [fault.needed for fault in faults if fault.needed]
    survived = len(faults) - len(needed)
    if as_json:
        counts = {"format": FORMAT, "seed": seed, "caught": len(needed), "survived": survived}
        print(json.dumps({**counts, "faults": [asdict(fault) for fault in faults]}))
    else:
        rows = [(f.name, f.side, f.needed or "survives", f.problem, f.family) for f in faults]
        console().print(table(("fault", "side", "instances", "problem", "family"), rows, [2]))
        within = MOST_INSTANCES if survived else max(needed)
        print(f"\n{len(needed)} of {len(faults)} faults are caught within {within:,} instances.")
    raise typer.Exit(Exit.FAILED if survived else Exit.GOOD)
