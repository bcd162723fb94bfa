"""Ordinary arithmetic, as in exponents, ranges and subscripts: reading it, and working it out."""

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from itertools import combinations, pairwise, permutations, product
from typing import Any, TypeAlias

from lark import Token

from projectdata.errors import InputError
from projectdata.numbers import LARGEST, exact, ratio
from theorems import limits
from theorems.errors import File, Span, TheoremError, TheoremLimitError
from theorems.names import CONSTANTS, Counter, Names, described
from theorems.parsing import span_of
from theorems.tree import Node

Rational: TypeAlias = int | Fraction
Indices: TypeAlias = Mapping[str, Any]

_PLAIN = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--", "^ ")
_OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": Fraction,
}
_WHAT_IT_IS = "Exponents, ranges, subscripts and const(...) take numbers, sizes and indices with + - * / ^."


def read_arithmetic(names: Names, tree: Any) -> Node:
    span, parts = span_of(tree), tree.children

    def read(part: Any) -> Node:
        return read_arithmetic(names, part)

    match tree.data:
        case "number" | "raised":
            try:
                return Node("number", span, number=exact(parts[0].translate(_PLAIN)))  # type: ignore[arg-type]
            except InputError as error:
                raise names.file.error(span, str(error), "Write a shorter one.", TheoremLimitError) from None
        case "name":
            kind = _counter(names, parts[0])
            if kind == "list":
                raise names.file.error(span, f"{parts[0]} is a list", f"Pick an entry, as in {parts[0]}[1].")
            return Node(kind, span, name=str(parts[0]))
        case "subscripted" if is_list(names, parts[0]) and len(parts) == 2:
            return Node("item", span, (read(parts[1]),), name=str(parts[0].children[0]))
        case "group":
            return read(parts[0])
        case "negative":
            return Node("negative", span, (read(parts[1]),))
        case "power":
            return Node("raised", span, (read(parts[0]), read(parts[1])))
        case "sum" | "term":
            signs = tuple(sign.children[0].translate(_PLAIN) for sign in parts[1::2])
            if "⊕" not in signs:
                return Node("chain", span, tuple(map(read, parts[::2])), relations=signs)
        case "product":
            advice = f"Write {'*'.join(names.file.excerpt(span_of(part)) for part in parts)}."
            list(map(read, parts))
            raise names.file.error(span, "ordinary numbers are multiplied with *", advice)
    raise names.file.error(span, "this is not an ordinary number", _WHAT_IT_IS)


def _counter(names: Names, name: Token) -> str:
    meaning = None if name in CONSTANTS else names.meaning(name)
    if isinstance(meaning, Counter):
        return meaning.kind
    cause = f"{name} is {described(meaning) if meaning else 'a max-plus constant'}, not a size or an index"
    raise names.file.error(span_of(name), cause, _WHAT_IT_IS)


def is_list(names: Names, tree: Any) -> bool:
    return bool(tree.data == "name" and names.meanings.get(tree.children[0]) == Counter("list"))


def is_about_counters(names: Names, tree: Any) -> bool:
    """Whether a comparison is one of sizes and indices alone, such as i != j."""
    leaves = tree.scan_values(
        lambda token: token is not None and token.type in ("NAME", "SYMBOL", "FUNCTION")
    )
    return {type(names.meanings.get(leaf)) for leaf in leaves} == {Counter}


