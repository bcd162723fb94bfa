"""The printed form of each operator. Parentheses follow from the tree, not from the file's text."""

from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from theorems.tree import Node, Size
from theorems.typesetting.boxes import COMMA, SPACE, Box, Boxes, fenced, joined, listed, row, scripted, words
from theorems.typesetting.symbols import number, symbols_for


class Level(IntEnum):
    """How tightly a printed form holds together. An OPEN one takes in all that stands to its right."""

    SUM = 0
    PRODUCT = 1
    OPEN = 2
    RAISED = 3
    LOWERED = 4
    ATOM = 5


class _Form(NamedTuple):
    boxes: Boxes
    level: Level = Level.ATOM


_RELATIONS = {"<=": "≤", ">=": "≥", "!=": "≠"}
_MARKS = {"transpose": Box("upright", "T"), "conjugate": Box("sign", "−"), "star": Box("sign", "∗")}
_SIGNS = {"+": Box("binary", "+"), "-": Box("binary", "−"), "*": Box("binary", "⋅"), "/": Box("sign", "/")}
_PREDICATES = {
    "regular": " is regular",
    "finite": " is finite",
    "row_regular": " is row-regular",
    "column_regular": " is column-regular",
    "nonzero": " is nonzero",
    "irreducible": " is irreducible",
}
# Words have no agreed precedence, so only a weaker connective that no reader mistakes saves the brackets.
_BARE_WITHIN = {"and": (), "or": (), "implies": ("and", "or"), "iff": ("and", "or")}
_COMPOUND = (*_BARE_WITHIN, "all_over", "any_over")
_ONE, _DOTS = Box("upright", "1"), Box("upright", "…")
EQUALS, IN = Box("relation", "="), Box("relation", "∈")


