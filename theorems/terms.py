"""Formulas and conditions at fixed sizes, with every sum written out, for a theorem's three readers."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

from projectdata.numbers import INF, Number

T = TypeVar("T")


@dataclass(frozen=True, eq=False, slots=True)
class Term:
    """An operator and its operands. Equal terms are one object. A condition has the shape (0, 0).

    | `op`                                 | `args`           | `value`, or meaning                          |
    |--------------------------------------|------------------|----------------------------------------------|
    | variable                             |                  | its name                                     |
    | constant                             |                  | the number in every entry; −∞ is `zero`      |
    | identity, undefined                  |                  | undefined is the minimum of nothing          |
    | max, min                             | two or more      | entrywise                                    |
    | product                              | A, B             | the matrix product                           |
    | scale                                | a scalar, A      | a ⊗ A                                        |
    | power                                | a scalar         | a rational exponent; 0 gives `one`           |
    | matrix_power                         | A                | a whole exponent from 2                      |
    | part                                 | A                | (row, column), from 0; None for all          |
    | transpose, conjugate, diag, norm     | A                | diag takes a column                          |
    | trace, power_trace, eigenvalue       | A                | tr, Tr and lambda                            |
    | star, critical                       | A                |                                              |
    | residual                             | A, B             |                                              |
    | le, lt, eq                           | two of one shape | holds in every entry                         |
    | finite, nonzero, row_regular,        | A                |                                              |
    | irreducible                          |                  |                                              |
    | not, iff                             | conditions       |                                              |
    | and, or                              | conditions       | each guards the next; none is true, or false |
    | defined                              | any term         | whether it has a value                       |

    A term with an undefined operand is undefined, except for `defined` and past a guard.
    `variables` are the names below it.
    """

    op: str
    args: tuple[Term, ...]
    shape: tuple[int, int]
    value: Any
    variables: frozenset[str]

    def __repr__(self) -> str:
        return f"<{self.op} {self.shape}{'' if self.value is None else f' {self.value}'}>"


class Terms:
    """Makes terms, and each only once."""

    def __init__(self) -> None:
        self._made: dict[tuple[Any, ...], Term] = {}
        self.true, self.false = self.condition("and"), self.condition("or")

    def __len__(self) -> int:
        return len(self._made)

    def make(self, op: str, args: tuple[Term, ...], shape: tuple[int, int], value: Any = None) -> Term:
        key = (op, args, shape, value)
        if key not in self._made:
            names = frozenset([value] if op == "variable" else ()).union(*(arg.variables for arg in args))
            self._made[key] = Term(*key, names)
        return self._made[key]

    def variable(self, name: str, shape: tuple[int, int]) -> Term:
        return self.make("variable", (), shape, name)

    def constant(self, number: Number, shape: tuple[int, int] = (1, 1)) -> Term:
        return self.make("constant", (), shape, number)

    def entrywise(self, op: str, operands: Iterable[Term], shape: tuple[int, int]) -> Term:
        args = tuple(dict.fromkeys(self.spread(operand, shape) for operand in operands))
        if not args:
            return self.constant(-INF, shape) if op == "max" else self.make("undefined", (), shape)
        return args[0] if len(args) == 1 else self.make(op, args, shape)

    def product(self, left: Term, right: Term) -> Term:
        if (1, 1) in (left.shape, right.shape):
            scalar, other = (left, right) if left.shape == (1, 1) else (right, left)
            return self.make("scale", (scalar, other), other.shape)
        if "identity" in (left.op, right.op):
            return right if left.op == "identity" else left
        return self.make("product", (left, right), (left.shape[0], right.shape[1]))

    def turned(self, op: str, term: Term) -> Term:
        return self.make(op, (term,), (term.shape[1], term.shape[0]))

    def spread(self, term: Term, shape: tuple[int, int]) -> Term:
        """A scalar in every entry of the shape."""
        if term.shape == shape:
            return term
        if term.op == "constant":
            return self.constant(term.value, shape)
        return self.product(term, self.constant(0, shape))

    def condition(self, op: str, *args: Term) -> Term:
        return self.make(op, args, (0, 0))

    def compared(self, left: Term, relation: str, right: Term) -> Term:
        shape = right.shape if left.shape == (1, 1) else left.shape
        left, right = self.spread(left, shape), self.spread(right, shape)
        if relation in ("=", "!="):
            equal = self.condition("eq", left, right)
            return equal if relation == "=" else self.negated(equal)
        sides = (left, right) if relation.startswith("<") else (right, left)
        return self.condition("le" if relation.endswith("=") else "lt", *sides)

    def negated(self, condition: Term) -> Term:
        if condition in (self.true, self.false):
            return self.false if condition is self.true else self.true
        return self.condition("not", condition)

    def joined(self, op: str, conditions: Iterable[Term]) -> Term:
        """`and` or `or`. Nothing is taken from `conditions` after one that settles the result."""
        neutral = self.true if op == "and" else self.false
        args: dict[Term, None] = {}
        for condition in conditions:
            if condition is not neutral:
                args |= dict.fromkeys(condition.args if condition.op == op else [condition])
            if settled(condition) is (op == "or"):
                break
        return next(iter(args)) if len(args) == 1 else self.condition(op, *args)

    def all(self, *conditions: Term) -> Term:
        return self.joined("and", conditions)

    def any(self, *conditions: Term) -> Term:
        return self.joined("or", conditions)

    def holds(self, condition: Term) -> Term:
        """True where the condition is defined and true, and false everywhere else."""
        if not condition.args:
            return condition
        return self.all(self.condition("defined", condition), condition)

    def substituted(self, term: Term, values: Mapping[str, Term]) -> Term:
        made: dict[Term, Term] = {}
        for part in below([term], lambda each: each.variables.isdisjoint(values)):
            args = tuple(made.get(arg, arg) for arg in part.args)
            made[part] = self.make(part.op, args, part.shape, part.value) if args else values[part.value]
        return made.get(term, term)

    def replaced(self, term: Term, parts: Mapping[Term, Term]) -> Term:
        made = dict(parts)
        for part in below([term], parts.__contains__):
            made[part] = self.make(part.op, tuple(made[arg] for arg in part.args), part.shape, part.value)
        return made[term]


def settled(condition: Term) -> bool | None:
    """Its truth wherever it is defined, if sizes and indices alone decide that, as in `regular(x), 1 < 1`."""
    if condition.op == "not":
        truth = settled(condition.args[0])
        return None if truth is None else not truth
    if condition.op not in ("and", "or"):
        return None
    settling = condition.op == "or"
    if not condition.args:
        return not settling
    # `joined` takes nothing after a part that settles the result.
    return settling if settled(condition.args[-1]) is settling else None


def below(roots: Iterable[Term], skip: Callable[[Term], bool] = lambda term: False) -> list[Term]:
    """The terms under the roots, operands first. A skipped term is not entered."""
    order: list[Term] = []
    seen: set[Term] = set()
    pending = [(root, False) for root in reversed(list(roots))]
    while pending:
        term, ready = pending.pop()
        if ready:
            order.append(term)
        elif term not in seen and not skip(term):
            seen.add(term)
            pending += [(term, True), *((arg, False) for arg in reversed(term.args))]
    return order


class Reader(Generic[T]):
    """Gives each term a meaning, once, from the meanings of its operands.

    A subclass has `apply`. It gets no meanings for an operator in `lazy`, and reads what it needs itself.
    """

    lazy: ClassVar[Collection[str]] = ()

    def __init__(self) -> None:
        self.meanings: dict[Term, T] = {}

    def apply(self, term: Term, operands: list[T]) -> T:
        raise NotImplementedError

    def known(self, term: Term) -> T | None:
        """The meaning, if it can be had without reading the operands."""
        return None

    def read(self, root: Term) -> T:
        meanings, pending = self.meanings, [root]
        while pending:
            term = pending[-1]
            if term not in meanings and (known := self.known(term)) is not None:
                meanings[term] = known
            args = () if term in meanings or term.op in self.lazy else term.args
            if missing := [arg for arg in args if arg not in meanings]:
                pending += missing
            elif pending.pop() not in meanings:
                meanings[term] = self.apply(term, [meanings[arg] for arg in args])
        return meanings[root]
