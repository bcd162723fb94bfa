"""Prove a theorem for all data, size after size, or find a counterexample of the least size."""

import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from compare.campaigns.workers import Progress, Workers
from compare.results.theorems import Reach
from compare.text import counted, named_sizes
from compare.theorem.attempts import PATTERNS, Answer, Attempt, Encoding, attempt, obligations_for
from compare.theorem.drawing import cost_at
from theorems import Theorem
from theorems.data import Data

# No one encoding suits all obligations: the best can be a hundred times as fast as the worst.
_NAMED, _MIXED, _EXPANDED, _MULTIPLIED_OUT = (Encoding(terms, {}) for terms in (2, 8, 60, 5000))
# Short tries come first, so that a hard obligation does not hide an easy counterexample.
_ROUNDS = ((0.4, _NAMED), (0.4, _MULTIPLIED_OUT), (1.5, _EXPANDED), (4, _NAMED), (3, _MULTIPLIED_OUT))
_PROBED_SIZES, _PROBE_SECONDS = (4, 5, 6), 0.25
_LARGEST_PROBE = 5000
_EMPTY_NAMED = 8


@dataclass
class Proof:
    """`tested` are the lines that some data put to the test, and `open` those not proved as far as asked.

    `scripts` maps the names of files to obligations in SMT-LIB.
    """

    reach: Reach
    found: Data | None = None
    tested: set[int] = field(default_factory=set)
    open: set[int] = field(default_factory=set)
    scripts: dict[str, str] = field(default_factory=dict)


def _data_up_to(theorem: Theorem, level: int) -> str:
    names = theorem.tree.sizes
    return f"data with {', '.join(names)} ≤ {level}" if names else "data"


