"""Try mutants: each should be refuted or proved, and sampling and the prover must never differ."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from random import Random
from typing import NamedTuple

from compare.campaigns.workers import Progress, Workers
from compare.power.mutations import Mutation, mutations
from compare.referee.obligations import FAULTS
from compare.text import named_sizes
from compare.theorem.drawing import Drawer
from compare.theorem.judging import Judge
from compare.theorem.proving import Prover
from theorems import Theorem, TheoremError
from theorems.data import Data

REFUTED, EQUIVALENT, SURVIVED, CONTRADICTION = OUTCOMES = (
    "refuted",
    "equivalent",
    "survived",
    "contradiction",
)
# The prover is asked at sizes up to this, so the first draws are no larger.
SMALL = 3
_SMALL_DRAWS, _DRAWS = 24, 64
# At size 1 matrices are numbers, and most slips cannot show.
_LEAST_PROOF = 2
_LARGEST_PROBE = 6
_JUDGING_SECONDS = 20


class Exposure(NamedTuple):
    """Draw number `needed`, counted from 1, breaks a claim."""

    needed: int
    data: Data
    family: str
    reason: str


@dataclass(frozen=True)
class Mutant:
    """`changed` is the line as the slip left it, and `text` the whole file. `outcome` is one of `OUTCOMES`.

    `found_by` is "sampling" or "search". `cross_checked` says that the prover also refutes it at the sizes at
    which sampling did.
    """

    file: str
    line: int
    kind: str
    changed: str
    text: str
    outcome: str = SURVIVED
    reason: str = ""
    found_by: str = ""
    cross_checked: bool = False
    proved_up_to: int = 0


def broken(theorem: Theorem, data: Data) -> str | None:
    """Which claim the data break and how, if `algebraic` and Z3 agree that they do."""
    judge = Judge(theorem, data, _JUDGING_SECONDS)
    faults = judge.judgement().faults if judge.unmet_assumption() is None else {}
    return next((f"line {line}: {FAULTS[kind]}" for line, kind in faults.items()), None)


def exposure(drawer: Drawer, most: int) -> Exposure | None:
    for k in range(most):
        data, family, _ = drawer.draw(k)
        if data and (reason := broken(drawer.theorem, data)):
            return Exposure(k + 1, data, family, reason)
    return None


def tried(mutation: Mutation, seed: int, seconds: float) -> Mutant | None:
    """None if the text is no theorem any more. `seconds` are the prover's."""
    try:
        return _decided(_untried(mutation), mutation.mutant(), seed, seconds)
    except TheoremError:
        return None


def refutation(theorem: Theorem, seed: int, seconds: float) -> str | None:
    """Why the theorem is false as it stands, if the test of a mutant shows that."""
    result = _decided(Mutant(theorem.name, 0, "", "", theorem.text), theorem, seed, seconds)
    return result.reason if result.outcome in (REFUTED, CONTRADICTION) else None


def _decided(mutant: Mutant, theorem: Theorem, seed: int, seconds: float) -> Mutant:
    found = exposure(Drawer(theorem, seed, max_size=SMALL), _SMALL_DRAWS)
    if found := found or exposure(Drawer(theorem, seed), _DRAWS):
        return _cross_checked(mutant, theorem, found, seconds)
    return _searched(mutant, theorem, seconds)


def _untried(mutation: Mutation) -> Mutant:
    return Mutant(mutation.theorem.name, mutation.line, mutation.kind, mutation.changed_line, mutation.text)


def _prover(theorem: Theorem, seconds: float) -> Prover:
    return Prover(theorem, Workers(), seconds, lambda *_: None)


def _cross_checked(mutant: Mutant, theorem: Theorem, found: Exposure, seconds: float) -> Mutant:
    mutant = replace(mutant, outcome=REFUTED, reason=found.reason, found_by="sampling")
    if max(found.data.sizes.values(), default=1) > SMALL:
        return mutant
    prover = _prover(theorem, seconds)
    if prover.proves_at(found.data.sizes):
        data = found.data.to_json(theorem.tree)
        where = named_sizes(found.data.sizes) or "its sizes"
        reason = f"it is proved at {where}, but sampling refutes it with {data}; {found.reason}"
        return replace(mutant, outcome=CONTRADICTION, reason=reason)
    if (theirs := prover.proof.found) and not broken(theorem, theirs):
        return _unconfirmed(mutant, theorem, theirs)
    return replace(mutant, cross_checked=bool(theirs))


def _searched(mutant: Mutant, theorem: Theorem, seconds: float) -> Mutant:
    proof = _prover(theorem, seconds).prove(SMALL)
    mutant = replace(mutant, proved_up_to=proof.reach.proved_up_to, reason=proof.reach.statement)
    if data := proof.found or _prover(theorem, seconds / 2).probe(_LARGEST_PROBE):
        if reason := broken(theorem, data):
            return replace(mutant, outcome=REFUTED, reason=reason, found_by="search")
        return _unconfirmed(mutant, theorem, data)
    if mutant.proved_up_to < _LEAST_PROOF:
        return mutant
    if idle := [claim.line for claim in theorem.tree.claims if claim.line not in proof.tested]:
        return replace(mutant, reason=f"no data put line {idle[0]} to the test")
    return replace(mutant, outcome=EQUIVALENT)


def _unconfirmed(mutant: Mutant, theorem: Theorem, data: Data) -> Mutant:
    reason = f"the prover offers {data.to_json(theorem.tree)}, but no claim fails on these data"
    return replace(mutant, outcome=CONTRADICTION, reason=reason)


def can_mutate(theorem: Theorem) -> bool:
    """A misstatement is refuted as it stands, and a routine's outputs cannot be proved."""
    tree = theorem.tree
    return bool(tree.claims) and not tree.expect_refuted and not tree.outputs


def shuffled(theorems: Iterable[Theorem], seed: int) -> list[Mutation]:
    every = [mutation for theorem in theorems for mutation in mutations(theorem)]
    Random(seed).shuffle(every)
    return every


def try_mutants(
    every: Sequence[Mutation],
    count: int | None,
    seed: int,
    seconds: float,
    workers: Workers,
    progress: Progress,
) -> Iterator[Mutant]:
    """The first `count` mutations that are still theorems, or all of them."""

    def lost(mutation: Mutation) -> Mutant:
        return replace(_untried(mutation), reason="every worker that tried it died")

    total = min(count or len(every), len(every))
    progress("Mutants", 0, total)
    results = workers.map(partial(tried, seed=seed, seconds=seconds), every, lost)
    for done, mutant in enumerate(islice(filter(None, results), count), 1):
        progress("Mutants", done, total)
        yield mutant
