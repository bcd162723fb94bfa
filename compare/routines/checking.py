"""Put a candidate through a theorem's instances, and shrink an example of each way in which it fails."""

import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from itertools import count
from typing import Any

from compare.campaigns.workers import Progress
from compare.candidates.asking import InProcess
from compare.candidates.judging import Standard
from compare.candidates.policy import ENOUGH_FAILURES, Policy, slowness
from compare.results.theorems import HOLDS, REFUTED, UNDECIDED, Refutation, TheoremResult
from compare.routines import floats
from compare.routines.explaining import mirrored, refutation_of, unmet
from compare.routines.trial import Case, Trial
from compare.text import counted
from compare.theorem.checking import Sampling
from compare.theorem.drawing import Draw, Drawer
from compare.theorem.examples import work_out
from compare.theorem.judging import Judge, Judgement, Solver
from compare.theorem.sampling import Sample, Totals, untested
from lpmodels.solvers import solver_named
from theorems import Theorem
from theorems.data import Data

# So many draws are allowed for each instance that is wanted, and so many besides.
_DRAWS_EACH, _DRAWS_MORE = 8, 40


def check_routine(
    theorem: Theorem,
    function: Callable[..., Any],
    options: Sampling = Sampling(),  # noqa: B008
    solver: Solver = Solver(),  # noqa: B008
    *,
    semifield: str = "max-plus",
    tolerance: float = Standard.tolerance,
) -> TheoremResult:
    """The verdict on a function, which is called in this process.

    >>> from theorems import read_theorem
    >>> check_routine(read_theorem("product"), lambda A, B: (A[:, :, None] + B).max(1), Sampling(9)).verdict
    'holds'
    """
    return Examination(Trial(theorem, InProcess(function), solver, semifield, tolerance), options).result()


def examination(
    theorem: Theorem,
    function: Callable[..., Any],
    *,
    data: Mapping[str, Any] | None,
    solver: str,
    semifield: str,
    tolerance: float,
    **sampling: Any,
) -> "Examination":
    """From a user's own arguments, with `data` in their semifield. The rest are those of `Sampling`."""
    solver_named(solver, None)
    trial = Trial(theorem, InProcess(function), Solver(solver), semifield, tolerance)
    given = None if data is None else Data.of(theorem.tree, data, trial.sign)
    return Examination(trial, Sampling(data=given, **sampling))


def drawn(drawer: Drawer, k: int) -> Draw:
    """The drawer's instance k, made fit for floats."""
    draw = drawer.draw(k)
    return draw._replace(data=draw.data and floats.for_floats(drawer.theorem, draw.data))


