"""The studies of a full check, shared out among the workers."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NoReturn

import algebraic
from compare import ledger, power
from compare.campaigns import timings
from compare.campaigns.plans import packaged
from compare.campaigns.theorems import with_files
from compare.campaigns.workers import Progress, Workers
from compare.results.folder import Folder
from compare.results.runs import Plan
from compare.results.studies import Fault, Specimen, Studies
from compare.results.theorems import TheoremResult
from projectdata import TropicheckError


def study(folder: Folder, workers: Workers, progress: Progress, *, solver_works: bool) -> Studies:
    """A solver that decides nothing could catch no fault, and would take long to show it."""
    plan = folder.run.plan
    _check_ledger(folder, workers, progress)
    faults = seeded_faults(plan, workers, progress) if solver_works else ()
    timed = _each(workers, progress, "Timings", partial(timings.time_methods, plan), timings.PROBLEMS)
    return Studies(
        findings=tuple(ledger.findings(result for result in folder.theorems if result.in_ledger)),
        faults=faults,
        timings=tuple(timing for series in timed for timing in series),
        specimens=tuple(
            Specimen(
                shown.to_dict(), algebraic.solve(shown.project, str(shown.problem)).to_dict(certificate=False)
            )
            for shown in packaged("specimens")
        ),
    )


def _check_ledger(folder: Folder, workers: Workers, progress: Progress) -> None:
    """Each theorem is stored as it ends, so a run that was cut short goes on with the others."""

    def lost(entry: TheoremResult) -> NoReturn:
        raise TropicheckError(f"every worker that tried {entry.file} died; go on with --resume")

    results = list(folder.theorems)
    if not any(result.in_ledger for result in results):
        results += ledger.entries()
        folder.store_theorems(results)
    total = sum(result.in_ledger for result in results)
    left = {k: result for k, result in enumerate(results) if result.in_ledger and not result.finished}
    progress("Ledger", total - len(left), total)
    examined = workers.map(partial(ledger.examine, folder.run.plan), left.values(), lost)
    for done, (k, result) in enumerate(zip(left, examined, strict=True), total - len(left) + 1):
        results[k] = with_files(folder, result)
        folder.store_theorems(results)
        progress("Ledger", done, total)


def seeded_faults(plan: Plan, workers: Workers, progress: Progress) -> tuple[Fault, ...]:
    return _each(workers, progress, "Seeded faults", partial(power.hunt, plan), power.FAULTS)


def _each(
    workers: Workers, progress: Progress, title: str, work: Callable[[str], Any], names: Sequence[str]
) -> tuple[Any, ...]:
    def lost(name: str) -> NoReturn:
        raise TropicheckError(f"every worker that tried {name!r} died; go on with --resume")

    results = []
    progress(title, 0, len(names))
    for result in workers.map(work, names, lost):
        results.append(result)
        progress(title, len(results), len(names))
    return tuple(results)
