"""Vectors over a semifield, and what they share with matrices."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any, Self

import numpy as np

from algebraic.semifields import MAX_PLUS, Semifield, semifield_named
from projectdata import notebook
from projectdata.errors import InputError
from projectdata.links import Links, is_sparse
from projectdata.numbers import INF, Number
from projectdata.rationals import Array, Rationals


# As a sequence it is read through `tolist`, exactly, and not as floats.
@Sequence.register
class SemifieldArray:
    """An immutable array, held as its `image` in max-plus. `+` is ⊕, `c * a` is c ⊗ a, `<=` is ⊕'s order."""

    __array_ufunc__ = None
    semifield: Semifield
    image: Rationals

    @classmethod
    def _of(cls, image: Rationals, semifield: Semifield) -> Self:
        array = cls.__new__(cls)
        array.image, array.semifield = image, semifield
        return array

    @classmethod
    def _coerced(cls, data: Any, semifield: Semifield) -> Self:
        if not isinstance(data, cls):
            return cls(data, semifield)  # type: ignore[call-arg]
        if data.semifield != semifield:
            raise InputError(f"cannot mix {semifield.name} with {data.semifield.name}")
        return data

    def _peer(self, other: Any) -> Rationals:
        peer = self._coerced(other, self.semifield)
        if peer.shape != self.shape:
            raise InputError(f"the shapes {self.shape} and {peer.shape} differ")
        return peer.image

    @property
    def shape(self) -> tuple[int, ...]:
        return self.image.shape

    @property
    def exact(self) -> bool:
        """False if the data was rounded, as it always is in max-times and min-times."""
        return self.image.grid is None and not self.semifield.logarithmic

    def __add__(self, other: Any) -> Self:
        return self._of(self.image.maximum(self._peer(other)), self.semifield)

    def __radd__(self, other: Any) -> Self:
        return self.__add__(other)

    def shifted(self, scalar: Any) -> Self:
        """The scalar multiple c ⊗ a, which in max-plus adds c to every entry."""
        return self._of(self.image + self.semifield.image(scalar), self.semifield)

    def __mul__(self, scalar: Any) -> Self:
        return self.shifted(scalar)

    __rmul__ = __mul__

    def __le__(self, other: Any) -> bool:
        return bool((self._peer(other) + self.semifield.tolerance).at_least(self.image).all())

    def __ge__(self, other: Any) -> bool:
        return self._coerced(other, self.semifield) <= self

    def __eq__(self, other: object) -> bool:
        try:
            return self <= other and self >= other
        except InputError:
            return False

    def _inverted(self) -> Rationals:
        """Each entry's inverse, with zeros left as they are."""
        return (-self.image).where(self.image.ticks != -INF, -INF)

    def _part(self, index: Any, dimensions: int) -> Any:
        part = self.image[index]
        if isinstance(part, Rationals) and not 1 <= len(part.shape) <= dimensions:
            raise InputError(f"a {type(self).__name__} has no part of shape {part.shape}")
        return part

    def __len__(self) -> int:
        return self.shape[0]

    def tolist(self) -> list[Any]:
        """Ints and Fractions, with floats for the infinities; floats alone in max-times and min-times."""
        return self.semifield.tolist(self.image)

    def as_field(self) -> Rationals | Links:
        """The numbers as a `Project` holds them, which is in max-plus."""
        return self._coerced(self, MAX_PLUS).image

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.asarray(self.semifield.restore(self.image), dtype=dtype)

    def _repr_html_(self) -> str | None:
        """None leaves a large array to `repr`."""
        if not 0 < min(self.shape) <= max(self.shape) <= notebook.MOST_ENTRIES:
            return None
        return notebook.math(self.tolist()) + f" in {self.semifield.name}" * (self.semifield != MAX_PLUS)

    def __repr__(self) -> str:
        if max(self.shape) > 1000 or math.prod(self.shape) > 1000:
            return f"<{self.semifield.name} {type(self).__name__} of shape {self.shape}>"
        numbers = self.tolist() if self.semifield.logarithmic else self.semifield.restore(self.image)
        field = "" if self.semifield.name == "max-plus" else f", {self.semifield.name!r}"
        return f"{type(self).__name__}({numbers}{field})"


class Vector(SemifieldArray):
    """A vector. None is the semifield's zero.

    >>> 2 * Vector([1, None]) + Vector([0, 0.5])
    Vector([3, 1/2])
    """

    def __init__(self, data: Any, semifield: str | Semifield = "max-plus") -> None:
        self.semifield = semifield_named(semifield)
        if isinstance(data, Vector):
            self.image = self._coerced(data, self.semifield).image
        else:
            self.image = self.semifield.read(data, "vector", 1)

    def conjugate(self) -> Vector:
        """x⁻, whose entries are the inverses of the entries that are not zero."""
        return Vector._of(self._inverted(), self.semifield)

    def is_regular(self) -> bool:
        """Whether no entry is zero."""
        return self.image.min() > -INF

    def __matmul__(self, other: Any) -> Any:
        """As a row: a scalar with a vector, and a vector with a matrix."""
        if isinstance(other, SemifieldArray) and not isinstance(other, Vector):
            return NotImplemented
        if has_rows(other):
            raise InputError("to multiply a Vector and a matrix, make that a Matrix first")
        return self.semifield.scalar((self.image + self._peer(other)).max())

    __rmatmul__ = __matmul__

    def __getitem__(self, index: Any) -> Any:
        """NumPy's indexing: an entry or a `Vector`."""
        part = self._part(index, 1)
        return self._of(part, self.semifield) if isinstance(part, Rationals) else self.semifield.scalar(part)

    def __iter__(self) -> Iterator[Number]:
        return iter(self.tolist())


def has_rows(data: Any) -> bool:
    """Whether a user's data is meant as a matrix rather than a vector."""
    if is_sparse(data) or hasattr(data, "shape"):
        return is_sparse(data) or len(data.shape) == 2
    first = data[0] if isinstance(data, list | tuple) and data else None
    return isinstance(first, Sequence | np.ndarray) and not isinstance(first, str)


def semifield_of(*operands: Any) -> Semifield:
    """The semifield of the first operand that has one; plain data alone is in max-plus."""
    return next((x.semifield for x in operands if isinstance(x, SemifieldArray)), MAX_PLUS)


def distance(a: Any, b: Any) -> Number:
    """The metric ρ(a, b) = b⁻a ⊕ a⁻b, which in max-plus is Chebyshev's. Entries that are equal count as 𝟙.

    >>> distance([1, 5], [3, 4])
    2
    """
    field = semifield_of(a, b)
    vector = Vector._coerced(a, field)
    left, right = vector.image, vector._peer(b)
    return field.scalar(max((left - right).max(), (right - left).max(), 0))
