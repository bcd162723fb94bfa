"""Put a candidate through a run's instances, store the verdicts, and shrink an example of each fault."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import NoReturn

from compare.campaigns.batches import compared
from compare.campaigns.workers import Progress, Workers, workers_for
from compare.candidates.policy import Example, Policy, slowness
from compare.candidates.trial import Case, Trial
from compare.results.folder import Folder
from compare.results.records import Record, Tally, brief
from compare.results.runs import Counterexample, Plan
from compare.verdicts import Comparison
from projectdata import Instance, TropicheckError

_FAILURES_SAVED = 10
_BATCH = 10


def try_out(
    folder: Folder, trial: Trial, given: Sequence[Instance], jobs: int, progress: Progress, enough: int | None
) -> Tally:
    """The run ends early after `enough` failures."""
    began, run = time.monotonic(), folder.run
    tally, policy = Tally(), trial.policy(enough)
    with closing(workers_for(jobs if trial.plan.count > _BATCH else 1)) as workers:
        for k, (instance, comparison) in enumerate(_with_truths(trial, given, workers)):
            slow_from = policy.slow_from
            record = _record(policy, k, instance, comparison)
            # Of the instances that slowness left undecided, only those that timed out say anything.
            is_telling = record.verdict == "disagree" or comparison.verdict != "agree"
            is_among_first = tally.counts[record.verdict] < _FAILURES_SAVED
            to_save = (is_telling and is_among_first) or policy.slow_from != slow_from
            folder.append([(record, instance if to_save else None)], tally)
            progress("Instances", tally.total, run.total)
            if policy.is_over:
                break
    folder.update(total=tally.total)
    if tally.counts["disagree"] or policy.slow_from:
        progress("Shrinking", 0, 1)
    if found := [_stored(folder, example) for example in policy.examples(trial.shrunk)]:
        folder.update(counterexample=found[0], more_counterexamples=tuple(found[1:]))
    hangs = any(example.kind == "hung" for example in found)
    notes = (*run.notes, *_notes(tally.total, run.total, None if hangs else policy.slow_from))
    folder.update(notes=notes, finished=True, seconds=round(time.monotonic() - began, 1))
    return tally


def _notes(done: int, planned: int, slow_from: int | None) -> Iterator[str]:
    if done < planned:
        yield f"The run ended at instance {done:,} of {planned:,}, as the candidate was refuted."
    if slow_from:
        yield slowness(slow_from)


def _stored(folder: Folder, example: Example[Case]) -> Counterexample:
    (instance, truth, _), failure = example.case, example.failure
    return Counterexample(
        failure.reason,
        instance.to_dict(),
        brief(truth),
        failure.reply,
        example.found_in.instance.name,
        folder.save(instance, "disagree"),
        failure.kind,
        example.count,
        failure.traceback,
        failure.printed,
    )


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


def _record(policy: Policy[Case], k: int, instance: Instance, comparison: Comparison) -> Record:
    record = Record.of(k, instance, comparison)
    if (case := Case.of(instance, comparison)) is None:
        return replace(record, reason=f"the candidate was not tried, for want of a truth: {record.reason}")
    verdict, failure = policy.verdict(case)
    if failure is None:
        return record
    record = replace(record, verdict=verdict, reason=f"candidate: {failure.reason}")
    if verdict != "disagree":
        return record
    return replace(
        record, wrong=("candidate",), answers={"truth": brief(case.truth), "candidate": failure.reply}
    )
