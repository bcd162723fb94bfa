"""A candidate's failure as a counterexample, with every number and word in the candidate's semifield."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from algebraic import Matrix, PositiveCycleError
from compare.candidates.policy import Example
from compare.results.theorems import Refutation
from compare.routines.leeway import EXTREMES, solved
from compare.routines.trial import DENIED, OVERLOOKED, Case, Trial, names_output
from compare.text import shown
from compare.theorem.explaining import AT_ENTRY, explained
from compare.theorem.judging import Judge
from projectdata.numbers import exact, to_json
from theorems.data import as_lists
from theorems.terms import Term, below
from theorems.tree import Claim, Tree

_WORDS = ("true", "false", "undefined")


def refutation_of(trial: Trial, example: Example[Case]) -> Refutation:
    tree, case, failure = trial.theorem.tree, example.case, example.failure
    if failure.kind == "wrong" and case.judge and case.judgement.faults:
        found = _of_claim(trial, case, case.judge)
    else:
        is_about_problem = failure.origin in (DENIED, OVERLOOKED) and tree.unknowns
        span = (tree.constraints or tree.unknowns)[0].span if is_about_problem else tree.outputs[0].span
        line = tree.file.line_of(span)
        text = " ".join(trial.theorem.text.split("\n")[line - 1].partition("#")[0].split())
        found = Refutation(dict(case.data.sizes), {}, line, text, failure.reason)
        if is_about_problem and case.judge:
            found = _of_status(trial, case, case.judge, found)
    outputs = as_lists(tree.outputs, case.outputs) if case.outputs and failure.kind == "wrong" else {}
    return replace(
        found,
        data=case.data.to_json(tree, trial.sign),
        outputs=mirrored(outputs, trial.sign),
        found_by=case.found_by,
        kind=failure.kind,
        count=example.count,
        traceback=failure.traceback,
        printed=failure.printed,
    )


def _of_status(trial: Trial, case: Case, judge: Judge, found: Refutation) -> Refutation:
    readers = ["the algebra", "Z3"] if case.point else ["Z3"]
    if judge.model_verdict(trial.solver)[0] == "agrees":
        readers.append(_solver_name(trial))
    if case.point:
        point = as_lists(trial.theorem.tree.unknowns, case.point)
        return replace(found, point=mirrored(point, trial.sign), confirmed_by=tuple(readers))
    cause = divergence(judge, judge.sized.problem.constraints, trial.sign)
    return replace(found, reason=found.reason + cause, confirmed_by=tuple(readers))


def _of_claim(trial: Trial, case: Case, judge: Judge) -> Refutation:
    tree, (line, fault) = trial.theorem.tree, next(iter(judge.faults.items()))
    claim = next(claim for claim in tree.claims if claim.line == line)
    has_model = case.judgement.model == "agrees" and claim.kind != "fact"
    if not has_model:
        judge.outcome = None
    found = explained(judge, fault)
    if has_model and claim.kind in EXTREMES:
        extreme = getattr(solved(judge, trial.solver), EXTREMES[claim.kind])
        truth = as_lists(tree.unknowns, extreme) if extreme else {}
        found = replace(found, shown=found.shown | {f"true {name}": rows for name, rows in truth.items()})
    repeated = {f"stated {name}" for name, node in claim.point.items() if node.op == "variable"}
    sides = mirrored({label: x for label, x in found.shown.items() if label not in repeated}, trial.sign)
    reason = _difference(claim, sides) or _reworded(found.reason, fault.obligation.kind, trial.sign)
    if not names_output(tree, claim):
        reason += "; this line names no output, so the fault is the file's"
    return replace(
        found,
        reason=reason,
        shown=sides,
        point=mirrored(found.point, trial.sign),
        confirmed_by=("the algebra", "Z3", *[_solver_name(trial)] * has_model),
    )


def _solver_name(trial: Trial) -> str:
    return {"cbc": "CBC", "highs": "HiGHS"}[trial.solver.name]


def _difference(claim: Claim, sides: dict[str, Any]) -> str:
    """The first entry in which the two sides of an equation differ."""
    if "stated value" in sides and "true value" in sides and sides["stated value"] != "undefined":
        return (
            f"its value is {shown(sides['stated value'])}, but the true one is {shown(sides['true value'])}"
        )
    parts = [node for node in claim.condition.walk() if node.shape is None] if claim.condition else []
    is_equation = {node.relations for node in parts if node.op in ("compare", "not")} == {("=",)}
    sides = {label: side for label, side in sides.items() if not label.startswith(AT_ENTRY)}
    if claim.kind != "fact" or not is_equation or len(sides) != 2:
        return ""
    (left_name, left), (right_name, right) = sides.items()
    place: list[str] = []
    while isinstance(left, list) and isinstance(right, list) and left != right and len(left) == len(right):
        k = next(k for k, pair in enumerate(zip(left, right, strict=True)) if pair[0] != pair[1])
        left, right, place = left[k], right[k], [*place, str(k + 1)]
    if isinstance(left, list) or isinstance(right, list) or left in (right, *_WORDS) or right in _WORDS:
        return ""
    where = f"in entry [{','.join(place)}], " * bool(place)
    return f"{where}{left_name} is {shown(exact(left))}, but {right_name} is {shown(exact(right))}"


def _reworded(reason: str, kind: str, sign: int) -> str:
    if kind in ("not-greatest", "not-least"):
        return f"its solution is not the {'greatest' if (kind == 'not-greatest') == (sign > 0) else 'least'}"
    return re.sub("the stated ones?", "its own", reason.replace("a stated point", "its point"))


def mirrored(value: Any, sign: int) -> Any:
    """Numbers in JSON's types, from max-plus to the candidate's semifield."""
    if isinstance(value, dict):
        return {name: mirrored(part, sign) for name, part in value.items()}
    if isinstance(value, list):
        return [mirrored(part, sign) for part in value]
    return value if sign > 0 or value in _WORDS else to_json(-exact(value))


def unmet(tree: Tree, judge: Judge, sign: int) -> str:
    """Why the data test nothing, if so."""
    if (line := judge.unmet_assumption()) is None:
        return ""
    condition = next(each.condition for each in tree.assumptions if each.line == line)
    cause = divergence(judge, judge.sized.term(condition), sign)
    return f"the data do not meet the assumption on line {line}{cause}"


def divergence(judge: Judge, condition: Term, sign: int) -> str:
    """The cycle, counted from 1, that stands in the way of `Tr(M) <= one` or of `M x <= x`, if one does."""
    for matrix in _contracting(below([condition])):
        if matrix.variables <= judge.data.values.keys() and (rows := judge.evaluation.rows(matrix)):
            try:
                Matrix(rows).star()
            except PositiveCycleError as error:
                return f": {PositiveCycleError([k + 1 for k in error.cycle], is_negative=sign < 0)}"
    return ""


def _contracting(terms: Iterable[Term]) -> Iterable[Term]:
    for low, high in (term.args for term in terms if term.op == "le"):
        is_trace = low.op in ("power_trace", "eigenvalue") and (high.op, high.value) == ("constant", 0)
        if is_trace or (low.op in ("product", "scale") and low.args[1] is high):
            yield low.args[0]
