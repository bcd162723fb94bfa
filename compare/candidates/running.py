"""Put a candidate through a run's instances, store the verdicts, and shrink its smallest failure."""

import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import NoReturn

from compare.campaigns.batches import compared
from compare.campaigns.running import Progress, workers_for
from compare.campaigns.workers import Workers
from compare.candidates.trial import Case, Trial
from compare.results.folder import Folder
from compare.results.records import Record, Tally
from compare.results.runs import Counterexample, Plan
from compare.verdicts import Comparison
from projectdata import Instance, TropicheckError

_FAILURES_SAVED = 10
_BATCH = 10
# Each hang or death costs seconds, and says nothing new.
_MOST = {"hung": 1, "died": 3}


def try_out(
    folder: Folder, trial: Trial, given: Sequence[Instance], jobs: int, progress: Progress, enough: int | None
) -> Tally:
    """The run ends early after `enough` failures."""
    began, run = time.monotonic(), folder.run
    tally, kinds, smallest = Tally(), Counter[str](), None
    with closing(workers_for(jobs if trial.plan.count > _BATCH else 1)) as workers:
        for k, (instance, comparison) in enumerate(_with_truths(trial, given, workers)):
            record, case = _verdict(trial, k, instance, comparison)
            to_save = record.verdict != "agree" and tally.counts[record.verdict] < _FAILURES_SAVED
            folder.append([(record, instance if to_save else None)], tally)
            progress("Instances", tally.total, run.total)
            if case:
                smallest = min(smallest or case, case, key=Case.rank)
                kinds[kind := case.failure.kind] += 1
                if kinds[kind] == _MOST.get(kind) or kinds.total() == enough:
                    break
    if tally.total < run.total:
        note = f"The run ended at instance {tally.total:,} of {run.total:,}, as the candidate was refuted."
        folder.update(total=tally.total, notes=(*run.notes, note))
    if smallest:
        progress("Shrinking", 0, 1)
        instance, truth, failure = trial.shrunk(smallest)
        saved = folder.save(instance, "disagree")
        found = Counterexample(
            failure.reason, instance.to_dict(), truth, failure.reply, smallest.instance.name, saved
        )
        folder.update(counterexample=found)
    folder.update(finished=True, seconds=round(time.monotonic() - began, 1))
    return tally


def _with_truths(
    trial: Trial, given: Sequence[Instance], workers: Workers
) -> Iterator[tuple[Instance, Comparison]]:
    def lost(positions: range) -> NoReturn:
        raise TropicheckError(f"every worker that tried instances {positions[0]} to {positions[-1]} died")

    yield from ((instance, compared(trial.plan, instance)) for instance in given)
    every = range(trial.plan.count)
    batches = (every[first : first + _BATCH] for first in every[::_BATCH])
    for batch in workers.map(partial(_drawn, trial.plan, trial.drawer), batches, lost):
        yield from batch


def _drawn(
    plan: Plan, draw: Callable[[int], Instance], positions: range
) -> list[tuple[Instance, Comparison]]:
    return [(instance, compared(plan, instance)) for instance in map(draw, positions)]


def _verdict(trial: Trial, k: int, instance: Instance, comparison: Comparison) -> tuple[Record, Case | None]:
    record = Record.of(k, instance, comparison)
    if comparison.verdict != "agree":
        return replace(
            record, reason=f"the candidate was not tried, for want of a truth: {record.reason}"
        ), None
    if (case := trial.case(instance, comparison)) is None:
        return record, None
    answers = {"truth": case.truth, "candidate": case.failure.reply}
    reason = f"candidate: {case.failure.reason}"
    return replace(record, verdict="disagree", wrong=("candidate",), reason=reason, answers=answers), case
