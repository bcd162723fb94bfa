"""The studies of a full check, shared out among the workers."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, NoReturn

import algebraic
from compare import ledger, power
from compare.campaigns import timings
from compare.campaigns.plans import packaged
from compare.campaigns.workers import Progress, Workers
from compare.ledger import examples, findings
from compare.results.runs import Plan
from compare.results.studies import Fault, Specimen, Studies
from projectdata import TropicheckError


def study(plan: Plan, workers: Workers, progress: Progress, *, solver_works: bool) -> Studies:
    """A solver that decides nothing could catch no fault, and would take long to show it."""

    def each(title: str, work: Callable[[Plan, str], Any], names: Iterable[str]) -> tuple[Any, ...]:
        return _each(workers, progress, title, partial(work, plan), list(names))

    return Studies(
        each("Claims", ledger.try_claim, ledger.STATEMENTS),
        each("Findings", findings.measure, findings.FORMS),
        each("The paper's examples", examples.work_out, examples.EXAMPLES),
        seeded_faults(plan, workers, progress) if solver_works else (),
        tuple(
            timing for series in each("Timings", timings.time_methods, timings.PROBLEMS) for timing in series
        ),
        tuple(
            Specimen(
                shown.to_dict(), algebraic.solve(shown.project, str(shown.problem)).to_dict(certificate=False)
            )
            for shown in packaged("specimens")
        ),
    )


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
