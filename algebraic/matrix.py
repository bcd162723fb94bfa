"""Matrices over a semifield (Krivulin, §2.2 and §3)."""

from __future__ import annotations

from functools import cached_property
from typing import Any, overload

import numpy as np

from algebraic import dense, sparse
from algebraic.errors import PositiveCycleError
from algebraic.graph import Graph
from algebraic.semifields import MAX_PLUS, Semifield, semifield_named
from algebraic.spectra import Spectrum
from algebraic.vector import SemifieldArray, Vector, has_rows, semifield_of
from projectdata.errors import InputError
from projectdata.links import Links, is_sparse, sparse_parts
from projectdata.numbers import INF, Number, is_finite
from projectdata.rationals import Rationals


class Matrix(SemifieldArray):
    """A matrix from lists, NumPy or SciPy sparse data. None is the semifield's zero: no link.

    The `semifield` is "max-plus", "min-plus", "max-times" or "min-times". A sparse matrix stays sparse
    in sums, scalar multiples, transposes, products with vectors and everything spectral.

    >>> A = Matrix([[3, 7], [2, 4]])
    >>> A @ [0, 1], A.eigenvalue(), A.eigenvectors()
    (Vector([8, 5]), Fraction(9, 2), Matrix([[0], [-5/2]]))
    """

    def __init__(self, data: Any, semifield: str | Semifield = "max-plus") -> None:
        self.semifield = field = semifield_named(semifield)
        if isinstance(data, Matrix):
            vars(self).update(vars(self._coerced(data, field)))
        elif is_sparse(data):
            self._links = _read_sparse(data, field)
        else:
            self.image = _read_rows(data, field)
            if self.image.max() == INF:
                raise _no_such_entry(*divmod(self.image.argmax(), self.shape[1]), field)

    @classmethod
    def identity(cls, size: int, semifield: str | Semifield = "max-plus") -> Matrix:
        return cls._of(dense.identity(_whole(size, "the size")), semifield_named(semifield))

    # One of these two is set from the start, and the other is derived on demand.
    @cached_property
    def image(self) -> Rationals:  # type: ignore[override]
        return self._links.dense()

    @cached_property
    def _links(self) -> Links:
        if self.image.max() == INF:
            raise InputError("this operation needs a matrix without unbounded entries")
        return Links.from_dense(self.image)

    @property
    def _is_dense(self) -> bool:
        return "image" in vars(self)

    @cached_property
    def _graph(self) -> Graph:
        self._require_square()
        return Graph.of(self._links)

    @cached_property
    def _spectrum(self) -> Spectrum:
        return Spectrum(self._graph, self.semifield.tolerance)

    def _require_square(self) -> None:
        if self.shape[0] != self.shape[1]:
            raise InputError(f"this needs a square matrix, not a {self.shape[0]}×{self.shape[1]} one")

    def _matrix(self, image: Rationals | Links) -> Matrix:
        matrix = Matrix.__new__(Matrix)
        vars(matrix).update({"semifield": self.semifield, "_links" if is_sparse(image) else "image": image})
        return matrix

    def _vector(self, image: Rationals) -> Vector:
        return Vector._of(image, self.semifield)

    def _operand(self, data: Any, rows: int) -> Matrix | Vector:
        operand = (Matrix if has_rows(data) else Vector)._coerced(data, self.semifield)
        if len(operand) != rows:
            raise InputError(f"the shapes {self.shape} and {operand.shape} do not fit")
        return operand

    @property
    def shape(self) -> tuple[int, ...]:
        return self.image.shape if self._is_dense else self._links.shape

    @property
    def exact(self) -> bool:
        return super().exact if self._is_dense else self._links.lags.grid is None

    def as_field(self) -> Rationals | Links:
        return super().as_field() if self._is_dense else self._coerced(self, MAX_PLUS)._links

    def __getitem__(self, index: Any) -> Any:
        """NumPy's indexing: an entry, a `Vector` or a `Matrix`."""
        part = self._part(index, 2)
        if not isinstance(part, Rationals):
            return self.semifield.scalar(part)
        return self._vector(part) if len(part.shape) == 1 else self._matrix(part)

    def __add__(self, other: Any) -> Matrix:
        other = self._coerced(other, self.semifield)
        if self._is_dense or other._is_dense or self.shape != other.shape:
            return super().__add__(other)
        return self._matrix(sparse.maximum(self._links, other._links))

    def shifted(self, scalar: Any) -> Matrix:
        shift = self.semifield.image(scalar)
        if self._is_dense or not is_finite(shift):
            return super().shifted(scalar)
        return self._matrix(self._links.with_lags(self._links.lags + shift))

    @overload
    def __matmul__(self, other: Matrix) -> Matrix: ...
    @overload
    def __matmul__(self, other: Vector) -> Vector: ...
    @overload
    def __matmul__(self, other: Any) -> Any: ...
    def __matmul__(self, other: Any) -> Any:
        right = self._operand(other, self.shape[1])
        if isinstance(right, Matrix):
            return self._matrix(dense.product(self.image, right.image))
        if not self._is_dense:
            return self._vector(sparse.times(self._links, right.image))
        terms = self.image + right.image
        return self._vector(terms.with_ticks(terms.ticks.max(axis=1, initial=-INF)))

    def __rmatmul__(self, other: Any) -> Any:
        return Matrix(other, self.semifield) @ self if has_rows(other) else self.transpose() @ other

    def __pow__(self, exponent: int) -> Matrix:
        self._require_square()
        if _whole(exponent, "the exponent") == 0:
            return Matrix.identity(len(self), self.semifield)
        result = self
        for bit in f"{exponent:b}"[1:]:
            result = result @ result @ self if bit == "1" else result @ result
        return result

    def transpose(self) -> Matrix:
        if not self._is_dense:
            return self._matrix(sparse.transposed(self._links))
        return self._matrix(self.image.with_ticks(self.image.ticks.T))

    def conjugate(self) -> Matrix:
        """A⁻: the transpose, with each entry that is not zero inverted."""
        inverted = self._inverted() if self._is_dense else self._links.with_lags(-self._links.lags)
        return self._matrix(inverted).transpose()

    def residual(self, d: Any) -> Any:
        """The greatest x with A x ≤ d, which is (d⁻A)⁻ (Lemma 2); a matrix if d is one.

        An entry is unbounded where its column is empty.
        """
        bound = self._operand(d, self.shape[0])
        if isinstance(bound, Matrix):
            return self._matrix(-dense.product(self.transpose().image, -bound.image))
        return self._vector(sparse.residual(self._links, bound.image))

    def trace(self) -> Number:
        """tr A, the ⊕ of the diagonal."""
        self._require_square()
        return self.semifield.scalar(self._links.diagonal().max())

    def power_trace(self) -> Number:
        """Tr A = tr A ⊕ … ⊕ tr Aⁿ, the weight of the heaviest closed walk of at most n arcs."""
        return (self @ (self + self**0) ** max(len(self) - 1, 0)).trace()

    def is_regular(self) -> bool:
        """Whether no row is zero."""
        return bool(self._links.linked_rows().all())

    def is_irreducible(self) -> bool:
        return not self._graph.components.any()

    @overload
    def star(self) -> Matrix: ...
    @overload
    def star(self, b: Any) -> Vector: ...
    def star(self, b: Any = None) -> Matrix | Vector:
        """A* = I ⊕ A ⊕ … ⊕ Aⁿ⁻¹; or, given b, A* b without forming A*.

        Raises `PositiveCycleError`, which names the cycle, if Tr A > 𝟙.
        """
        self._require_square()
        try:
            return self._star(b)
        except PositiveCycleError as error:
            raise PositiveCycleError(error.cycle, is_negative=self.semifield.sign < 0) from None

    def _star(self, b: Any) -> Matrix | Vector:
        matrix = self._within_tolerance()
        if b is not None:
            initial = self._initial(b)
            if initial.min() == -INF:
                matrix._require_convergence()
            return self._vector(matrix._graph.star(initial).weights)
        try:
            return self._matrix(dense.star(matrix.image))
        except dense.DivergenceError:
            matrix._require_convergence()
            raise

    def _initial(self, b: Any) -> Rationals:
        initial = self._operand(Vector._coerced(b, self.semifield), len(self)).image
        if initial.max() == INF:
            raise InputError(f"vector[{initial.argmax()}]: A* b needs b without unbounded entries")
        return initial

    def _require_convergence(self) -> None:
        self._graph.star(Rationals.full(len(self), 0))

    def _within_tolerance(self) -> Matrix:
        """This matrix, less any cycle mean that only rounding has made positive."""
        tolerance = self.semifield.tolerance
        if tolerance and 0 < (mean := self._spectrum.ratios.largest()[0]) <= tolerance:
            return self._matrix(self._links.with_lags(self._links.lags - mean))
        return self

    def cross(self) -> Matrix:
        """A^× = A ⊕ … ⊕ Aⁿ = A A*, which other authors write A⁺."""
        return self @ self.star()

    def plus(self) -> Matrix:
        """The paper's A⁺: the independent columns of A^× that have 𝟙 on the diagonal. There may be none."""
        self._within_tolerance()._require_convergence()
        return self._matrix(self._spectrum.eigenvectors(0))

    def eigenvalue(self) -> Number:
        """The largest cycle mean (equation 5): the only eigenvalue if A is irreducible, else the largest."""
        return self.semifield.scalar(self._spectrum.ratios.largest()[0])

    def critical_cycle(self) -> list[int]:
        """The indices along a cycle of largest mean, in the arcs' direction; none if there is no cycle."""
        return self._spectrum.ratios.largest()[1]

    def eigenvalues(self) -> list[Number]:
        """Every eigenvalue, from the largest. The semifield's zero is one if a column is empty."""
        return [self.semifield.scalar(value) for value in self._spectrum.eigenvalues()]

    def eigenvectors(self, eigenvalue: Any = None) -> Matrix:
        """A basis of the eigenvectors, as columns, for the largest eigenvalue or the given one.

        It has no columns if that is no eigenvalue.
        """
        value = self._spectrum.ratios.largest()[0] if eigenvalue is None else self.semifield.image(eigenvalue)
        return self._matrix(self._spectrum.eigenvectors(value))

    def cycle_times(self) -> Vector:
        """The cycle-time vector χ = lim (Aᵏx)^(1/k): for each i, the largest cycle mean upstream of it."""
        return self._vector(self._spectrum.cycle_times())