class Examination:
    """`errors` are the candidate's exceptions behind the counterexamples, if it ran in this process."""

    def __init__(self, trial: Trial, options: Sampling, progress: Progress = lambda *_: None) -> None:
        self.trial, self.theorem, self.options, self.progress = trial, trial.theorem, options, progress
        self.errors: list[BaseException] = []
        self._totals, self._verdicts = Totals(self.theorem, untested(self.theorem)), Counter[str]()
        enough = ENOUGH_FAILURES if options.count is None else None
        self._policy = Policy(trial.fair_failure, trial.measure, enough=enough, max_size=options.max_size)

    def result(self) -> TheoremResult:
        began, options, tree = time.monotonic(), self.options, self.theorem.tree
        excuse = unmet(tree, Judge(self.theorem, options.data), self.trial.sign) if options.data else ""
        if options.data and not excuse:
            self._ask(Draw(options.data, "given", ()), "data")
        worked = [work_out(self.theorem, example, self.trial.solver) for example in tree.examples]
        if options.draws:
            for example, each in zip(tree.examples, worked, strict=True):
                if not each.refutation and not self._policy.is_over:
                    self._ask(Draw(Data(example.sizes, example.data), "example", ()), "example")
            for draw in self._draws():
                self._ask(draw, "sampling")
        found = self._counterexamples()
        found += [self._misprint(each.refutation) for each in worked if each.refutation]
        result = replace(self._totals.result(), examples=tuple(each.result for each in worked))
        return replace(self._concluded(result, found, excuse), seconds=round(time.monotonic() - began, 2))

    def _draws(self) -> Iterator[Draw]:
        options, totals, before = self.options, self._totals, self._verdicts.total()
        drawer = Drawer(self.theorem, options.seed, options.size, options.max_size, options.families)
        for k in count():
            asked = self._verdicts.total() - before
            if options.count is None:
                wanted = max(totals.wanted(options.live, each_claim=each) for each in (True, False))
            else:
                wanted = (options.count - asked) * (k < _DRAWS_EACH * (asked + 1) + _DRAWS_MORE)
            if wanted <= 0 or self._policy.is_over:
                return
            self.progress(f"Sampling {self.theorem.name}", k, k + wanted)
            yield drawn(drawer, k)

    def _ask(self, draw: Draw, found_by: str) -> None:
        judgement = Judgement()
        if draw.data:
            verdict, _ = self._policy.verdict(case := Case(draw.data, found_by))
            self._verdicts[verdict] += 1
            judgement = case.judgement
            draw = draw if verdict in ("agree", "disagree") else draw._replace(data=None)
        self._totals.add(Sample(draw, judgement))

    def _counterexamples(self) -> list[Refutation]:
        if self._verdicts["disagree"] or self._policy.slow_from:
            self.progress("Shrinking", 0, 1)
        examples = self._policy.examples(self.trial.shrunk)
        self.errors = [each.failure.error for each in examples if each.failure.error]
        return [refutation_of(self.trial, each) for each in examples]

    def _misprint(self, found: Refutation) -> Refutation:
        """Its reason quotes the file, whose numbers are max-plus ones."""
        return replace(found, data=self._mirrored(found.data), shown=mirrored(found.shown, self.trial.sign))

    def _mirrored(self, data: dict[str, Any]) -> dict[str, Any]:
        return Data.of(self.theorem.tree, data).to_json(self.theorem.tree, self.trial.sign)

    def _concluded(self, result: TheoremResult, found: list[Refutation], excuse: str) -> TheoremResult:
        skipped, reasons = self._verdicts["skipped"], {each.line: each.reason for each in reversed(found)}
        slow_from = None if any(each.kind == "hung" for each in found) else self._policy.slow_from
        if not result.instances and not excuse:
            excuse = "no data were found that meet the assumptions and that floats say exactly"
            excuse = (
                f"the candidate skipped {counted(skipped, 'instance')}, and answered none"
                if skipped
                else excuse
            )
        excuse = f"the candidate timed out at size {slow_from}" if slow_from else excuse
        # On given data, a right "infeasible" is all that there is to say.
        is_settled = not self.options.draws and self._verdicts["agree"] and self.theorem.tree.unknowns
        untried = "" if is_settled else excuse or "no instance put it to the test"
        claims = tuple(
            replace(claim, reason=reasons.get(claim.line, claim.reason))
            if claim.verdict == REFUTED
            else replace(claim, verdict=UNDECIDED if reason else HOLDS, reason=reason)
            for claim in result.claims
            for reason in [claim.reason or untried * (not claim.instances)]
        )
        doubts = [f"line {e.line}: {e.reason}" for e in (*claims, *result.examples) if e.verdict != HOLDS]
        doubts = [excuse] if slow_from or not result.instances else doubts
        causes = [f"line {each.line}: " * each.is_of_a_line + each.reason for each in found]
        is_refuted = found or any(each.verdict == REFUTED for each in result.examples)
        given = self.options.data
        return replace(
            result,
            verdict=REFUTED if is_refuted else UNDECIDED if doubts else HOLDS,
            reason=next(iter([*causes, *doubts]), ""),
            given=given.to_json(self.theorem.tree, self.trial.sign) if given else None,
            claims=claims,
            counterexample=found[0] if found else None,
            more_counterexamples=tuple(found[1:]),
            solver_faults=tuple(replace(f, data=self._mirrored(f.data)) for f in result.solver_faults),
            notes=(*result.notes, *self._notes(slow_from)),
            skipped=skipped,
            semifield=self.trial.semifield,
            finished=True,
        )

    def _notes(self, slow_from: int | None) -> Iterator[str]:
        if self._verdicts["skipped"]:
            yield f"The candidate skipped {counted(self._verdicts['skipped'], 'instance')}."
        if slow_from:
            yield slowness(slow_from)
        if self.trial.sign < 0:
            yield "The numbers are min-plus ones: zero is inf, a sum is a minimum, and <= is reversed."
