"""Four idempotent semifields, each as a one-to-one map onto max-plus, where all the work is done."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from projectdata.arrays import read_dense, read_vector
from projectdata.errors import InputError, LimitError, unknown
from projectdata.numbers import INF, Number
from projectdata.rationals import Array, Rationals

# Logarithms are rounded to multiples of 2⁻⁴⁰; two numbers count as equal if their logarithms are this close.
_LOG_DENOMINATOR = 2**40
_LOG_TOLERANCE = Fraction(1, 10**9)
_LARGEST_LOG = 708


@dataclass(frozen=True)
class Semifield:
    """x ↦ sign·x, or x ↦ sign·log x, is the map. `zero` is neutral for ⊕ and stands for no link."""

    name: str
    zero: float
    sign: int
    logarithmic: bool = False

    @property
    def tolerance(self) -> Number:
        return _LOG_TOLERANCE if self.logarithmic else 0

    def read(self, data: Any, name: str, dimensions: int) -> Rationals:
        """The image of a user's vector or matrix."""
        reader = read_vector if dimensions == 1 else read_dense
        if self.logarithmic:
            return self._logarithms(self._floats(data, name, dimensions, reader), name)
        values = reader(data, name, self.zero)
        return values if self.sign > 0 else -values

    def _floats(self, data: Any, name: str, dimensions: int, reader: Callable[..., Rationals]) -> Array:
        """Each number counts by its own size here, so plain floats must not pass through a common grid."""
        with suppress(TypeError, ValueError, OverflowError):
            cells = data if type(data) is np.ndarray else np.array(data, dtype=object)
            if cells.ndim == dimensions:
                return np.where(np.equal(cells, np.array(None)), self.zero, cells).astype(np.float64)
        return np.asarray(reader(data, name, self.zero))

    def _logarithms(self, values: Array, name: str) -> Rationals:
        if not (valid := values >= 0).all():
            place = "".join(f"[{index}]" for index in np.argwhere(~valid)[0])
            raise InputError(f"{name}{place}: {self.name} has no number {values[~valid][0]}")
        with np.errstate(divide="ignore"):
            ticks = np.rint(self.sign * np.log(values) * _LOG_DENOMINATOR)
        return Rationals(ticks, _LOG_DENOMINATOR, Fraction(1, _LOG_DENOMINATOR))

    def restore(self, image: Rationals) -> Rationals | Array:
        """The inverse of the map: exact numbers, or floats in the multiplicative semifields."""
        if not self.logarithmic:
            return image if self.sign > 0 else -image
        if image.magnitude > _LARGEST_LOG * image.denominator:
            raise LimitError(f"a result in {self.name} lies outside the range of floats")
        return np.asarray(np.exp(self.sign * np.asarray(image)))

    def image(self, scalar: Any) -> Number:
        number: Number = self.read([scalar], "the scalar", 1)[0]
        return number

    def scalar(self, image: Number) -> Number:
        number: Number = self.restore(Rationals.from_numbers([image])).tolist()[0]
        return number

    def power(self, scalar: Number, exponent: int | Fraction) -> Number:
        """The semifield's power: −1 gives the inverse, and 1/2 the square root."""
        return self.scalar(self.image(scalar) * exponent)


MAX_PLUS = Semifield("max-plus", -INF, 1)
_SEMIFIELDS = {
    field.name: field
    for field in (
        MAX_PLUS,
        Semifield("min-plus", INF, -1),
        Semifield("max-times", 0, 1, logarithmic=True),
        Semifield("min-times", INF, -1, logarithmic=True),
    )
}


def semifield_named(name: str | Semifield) -> Semifield:
    if isinstance(name, Semifield):
        return name
    if name not in _SEMIFIELDS:
        raise unknown("semifield", name, _SEMIFIELDS)
    return _SEMIFIELDS[name]
