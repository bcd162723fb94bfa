"""A theorem's printed examples: the data meet the assumptions, the claims hold, and the numbers come out."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from compare.referee.logic import GaveUpError
from compare.referee.obligations import FAULTS
from compare.results.theorems import HOLDS, REFUTED, UNDECIDED, LineResult, Refutation
from compare.text import shown
from compare.theorem.explaining import Parts, listed, refutation
from compare.theorem.judging import Judge, ReadersDifferError, Solver
from projectdata import LimitError
from projectdata.numbers import to_json
from theorems import Theorem
from theorems.data import Data
from theorems.shapes import shape_of
from theorems.terms import Term
from theorems.tree import Claim, ClaimKind, Example
from theorems.unrolling import SizedClaim


class Worked(NamedTuple):
    """`refutation` is of the example's own line. `faults` are the claims' lines that fail on its data."""

    result: LineResult
    data: Data
    refutation: Refutation | None = None
    faults: tuple[int, ...] = ()


def work_out(theorem: Theorem, example: Example, solver: Solver) -> Worked:
    tree, data = theorem.tree, Data(example.sizes, example.data)
    outputs = {each.name: example.gives[each.name] for each in tree.outputs if each.name in example.gives}
    printed = {f"printed {name}": rows for name, rows in example.gives.items()}
    judge = Judge(theorem, replace(data, values={**data.values, **outputs, **printed}), solver.time_limit)
    result = LineResult(example.line, tree.file.excerpt(example.span), HOLDS, 1)
    try:
        if found := next(_misprints(judge, example, solver), None):
            found = replace(found, found_by="example", confirmed_by=("the algebra", "Z3"))
            return Worked(replace(result, verdict=REFUTED, reason=found.reason), data, found)
    except (GaveUpError, LimitError, ReadersDifferError) as error:
        return Worked(replace(result, verdict=UNDECIDED, reason=str(error)), data)
    if tree.outputs and not outputs:
        return Worked(result, data)
    judged = judge.judgement()
    for verdict, lines in ((REFUTED, judged.faults), (UNDECIDED, judged.undecided)):
        for line, cause in lines.items():
            reason = f"line {line} on these data: {FAULTS.get(cause, cause)}"
            return Worked(
                replace(result, verdict=verdict, reason=reason), judge.data, faults=tuple(judged.faults)
            )
    return Worked(result, data)


def _misprints(judge: Judge, example: Example, solver: Solver) -> Iterator[Refutation]:
    tree, sized, gives = judge.theorem.tree, judge.sized, example.gives
    for assumption in tree.assumptions:
        if not judge.holds(sized.term(assumption.condition)):
            reason = f"the example does not meet the assumption on line {assumption.line}"
            yield refutation(
                judge, example, reason, shown=Parts(judge, {}).of_condition(assumption.condition)
            )

    def printed(name: str) -> Term:
        return sized.terms.variable(f"printed {name}", (len(gives[name]), len(gives[name][0])))

    point = {each.name: printed(each.name) for each in tree.unknowns if each.name in gives}
    for let in (let for let in tree.lets if let.name in gives):
        term = sized.terms.substituted(sized.term(let.formula), point)
        judge.require_agreement(term)
        if (rows := judge.evaluation.rows(term)) != gives[let.name]:
            shape = shape_of(let.formula)
            sides = {f"printed {let.name}": listed(gives[let.name], shape)}
            sides[let.name] = "undefined" if rows is None else listed(rows, shape)
            reason = "{} is printed as {}, but is {}".format(let.name, *map(shown, sides.values()))
            yield refutation(judge, example, reason, shown=sides)

    def as_claim(kind: ClaimKind, value: Term | None) -> SizedClaim:
        true = sized.terms.true
        return SizedClaim(
            Claim(example.line, example.span, kind), value, {} if value else point, (), true, true
        )

    claims = [as_claim("value", printed("value"))] if "value" in gives else []
    for claim in claims + [as_claim("solution", None)] * bool(point):
        if fault := judge.confirmed(claim):
            names = ["value"] if claim.value else point
            sides = {f"printed {name}": listed(gives[name], printed(name).shape) for name in names}
            if (
                judge.model_verdict(solver)[0] == "agrees"
                and judge.outcome
                and judge.outcome.value is not None
            ):
                sides["true value"] = to_json(judge.outcome.value)
            reason = (
                FAULTS[fault.obligation.kind].replace("a stated", "the printed").replace("stated", "printed")
            )
            yield refutation(judge, example, reason, shown=sides)