class Prover:
    def __init__(
        self, theorem: Theorem, workers: Workers, seconds: float, progress: Progress, *, keep: bool = False
    ) -> None:
        self.theorem, self.workers, self.seconds, self.progress = theorem, workers, seconds, progress
        self._keep, self._began = keep, time.time()
        self.proof = Proof(Reach(0, ""))
        self._empty: list[str] = []
        self._has_data, self._proved, self._cause = False, 0, ""

    def prove(self, up_to: int) -> Proof:
        level, stopped = 0, None
        for sizes in _rising(self.theorem, up_to):
            if not self._is_proved(sizes):
                stopped = sizes[0] if not self.proof.found else dict(self.proof.found.sizes)
                level = max(stopped.values(), default=1) - 1
                break
        else:
            level = up_to
        if stopped is not None and (
            self.proof.found or max(stopped.values(), default=up_to) < up_to or len(stopped) > 1
        ):
            self.proof.open = {claim.line for claim in self.theorem.tree.claims}
        level *= self._has_data
        seconds = round(time.time() - self._began, 2)
        self.proof.reach = Reach(
            level, self._statement(level, up_to, stopped), tuple(self._empty), self._proved, seconds
        )
        return self.proof

    def proves_at(self, sizes: Mapping[str, int]) -> bool:
        """At exactly these sizes. A counterexample is left in `proof.found`."""
        return self._is_proved([dict(sizes)])

    def probe(self, max_size: int) -> Data | None:
        """Look for a counterexample at larger sizes, among matrices that are zero off a long cycle."""
        names = self.theorem.tree.sizes
        jobs = (
            job
            for pattern in PATTERNS
            for level in _PROBED_SIZES
            if names and level <= max_size and time.time() < self._until
            if 0 < (cost_at(self.theorem, (level,) * len(names)) or 0) <= _LARGEST_PROBE
            for job in self._jobs(dict.fromkeys(names, level), pattern, _PROBE_SECONDS)
        )
        return next((answer.found for _, answer in self._answers(jobs) if answer.found), None)

    @property
    def _until(self) -> float:
        return self._began + self.seconds

    def _jobs(self, sizes: dict[str, int], kind: str, seconds: float) -> Iterator[Attempt]:
        for index in range(len(obligations_for(self.theorem.at(sizes), kind))):
            yield Attempt(
                self.theorem, sizes, kind, index, seconds, self._until, _MIXED, self._keep and kind == "proof"
            )

    def _answers(self, jobs: Iterator[Attempt] | list[Attempt]) -> Iterator[tuple[Attempt, Answer]]:
        sent: list[Attempt] = []

        def sending() -> Iterator[Attempt]:
            for job in jobs:
                sent.append(job)
                yield job

        for k, answer in enumerate(self.workers.map(attempt, sending(), lambda _: Answer())):
            yield sent[k], answer

    def _line(self, job: Attempt) -> int:
        claim = obligations_for(self.theorem.at(job.sizes), job.kind)[job.index].claim
        return claim.stated.line if claim else 0

    def _is_proved(self, tier: list[dict[str, int]]) -> bool:
        pending: list[Attempt] = []
        for sizes in tier:
            steps = cost_at(self.theorem, tuple(sizes.values())) if time.time() < self._until else None
            if steps is None:
                self._cause = "has too many terms" if time.time() < self._until else ""
                self.proof.open = {claim.line for claim in self.theorem.tree.claims}
                return False
            if not steps:
                self._empty.append(named_sizes(sizes))
                continue
            witnesses = self._jobs(sizes, "witness", 0)
            pending += [job for job in witnesses if self._line(job) not in self.proof.tested]
            pending += self._jobs(sizes, "proof", 0)
        stage, total = f"Proving {self.theorem.name}, {named_sizes(tier[0]) or 'all data'}", len(pending)
        for count, (seconds, encoding) in enumerate(self._rounds()):
            # Whether a size is empty is worth no more than the short rounds.
            pending = [job for job in pending if job.kind == "proof" or count < len(_ROUNDS)]
            self.progress(stage, total - len(pending), total)
            if not pending or time.time() >= self._until:
                break
            jobs, pending = [replace(job, seconds=seconds, encoding=encoding) for job in pending], []
            for done, (job, answer) in enumerate(self._answers(jobs), 1):
                if not self._settle(job, answer):
                    pending.append(job)
                if self.proof.found:
                    self.workers.abandon()
                    return False
                self.progress(stage, total - len(jobs) + done - len(pending), total)
        self.progress(stage, total, total)
        unproved = [job for job in pending if job.kind == "proof"]
        self.proof.open = self._leaning_on({self._line(job) for job in unproved})
        tier.sort(key=lambda sizes: all(job.sizes != sizes for job in unproved))
        return not unproved

    def _rounds(self) -> Iterator[tuple[float, Encoding]]:
        yield from _ROUNDS
        for share, encoding in ((0.3, _EXPANDED), (0.6, _MIXED), (1, _NAMED)):
            yield (self._until - time.time()) * share, encoding

    def _settle(self, job: Attempt, answer: Answer) -> bool:
        if answer.script:
            kind = obligations_for(self.theorem.at(job.sizes), job.kind)[job.index].kind
            name = "-".join([*map(str, job.sizes.values()), f"line{self._line(job)}", kind, str(job.index)])
            self.proof.scripts[f"{'size-' * bool(job.sizes)}{name}.smt2"] = answer.script
        if job.kind == "proof":
            self._proved += answer.proved
            self.proof.found = answer.found
        elif answer.found:
            self._has_data = True
            self.proof.tested |= {self._line(job)} - {0}
        elif answer.proved and not job.index:
            self._empty.append(named_sizes(job.sizes) or "the stated sizes")
        return bool(answer.proved or answer.found)

    def _leaning_on(self, lines: set[int]) -> set[int]:
        """The claims about the problem are proved together or not at all."""
        joint = {claim.line for claim in self.theorem.tree.claims if claim.kind != "fact"}
        return lines | joint if lines & joint else lines

    def _statement(self, level: int, up_to: int, stopped: dict[str, int] | None) -> str:
        parts = [f"proved for all {_data_up_to(self.theorem, level)}"] * bool(level)
        if not self._has_data and stopped is None and self._empty:
            return f"no {_data_up_to(self.theorem, up_to)} meet the assumptions"
        if self._empty:
            first, more = self._empty[:_EMPTY_NAMED], len(self._empty[_EMPTY_NAMED:])
            places = first + [counted(more, "more size")] * bool(more)
            parts.append(f"no data meet the assumptions at {' or at '.join(places)}")
        if stopped is not None:
            state = "has a counterexample" if self.proof.found else self._cause
            waited = f"is undecided after {self.seconds:g} s"
            parts.append(f"{named_sizes(stopped) or 'the theorem'} {state or waited}")
        return "; ".join(parts) or "no data were found that meet the assumptions"


def _rising(theorem: Theorem, up_to: int) -> Iterator[list[dict[str, int]]]:
    """The sizes, in groups with the same largest one and the same total."""
    names = theorem.tree.sizes
    if not names:
        yield [{}]
    for level in range(1, up_to + 1) if names else ():
        for total in range(level + len(names) - 1, level * len(names) + 1):
            tier = _summing_to(total, len(names), level)
            yield [dict(zip(names, sizes, strict=True)) for sizes in tier if level in sizes]


def _summing_to(total: int, count: int, largest: int) -> Iterator[tuple[int, ...]]:
    """Lists of so many sizes. With many names, all the lists up to a level would be too many to hold."""
    if not count:
        yield ()
        return
    for first in range(max(1, total - (count - 1) * largest), min(largest, total - count + 1) + 1):
        yield from ((first, *rest) for rest in _summing_to(total - first, count - 1, largest))
