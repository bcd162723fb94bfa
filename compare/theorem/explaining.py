"""Say why an instance breaks a line: both sides' values, and the point that shows it."""

import math
from collections.abc import Iterator
from itertools import islice, pairwise, product
from typing import Any

from compare.referee.obligations import BOUND, FAULTS
from compare.results.theorems import Refutation
from compare.text import shown
from compare.theorem.judging import Fault, Judge
from projectdata.numbers import to_json
from theorems.arithmetic import Indices
from theorems.data import as_list
from theorems.shapes import shape_of
from theorems.tree import SCALAR, Node, Rows, Shape, Statement, Values
from theorems.unrolling import RELATIONS

AT_ENTRY = "the two sides at entry"
_MOST_PARTS, _AT_A_GLANCE = 6, 4
_TRUTHS = {True: "true", False: "false", None: "undefined"}


def listed(rows: Rows, shape: Shape) -> Any:
    return as_list(rows, 0 if shape == SCALAR else 1 if shape[1] == 1 else 2)


def refutation(judge: Judge, line: Statement, reason: str, **parts: Any) -> Refutation:
    tree, data = judge.theorem.tree, judge.data
    text = tree.file.excerpt(line.span)
    return Refutation(dict(data.sizes), data.to_json(tree), line.line, text, reason, **parts)


def explained(judge: Judge, fault: Fault) -> Refutation:
    """Call `judge.model_verdict` first, and the solver's optimum is shown too."""
    claim, kind = fault.obligation.claim, fault.obligation.kind
    assert claim
    stated, tree = claim.stated, judge.theorem.tree
    values = {name: rows for name, rows in fault.values.items() if name not in judge.data.values}
    best = judge.outcome
    if best and best.point and best.status == "optimal" and kind == "beaten":
        values = dict(best.point)
    at = judge.at(values)
    point = {name: at.rows(term) for name, term in claim.point.items() if term.variables <= at.values.keys()}
    named = {name: rows for name, rows in point.items() if rows}
    is_about_stated = kind in ("infeasible", "suboptimal", "undefined")
    parts = Parts(judge, {**values, **named} if is_about_stated else values)
    sides: dict[str, Any] = {}
    if stated.value:
        sides |= parts.of_formula(stated.value, label="stated value")
    for name, node in stated.point.items() if is_about_stated or not stated.parameters else ():
        sides |= Parts(judge, values).of_formula(node, label=f"stated {name}")
    if stated.condition and (kind == "undefined" or not stated.point):
        sides |= parts.of_condition(stated.condition)
    if kind == "infeasible":
        failing = (each.condition for each in tree.constraints if not parts.holds(each.condition))
        sides |= {
            key: value for node in islice(failing, 1) for key, value in parts.of_condition(node).items()
        }
    if tree.objective and kind in ("beaten", "suboptimal"):
        where = "the stated point" if kind == "suboptimal" and named else "this point"
        sides |= parts.of_formula(tree.objective.formula, label=f"objective at {where}")
    if best and tree.objective and best.value is not None and stated.kind not in ("fact", "solvable"):
        sides["true value"] = to_json(best.value)
    shapes = {variable.name: variable.shape for variable in (*tree.unknowns, *stated.parameters)}
    shows = {
        name if name in shapes else f"better {name[:-1]}": listed(rows, shapes[name.removesuffix("'")])
        for name, rows in values.items()
        if name != BOUND
    }
    return refutation(judge, stated, _reason(judge, kind, sides), shown=sides, point=shows)


def _reason(judge: Judge, kind: str, sides: dict[str, Any]) -> str:
    if (
        kind in ("unreached", "bounded", "infeasible")
        and judge.outcome
        and judge.outcome.status == "infeasible"
    ):
        return "no point is feasible, and no `claim solvable iff` or assumption leaves such data out"
    if "stated value" in sides and "true value" in sides and kind != "undefined":
        stated, true = shown(sides["stated value"]), shown(sides["true value"])
        return f"the stated value is {stated}, but the true one is {true}"
    return FAULTS[kind]


