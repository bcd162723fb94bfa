"""`check` and `prove` for one theorem, from its examples to its verdict."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from compare.campaigns.workers import Progress, Workers
from compare.referee.obligations import FAULTS
from compare.results.theorems import (
    HOLDS,
    REFUTED,
    UNDECIDED,
    LineResult,
    Need,
    Reach,
    Refutation,
    TheoremResult,
)
from compare.theorem.counterexamples import breaks, confirmed, shrunk, tidied
from compare.theorem.drawing import Draw, Drawer
from compare.theorem.examples import work_out
from compare.theorem.judging import Judge, Solver
from compare.theorem.proving import Proof, Prover
from compare.theorem.sampling import Sample, Totals, judged, sample, untested
from projectdata import InputError
from theorems import Theorem, TheoremError
from theorems.data import Data
from theorems.tree import Node

LIVE_INSTANCES = 200
UP_TO, PROOF_SECONDS = 3, 60.0
_UNCONFIRMED = "Z3 has found a counterexample that algebraic does not confirm, which is a fault in tropicheck"


@dataclass(frozen=True)
class Sampling:
    """Without a `count`, each claim gets `live` instances where it can. `data` come before them.

    The search takes `proof_seconds` for the sizes up to 3, and `probe_seconds` for larger ones.
    """

    count: int | None = None
    live: int = LIVE_INSTANCES
    seed: int = 0
    size: int | None = None
    max_size: int | None = None
    families: tuple[str, ...] = ()
    data: Data | None = None
    proof_seconds: float = 3
    probe_seconds: float = 1.5

    @property
    def draws(self) -> bool:
        return self.data is None or self.count is not None


def _quietly(*_: object) -> None:
    """No progress is shown, and none is stored."""


@dataclass
class Examiner:
    """`store` is given each unfinished result, from which `check` can go on. `scripts` are a proof's."""

    theorem: Theorem
    solver: Solver = field(default_factory=Solver)
    workers: Workers = field(default_factory=Workers)
    progress: Progress = _quietly
    store: Callable[[TheoremResult], None] = _quietly
    scripts: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        require_checkable(self.theorem)

    def check(self, options: Sampling, earlier: TheoremResult | None = None) -> TheoremResult:
        theorem, began = self.theorem, time.monotonic() - (earlier.seconds if earlier else 0)
        totals, unmet = Totals(theorem, earlier or untested(theorem)), ""
        proof, found = None, None
        if options.data and not totals.drawn:
            unmet = self._judge_given(options.data, totals)
        if options.data and totals.raw:
            found = confirmed(theorem, options.data, self.solver, "data")
        if options.draws:
            for _ in self._sample(options, totals):
                self.store(replace(totals.result(), seconds=round(time.monotonic() - began, 2)))
        examples, misprint = self._examples(totals)
        if not found and options.draws:
            proof, found = self._search(options, totals)
        elif not found and totals.raw:
            found = confirmed(theorem, Data.of(theorem.tree, totals.raw.data), self.solver, "example")
        excuse = unmet or _why_untested(totals)
        doubts = {line: excuse for line, claim in totals.claims.items() if not claim.instances}
        return self._concluded(totals, doubts, examples, found or misprint, proof, began)

    def prove(
        self, up_to: int = UP_TO, seconds: float = PROOF_SECONDS, *, needed: bool = False, keep: bool = False
    ) -> TheoremResult:
        theorem, began = self.theorem, time.monotonic()
        totals = Totals(theorem, untested(theorem))
        examples, misprint = self._examples(totals)
        proof = Prover(theorem, self.workers, seconds, self.progress, keep=keep).prove(up_to)
        self.scripts = proof.scripts
        found = self._readable(theorem, proof.found, "search") if proof.found else None
        if not found and totals.raw:
            found = self._smallest(totals.raw, "example")
        reached, never = proof.reach.statement, f"no data with sizes up to {up_to} put it to the test"
        doubts = {
            line: reached if line in proof.open or not proof.reach.proved_up_to else never
            for line in totals.claims
            if line in proof.open or line not in proof.tested
        }
        result = self._concluded(totals, doubts, examples, found or misprint, proof, began)
        if needed and result.verdict != REFUTED:
            needs = tuple(self._need(part, line, up_to, seconds) for line, part in _assumptions(theorem))
            result = replace(result, needs=needs, seconds=round(time.monotonic() - began, 2))
        return result

    def _judge_given(self, data: Data, totals: Totals) -> str:
        """Why the data test nothing, if so."""
        if (line := Judge(self.theorem, data).unmet_assumption()) is not None:
            return f"the data do not meet the assumption on line {line}"
        totals.add(Sample(Draw(data, "given", ()), judged(self.theorem, data, self.solver)))
        return ""

    def _sample(self, options: Sampling, totals: Totals) -> Iterator[None]:
        drawer = Drawer(self.theorem, options.seed, options.size, options.max_size, options.families)
        count = options.live if options.count is None else options.count + bool(options.data)
        wanted = partial(totals.wanted, count, each_claim=options.count is None)
        for _ in sample(totals, drawer, self.solver, self.workers, wanted):
            self.progress(f"Sampling {self.theorem.name}", totals.drawn, totals.drawn + wanted())
            yield

    def _examples(self, totals: Totals) -> tuple[tuple[LineResult, ...], Refutation | None]:
        worked = [work_out(self.theorem, example, self.solver) for example in self.theorem.tree.examples]
        for each in worked:
            for line in each.faults:
                if totals.claims[line].verdict != REFUTED:
                    totals.refute(line, f"it fails on the example on line {each.result.line}")
            totals.offer(each.data, list(each.faults))
        return tuple(each.result for each in worked), next(
            filter(None, (each.refutation for each in worked)), None
        )

    def _search(self, options: Sampling, totals: Totals) -> tuple[Proof, Refutation | None]:
        """Sampling misses faults that hide in rare data, and seldom meets the smallest counterexample."""
        largest = options.size or options.max_size or max(UP_TO, 6)
        prover = partial(Prover, self.theorem, self.workers, progress=self.progress)
        proof = prover(options.proof_seconds).prove(min(UP_TO, largest))
        if proof.found and (found := self._readable(self.theorem, proof.found, "search")):
            return proof, found
        if totals.raw:
            return proof, self._smallest(totals.raw, "sampling")
        if data := prover(options.probe_seconds).probe(largest):
            self.workers.abandon()
            if found := confirmed(self.theorem, data, self.solver, "search"):
                return proof, self._smallest(found, "search")
            proof.found = data
        return proof, None

    def _smallest(self, raw: Refutation, found_by: str) -> Refutation | None:
        theorem, data = self.theorem, Data.of(self.theorem.tree, raw.data)
        claim = next(claim for claim in theorem.tree.claims if claim.line == raw.line)
        self.progress("Shrinking", 0, 1)
        smaller = shrunk(theorem, data, partial(breaks, theorem, claim))
        self.progress("Shrinking", 1, 1)
        return self._readable(theorem, smaller, found_by) or confirmed(theorem, data, self.solver, found_by)

    def _readable(self, theorem: Theorem, data: Data, found_by: str) -> Refutation | None:
        confirm = partial(confirmed, theorem, solver=self.solver, found_by=found_by)
        return confirm(tidied(theorem, data)) or confirm(data)

    def _need(self, part: Node, line: int, up_to: int, seconds: float) -> Need:
        text, (start, end) = self.theorem.text, part.span
        need = partial(Need, line, self.theorem.tree.file.excerpt(part.span))
        try:
            # The lines keep their numbers.
            weaker = Theorem(
                text[:start] + "one = one" + "\n " * text.count("\n", start, end) + text[end:],
                self.theorem.name,
            )
            proof = Prover(weaker, self.workers, seconds, self.progress).prove(up_to)
        except TheoremError as error:
            cause = str(error).partition("\n")[0].removeprefix(f"{self.theorem.name}: ")
            return need(REFUTED, Reach(0, f"the theorem makes no sense: {cause}"))
        found = self._readable(weaker, proof.found, "search") if proof.found else None
        verdict = REFUTED if found else HOLDS if proof.reach.proved_up_to == up_to else UNDECIDED
        return need(verdict, proof.reach, found)

    def _concluded(
        self,
        totals: Totals,
        doubts: dict[int, str],
        examples: tuple[LineResult, ...],
        found: Refutation | None,
        proof: Proof | None,
        began: float,
    ) -> TheoremResult:
        """`doubts` says of each claim that is neither refuted nor established why not."""
        is_unconfirmed = False
        if found and found.line in totals.claims:
            for line, reason in self._broken_by(found).items():
                totals.refute(line, reason)
        else:
            is_unconfirmed = bool((proof and proof.found) or totals.raw)
        claims = tuple(
            replace(claim, verdict=UNDECIDED, reason=_UNCONFIRMED)
            if is_unconfirmed
            else _settled(claim, doubts.get(claim.line, ""))
            for claim in totals.claims.values()
        )
        open_lines = [each for each in (*claims, *examples) if each.verdict != HOLDS]
        return replace(
            totals.result(),
            verdict=REFUTED if found else UNDECIDED if open_lines else HOLDS,
            reason=f"line {found.line}: {found.reason}" if found else _why_open(open_lines),
            claims=claims,
            examples=examples,
            counterexample=found,
            reach=_reach(proof, found),
            seconds=round(time.monotonic() - began, 2),
            finished=True,
        )

    def _broken_by(self, found: Refutation) -> dict[int, str]:
        """A reason for each claim's line. No claim may be said to hold that the counterexample breaks."""
        faults = {}
        if len(self.theorem.tree.claims) > 1:
            data = Data.of(self.theorem.tree, found.data)
            faults = Judge(self.theorem, data, self.solver.time_limit).judgement().faults
        return {line: FAULTS[kind] for line, kind in faults.items()} | {found.line: found.reason}


