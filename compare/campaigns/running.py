"""Carry a run from where its folder stands to its end."""

import time
from collections.abc import Sequence
from contextlib import closing

import algebraic
from algebraic.kernels import compiler
from compare.campaigns.batches import Batch, Result, batches, check_batch, given_up
from compare.campaigns.workers import Progress, Workers, workers_for
from compare.results.folder import Folder
from compare.results.records import Tally
from projectdata import Instance, Project

_COMPILED_FROM = 100
_POOL_FROM_LINKS = 500


def carry_out(
    folder: Folder, given: Sequence[Instance], jobs: int, cluster: Workers | None, progress: Progress
) -> Tally:
    run, began = folder.run, time.monotonic()
    tally = folder.reopen()
    left = run.total - tally.total
    try:
        if left >= _COMPILED_FROM and not cluster:
            _load_compiled_code()
        if left or not all(result.finished or result.in_ledger for result in folder.theorems):
            is_small = (
                not run.plan.count and sum(each.project.link_count for each in given) < _POOL_FROM_LINKS
            )
            count = jobs if run.plan.theorems else 1 if is_small else min(jobs, left)
            with closing(cluster or workers_for(count)) as workers:
                if left:
                    _check_instances(folder, given, workers, tally, progress)
                if run.plan.theorems:
                    # Z3 and the language load only for a run that needs them.
                    from compare.campaigns.theorems import check_theorems

                    check_theorems(folder, workers, progress)
        if run.plan.full and not run.finished:
            from compare.campaigns.studying import study

            # Never on a cluster: a seeded fault changes the LP side for every thread of its process.
            with closing(workers_for(jobs)) as workers:
                folder.store_studies(
                    study(folder, workers, progress, solver_works=tally.counts["agree"] > tally.total / 2)
                )
    finally:
        if not run.finished:
            folder.update(seconds=round(run.seconds + time.monotonic() - began, 1))
    folder.update(finished=True)
    return tally


def _check_instances(
    folder: Folder, given: Sequence[Instance], workers: Workers, tally: Tally, progress: Progress
) -> None:
    def lost(batch: Batch) -> list[Result]:
        """Find the instance that kills workers, so that it does not spoil its neighbours' verdicts."""
        if len(batch.positions) == 1:
            return given_up(batch)
        return [result for results in workers.map(check_batch, batch.singly(), lost) for result in results]

    run = folder.run
    progress("Instances", tally.total, run.total)
    left = batches(run.plan, given, tally.total, workers.count, run.edition)
    for results in workers.map(check_batch, left, lost):
        folder.append(results, tally)
        progress("Instances", tally.total, run.total)


def _load_compiled_code() -> None:
    """Once, before there are workers that would each do it."""
    compiler.allowance = 0
    algebraic.solve(Project(start_finish=[[1]]), "flow-time")
