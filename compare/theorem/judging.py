"""The verdict on one instance of a theorem, from its three readers.

`algebraic` evaluates the formulas, Z3 decides each claim, and the model's solver solves the problem. A claim
is refuted only where the first two agree on it. Where the solver and Z3 differ, the solver is at fault.
"""

import math
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from algebraic.evaluation import Evaluation
from compare.referee.deciding import Referee
from compare.referee.logic import TRUE, GaveUpError
from compare.referee.obligations import BOUND, Obligation, obligations_of
from compare.text import shown
from lpmodels.theorem import Outcome, solve
from projectdata import LimitError, TropicheckError
from theorems import Theorem
from theorems.data import Data
from theorems.terms import Term
from theorems.tree import Claim, Values
from theorems.unrolling import SizedClaim


class ReadersDifferError(TropicheckError):
    """`algebraic` and the translation for Z3 give a formula two values. One of them is at fault."""


@dataclass(frozen=True)
class Solver:
    name: str = "cbc"
    time_limit: float = 60.0
    cbc: str | None = None


class Fault(NamedTuple):
    """`values` are the data, and the point that breaks the obligation."""

    obligation: Obligation
    values: Values


@dataclass
class Judgement:
    """By the claims' lines. `model` is "agrees", "differs", "undecided", or empty if it was not asked."""

    tested: list[int] = field(default_factory=list)
    faults: dict[int, str] = field(default_factory=dict)
    undecided: dict[int, str] = field(default_factory=dict)
    model: str = ""
    model_note: str = ""


