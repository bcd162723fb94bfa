"""A candidate, a theorem with outputs, and the verdict on one instance."""

from dataclasses import dataclass, field, replace
from fractions import Fraction

from compare.candidates.asking import Candidate, Failure
from compare.candidates.judging import Standard
from compare.referee.logic import GaveUpError
from compare.referee.obligations import FAULTS, obligations_of
from compare.routines import floats
from compare.routines.calling import Call
from compare.routines.leeway import nearby
from compare.routines.replies import Outputs, read_outputs
from compare.theorem.counterexamples import shrunk
from compare.theorem.judging import Judge, Judgement, ReadersDifferError, Solver
from projectdata import InputError, LimitError
from projectdata.errors import unknown
from theorems import Theorem
from theorems.data import Data
from theorems.tree import Claim, Tree, Values

SIGNS = {"max-plus": 1, "min-plus": -1}
# The origins of the wrong answers that break no claim.
DENIED, OVERLOOKED = "denied", "overlooked"
# Z3 decides an instance anyway, so it is not worth the whole time limit of the solver.
_SOLVER_SECONDS, _SHRINKING_SECONDS = 3, 1


@dataclass
class Case:
    """An instance, and what its last trial found. `point` is a feasible one, if that was looked for."""

    data: Data
    found_by: str = "sampling"
    outputs: Values = field(default_factory=dict)
    point: Values | None = None
    judge: Judge | None = None
    judgement: Judgement = field(default_factory=Judgement)


def sign_of(semifield: str) -> int:
    if semifield not in SIGNS:
        raise unknown("semifield for a candidate", semifield, SIGNS)
    return SIGNS[semifield]


def require_outputs(theorem: Theorem) -> None:
    tree = theorem.tree
    if not tree.outputs:
        raise InputError(f"{theorem.name}: has no `output`, so it says nothing of a candidate")
    if not any(names_output(tree, claim) for claim in tree.claims):
        raise InputError(f"{theorem.name}: no claim speaks of an output, so any candidate would pass")


def names_output(tree: Tree, claim: Claim) -> bool:
    roots = filter(None, [claim.value, claim.condition, *claim.point.values()])
    named = {node.name for root in roots for node in root.walk() if node.op == "variable"}
    return any(output.name in named for output in tree.outputs)


