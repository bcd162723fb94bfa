"""studies.json: what a full check finds beyond its verdicts. Numbers are as in an answer's JSON."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Claim:
    """A row of the ledger. `source` is its place in the paper, or empty if it goes beyond the paper.

    `cases` counts the kinds of instance that the trials met. `witness` is the first failure and its cause.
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
    """A place where the paper's form falls short of its own question. It does not fail a run.

    Of `tried` instances from `population`, `shortfalls` counts each way of falling short. `example` maps
    symbols to the smallest example's data; `paper` is the form's schedule there, and `latest` the right one.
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
    name: str
    source: str
    given: dict[str, Any]
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class Fault:
    """A seeded fault on the "algebra" or "solver" side.

    `needed` is how many of the default generator's instances it took to catch it; None if it survived.
    """

    name: str
    side: str
    about: str
    needed: int | None
    problem: str = ""
    family: str = ""
    reason: str = ""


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
    claims: tuple[Claim, ...] = ()
    findings: tuple[Finding, ...] = ()
    examples: tuple[Example, ...] = ()
    faults: tuple[Fault, ...] = ()
    timings: tuple[Timing, ...] = ()
    specimens: tuple[Specimen, ...] = ()

    @property
    def outcomes(self) -> list[str]:
        """Of every claim and every printed step."""
        steps = [step for example in self.examples for step in example.steps]
        return [*(claim.outcome for claim in self.claims), *(step.outcome for step in steps)]