def matrix_among(data: Any, *others: Any) -> Matrix:
    """The data as a matrix, in the semifield of whichever operand has one."""
    return Matrix._coerced(data, semifield_of(data, *others))


def _whole(number: Any, name: str) -> int:
    if not isinstance(number, int | np.integer) or number < 0:
        raise InputError(f"{name} must be a whole number ≥ 0, not {number!r}")
    return int(number)


def _read_rows(data: Any, field: Semifield) -> Rationals:
    """A row that is a `Vector` must be in this semifield, and passes on that it was rounded."""
    rows = data if isinstance(data, list | tuple) else ()
    grids = [Vector._coerced(row, field).image.grid for row in rows if isinstance(row, Vector)]
    image = field.read(data, "matrix", 2)
    grid = max(filter(None, grids), default=None)
    return Rationals(image.ticks, image.denominator, grid) if grid else image


def _read_sparse(data: Any, field: Semifield) -> Links:
    shape, rows, columns, values = sparse_parts(data, "matrix")
    lags = field.read_stored(values, lambda k: f"matrix[{rows[k]}][{columns[k]}]")
    if lags.max() == INF:
        raise _no_such_entry(rows[lags.argmax()], columns[lags.argmax()], field)
    return Links.from_entries(shape, rows, columns, lags)


def _no_such_entry(row: int, column: int, field: Semifield) -> InputError:
    return InputError(f"matrix[{row}][{column}]: {field.name} has no {field.scalar(INF)}; no link is None")
