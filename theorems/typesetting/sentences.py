"""A whole theorem in sentences."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from projectdata.numbers import INF
from theorems.tree import Claim, Example, Node, Rows, Tree, Values, Variable
from theorems.typesetting.boxes import COMMA, Box, Boxes, joined, listed, row, scripted, words
from theorems.typesetting.notation import EQUALS, IN, Notation
from theorems.typesetting.symbols import number

_OPENINGS = {
    "solution": "One solution is ",
    "greatest": "The greatest solution is ",
    "least": "The least solution is ",
    "solutions": "The solutions are exactly ",
    "solutions_where": "A point is a solution if and only if ",
    "solvable": "A feasible point exists if and only if ",
}
_AND, _STOP = words(" and "), words(".")


class Sentence(NamedTuple):
    """One paragraph. Claims, examples and the lines of the problem have a `label`."""

    boxes: Boxes
    label: str = ""


def sentences(tree: Tree) -> list[Sentence]:
    """The declarations, then assumptions, lets and problem in the file's order, then claims and examples."""
    return list(_Writer(tree).sentences())


def legend() -> Boxes:
    """What the symbols mean, for a reader who has no paper at hand."""
    zero, one, reals = (Box("upright", symbol) for symbol in "𝟘𝟙ℝ")
    a, minus = [Box("name", "A")], Box("sign", "−")
    return [
        *(words("Here "), Box("sign", "⊕"), words(" is the maximum and a product adds, so ")),
        *(zero, EQUALS, *number(-INF), _AND, one, EQUALS, *number(0), words(". The set ")),
        *(*scripted([reals], [Box("upright", "max")]), words(" is "), reals, words(" with "), zero),
        *(words(", and a regular vector or a finite matrix has no entry "), zero, words(". The conjugate ")),
        *(*scripted(a, above=[minus]), words(" is the negated transpose, ")),
        *(*scripted(a, above=[Box("sign", "∗")]), words(" the sum of the powers of "), *a),
        *(words(" below its order, and "), Box("upright", "𝟏"), words(" a column of entries "), one),
        words(". A comparison holds in every entry."),
    ]


class _Writer:
    def __init__(self, tree: Tree) -> None:
        self.tree, self.notation = tree, Notation(_names(tree))

    def sentences(self) -> Iterator[Sentence]:
        tree = self.tree
        if tree.given:
            yield Sentence([words("Let "), *self._declared(tree.given), _STOP])
        if tree.outputs:
            yield Sentence([words("Let a candidate return "), *self._declared(tree.outputs), _STOP])
        yield from (sentence for _, sentence in sorted(self._setting(), key=lambda placed: placed[0]))
        for k, claim in enumerate(tree.claims, 1):
            yield Sentence([*self._claim(claim), _STOP], f"Claim {k}")
        for k, example in enumerate(tree.examples, 1):
            yield Sentence([*self._example(example), _STOP], f"Example {k}")

    def _setting(self) -> Iterator[tuple[int, Sentence]]:
        tree, notation = self.tree, self.notation
        for each in tree.assumptions:
            boxes = [words("Assume that "), *notation.condition(each.condition), _STOP]
            yield each.span.start, Sentence(boxes)
        for let in tree.lets:
            name = notation.named(let.name, map(notation.named, let.parameters))
            yield (
                let.span.start,
                Sentence([words("Put "), *name, EQUALS, *notation.formula(let.formula), _STOP]),
            )
        if tree.unknowns:
            # The problem stays in one piece.
            place = tree.unknowns[0].span.start
            end = words(" to" if tree.objective else "" if tree.constraints else ".")
            yield place, Sentence([words("Find "), *self._declared(tree.unknowns), end])
            if objective := tree.objective:
                label = "maximise" if objective.maximise else "minimise"
                yield place, Sentence(notation.formula(objective.formula), label)
            for k, each in enumerate(tree.constraints):
                within = "and" * (len(tree.constraints) > 1 and each.condition.op != "and")
                yield (
                    place,
                    Sentence(notation.condition(each.condition, within), "and" if k else "subject to"),
                )

    def _declared(self, variables: Sequence[Variable]) -> Boxes:
        groups = []
        for (sizes, with_zeros), alike in groupby(variables, lambda each: (each.sizes, each.with_zeros)):
            names = joined((self.notation.named(variable.name) for variable in alike), COMMA)
            shape = joined(map(self.notation.size, sizes), Box("binary", "×"))
            space = scripted([Box("upright", "ℝ")], [Box("upright", "max")] * with_zeros, shape)
            groups.append([row([*names, IN, *space])])
        return listed(groups)

    def _claim(self, claim: Claim) -> Boxes:
        notation = self.notation
        if claim.value:
            bound = "supremum" if self.tree.objective and self.tree.objective.maximise else "infimum"
            return [words(f"The {bound} of the objective is "), *notation.formula(claim.value)]
        if claim.kind == "fact" and claim.condition:
            first, *rest = notation.condition(claim.condition)
            return [words(first.text.capitalize()) if first.kind == "words" else first, *rest]
        point = [[*notation.named(x), EQUALS, *notation.formula(node)] for x, node in claim.point.items()]
        boxes = [words(_OPENINGS[claim.kind]), *listed(point)]
        if claim.parameters:
            boxes += [words(" for "), *self._declared(claim.parameters)]
        if claim.condition and point:
            boxes += [words(" such that "), *notation.condition(claim.condition)]
        elif claim.condition:
            boxes += notation.condition(claim.condition, "iff" * claim.condition.op.startswith("i"))
        if claim.kind == "solvable" and any(c.kind not in ("solvable", "fact") for c in self.tree.claims):
            boxes.append(words("; the other claims on the problem speak of that case"))
        return boxes

    def _example(self, example: Example) -> Boxes:
        data = self._printed(example.data)
        if not example.gives:
            return [words("The assumptions and the claims hold for "), *data]
        return [words("The data "), *data, words(" give "), *self._printed(example.gives)]

    def _printed(self, values: Values) -> Boxes:
        return listed(
            [
                [words("the optimum "), *_numbers(rows)]
                if name == "value"
                else [row([*self.notation.named(name), EQUALS, *_numbers(rows)])]
                for name, rows in values.items()
            ]
        )


def _numbers(rows: Rows) -> Boxes:
    if len(rows) == len(rows[0]) == 1:
        return number(rows[0][0])
    return [Box("matrix", parts=tuple(row(row(number(entry)) for entry in entries) for entries in rows))]


def _names(tree: Tree) -> set[str]:
    roots: list[Node | None] = [tree.objective.formula if tree.objective else None]
    roots += [let.formula for let in tree.lets]
    roots += [each.condition for each in (*tree.assumptions, *tree.constraints)]
    roots += [node for claim in tree.claims for node in (claim.value, claim.condition, *claim.point.values())]
    parameters = (parameter for claim in tree.claims for parameter in claim.parameters)
    return {
        *tree.sizes,
        *(variable.name for variable in (*tree.given, *tree.outputs, *tree.unknowns, *parameters)),
        *(name for let in tree.lets for name in (let.name, *let.parameters)),
        *(node.name for root in roots if root for node in root.walk(through_lets=False) if node.name),
    }
