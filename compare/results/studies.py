"""studies.json: what a full check finds beyond its verdicts. Numbers are as in an answer's JSON."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class LedgerRow:
    """A statement that an earlier release tested by code. Today's ledger is in theorems.json.

    `source` is its place in the paper, or empty if it goes beyond the paper. `cases` counts the kinds of
    instance that the trials met. `witness` is the first failure and its cause.
    """

    name: str
    source: str
    statement: str
    model: str
    tried: int
    failed: int
    undecided: int
    cases: dict[str, int]
    witness: str = ""

    @property
    def outcome(self) -> str:
        return "fails" if self.failed else "undecided" if self.undecided else "holds"


@dataclass(frozen=True)
class Finding:
    """A place where the paper says too much. It does not fail a run.

    The claim `statement` of the file `theorem` is refuted, and the file `remedy` holds. `shortfalls` counts
    the failures among `tried` instances from `population`. `example` has the smallest counterexample's data,
    `paper` what the claim gives there, and `latest` the point that refutes it.

    An earlier release stored no `theorem`, words for `statement`, a formula for `remedy`, and two schedules.
    """

    name: str
    source: str
    statement: str
    remedy: str
    population: str
    tried: int
    shortfalls: dict[str, int]
    example: dict[str, Any]
    paper: Any
    latest: Any
    confirmed: bool
    theorem: str = ""


@dataclass(frozen=True)
class Step:
    """A number, vector or matrix (a list of rows) that the paper prints, and what each side makes of it."""

    symbol: str
    printed: Any
    algebra: Any
    solver: Any

    @property
    def outcome(self) -> str:
        wrong = self.algebra != self.printed or self.solver not in (None, self.printed)
        return "fails" if wrong else "undecided" if self.solver is None else "holds"


@dataclass(frozen=True)
class Example:
    """As an earlier release stored it. Today the examples are lines of the ledger's theorems."""

    name: str
    source: str
    given: dict[str, Any]
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class Fault:
    """A seeded fault on the "algebra" or "solver" side.

    `needed` is how many random instances it took to catch it; None if it survived. They are the default
    generator's or, if the fault is an edit of the library's file `theorem`, that file's.
    """

    name: str
    side: str
    about: str
    needed: int | None
    problem: str = ""
    family: str = ""
    reason: str = ""
    theorem: str = ""


@dataclass(frozen=True)
class Timing:
    """Seconds from a `Project` to an exact `Answer`, by method: "algebra", "cbc", "highs"."""

    problem: str
    n: int
    links: int
    seconds: dict[str, float]


@dataclass(frozen=True)
class Specimen:
    """An instance to draw, and its answer, each as its own file would hold it."""

    instance: dict[str, Any]
    answer: dict[str, Any]


@dataclass(frozen=True)
class Studies:
    claims: tuple[LedgerRow, ...] = ()
    findings: tuple[Finding, ...] = ()
    examples: tuple[Example, ...] = ()
    faults: tuple[Fault, ...] = ()
    timings: tuple[Timing, ...] = ()
    specimens: tuple[Specimen, ...] = ()

    @property
    def outcomes(self) -> list[str]:
        """Of every row and every printed step."""
        steps = [step for example in self.examples for step in example.steps]
        return [*(row.outcome for row in self.claims), *(step.outcome for step in steps)]
