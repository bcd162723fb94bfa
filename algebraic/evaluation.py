"""The exact value of a theorem's formulas and conditions on given data, through `Matrix`."""

from collections.abc import Callable
from functools import reduce
from operator import add, matmul
from typing import Any, TypeAlias

import numpy as np

from algebraic.kernels.compiler import refunded
from algebraic.matrix import Matrix
from algebraic.semifields import MAX_PLUS
from projectdata.numbers import INF, Number
from projectdata.rationals import Rationals
from theorems.terms import Reader, Term
from theorems.tree import Rows, Values

# None is undefined.
Value: TypeAlias = Matrix | bool | None


def _of(image: Rationals) -> Matrix:
    return Matrix._of(image, MAX_PLUS)


def _matrix(rows: Rows) -> Matrix:
    flat = Rationals.from_numbers([entry for row in rows for entry in row])
    return _of(flat.with_ticks(flat.ticks.reshape(len(rows), -1)))


def _scalar(number: Number) -> Matrix:
    return _matrix(((number,),))


def _power(term: Term, a: Matrix) -> Matrix | None:
    if a[0, 0] > -INF:
        return _scalar(a[0, 0] * term.value)
    return None if term.value < 0 else a if term.value else _scalar(0)


def _part(term: Term, a: Matrix) -> Matrix:
    rows, columns = (slice(None) if k is None else slice(k, k + 1) for k in term.value)
    return _of(a.image[rows, columns])


def _star(a: Matrix) -> Matrix:
    """I ⊕ A ⊕ … ⊕ Aⁿ⁻¹. `Matrix.star` gives that only if the series converges."""
    series = (a + a**0) ** (len(a) - 1)
    return a.star() if (a @ series).trace() <= 0 else series


def _critical(a: Matrix) -> Matrix:
    walks = (a @ _star(a)).image
    return _of(walks.where(walks.ticks.diagonal() == 0, -INF))


def _residual(a: Matrix, b: Matrix) -> Matrix | None:
    greatest: Matrix = a.residual(b)
    return None if greatest.image.max() == INF else greatest


_RULES: dict[str, Callable[..., Any]] = {
    "constant": lambda term: _of(Rationals.full(term.shape, term.value)),
    "identity": lambda term: Matrix.identity(term.shape[0]),
    "undefined": lambda term: None,
    "max": lambda term, *operands: reduce(add, operands),
    "min": lambda term, *operands: _of(reduce(Rationals.minimum, (a.image for a in operands))),
    "product": lambda term, a, b: matmul(a, b),
    "scale": lambda term, scalar, a: _of(a.image + scalar.image),
    "power": _power,
    "matrix_power": lambda term, a: a**term.value,
    "part": _part,
    "transpose": lambda term, a: a.transpose(),
    "conjugate": lambda term, a: a.conjugate(),
    "diag": lambda term, x: _of(x.image.where(np.eye(len(x), dtype=bool), -INF)),
    "norm": lambda term, a: _scalar(a.image.max()),
    "trace": lambda term, a: _scalar(a.trace()),
    "power_trace": lambda term, a: _scalar(a.power_trace()),
    "eigenvalue": lambda term, a: _scalar(a.eigenvalue()),
    "star": lambda term, a: _star(a),
    "critical": lambda term, a: _critical(a),
    "residual": lambda term, a, b: _residual(a, b),
    "le": lambda term, a, b: bool(b.image.at_least(a.image).all()),
    "lt": lambda term, a, b: not a.image.at_least(b.image).any(),
    "eq": lambda term, a, b: a.image == b.image,
    "finite": lambda term, a: a.image.min() > -INF,
    "nonzero": lambda term, a: a.image.max() > -INF,
    "row_regular": lambda term, a: a.is_regular(),
    # A single node is strongly connected without any arc, but then A A* is zero.
    "irreducible": lambda term, a: a.is_irreducible() and a.is_regular(),
    "not": lambda term, holds: not holds,
    "iff": lambda term, left, right: left == right,
}


class Evaluation(Reader[Value]):
    """`read` gives a `Matrix` for a formula, a bool for a condition, and None for what is undefined."""

    lazy = ("and", "or")

    def __init__(self, values: Values) -> None:
        super().__init__()
        self.values = values

    def apply(self, term: Term, operands: list[Value]) -> Value:
        if term.op == "variable":
            return _matrix(self.values[term.value])
        if term.op == "defined":
            return operands[0] is not None
        if term.op in self.lazy:
            neutral = term.op == "and"
            return next((value for value in map(self.read, term.args) if value is not neutral), neutral)
        if any(operand is None for operand in operands):
            return None
        with refunded():
            value: Value = _RULES[term.op](term, *operands)
        return value

    def holds(self, condition: Term) -> bool:
        return self.read(condition) is True

    def rows(self, formula: Term) -> Rows | None:
        value = self.read(formula)
        return tuple(map(tuple, value.image.tolist())) if isinstance(value, Matrix) else None

    def given(self, values: Values) -> "Evaluation":
        """An evaluation with more values, or other ones. It keeps what does not depend on them."""
        other = Evaluation({**self.values, **values})
        other.meanings = {
            term: value for term, value in self.meanings.items() if term.variables.isdisjoint(values)
        }
        return other