class Calculator:
    """Works arithmetic out at given sizes."""

    def __init__(self, file: File, sizes: Mapping[str, int]) -> None:
        self.file, self.sizes = file, sizes

    def error(
        self, span: Span, indices: Indices, cause: str, advice: str, kind: type[TheoremError] = TheoremError
    ) -> TheoremError:
        values = ", ".join(f"{name} = {value}" for name, value in {**self.sizes, **indices}.items())
        return self.file.error(span, f"{cause}, where {values}" if values else cause, advice, kind)

    def value(self, node: Node, indices: Indices) -> Rational:
        match node.op:
            case "number":
                return node.number
            case "size":
                return self.sizes[node.name]
            case "index":
                return indices[node.name]  # type: ignore[no-any-return]
            case "item":
                entries: tuple[int, ...] = indices[node.name]
                return entries[self.position(node.args[0], indices, len(entries))]
            case "negative":
                return -self.value(node.args[0], indices)
        result, *others = (self.value(arg, indices) for arg in node.args)
        try:
            if node.op == "raised":
                exponent = self.whole(node.args[1], indices)
                # An exponent that is cut down to this still leads past the limit.
                most = LARGEST.bit_length() if abs(result) not in (0, 1) else abs(exponent)
                return self._bounded(node, indices, Fraction(result) ** max(-most, min(most, exponent)))
            for sign, other in zip(node.relations, others, strict=True):
                result = self._bounded(node, indices, _OPERATIONS[sign](result, other))
        except ZeroDivisionError:
            raise self.error(node.span, indices, "this divides by 0", "Check the index's range.") from None
        return result

    def _bounded(self, node: Node, indices: Indices, number: Rational) -> Rational:
        if max(abs(number.numerator), number.denominator) > LARGEST:
            cause = "this number has more digits than the limit of 100"
            raise self.error(node.span, indices, cause, "Write a shorter one.", TheoremLimitError)
        return ratio(number.numerator, number.denominator)

    def whole(self, node: Node, indices: Indices) -> int:
        number = self.value(node, indices)
        if not isinstance(number, int):
            cause = f"this is {number}, not a whole number"
            raise self.error(node.span, indices, cause, "Only a scalar's exponent may be a fraction.")
        return number

    def position(self, node: Node, indices: Indices, length: int) -> int:
        """A subscript, counted from 0."""
        number = self.whole(node, indices)
        if not 1 <= number <= length:
            advice = "Subscripts count from 1, and must fit at every size; `assume n >= 2` leaves n = 1 out."
            raise self.error(node.span, indices, f"the subscript {number} is outside 1..{length}", advice)
        return number - 1

    def domain(self, node: Node, indices: Indices) -> Iterator[Any]:
        """The values that an index runs through."""
        numbers = [self.whole(arg, indices) for arg in node.args]
        if node.op == "range":
            return iter(range(numbers[0], numbers[1] + 1))
        if not 0 <= numbers[0] <= limits.SIZE or (node.op == "maps" and numbers[1] > limits.TERMS):
            cause = f"a list has 0 to {limits.SIZE} entries of at most {limits.TERMS:,}"
            raise self.error(node.span, indices, cause, "Check its length.", TheoremLimitError)
        if node.op == "permutations":
            return permutations(range(1, numbers[0] + 1))
        if node.op == "maps":
            return product(range(1, numbers[1] + 1), repeat=numbers[0])
        return _tuples(*numbers)

    def count(self, node: Node, indices: Indices) -> int:
        """How many values `domain` gives, without going through them."""
        first, *rest = (self.whole(arg, indices) for arg in node.args)
        if node.op == "range":
            return max(0, rest[0] - first + 1)
        first = max(0, min(first, limits.SIZE))
        if node.op == "tuples":
            low, high = max(rest[0], 0), max(rest[1], -1)
            return max(0, math.comb(max(high + first, 0), first) - math.comb(max(low - 1 + first, 0), first))
        return math.factorial(first) if node.op == "permutations" else int(max(rest[0], 0) ** first)


def _tuples(length: int, low: int, high: int) -> Iterator[tuple[int, ...]]:
    if not length:
        yield from [()] * (low <= 0 <= high)
        return
    for total in range(max(low, 0), high + 1):
        slots = total + length - 1
        for bars in combinations(range(slots), length - 1) if length > 1 else [()]:
            yield tuple(right - left - 1 for left, right in pairwise((-1, *bars, slots)))