def _settled(claim: LineResult, doubt: str) -> LineResult:
    if claim.verdict == REFUTED:
        return claim
    reason = claim.reason or doubt
    return replace(claim, verdict=UNDECIDED if reason else HOLDS, reason=reason)


def _why_untested(totals: Totals) -> str:
    if totals.instances:
        return "no instance put it to the test"
    if totals.left_out:
        return "every size that was asked for has too many terms"
    return "no data were found that meet the assumptions"


def _why_open(lines: list[LineResult]) -> str:
    """The first one's reason, with its line unless several lines all share it."""
    if len(lines) > 1 and len({each.reason for each in lines}) == 1:
        return lines[0].reason
    return f"line {lines[0].line}: {lines[0].reason}" if lines else ""


def _reach(proof: Proof | None, found: Refutation | None) -> Reach | None:
    """A counterexample at a size that Z3 has proved would show that one of them is wrong."""
    if (
        proof
        and found
        and found.found_by != "example"
        and max(found.sizes.values(), default=1) <= proof.reach.proved_up_to
    ):
        return Reach(0, "the proof is withdrawn, as there is a counterexample; this is a fault in tropicheck")
    return proof.reach if proof else None


def require_checkable(theorem: Theorem) -> None:
    tree = theorem.tree
    if tree.outputs:
        names = ", ".join(output.name for output in tree.outputs)
        raise InputError(
            f"{theorem.name}: speaks of a routine's output ({names}), so it needs check --candidate"
        )
    if not tree.claims and not tree.examples:
        raise InputError(f"{theorem.name}: has no claim and no example, so there is nothing to check")


def _assumptions(theorem: Theorem) -> Iterator[tuple[int, Node]]:
    for assumption in theorem.tree.assumptions:
        condition = assumption.condition
        for part in condition.args if condition.op == "and" else [condition]:
            yield theorem.tree.file.line_of(part.span), part
