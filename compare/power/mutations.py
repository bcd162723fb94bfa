"""Small slips in a theorem's text. Each is made through the tree's spans, so a mutant is a file like any."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import PurePath

from theorems import Theorem
from theorems.errors import Span
from theorems.tree import Node, Tree

TERM, RANGE, OPERATOR = "drop a term", "shift a range", "swap an operator"
BOUND, ASSUMPTION = "swap a bound", "drop an assumption"

_RELATIONS = {"<=": ("<", ">="), ">=": (">", "<="), "<": ("<=",), ">": (">=",), "=": ("<=",), "!=": ("=",)}
_SPELLINGS = {"≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "≠": "!="}
# Each node's own word, and the one that it is mistaken for.
_WORDS = {
    **{"tr": ("tr", "Tr"), "Tr": ("Tr", "tr"), "lambda": ("lambda", "Tr")},
    **{"sum_over": ("sum", "min"), "min_over": ("min", "sum"), "prod_over": ("prod", "sum")},
    **{"all_over": ("all", "any"), "any_over": ("any", "all")},
    **{"row_regular": ("row", "column"), "column_regular": ("column", "row")},
}
_FORMULAS = {
    "conjugate": "{0}^T",
    "star": "({0} {0}^*)",
    "critical": "({0})^*",
    "add": "min({commas})",
    "min": "({sum})",
}
_EXTREMES = {"greatest": "least", "least": "greatest"}


@dataclass(frozen=True)
class Mutation:
    """The theorem with `new` in place of the text of `span`."""

    theorem: Theorem
    kind: str
    span: Span
    new: str

    @property
    def line(self) -> int:
        return self.theorem.tree.file.line_of(self.span)

    @property
    def text(self) -> str:
        """The lines keep their numbers."""
        text, (start, end) = self.theorem.text, self.span
        return text[:start] + self.new + "\n " * text.count("\n", start, end) + text[end:]

    @property
    def changed_line(self) -> str:
        return " ".join(self.text.split("\n")[self.line - 1].partition("#")[0].split()) or "(nothing)"

    def mutant(self) -> Theorem:
        """Raises `TheoremError` if the slip is one that reading the file would show."""
        return Theorem(self.text, PurePath(self.theorem.name).name)


def mutations(theorem: Theorem) -> list[Mutation]:
    """In the order of the text, and each text once. A let that only an example uses is left alone."""
    # Blanks take the place of comments, so that no sign in one is taken for an operator.
    code = re.sub("#.*", lambda comment: " " * len(comment[0]), theorem.text)
    made = (Mutation(theorem, *change) for change in _changes(theorem.tree, code))
    distinct = {mutation.text: mutation for mutation in made}
    return sorted(distinct.values(), key=lambda mutation: mutation.span)


_Changes = Iterator[tuple[str, Span, str]]


def _changes(tree: Tree, code: str) -> _Changes:
    assumed = [each.condition for each in tree.assumptions]
    for assumption in tree.assumptions:
        if assumption.condition.op == "and":
            yield from _dropped(ASSUMPTION, assumption.condition)
        else:
            yield ASSUMPTION, assumption.span, ""
    for constraint in tree.constraints:
        if constraint.condition.op != "and":
            yield TERM, constraint.span, ""
    for claim in tree.claims:
        if claim.kind in _EXTREMES:
            yield from _replaced(BOUND, code, claim.span, claim.kind, _EXTREMES[claim.kind])
    roots = [*assumed, *(each.condition for each in tree.constraints)]
    if objective := tree.objective:
        roots.append(objective.formula)
        yield from _replaced(BOUND, code, objective.span, "m..", "min" if objective.maximise else "max")
    for claim in tree.claims:
        roots += filter(None, (claim.value, claim.condition, *claim.point.values()))
    for node in dict.fromkeys(node for root in roots for node in root.walk()):
        if node.op in ("add", "and", "or") and node not in assumed:
            yield from _dropped(TERM, node)
        yield from _swapped(node, code)
        if node.op in ("range", "tuples"):
            yield from _shifted(node, code)


def _text(code: str, node: Node) -> str:
    return " ".join(code[slice(*node.span)].split())


def _dropped(kind: str, node: Node) -> _Changes:
    """Each operand goes with the sign beside it."""
    first, second, *_ = node.args
    yield kind, Span(first.span.start, second.span.start), ""
    for before, operand in pairwise(node.args):
        yield kind, Span(before.span.end, operand.span.end), ""


def _replaced(kind: str, code: str, within: Span, pattern: str, new: str) -> _Changes:
    if found := re.compile(pattern).search(code, *within):
        yield kind, Span(*found.span()), new


def _swapped(node: Node, code: str) -> _Changes:
    operands = [_text(code, arg) for arg in node.args]
    if node.op in _WORDS:
        yield from _replaced(OPERATOR, code, node.span, *_WORDS[node.op])
    if form := _FORMULAS.get(node.op):
        yield (
            OPERATOR,
            node.span,
            form.format(*operands, commas=", ".join(operands), sum=" + ".join(operands)),
        )
    if node.op == "min":
        for k in range(len(operands)):
            rest = operands[:k] + operands[k + 1 :]
            yield TERM, node.span, f"{'min' * (len(rest) > 1)}({', '.join(rest)})"
    if node.op == "compare":
        for left, right in pairwise(node.args):
            between = Span(left.span.end, right.span.start)
            sign = code[slice(*between)].strip()
            for other in _RELATIONS[_SPELLINGS.get(sign, sign)]:
                yield from _replaced(BOUND, code, between, sign, other)


def _shifted(node: Node, code: str) -> _Changes:
    for end in node.args[-2:]:
        for step in (-1, 1):
            is_number = end.op == "number"
            yield RANGE, end.span, str(end.number + step) if is_number else f"{_text(code, end)}{step:+}"