class Trial:
    def __init__(
        self,
        theorem: Theorem,
        candidate: Candidate,
        solver: Solver = Solver(),  # noqa: B008
        semifield: str = "max-plus",
        tolerance: float = Standard.tolerance,
    ) -> None:
        require_outputs(theorem)
        self.theorem, self.candidate, self.solver, self.semifield = theorem, candidate, solver, semifield
        self.sign, self.tolerance = sign_of(semifield), Fraction(Standard(tolerance).tolerance)
        self._call = Call.of(theorem.tree, candidate.parameters)
        self._quick = replace(solver, time_limit=min(solver.time_limit, _SOLVER_SECONDS))

    @property
    def stated(self) -> dict[str, str]:
        return {"candidate": f"{float(self.tolerance):g}, plus {float(floats.NOISE):g} of the largest datum"}

    def measure(self, case: Case) -> tuple[int, int]:
        tree, sized = self.theorem.tree, self.theorem.at(case.data.sizes)
        sides = [side for each in (*tree.given, *tree.outputs) for side in sized.shape(each.shape)]
        return max(*sides, *case.data.sizes.values()), sum(sides)

    def failure(self, case: Case, *, searching: bool = False, hurried: bool = False) -> Failure | None:
        """While `searching`, the solver's view is left out, and nothing is worth a long wait."""
        try:
            reply = self.candidate.ask(self._call.question(case.data, self.sign), hurried=hurried)
        except Failure as failure:
            return failure
        try:
            allowed = self.tolerance + floats.noise(case.data)
            outputs = read_outputs(reply.data, self.theorem.at(case.data.sizes), self.sign, allowed)
            self._judge(case, outputs, searching=searching)
        except Failure as failure:
            return replace(failure, printed=reply.printed)
        except (GaveUpError, LimitError, ReadersDifferError) as error:
            lines = (claim.line for claim in self.theorem.tree.claims)
            case.judgement = Judgement(undecided=dict.fromkeys(lines, str(error)))
        return None

    def _judge(self, case: Case, outputs: Outputs | None, *, searching: bool) -> None:
        """Raises a `Failure` if the reply is wrong."""
        tree, solver = self.theorem.tree, None if searching else self._quick
        seconds = _SHRINKING_SECONDS if searching else self.solver.time_limit

        def judge_of(values: Values) -> Judge:
            return Judge(self.theorem, Data(case.data.sizes, {**case.data.values, **values}), seconds)

        case.outputs = outputs.values if outputs else {}
        case.judge = judge = judge_of(case.outputs)
        self._require_right_status(case, judge)
        if outputs is None:
            lines = frozenset(
                claim.line
                for claim in tree.claims
                if claim.kind in ("fact", "solvable") and not names_output(tree, claim)
            )
            # No claim is on line 0, and no line at all would mean every line.
            case.judgement = judge.judgement(solver, lines | {0})
        else:
            case.judgement = judge.judgement(solver)
        if case.judgement.faults and outputs and outputs.lows != outputs.highs:
            is_plain = outputs.literal == outputs.values
            other = None if searching and is_plain else nearby(judge, outputs, self.solver)
            if other is not None and not (second := judge_of(other).judgement(solver)).faults:
                case.judgement = second
            elif not (is_plain or searching):
                # A user knows the reply 0.9922 again, and not 4325/4359.
                literal = judge_of(outputs.literal)
                if literal.judgement(solver).faults == case.judgement.faults:
                    case.outputs, case.judge = outputs.literal, literal
        for line, kind in case.judgement.faults.items():
            raise Failure("wrong", FAULTS[kind], origin=f"line {line}")

    def _require_right_status(self, case: Case, judge: Judge) -> None:
        tree = self.theorem.tree
        if not tree.unknowns:
            if not case.outputs:
                raise Failure("wrong", 'it says "infeasible", but the file states no problem', origin=DENIED)
            return
        if case.outputs and any(c.kind == "solvable" and names_output(tree, c) for c in tree.claims):
            # Here the outputs themselves say whether there is a feasible point.
            return
        obligations = obligations_of(judge.sized)
        feasible = obligations.feasible(obligations.x)
        case.point = judge.referee.example(feasible, obligations.unknowns)
        if case.point is None and case.outputs:
            raise Failure("wrong", 'it should say "infeasible", as no point is feasible', origin=OVERLOOKED)
        if case.point is not None and not case.outputs:
            if not judge.at(case.point).holds(feasible):
                raise ReadersDifferError("algebraic does not confirm the point that Z3 has found")
            raise Failure("wrong", 'it says "infeasible", but a feasible point exists', origin=DENIED)

    def shrunk(self, case: Case, failure: Failure) -> Case:
        def fails(data: Data) -> bool:
            if not floats.is_fit(self.theorem, data):
                return False
            found = self.failure(Case(data), searching=True, hurried=failure.kind == "hung")
            return found is not None and found.fault == failure.fault

        if case.found_by == "data":
            return case
        return Case(shrunk(self.theorem, case.data, fails), case.found_by)

    def fair_failure(self, case: Case) -> Failure | None:
        """On data that floats can only round, a failure counts if it recurs on an exact multiple of them."""
        failure = self.failure(case)
        if failure is None or failure.kind == "skipped" or floats.is_exact(case.data):
            return failure
        twin = floats.dyadic(case.data)
        is_fair = floats.is_exact(twin) and floats.meets_assumptions(self.theorem, twin)
        if is_fair and (again := self.failure(Case(twin))) and again.kind != "skipped":
            return failure
        cause = f"{failure.reason}, but floats can only round these data, and that may be the cause"
        case.judgement = Judgement(undecided={claim.line: cause for claim in self.theorem.tree.claims})
        return None