class Judge:
    def __init__(self, theorem: Theorem, data: Data, seconds: float = math.inf) -> None:
        self.theorem, self.data, self.sized = theorem, data, theorem.at(data.sizes)
        self.evaluation = Evaluation(data.values)
        self.referee = Referee(data.values, (), time.monotonic() + seconds)
        self.faults: dict[int, Fault] = {}
        self.outcome: Outcome | None = None
        self._compared: set[Term] = set()
        self._held: list[SizedClaim] = []

    def holds(self, condition: Term) -> bool:
        self.require_agreement(condition)
        return self.evaluation.holds(condition)

    def require_agreement(self, term: Term) -> None:
        """That both readers give a term of the data the same value, and also the sides of its comparisons."""
        if term in self._compared:
            return
        defined, value = self.referee.translation.read(term)
        theirs = (
            None if defined != TRUE else value == TRUE if term.shape == (0, 0) else tuple(map(tuple, value))
        )
        ours = self.evaluation.read(term) if term.shape == (0, 0) else self.evaluation.rows(term)
        if ours != theirs:
            values = (str(v) if isinstance(v, bool) else shown(v) for v in (ours, theirs))
            raise ReadersDifferError("algebraic gives {} where Z3's translation gives {}".format(*values))

        for part in term.args if term.shape == (0, 0) else ():
            if part in self.evaluation.meanings:
                self.require_agreement(part)
        self._compared.add(term)

    def unmet_assumption(self) -> int | None:
        """The line of the first that the data do not meet."""
        stated = self.theorem.tree.assumptions
        return next((each.line for each in stated if not self.holds(self.sized.term(each.condition))), None)

    def fault(self, claim: SizedClaim, optimum: Term | None = None) -> Fault | None:
        """By Z3 alone."""
        for obligation in obligations_of(self.sized).of(claim, optimum):
            if (values := self.referee.fault(obligation)) is not None:
                return Fault(obligation, values)
        return None

    def breaks(self, obligation: Obligation) -> bool:
        with suppress(GaveUpError):
            return self.referee.fault(obligation) is not None
        return False

    def fails(self, stated: Claim) -> bool:
        """Whether the data meet the assumptions and break the claim. For searches: nothing is confirmed."""
        if self.referee.translation.holds(self.sized.assumptions) != TRUE:
            return False
        claim = next(claim for claim in self.sized.claims if claim.stated is stated)
        is_live = self.referee.translation.holds(obligations_of(self.sized).live(claim)) == TRUE
        return is_live and self.fault(claim) is not None

    def confirmed(self, claim: SizedClaim, optimum: Term | None = None) -> Fault | None:
        for term in self._of_data([claim.value, claim.condition, *claim.point.values()]):
            self.require_agreement(term)
        fault = self.fault(claim, optimum)
        if fault and not self.at(fault.values).holds(fault.obligation.fault):
            raise ReadersDifferError("algebraic does not confirm the point that Z3 has found")
        return fault

    def at(self, values: Values) -> Evaluation:
        return self.evaluation.given(
            {name: rows for name, rows in values.items() if name not in self.data.values}
        )

    def _of_data(self, roots: list[Term | None]) -> Iterator[Term]:
        """The largest parts that the data alone determine."""
        pending, seen = list(filter(None, roots)), set()
        while pending:
            if (term := pending.pop()) not in seen:
                seen.add(term)
                if term.variables <= self.data.values.keys():
                    yield term
                else:
                    pending += term.args

    def judgement(self, solver: Solver | None = None, only: frozenset[int] | None = None) -> Judgement:
        """On data that meet the assumptions. `only` has the lines to judge, if not all."""
        result, obligations = Judgement(), obligations_of(self.sized)
        optimum, is_solvability_in_doubt = None, False
        for claim in obligations.claims():
            line, kind = claim.stated.line, claim.stated.kind
            if (only and line not in only) or (is_solvability_in_doubt and kind not in ("fact", "solvable")):
                continue
            try:
                if not self.holds(obligations.live(claim)):
                    continue
                fault = self.confirmed(claim, optimum)
            except (GaveUpError, LimitError, ReadersDifferError) as error:
                result.undecided[line] = str(error)
                continue
            result.tested.append(line)
            if fault:
                self.faults[line], result.faults[line] = fault, fault.obligation.kind
                is_solvability_in_doubt |= kind == "solvable"
            else:
                self._held.append(claim)
                optimum = optimum or claim.value
        if solver and self.theorem.tree.unknowns:
            result.model, result.model_note = self.model_verdict(solver)
        return result

    def model_verdict(self, solver: Solver) -> tuple[str, str]:
        extremes = {claim.stated.kind: claim for claim in self._held if claim.stated.kind in _EXTREMES}
        sides = [_EXTREMES[kind] for kind in extremes]
        given = {variable.name: self.data.values[variable.name] for variable in self.theorem.tree.given}
        self.outcome = outcome = solve(
            self.sized.problem,
            given,
            solver.name,
            time_limit=solver.time_limit,
            cbc=solver.cbc,
            extremes=sides[0] if len(sides) == 1 else bool(sides),  # type: ignore[arg-type]
        )
        if outcome.status == "undecided":
            return "undecided", outcome.note
        self.referee.logic.deadline = time.monotonic() + solver.time_limit
        try:
            mistake = self._mistake(outcome)
        except (GaveUpError, LimitError) as error:
            return "undecided", f"Z3 could not test the solver's answer: {error}"
        for kind, claim in extremes.items():
            proved = {name: self.evaluation.rows(term) for name, term in claim.point.items()}
            if not mistake and proved != dict(getattr(outcome, _EXTREMES[kind]) or {}):
                mistake = f"its {kind} solution is not the one that Z3 proves"
        return ("differs", mistake) if mistake else ("agrees", "")

    def _mistake(self, outcome: Outcome) -> str:
        """What is wrong with the solver's answer, by exact evaluation and by Z3."""
        obligations, unknowns = obligations_of(self.sized), self.sized.problem.unknowns
        feasible = obligations.feasible(obligations.x)
        if outcome.point is None:
            return "it finds no feasible point, but Z3 does" * (
                self.referee.example(feasible, unknowns) is not None
            )
        at = self.at(outcome.point)
        if not at.holds(feasible):
            return "its point is not feasible"
        if outcome.value is None:
            return ""
        value = ((outcome.value,),)
        if outcome.status == "optimal" and at.rows(obligations.cost(obligations.x)) != value:
            return "its point does not have its value"
        if any(claim.value and self.evaluation.rows(claim.value) == value for claim in self._held):
            return ""
        if outcome.status == "unbounded":
            is_bounded = self.referee.fault(obligations.bounded()) is not None
            return "it calls the objective unbounded, but Z3 finds a bound" * is_bounded
        referee = Referee({**self.data.values, BOUND: value}, (), self.referee.logic.deadline)
        is_beaten = referee.example(obligations.beats(obligations.bound), unknowns) is not None
        return f"its optimum is {shown(outcome.value)}, but Z3 finds a better point" * is_beaten


_EXTREMES = {"greatest": "highest", "least": "lowest"}
