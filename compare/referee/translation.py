"""A theorem's terms in linear real arithmetic, with one rule for each operator."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from compare.referee.logic import FALSE, TRUE, Formula
from compare.referee.scalars import ZERO, Scalar, Scalars
from projectdata.numbers import ratio
from theorems.terms import Reader, Term
from theorems.unrolling import Unknown

Grid: TypeAlias = list[list[Scalar]]

# Up to this exponent each power is made from the one before, which sums of powers share.
_STEPWISE = 16
# Most arguments about the powers of B + D C hold for any matrix, and are shorter with its entries named.
_NAMES_BASES_BELOW = 1000


class Meaning(NamedTuple):
    """`value` is a `Grid` or a `Formula`. It is some value even where the term is not `defined`."""

    defined: Formula
    value: Any


def _entries(a: Grid) -> Iterator[Scalar]:
    return (entry for row in a for entry in row)


def _transposed(a: Grid) -> Grid:
    return list(map(list, zip(*a, strict=True)))


def _diagonal(entries: list[Scalar]) -> Grid:
    return [[entry if i == j else ZERO for j in range(len(entries))] for i, entry in enumerate(entries)]


def _entrywise(rule: Callable[..., Any], *grids: Grid) -> list[list[Any]]:
    return [[rule(*entries) for entries in zip(*rows, strict=True)] for rows in zip(*grids, strict=True)]


def _numeric_product(rows: list[list[Any]], columns: list[list[Any]], *, has_fractions: bool) -> Grid:
    """Given data make most of the products, and whole numbers add far faster than fractions."""
    if has_fractions:
        unit = math.lcm(
            *(x.denominator for line in (*rows, *columns) for x in line if not isinstance(x, float))
        )
        whole = (
            [
                [x if isinstance(x, float) else x.numerator * (unit // x.denominator) for x in line]
                for line in lines
            ]
            for lines in (rows, columns)
        )
        return _entrywise(
            lambda x: x if isinstance(x, float) else ratio(x, unit),
            _numeric_product(*whole, has_fractions=False),
        )
    sparse = [[(k, x) for k, x in enumerate(row) if x != ZERO] for row in rows]
    return [
        [max([x + c[k] for k, x in row if c[k] != ZERO], default=ZERO) for c in columns] for row in sparse
    ]


def entry_name(name: str, shape: tuple[int, int], i: int, j: int) -> str:
    """A scalar has a subscript too, so that none is taken for a word of SMT-LIB such as `true` or `abs`."""
    return f"{name}[{i + 1}]" if shape[1] == 1 else f"{name}[{i + 1},{j + 1}]"


class Translation(Reader[Meaning]):
    """An operand that has none of the `bound` variables is named before it meets one."""

    lazy = ("and", "or")

    def __init__(self, scalars: Scalars, values: Mapping[str, Any], bound: Iterable[str] = ()) -> None:
        super().__init__()
        self.scalars, self.logic, self.values = scalars, scalars.logic, values
        self._bound = frozenset(bound)
        self._powers: dict[Term, list[Grid]] = {}
        self._parent: tuple[Translation, frozenset[str]] | None = None

    def given(self, values: Mapping[str, Any], *, bound: bool = False) -> "Translation":
        """A translation with more values, or other ones. It leaves to this one what is free of them."""
        other = Translation(self.scalars, {**self.values, **values}, values if bound else ())
        other._parent = self, frozenset(values)
        return other

    def symbols(self, variables: Iterable[Unknown]) -> dict[str, Grid]:
        return {
            v.name: [
                [
                    self.scalars.variable(entry_name(v.name, v.shape, i, j), with_zeros=v.with_zeros)
                    for j in range(v.shape[1])
                ]
                for i in range(v.shape[0])
            ]
            for v in variables
        }

    def holds(self, condition: Term) -> Formula:
        return self.logic.all(self.read(condition))

    def known(self, term: Term) -> Meaning | None:
        if self._parent and term.variables.isdisjoint(self._parent[1]):
            return self._parent[0].read(term)
        return None

    def apply(self, term: Term, operands: list[Meaning]) -> Meaning:
        if term.op == "defined":
            return Meaning(TRUE, operands[0].defined)
        if term.op in self.lazy:
            return self._guarded(term, 1 if term.op == "and" else -1)
        values = [operand.value for operand in operands]
        if not self._bound.isdisjoint(term.variables):
            values = [
                _entrywise(self.scalars.named, value)
                if self._bound.isdisjoint(arg.variables) and arg.shape != (0, 0)
                else value
                for arg, value in zip(term.args, values, strict=True)
            ]
        self.logic.spend(1)
        result = getattr(self, f"_{term.op}")(term, *values)
        own, value = result if isinstance(result, Meaning) else (TRUE, result)
        return Meaning(self.logic.all([own, *(operand.defined for operand in operands)]), value)

    def _guarded(self, term: Term, sign: int) -> Meaning:
        """`and`; with the sign −1, `or`. A part need be defined only if those before it settle nothing."""
        parts, defined = list[Formula](), list[Formula]()
        for part in map(self.read, term.args):
            if part.defined != TRUE:
                defined.append(self.logic.any([-self.logic.all(parts), part.defined]))
            parts.append(sign * part.value)
            if parts[-1] == FALSE:
                break
        return Meaning(self.logic.all(defined), sign * self.logic.all(parts))

    def _times(self, a: Grid, b: Grid) -> Grid:
        maximum, product, columns = self.scalars.maximum, self.scalars.product, _transposed(b)
        self.logic.spend(1)
        if dict not in (kinds := {*map(type, _entries(a)), *map(type, _entries(b))}):
            return _numeric_product(a, columns, has_fractions=Fraction in kinds)
        return [[maximum(map(product, row, column)) for column in columns] for row in a]

    def _powers_up_to(self, term: Term, a: Grid, exponent: int) -> list[Grid]:
        """A⁰, A¹, … of the term's operand."""
        if self.scalars.most_terms < _NAMES_BASES_BELOW:
            a = _entrywise(self.scalars.named, a)
        powers = self._powers.setdefault(term.args[0], [_diagonal([0] * len(a)), a])
        while len(powers) <= exponent:
            powers.append(self._times(powers[-1], a))
        return powers[: exponent + 1]

    def _traces(self, term: Term, a: Grid) -> list[Scalar]:
        return [self._trace(term, power)[0][0] for power in self._powers_up_to(term, a, len(a))[1:]]

    def _walks(self, term: Term, a: Grid) -> Grid:
        """A A*."""
        return self._max(term, *self._powers_up_to(term, a, len(a))[1:])

    # The rules. Each gets the term and the values of its operands.

    def _variable(self, term: Term) -> Grid:
        return list(map(list, self.values[term.value]))

    def _constant(self, term: Term) -> Grid:
        return [[term.value] * term.shape[1]] * term.shape[0]

    def _identity(self, term: Term) -> Grid:
        return _diagonal([0] * term.shape[0])

    def _undefined(self, term: Term) -> Meaning:
        return Meaning(FALSE, [[ZERO] * term.shape[1]] * term.shape[0])

    def _max(self, term: Term, *grids: Grid) -> Grid:
        return _entrywise(lambda *entries: self.scalars.maximum(entries), *grids)

    def _min(self, term: Term, *grids: Grid) -> Grid:
        return _entrywise(lambda *entries: self.scalars.minimum(entries), *grids)

    def _product(self, term: Term, a: Grid, b: Grid) -> Grid:
        return self._times(a, b)

    def _scale(self, term: Term, scalar: Grid, a: Grid) -> Grid:
        return _entrywise(lambda entry: self.scalars.product(scalar[0][0], entry), a)

    def _power(self, term: Term, a: Grid) -> Meaning:
        defined = self.scalars.is_finite(a[0][0]) if term.value < 0 else TRUE
        return Meaning(defined, [[self.scalars.power(a[0][0], term.value)]])

    def _matrix_power(self, term: Term, a: Grid) -> Grid:
        if term.value <= _STEPWISE:
            return self._powers_up_to(term, a, term.value)[-1]
        result = a
        for bit in f"{term.value:b}"[1:]:
            result = self._times(result, result)
            result = self._times(result, a) if bit == "1" else result
        return result

    def _part(self, term: Term, a: Grid) -> Grid:
        i, j = term.value
        return [row if j is None else [row[j]] for row in (a if i is None else [a[i]])]

    def _transpose(self, term: Term, a: Grid) -> Grid:
        return _transposed(a)

    def _conjugate(self, term: Term, a: Grid) -> Grid:
        return _entrywise(lambda entry: self.scalars.power(entry, -1), _transposed(a))

    def _diag(self, term: Term, x: Grid) -> Grid:
        return _diagonal(list(_entries(x)))

    def _norm(self, term: Term, a: Grid) -> Grid:
        return [[self.scalars.maximum(_entries(a))]]

    def _trace(self, term: Term, a: Grid) -> Grid:
        return [[self.scalars.maximum(row[i] for i, row in enumerate(a))]]

    def _power_trace(self, term: Term, a: Grid) -> Grid:
        return [[self.scalars.maximum(self._traces(term, a))]]

    def _eigenvalue(self, term: Term, a: Grid) -> Grid:
        means = (self.scalars.power(trace, ratio(1, k)) for k, trace in enumerate(self._traces(term, a), 1))
        return [[self.scalars.maximum(means)]]

    def _star(self, term: Term, a: Grid) -> Grid:
        return self._max(term, *self._powers_up_to(term, a, len(a) - 1))

    def _critical(self, term: Term, a: Grid) -> Grid:
        walks = self._walks(term, a)
        kept = [self.scalars.equal(row[j], 0) for j, row in enumerate(walks)]
        return [list(map(self.scalars.only_if, kept, row)) for row in walks]

    def _residual(self, term: Term, a: Grid, b: Grid) -> Meaning:
        scalars, logic = self.scalars, self.logic

        def entry(column: list[Scalar], bounds: list[Scalar]) -> Scalar:
            pairs = list(zip(column, bounds, strict=True))
            excess = scalars.maximum(scalars.product(x, scalars.power(y, -1)) for x, y in pairs)
            blocked = logic.any(logic.all([scalars.is_finite(x), -scalars.is_finite(y)]) for x, y in pairs)
            return scalars.only_if(-blocked, scalars.power(excess, -1))

        columns = _transposed(a)
        greatest = [[entry(column, bounds) for bounds in _transposed(b)] for column in columns]
        return Meaning(self._row_regular(term, columns), greatest)

    def _le(self, term: Term, a: Grid, b: Grid) -> Formula:
        return self.logic.all(map(self.scalars.at_most, _entries(a), _entries(b)))

    def _lt(self, term: Term, a: Grid, b: Grid) -> Formula:
        return -self.logic.any(map(self.scalars.at_most, _entries(b), _entries(a)))

    def _eq(self, term: Term, a: Grid, b: Grid) -> Formula:
        return self.logic.all(map(self.scalars.equal, _entries(a), _entries(b)))

    def _finite(self, term: Term, a: Grid) -> Formula:
        return self.logic.all(map(self.scalars.is_finite, _entries(a)))

    def _nonzero(self, term: Term, a: Grid) -> Formula:
        return self.logic.any(map(self.scalars.is_finite, _entries(a)))

    def _row_regular(self, term: Term, a: Grid) -> Formula:
        return self.logic.all(self._nonzero(term, [row]) for row in a)

    def _irreducible(self, term: Term, a: Grid) -> Formula:
        return self._finite(term, self._walks(term, a))

    def _not(self, term: Term, holds: Formula) -> Formula:
        return -holds

    def _iff(self, term: Term, left: Formula, right: Formula) -> Formula:
        return self.logic.any([self.logic.all([left, right]), self.logic.all([-left, -right])])