class Parts:
    """The values of a line's parts, each under its own text."""

    def __init__(self, judge: Judge, values: Values) -> None:
        self.sized, self.file, self.at = judge.sized, judge.theorem.tree.file, judge.at(values)

    def holds(self, node: Node, indices: Indices | None = None) -> bool | None:
        truth = self.at.read(self.sized.term(node, indices))
        return truth if isinstance(truth, bool) else None

    def _label(self, node: Node, indices: Indices) -> str:
        where = ", ".join(f"{name} = {shown(indices[name])}" for name in node.indices)
        return self.file.excerpt(node.span) + f" for {where}" * bool(where)

    def of_formula(self, node: Node, indices: Indices | None = None, label: str = "") -> dict[str, Any]:
        indices = indices or {}
        label = label or self._label(node, indices)
        if (rows := self.at.rows(self.sized.term(node, indices))) is not None:
            return {label: listed(rows, shape_of(node))}
        return {label: "undefined", **self._cause(node, indices)}

    def _operands(self, node: Node, indices: Indices) -> Iterator[tuple[Node, Indices]]:
        if node.op.endswith("_over"):
            yield from ((node.args[1], each) for each in self.sized.each(node, indices))
        elif node.definition:
            yield node.definition.formula, self.sized.arguments(node, indices)
        elif node.op != "compare_numbers":
            yield from ((arg, indices) for arg in node.args if arg.shape or not node.shape)

    def _cause(self, node: Node, indices: Indices) -> dict[str, Any]:
        """The innermost formula that is undefined, and its operand."""
        operands = list(self._operands(node, indices))
        for operand in operands:
            if self.at.rows(self.sized.term(*operand)) is None:
                return self._cause(*operand)
        return {
            self._label(node, indices): "undefined",
            **(self.of_formula(*operands[0]) if operands else {}),
        }

    def of_condition(self, node: Node, indices: Indices | None = None) -> dict[str, Any]:
        return dict(islice(self._deciding(node, indices or {}), _MOST_PARTS))

    def _deciding(self, node: Node, indices: Indices) -> Iterator[tuple[str, Any]]:
        """The sides of the comparisons that give the condition its truth."""
        truth = self.holds(node, indices)
        if node.op in ("and", "all_over", "or", "any_over") and truth is not (node.op in ("and", "all_over")):
            operands = [next(each for each in self._operands(node, indices) if self.holds(*each) is truth)]
        elif node.op == "implies":
            operands = [(node.args[bool(self.holds(node.args[0], indices))], indices)]
        else:
            operands = list(islice(self._operands(node, indices), _MOST_PARTS))
        for operand, at in operands:
            if node.op == "iff":
                yield self._label(operand, at), _TRUTHS[self.holds(operand, at)]
            if operand.shape is None:
                yield from self._deciding(operand, at)
            elif operand.op not in ("zero", "one"):
                yield from self.of_formula(operand, at).items()
        if node.op == "compare" and truth is False:
            yield from self._first_failing_entry(node, indices)

    def _first_failing_entry(self, node: Node, indices: Indices) -> Iterator[tuple[str, Any]]:
        """The eye does not find it in two large matrices."""
        terms = self.sized.terms
        sides = pairwise(self.sized.term(arg, indices) for arg in node.args)
        sign, pair = next(
            (sign, pair)
            for sign, pair in zip(node.relations, sides, strict=True)
            if not self.at.holds(terms.compared(pair[0], sign, pair[1]))
        )
        shape = max(side.shape for side in pair)
        if sign != "!=" and math.prod(shape) > _AT_A_GLANCE:
            left, right = (self.at.rows(terms.spread(side, shape)) or () for side in pair)
            places = product(*map(range, shape))
            i, j = next((i, j) for i, j in places if not RELATIONS[sign](left[i][j], right[i][j]))
            where = f"{i + 1},{j + 1}" if shape[1] > 1 else i + 1
            yield f"{AT_ENTRY} [{where}]", [to_json(left[i][j]), to_json(right[i][j])]