class Notation:
    """`names` are all those of one theorem, so that no two of them are printed alike."""

    def __init__(self, names: Iterable[str]) -> None:
        self.symbols = symbols_for(names)

    def size(self, size: Size) -> Boxes:
        return self.symbols[size] if isinstance(size, str) else number(size)

    def formula(self, node: Node, least: Level = Level.SUM) -> Boxes:
        return _at_least(self._form(node), least)

    def named(self, name: str, subscripts: Iterable[Boxes] = ()) -> Boxes:
        return self._named(name, subscripts).boxes

    def _named(self, name: str, subscripts: Iterable[Boxes] = ()) -> _Form:
        symbol = self.symbols[name]
        return _lowered(_Form(symbol, Level.LOWERED if symbol[0].parts else Level.ATOM), subscripts)

    def _form(self, node: Node) -> _Form:
        args, each = node.args, map(self.formula, node.args)
        match node.op:
            case "variable" | "size" | "index" | "let" | "item":
                return self._named(node.name, each)
            case "zero" | "one":
                return _Form([Box("upright", "𝟘" if node.op == "zero" else "𝟙")])
            case "identity" | "ones":
                assert node.shape
                symbol = Box("name", "I") if node.op == "identity" else Box("upright", "𝟏")
                return _lowered(_Form([symbol]), [self.size(node.shape[0])])
            case "number":
                return _Form(number(node.number), Level.SUM if node.number < 0 else Level.ATOM)
            case "const":
                boxes, level = self._form(args[0])
                return _Form(boxes, level if level >= Level.LOWERED else Level.SUM)
            case "negative":
                return _Form([Box("sign", "−"), *self.formula(args[0], Level.PRODUCT)], Level.SUM)
            case "chain":
                return self._chain(node)
            case "add":
                terms = (self.formula(arg, Level.PRODUCT) for arg in args)
                return _Form(joined(terms, Box("binary", "⊕")), Level.SUM)
            case "product":
                return self._product(args)
            case "transpose" | "conjugate" | "star" | "power" | "raised":
                # 2³ would be read as 8.
                mark = [Box("sign", "⊗")] * (node.op == "power" and args[0].op == "const")
                least = Level.LOWERED if mark else Level.SUM
                above = [*mark, *self.formula(args[1], least)] if args[1:] else [_MARKS[node.op]]
                return _Form(scripted(self.formula(args[0], Level.LOWERED), above=above), Level.RAISED)
            case "subscript":
                return _lowered(self._form(args[0]), map(self.formula, args[1:]))
            case "every":
                return _Form([Box("sign", "∙")])
            case "norm":
                return _Form(fenced(next(each), "‖‖"))
            case "sum_over" | "prod_over":
                sign = self._over(Box("large", "⨁" if node.op == "sum_over" else "⨂"), node)
                return _Form([sign, *self.formula(args[1], Level.PRODUCT)], Level.OPEN)
            case "min_over":
                sign = self._over(Box("upright", "min"), node)
                return _Form([sign, *fenced(self.formula(args[1]), "{}")], Level.RAISED)
        function = Box("upright", node.op)
        if node.op == "lambda" and [Box("name", "λ")] not in self.symbols.values():
            function = Box("name", "λ")
        return _Form([function, *fenced(joined(each, COMMA))], Level.LOWERED)

    def _chain(self, node: Node) -> _Form:
        is_sum = node.relations[0] in "+-"
        least = Level.PRODUCT if is_sum else Level.RAISED
        boxes = self.formula(node.args[0], Level.SUM if is_sum and node.args[0].op != "chain" else least)
        for before, sign, arg in zip(("", *node.relations), node.relations, node.args[1:], strict=False):
            # a/b·c is read in two ways.
            boxes = [*(fenced(boxes) if before == "/" else boxes), _SIGNS[sign], *self.formula(arg, least)]
        return _Form(boxes, Level.SUM if is_sum else Level.PRODUCT)

    def _product(self, factors: tuple[Node, ...]) -> _Form:
        boxes: Boxes = []
        for k, factor in enumerate(factors):
            boxes += [_between(factors[k - 1], factor, self.symbols)] if k else []
            boxes += self.formula(factor, Level.OPEN if k == len(factors) - 1 else Level.RAISED)
        return _Form([box for box in boxes if box != row([])], Level.PRODUCT)

    def _over(self, sign: Box, node: Node) -> Box:
        domain = node.args[0]
        if domain.op == "range":
            first, last = map(self.formula, domain.args)
            if sign.kind == "large":
                return Box("limits", parts=(sign, row([*self.symbols[node.name], EQUALS, *first]), row(last)))
        return Box("limits", parts=(sign, Box("stack", parts=tuple(map(row, self._domain(node)))), row([])))

    def _domain(self, node: Node) -> list[Boxes]:
        """What the node's index runs through, in one or two statements."""
        domain, index = node.args[0], self.symbols[node.name]
        first, *rest = map(self.formula, domain.args)
        at_most = Box("relation", "≤")
        if domain.op == "range":
            return [[*index, EQUALS, *joined([first, [_DOTS], rest[0]], COMMA)]]
        if domain.op == "permutations":
            return [[*index, IN, *scripted([Box("upright", "𝔖")], first)]]
        if domain.op == "maps":
            numbers = fenced(joined([[_ONE], [_DOTS], rest[0]], COMMA), "{}")
            return [[*index, IN, *scripted(numbers, above=first)]]
        ends = [self.named(node.name, [position]) for position in ([_ONE], first)]
        total = joined([ends[0], [Box("upright", "⋯")], ends[1]], _SIGNS["+"])
        bounds = (
            [*total, EQUALS, *rest[0]] if rest[0] == rest[1] else joined([rest[0], total, rest[1]], at_most)
        )
        return [[*index, IN, *scripted([Box("upright", "ℕ")], number(0), first)], bounds]

    def condition(self, node: Node, within: str = "") -> Boxes:
        """`within` is the connective of which it is an operand."""
        if within and node.op in _COMPOUND and node.op not in _BARE_WITHIN[within]:
            return fenced(self.condition(node))
        each = (self.condition(arg, node.op) for arg in node.args)
        match node.op:
            case "compare" | "compare_numbers":
                boxes = self.formula(node.args[0])
                for sign, side in zip(node.relations, node.args[1:], strict=True):
                    boxes = [*boxes, Box("relation", _RELATIONS.get(sign, sign)), *self.formula(side)]
                return boxes
            case "not":
                return [words("not "), *fenced(self.condition(node.args[0]))]
            case "and" | "or":
                return listed(list(each)) if node.op == "and" else joined(each, words(" or "))
            case "implies":
                # Nothing follows the conclusion, so a quantifier there needs no brackets.
                within = "" if node.args[1].op.endswith("_over") else node.op
                return [words("if "), *next(each), words(", then "), *self.condition(node.args[1], within)]
            case "iff":
                return joined(each, words(" if and only if "))
            case "all_over" | "any_over":
                return [
                    words("for all " if node.op == "all_over" else "for some "),
                    *joined(([row(part)] for part in self._domain(node)), words(" with ")),
                    words(": "),
                    *self.condition(node.args[1]),
                ]
        return [*self.formula(node.args[0]), words(_PREDICATES[node.op])]


def _at_least(form: _Form, least: Level) -> Boxes:
    return form.boxes if form.level >= least else fenced(form.boxes)


def _lowered(base: _Form, subscripts: Iterable[Boxes]) -> _Form:
    below = joined(subscripts, COMMA)
    return _Form(scripted(_at_least(base, Level.ATOM), below), Level.LOWERED) if below else base


def _between(left: Node, right: Node, symbols: dict[str, Boxes]) -> Box:
    """Side by side, 2 and 3 would be 23, and the names `low` and `a` one name."""
    bases = [_base(left), _base(right)]
    if any(base.op == "const" for base in bases):
        return Box("binary", "⊗")
    for base in bases:
        if base.op in ("variable", "let"):
            symbol = symbols[base.name][0]
            if len((symbol.parts or (symbol,))[0].text) > 1:
                return SPACE
        elif base.op not in ("add", "product", "identity") and not base.op.endswith("_over"):
            return SPACE
    return row([])


def _base(node: Node) -> Node:
    return _base(node.args[0]) if node.op in (*_MARKS, "power", "subscript") else node
