"""theorems.json: what `check` and `prove` found for each theorem. Numbers are as in an answer's JSON."""

from dataclasses import dataclass, field
from typing import Any

HOLDS, REFUTED, UNDECIDED = "holds", "refuted", "undecided"


@dataclass(frozen=True)
class LineResult:
    """The verdict on one `claim` or `example`. `instances` counts only those that put it to the test.

    `failures` counts those among them that broke it.
    """

    line: int
    text: str
    verdict: str
    instances: int = 0
    reason: str = ""
    failures: int = 0


@dataclass(frozen=True)
class Refutation:
    """Data on which one line fails, confirmed in exact arithmetic. `text` is that line.

    `shown` maps formulas of the line, and phrases such as "true value", to their values there. `point` has
    the unknowns and parameters that show the fault. `found_by` is "sampling", "search", "example" or "data",
    and `confirmed_by` names those that agree on it. `saved` is the data's file within the folder.

    A candidate's failure also has its `kind`, the `count` of instances that failed alike, the `outputs` as
    they were read, and what it `printed`.
    """

    sizes: dict[str, int]
    data: dict[str, Any]
    line: int
    text: str
    reason: str
    shown: dict[str, Any] = field(default_factory=dict)
    point: dict[str, Any] = field(default_factory=dict)
    found_by: str = ""
    confirmed_by: tuple[str, ...] = ()
    saved: str | None = None
    kind: str = ""
    count: int = 0
    outputs: dict[str, Any] = field(default_factory=dict)
    traceback: str = ""
    printed: str = ""

    @property
    def is_of_a_line(self) -> bool:
        """A candidate that gives no answer breaks no line. Its `line` is then that of `output`."""
        return self.kind in ("", "wrong")

    @property
    def evidence(self) -> dict[str, Any]:
        """What is `shown`, less what the `outputs` and the `point` say."""
        said = self.outputs | self.point
        return {label: value for label, value in self.shown.items() if said.get(label) != value}


@dataclass(frozen=True)
class SolverFault:
    """An instance on which the model's solver and Z3 differ. It says nothing against the theorem."""

    data: dict[str, Any]
    reason: str
    saved: str | None = None


@dataclass(frozen=True)
class Reach:
    """How far the proof got. `statement` says so in words, and `empty` names the sizes without any data."""

    proved_up_to: int
    statement: str
    empty: tuple[str, ...] = ()
    obligations: int = 0
    seconds: float = 0.0


@dataclass(frozen=True)
class Need:
    """The theorem without one assumption. The `verdict` "refuted" means that the assumption is needed."""

    line: int
    text: str
    verdict: str
    reach: Reach
    counterexample: Refutation | None = None


@dataclass(frozen=True)
class TheoremResult:
    """`text` is the file as it was checked, so `Theorem(text, file)` gives its tree again.
    `given` holds the data of `--data`.

    Of `drawn` attempts, `instances` met the assumptions. They are counted by their largest size in `sizes`,
    and by family in `families`. `model` counts what the model's solver made of them: "agrees", "differs" or
    "undecided". `reason` says why the verdict is not "holds", and `notes` what was left out.
    `left_out` has the sizes that cost too much to draw.

    A candidate `skipped` some instances, and may have failed in more ways than one. All numbers are
    in its `semifield`. A theorem is `in_ledger` if a full check added it to those that were asked for.
    """

    file: str
    text: str
    title: str = ""
    source: str = ""
    expect_refuted: bool = False
    given: dict[str, Any] | None = None
    verdict: str = UNDECIDED
    reason: str = ""
    claims: tuple[LineResult, ...] = ()
    examples: tuple[LineResult, ...] = ()
    drawn: int = 0
    instances: int = 0
    sizes: dict[str, int] = field(default_factory=dict)
    families: dict[str, int] = field(default_factory=dict)
    model: dict[str, int] = field(default_factory=dict)
    solver_faults: tuple[SolverFault, ...] = ()
    counterexample: Refutation | None = None
    reach: Reach | None = None
    needs: tuple[Need, ...] = ()
    notes: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()
    seconds: float = 0.0
    finished: bool = False
    skipped: int = 0
    more_counterexamples: tuple[Refutation, ...] = ()
    semifield: str = "max-plus"
    in_ledger: bool = False

    @property
    def counterexamples(self) -> tuple[Refutation, ...]:
        return (self.counterexample, *self.more_counterexamples) if self.counterexample else ()

    @property
    def proved_up_to(self) -> int:
        return self.reach.proved_up_to if self.reach else 0

    @property
    def saved(self) -> list[str]:
        """The files of data that it names."""
        found = [*self.counterexamples, *(need.counterexample for need in self.needs), *self.solver_faults]
        return [each.saved for each in found if each and each.saved]

    @property
    def outcome(self) -> str:
        """It "holds" if the verdict is the one that the file expects; else it "fails" or is "undecided"."""
        if self.verdict == UNDECIDED:
            return UNDECIDED
        return HOLDS if (self.verdict == REFUTED) == self.expect_refuted else "fails"


@dataclass(frozen=True)
class TheoremResults:
    theorems: tuple[TheoremResult, ...] = ()
