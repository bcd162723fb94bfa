"""From Lark's trees to typed formulas and conditions. A shape must fit whatever the sizes are."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from typing import Any

from lark import Tree

from theorems import limits
from theorems.advice import EXPONENT
from theorems.arithmetic import is_about_counters, is_list, read_arithmetic
from theorems.errors import Span, TheoremError, TheoremLimitError
from theorems.names import CONSTANTS, PREDICATES, Counter, Names, described
from theorems.parsing import span_of, too_deep
from theorems.tree import SCALAR, Let, Node, Shape, Size, Variable

_RELATIONS = {"≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "≠": "!="}
_CONNECTIVES = {
    "negated": "not",
    "conjunction": "and",
    "disjunction": "or",
    "implies": "implies",
    "iff": "iff",
}
_NO_SUCH_OPERATOR = {
    "-": "There is no subtraction. The inverse of a scalar is b^-1, so a − b is written a b^-1.",
    "*": "A product is written A x, and a star A^*.",
    "/": "There is no division: write a b^-1. An exponent takes parentheses, as in a^(1/2).",
}


def written(shape: Shape | None) -> str:
    return "a scalar" if shape in (None, SCALAR) else "{}×{}".format(*shape or SCALAR)


def shape_of(node: Node) -> Shape:
    assert node.shape is not None
    return node.shape


class Typist:
    def __init__(self, names: Names) -> None:
        self.names, self.error = names, names.file.error

    def arithmetic(self, tree: Any) -> Node:
        return read_arithmetic(self.names, tree)

    def size(self, tree: Any) -> Size:
        node = self.arithmetic(tree)
        if node.op == "size":
            return node.name
        if node.op != "number" or not isinstance(node.number, int) or node.number < 1:
            raise self.error(node.span, "this is no size", "A size is a name, or a whole number from 1.")
        if node.number > limits.SIZE:
            cause = f"the size {node.number:,} is past the limit of {limits.SIZE}"
            raise self.error(node.span, cause, "Give the size a name.", TheoremLimitError)
        return node.number

    def formula(self, tree: Any) -> Node:
        rule: Callable[..., Node] | None = getattr(self, f"_{tree.data}", None)
        if rule is None:
            raise self._not_a_formula(span_of(tree))
        node = rule(span_of(tree), *tree.children)
        if node.depth > limits.NESTING:
            raise too_deep(self.names.file, node.span)
        return node

    def condition(self, tree: Any) -> Node:
        span, parts = span_of(tree), tree.children
        if tree.data == "group":
            return replace(self.condition(parts[0]), span=span)
        if tree.data in _CONNECTIVES:
            return Node(_CONNECTIVES[tree.data], span, tuple(map(self.condition, parts)))
        if tree.data == "comparison":
            return self._compared(tree)
        if tree.data == "over" and parts[0] in ("all", "any"):
            return self._bound(span, parts[0], parts[1:-1], lambda: self.condition(parts[-1]))
        if tree.data == "call" and parts[0] in PREDICATES:
            return self._predicate(span, *parts)
        self.formula(tree)
        raise self.error(span, "this is a formula, where a condition belongs", "Compare it, as in A x <= d.")

    def _not_a_formula(self, span: Span) -> TheoremError:
        advice = "Conditions stand after assume, subject to, claim and where."
        return self.error(span, "this is a condition, where a formula belongs", advice)

    def _compared(self, tree: Any) -> Node:
        span, parts = span_of(tree), tree.children
        relations = tuple(_RELATIONS.get(sign.children[0], str(sign.children[0])) for sign in parts[1::2])
        if is_about_counters(self.names, tree):
            return Node("compare_numbers", span, tuple(map(self.arithmetic, parts[::2])), relations=relations)
        sides = tuple(map(self.formula, parts[::2]))
        for left, sign, right in zip(sides, parts[1::2], sides[1:], strict=False):
            if SCALAR not in (left.shape, right.shape):
                self._require_alike(span_of(sign), "compared", left, right)
        return Node("compare", span, sides, relations=relations)

    def _predicate(self, span: Span, name: str, *parts: Any) -> Node:
        (operand,) = self._operands(span, name, parts, 1)
        if name == "regular" and 1 not in shape_of(operand):
            advice = "Write finite(A), row_regular(A) or column_regular(A)."
            raise self.error(span, "authors mean three different things by a regular matrix", advice)
        if name == "irreducible":
            self._require_square(name, operand)
        return Node(str(name), span, (operand,))

    def _require_alike(self, span: Span, done: str, left: Node, right: Node) -> None:
        if left.shape != right.shape:
            advice = (
                "Both need the same shape at every size. To spread a scalar r, write r ones or r I."
                if SCALAR in (left.shape, right.shape)
                else "Both need the same shape at every size. Is a ^T or a ^- missing?"
            )
            raise self.error(
                span, f"{written(left.shape)} and {written(right.shape)} cannot be {done}", advice
            )

    def _require_square(self, what: str, operand: Node) -> None:
        rows, columns = shape_of(operand)
        if rows != columns:
            cause = f"{what} needs a square matrix, but this is {written(operand.shape)}"
            raise self.error(operand.span, cause, "Declare both sizes with one name, as in A[n,n].")

    def _operands(self, span: Span, name: str, parts: tuple[Any, ...], count: int) -> tuple[Node, ...]:
        if len(parts) != count:
            form = f"Write {name}({', '.join('AB'[:count])})."
            raise self.error(span, f"{name} takes {count}, not {len(parts)}, operands", form)
        return tuple(map(self.formula, parts))

    # One method for each kind of Lark tree that can be a formula.

    def _group(self, span: Span, inner: Any) -> Node:
        return replace(self.formula(inner), span=span)

    def _number(self, span: Span, text: str) -> Node:
        if text.strip("0.") in ("", "1") and float(text) in (0, 1):
            advice = "Write zero for −∞, one for 0, ones for a column of 0s, or const(1) for the number 1."
            raise self.error(span, f"a bare {text} is unclear, since papers print both 𝟘 and 𝟙 as 0", advice)
        raise self.error(span, "a number does not stand bare in a formula", f"Write const({text[:30]}).")

    def _negative(self, span: Span, *_: Any) -> Node:
        advice = "Write a^-1 for the inverse, const(-2) for a negative number, and zero for −∞."
        raise self.error(Span(span.start, span.start + 1), "a formula has no minus sign", advice)

    def _name(self, span: Span, name: Any) -> Node:
        if CONSTANTS.get(name) in ("zero", "one"):
            return Node(CONSTANTS[name], span, shape=SCALAR)
        if name in CONSTANTS:
            if (size := self.names.only_size()) is None:
                raise self.error(span, f"the size of {name} is not clear", f"Give it, as in {name}[n].")
            return _constant(span, name, size)
        return self._member(span, name)

    def _member(self, span: Span, name: Any, *arguments: Any) -> Node:
        meaning = self.names.meaning(name)
        if isinstance(meaning, Counter):
            advice = f"As a max-plus number it is const({name}), and as an exponent a^{name} or a^(-{name})."
            raise self.error(span, f"{name} is {described(meaning)}, where a formula belongs", advice)
        parameters = meaning.parameters if isinstance(meaning, Let) else ()
        if len(arguments) != len(parameters):
            form = (
                f"{name}{{{', '.join(parameters)}}}" if parameters else f"{name}, or {name}[i] for an entry"
            )
            raise self.error(span, f"{name} takes {len(parameters)} numbers in braces", f"Write {form}.")
        if isinstance(meaning, Variable):
            return Node("variable", span, shape=meaning.shape, name=str(name))
        args = tuple(map(self.arithmetic, arguments))
        return Node("let", span, args, meaning.formula.shape, str(name), definition=meaning)

    def _sum(self, span: Span, *parts: Any) -> Node:
        for left, sign, right in zip(parts[::2], parts[1::2], parts[2::2], strict=False):
            text = sign.children[0].replace("−", "-")
            last = left.children[-1] if left.data == "product" else left
            if text in "+-" and last.data == "power" and self._is_ordinary(right):
                raise self.error(span_of(sign), f"the exponent ends before this {text}", EXPONENT)
            if text in _NO_SUCH_OPERATOR:
                raise self.error(span_of(sign), f"max-plus has no operator {text}", _NO_SUCH_OPERATOR[text])
        return self._entrywise("add", span, tuple(map(self.formula, parts[::2])))

    _term = _sum

    def _is_ordinary(self, tree: Any) -> bool:
        return tree.data == "number" or is_about_counters(self.names, tree)

    def _entrywise(self, op: str, span: Span, operands: tuple[Node, ...]) -> Node:
        first, *others = [each for each in operands if each.op != "zero"] or operands
        for other in others:
            self._require_alike(other.span, "added" if op == "add" else "put in a minimum", first, other)
        return Node(op, span, operands, first.shape)

    def _product(self, span: Span, *parts: Any) -> Node:
        factors = [self.formula(parts[0])]
        shape = shape_of(factors[0])
        for before, part in pairwise(parts):
            self._refuse_negated_exponent(before, part)
            if before.data == "name" and part.data == "group" and self._is_subscript(part.children[0]):
                advice = "An entry is written x[i] or A[i,j], and a member of a family T{k}."
                raise self.error(span_of(part), "subscripts do not stand in parentheses", advice)
            factors.append(self.formula(part))
            right = shape_of(factors[-1])
            if SCALAR not in (shape, right) and shape[1] != right[0]:
                cause = f"{written(shape)} cannot be multiplied by {written(right)}"
                advice = "The inner sizes must be the same, from left to right. Is a ^T or a ^- missing?"
                raise self.error(factors[-1].span, cause, advice)
            shape = right if shape == SCALAR else shape if right == SCALAR else (shape[0], right[1])
        return Node("product", span, tuple(factors), shape)

    def _is_subscript(self, tree: Any) -> bool:
        return all(map(self._is_ordinary, tree.children if tree.data == "conjunction" else [tree]))

    def _refuse_negated_exponent(self, before: Any, part: Any) -> None:
        """`a^-k` would be the conjugate of a, times k."""
        if (
            before.data != "conjugate"
            or before.children[1] == "⁻"
            or span_of(before).end < span_of(part).start
        ):
            return
        if is_about_counters(self.names, part) or self.formula(part).shape == SCALAR:
            text = self.names.file.excerpt(span_of(part))
            advice = f"Write ^(-{text}) for a negative power, or ^- {text} for a conjugate times {text}."
            raise self.error(
                Span(span_of(before.children[1]).start, span_of(part).end), "this is unclear", advice
            )

    def _transpose(self, span: Span, base: Any) -> Node:
        if isinstance(self.names.meanings.get("T"), Counter):
            raise self.error(span, "^T is unclear, since T is also a number", "Give that T another name.")
        return _turned("transpose", span, self.formula(base))

    def _conjugate(self, span: Span, base: Any, _: Any) -> Node:
        return _turned("conjugate", span, self.formula(base))

    def _star(self, span: Span, base: Any) -> Node:
        self._require_square("a star", operand := self.formula(base))
        return Node("star", span, (operand,), operand.shape)

    def _power(self, span: Span, base: Any, exponent: Any) -> Node:
        operand, power = self.formula(base), self.arithmetic(exponent)
        if operand.shape != SCALAR and power.op == "number" and power.number < 0:
            cause = f"only a scalar has negative powers, but this is {written(operand.shape)}"
            raise self.error(span, cause, "The conjugate is written ^-.")
        self._require_square("a power", operand)
        return Node("power", span, (operand, power), operand.shape)

    def _subscripted(self, span: Span, base: Any, *subscripts: Any) -> Node:
        if base.data == "power" and is_list(self.names, base.children[1]):
            item = Tree("subscripted", [base.children[1], *subscripts], base.children[1].meta)
            item.meta.end_pos = span.end
            return self._power(span, base.children[0], item)
        if base.data == "name" and base.children[0] in ("I", "ones") and len(subscripts) == 1:
            return _constant(span, base.children[0], self.size(subscripts[0]))
        operand = self.formula(base)
        rows, columns = shape_of(operand)
        picks = tuple(
            Node("every", span_of(part)) if part.data == "every" else self.arithmetic(part)
            for part in subscripts
        )
        # I[n,n] would be the last entry of I.
        if base.data == "name" and base.children[0] in CONSTANTS and all(p.op == "size" for p in picks):
            advice = "Write I[n], ones[n], or ones[m] ones[n]^T. In a comparison, zero and one fit any shape."
            raise self.error(span, f"{base.children[0]} does not take these sizes", advice)
        whole = [pick.op == "every" for pick in picks]
        if len(picks) == 2:
            return Node(
                "subscript", span, (operand, *picks), (rows if whole[0] else 1, columns if whole[1] else 1)
            )
        if len(picks) > 2 or 1 not in (rows, columns) or whole[0]:
            cause = f"these subscripts do not fit {written(operand.shape)}"
            raise self.error(
                span, cause, "Write x[i] for a vector, and A[i,j], A[i,:] or A[:,j] for a matrix."
            )
        return Node("subscript", span, (operand, *picks), SCALAR)

    def _call(self, span: Span, name: str, *parts: Any) -> Node:
        if name in PREDICATES:
            raise self._not_a_formula(span)
        if name in ("sum", "prod", "all", "any"):
            raise self.error(span, f"{name} needs an index", f"Write {name}(k = 1..n: ...).")
        if name == "const" and len(parts) == 1:
            return Node("const", span, (self.arithmetic(parts[0]),), SCALAR)
        if name == "min" and len(parts) > 1:
            return self._entrywise("min", span, tuple(map(self.formula, parts)))
        operands = self._operands(span, name, parts, 2 if name in ("min", "residual") else 1)
        rows, columns = shape = shape_of(operands[0])
        if name == "residual":
            right = shape_of(operands[1])
            if shape != SCALAR and rows != right[0]:
                cause = f"{written(shape)} times no X can be compared with {written(right)}"
                raise self.error(span, cause, "In residual(A, B), both have the same number of rows.")
            shape = right if shape == SCALAR else (columns, right[1])
        elif name == "diag":
            if 1 not in shape:
                raise self.error(span, f"diag needs a vector, not {written(shape)}", "An entry is A[i,i].")
            shape = (columns, columns) if rows == 1 else (rows, rows)
        elif name != "norm":
            self._require_square(name, operands[0])
        return Node(str(name), span, operands, SCALAR if name in ("tr", "Tr", "lambda", "norm") else shape)

    def _over(self, span: Span, name: str, *parts: Any) -> Node:
        if name in ("all", "any"):
            raise self._not_a_formula(span)
        if name not in ("sum", "prod", "min"):
            raise self.error(span, f"{name} takes no index", "Only sum, prod, min, all and any do.")
        node = self._bound(span, name, list(parts[:-1]), lambda: self.formula(parts[-1]))
        if name == "prod":
            self._require_square("a factor of prod", node.args[1])
        return node

    def _bound(self, span: Span, op: str, indices: list[Any], body: Callable[[], Node]) -> Node:
        if len(indices) > limits.NESTING:
            raise too_deep(self.names.file, span)
        name, domain = indices[0].children
        values = Node(str(domain.data), span_of(domain), tuple(map(self.arithmetic, domain.children)))
        with self.names.within([(name, Counter("index" if values.op == "range" else "list"))]):
            inner = self._bound(span, op, indices[1:], body) if indices[1:] else body()
        return Node(f"{op}_over", span, (values, inner), inner.shape, str(name))


def _constant(span: Span, name: str, size: Size) -> Node:
    return Node(CONSTANTS[name], span, shape=(size, size if name == "I" else 1))


def _turned(op: str, span: Span, operand: Node) -> Node:
    rows, columns = shape_of(operand)
    return Node(op, span, (operand,), (columns, rows))
