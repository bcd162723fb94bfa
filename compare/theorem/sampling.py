"""Judge random instances of a theorem until each claim has been tested often enough."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from compare.campaigns.workers import Workers
from compare.referee.obligations import FAULTS
from compare.results.theorems import REFUTED, UNDECIDED, LineResult, Refutation, SolverFault, TheoremResult
from compare.text import named_sizes
from compare.theorem.drawing import Draw, Drawer
from compare.theorem.judging import Judge, Judgement, ReadersDifferError, Solver
from projectdata import LimitError
from theorems import Theorem
from theorems.data import Data

_BATCH = 8
# No instance in so many draws means that there is none to be had.
_HOPELESS = 40
_SOLVER_FAULTS_KEPT, _MOST_UNDECIDED = 3, 10
# A random instance is not worth the whole time limit of the solver, since Z3 decides it anyway.
_SOLVER_SECONDS = 3


class Sample(NamedTuple):
    draw: Draw
    judgement: Judgement


@dataclass(frozen=True)
class Batch:
    drawer: Drawer
    solver: Solver
    positions: range


def judged(theorem: Theorem, data: Data, solver: Solver, model_seconds: float = math.inf) -> Judgement:
    """The data are taken to meet the assumptions, and it is tropicheck's fault if they do not."""
    judge = Judge(theorem, data, solver.time_limit)
    try:
        if (line := judge.unmet_assumption()) is not None:
            raise ReadersDifferError(f"data were drawn that do not meet the assumption on line {line}")
    except (LimitError, ReadersDifferError) as error:
        return Judgement(undecided=dict.fromkeys((claim.line for claim in theorem.tree.claims), str(error)))
    return judge.judgement(replace(solver, time_limit=min(solver.time_limit, model_seconds)))


def judge_batch(batch: Batch) -> list[Sample]:
    theorem, samples, seconds = batch.drawer.theorem, [], _SOLVER_SECONDS
    for draw in map(batch.drawer.draw, batch.positions):
        samples.append(
            Sample(draw, judged(theorem, draw.data, batch.solver, seconds) if draw.data else Judgement())
        )
    return samples


class Totals:
    """What the instances so far have shown. It goes on from an unfinished `TheoremResult`, and gives one."""

    def __init__(self, theorem: Theorem, earlier: TheoremResult) -> None:
        self.theorem, self._base = theorem, earlier
        self.drawn, self.instances = earlier.drawn, earlier.instances
        self.claims = {claim.line: claim for claim in earlier.claims}
        self.sizes, self.families, self.model = map(Counter, (earlier.sizes, earlier.families, earlier.model))
        self.solver_faults = list(earlier.solver_faults)
        self.left_out = set(earlier.left_out)
        self.raw, self.undecided = earlier.counterexample, 0

    def add(self, sample: Sample) -> None:
        (data, family, left_out), judgement = sample
        self.drawn += 1
        self.left_out.update(left_out)
        if data is None:
            return
        self.instances += 1
        self.undecided += bool(judgement.undecided)
        self.sizes.update([str(size) for size in sorted(data.sizes.values())[-1:]])
        self.families.update(filter(None, [family]))
        self.model.update(filter(None, [judgement.model]))
        if judgement.model == "differs" and len(self.solver_faults) < _SOLVER_FAULTS_KEPT:
            self.solver_faults.append(SolverFault(data.to_json(self.theorem.tree), judgement.model_note))
        for line in judgement.tested:
            self.claims[line] = replace(self.claims[line], instances=self.claims[line].instances + 1)
        for line, cause in judgement.undecided.items():
            if self.claims[line].verdict != REFUTED:
                where = f"an instance with {named_sizes(data.sizes)}" if data.sizes else "an instance"
                self.claims[line] = replace(self.claims[line], reason=f"{where} is undecided: {cause}")
        for line, kind in judgement.faults.items():
            self.claims[line] = replace(self.claims[line], failures=self.claims[line].failures + 1)
            self.refute(line, FAULTS[kind])
        self.offer(data, list(judgement.faults))

    def refute(self, line: int, reason: str) -> None:
        self.claims[line] = replace(self.claims[line], verdict=REFUTED, reason=reason)

    def offer(self, data: Data, lines: list[int]) -> None:
        """Keep the smallest data that break the earliest line."""
        for line in lines[:1]:
            if not self.raw or (line, sum(data.sizes.values())) < (
                self.raw.line,
                sum(self.raw.sizes.values()),
            ):
                claim = self.claims[line]
                self.raw = Refutation(
                    dict(data.sizes), data.to_json(self.theorem.tree), line, claim.text, claim.reason
                )

    def wanted(self, count: int, *, each_claim: bool) -> int:
        """About how many more draws it takes to reach `count` instances, in all or for each claim."""
        unrefuted = [claim.instances for claim in self.claims.values() if claim.verdict != REFUTED]
        least = min(unrefuted, default=count) if each_claim else self.instances
        if self.raw and max(self.raw.sizes.values(), default=0) > 4:
            # A smaller counterexample is easier to meet than to shrink to.
            least = min(least, self.instances)
        most = count * (3 + len(self.claims)) + _HOPELESS
        if (
            least >= count
            or self.undecided >= _MOST_UNDECIDED
            or (not self.instances and self.drawn >= _HOPELESS)
        ):
            return 0
        if not self.theorem.tree.given and self.drawn >= _HOPELESS:
            return 0
        rate = (least + 1) / (self.drawn + 1)
        return max(
            0,
            min(math.ceil((count - least) / rate), most - self.drawn, _HOPELESS if not self.drawn else most),
        )

    def result(self) -> TheoremResult:
        least = sorted(self.left_out)
        return replace(
            self._base,
            verdict=UNDECIDED,
            claims=tuple(self.claims.values()),
            drawn=self.drawn,
            instances=self.instances,
            sizes=dict(sorted(self.sizes.items(), key=lambda item: int(item[0]))),
            families=dict(sorted(self.families.items())),
            model=dict(self.model),
            solver_faults=tuple(self.solver_faults),
            counterexample=self.raw,
            left_out=tuple(least),
            notes=(f"Left out, as its sums would take too long: {'; '.join(least)}.",) * bool(least),
        )


def untested(theorem: Theorem, data: Data | None = None) -> TheoremResult:
    tree = theorem.tree
    claims = tuple(LineResult(claim.line, tree.file.excerpt(claim.span), UNDECIDED) for claim in tree.claims)
    return TheoremResult(
        theorem.name,
        theorem.text,
        tree.title,
        tree.source,
        tree.expect_refuted,
        data.to_json(tree) if data else None,
        claims=claims,
    )


def sample(
    totals: Totals, drawer: Drawer, solver: Solver, workers: Workers, wanted: Callable[[], int]
) -> Iterator[None]:
    """Yields after each batch. The end depends on the instances alone, not on how they were shared out."""

    def lost(batch: Batch) -> list[Sample]:
        undecided = dict.fromkeys(totals.claims, "every worker that tried it died")
        return [Sample(drawer.draw(k), Judgement(undecided=undecided)) for k in batch.positions]

    while count := wanted():
        every = range(totals.drawn, totals.drawn + count)
        step = max(1, min(_BATCH, count // (2 * workers.count)))
        batches = (Batch(drawer, solver, every[first : first + step]) for first in range(0, count, step))
        for samples in workers.map(judge_batch, batches, lost):
            for each in samples:
                if wanted():
                    totals.add(each)
            yield
            if not wanted() and every.stop - totals.drawn > 4 * _BATCH:
                workers.abandon()
                return
