"""One try at one obligation, as a worker makes it."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from compare.referee.deciding import Referee, Search, open_data
from compare.referee.logic import GaveUpError
from compare.referee.obligations import FAULTS, Obligation, obligations_of
from compare.referee.splitting import SYMMETRY, is_symmetric, pieces
from compare.text import named_sizes
from projectdata.numbers import INF
from theorems import Theorem
from theorems.data import Data
from theorems.tree import Values
from theorems.unrolling import Sized

# The entries that may be finite, in a matrix whose longer side is n.
PATTERNS: dict[str, Callable[[int, int, int], bool]] = {
    "ring": lambda i, j, n: i == (j + 1) % n,
    "ring with loops": lambda i, j, n: i in (j, (j + 1) % n),
    "two-way ring": lambda i, j, n: (i - j) % n in (0, 1, n - 1),
    "full": lambda i, j, n: True,
}


class Encoding(NamedTuple):
    """Up to how many terms products are multiplied out, and Z3's options."""

    most_terms: int
    options: dict[str, Any]


@dataclass(frozen=True)
class Attempt:
    """At obligation `index` of the `kind` "proof", "witness" (data that test a claim), or one of `PATTERNS`.

    It ends after `seconds`, or at the time of day `until`.
    """

    theorem: Theorem
    sizes: dict[str, int]
    kind: str
    index: int
    seconds: float
    until: float
    encoding: Encoding
    keep: bool = False


class Answer(NamedTuple):
    """Z3 has `found` data, or has `proved` that there are none, or neither."""

    proved: bool = False
    found: Data | None = None
    script: str = ""


def obligations_for(sized: Sized, kind: str) -> list[Obligation]:
    obligations, terms = obligations_of(sized), sized.terms
    if kind == "witness":
        assumed = terms.holds(sized.assumptions)
        tests = [
            Obligation(claim, kind, terms.all(assumed, obligations.live(claim))) for claim in sized.claims
        ]
        return [Obligation(None, kind, assumed), *tests]
    # A pattern of zeros tells the indices apart, so no renumbering is to be had.
    return pieces(sized) if kind in ("proof", "full") else obligations.joint


def attempt(job: Attempt) -> Answer:
    seconds = min(job.seconds, job.until - time.time())
    if seconds <= 0:
        return Answer()
    sized = job.theorem.at(job.sizes)
    obligation, given = obligations_for(sized, job.kind)[job.index], open_data(sized)
    zeros = _zeros(sized, job.kind) if job.kind in PATTERNS else {}
    try:
        referee = Referee(
            zeros, given, time.monotonic() + seconds, job.encoding.most_terms, **job.encoding.options
        )
        search = referee.search(obligation)
        values = search.values()
    except GaveUpError:
        return Answer()
    script = _script(job, sized, obligation, search, is_proved=values is None) if job.keep else ""
    if values is None:
        return Answer(True, None, script)
    return Answer(
        False, Data(job.sizes, {variable.name: values[variable.name] for variable in given}), script
    )


def _zeros(sized: Sized, pattern: str) -> Values:
    return {
        variable.name: tuple(
            tuple(
                0 if PATTERNS[pattern](i, j, max(variable.shape)) else -INF for j in range(variable.shape[1])
            )
            for i in range(variable.shape[0])
        )
        for variable in open_data(sized)
        if variable.with_zeros and min(variable.shape) > 1
    }


def _script(job: Attempt, sized: Sized, obligation: Obligation, search: Search, *, is_proved: bool) -> str:
    assert obligation.claim
    stated, file = obligation.claim.stated, sized.tree.file
    at = f", at {named_sizes(job.sizes)}" * bool(job.sizes)
    return search.query.script.file(
        [
            f"Line {stated.line}{at}: {file.excerpt(stated.span)}",
            f"The fault that is sought: {FAULTS[obligation.kind]}.",
            "An entry that may be zero is a flag and a real. Each |max k| stands for a maximum.",
            *[SYMMETRY] * (is_symmetric(sized) and not obligation.excuses),
            *["That no suitable point exists is stated for finitely many formulas."]
            * bool(obligation.excuses),
        ],
        "unsat" if is_proved else "sat",
    )
