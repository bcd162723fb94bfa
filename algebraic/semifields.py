"""Four idempotent semifields, each as a one-to-one map onto max-plus, where all the work is done."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from projectdata.arrays import Place, as_doubles, read_dense, read_flat, read_vector
from projectdata.errors import InputError, LimitError, located, unknown
from projectdata.numbers import INF, Number, exact
from projectdata.rationals import Array, Rationals

# Logarithms are rounded to multiples of 2⁻⁴⁰; two numbers count as equal if their logarithms are this close.
_LOG_DENOMINATOR = 2**40
_LOG_TOLERANCE = Fraction(1, 2**30)
# So many significant digits survive that rounding.
_DIGITS = 12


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

        def place(*index: int) -> str:
            return name + "".join(f"[{k}]" for k in index)

        return self._mapped(data, dimensions, lambda: reader(data, name, self.zero), place)

    def read_stored(self, values: Any, place: Place) -> Rationals:
        """The image of the entries that a sparse matrix stores."""

        def exactly() -> Rationals:
            return values if isinstance(values, Rationals) else read_flat(values, place, self.zero)

        return self._mapped(values, 1, exactly, place)

    def _mapped(
        self, data: Any, dimensions: int, exactly: Callable[[], Rationals], place: Callable[..., str]
    ) -> Rationals:
        if not self.logarithmic:
            return exactly() if self.sign > 0 else -exactly()
        # Each number counts by its own size here, so plain floats must not pass through a common grid.
        values = _plain_floats(data, self.zero)
        if values is None or values.ndim != dimensions:
            values = np.asarray(exactly())
        if not (valid := values >= 0).all():
            raise InputError(f"{place(*np.argwhere(~valid)[0])}: {self.name} has no {values[~valid][0]}")
        with np.errstate(divide="ignore"):
            ticks = np.rint(self.sign * np.log(values) * _LOG_DENOMINATOR)
        return Rationals(ticks, _LOG_DENOMINATOR, Fraction(1, _LOG_DENOMINATOR))

    def restore(self, image: Rationals) -> Rationals | Array:
        """The inverse of the map: exact numbers, or floats in the multiplicative semifields."""
        if not self.logarithmic:
            return image if self.sign > 0 else -image
        with np.errstate(over="ignore", under="ignore"):
            values: Array = np.exp(self.sign * np.asarray(image))
        if (image.finite & ((values < sys.float_info.min) | (values == INF))).any():
            raise LimitError(f"a result in {self.name} lies outside the range of floats")
        return values

    def tolist(self, image: Rationals) -> list[Any]:
        numbers: Any = self.restore(image)
        if self.logarithmic:
            numbers = np.char.mod(f"%.{_DIGITS}g", numbers).astype(np.float64).reshape(image.shape)
        return list(numbers.tolist())

    def image(self, scalar: Any) -> Number:
        if scalar is not None and not isinstance(scalar, float):
            with located("the scalar"):
                scalar = exact(scalar)
        number: Number = self.read_stored([scalar], lambda _: "the scalar")[0]
        return number

    def scalar(self, image: Number) -> Number:
        number: Number = self.tolist(Rationals.from_numbers([image]))[0]
        return number

    def power(self, scalar: Number, exponent: int | Fraction) -> Number:
        """The semifield's power: −1 gives the inverse, and 1/2 the square root."""
        return self.scalar(self.image(scalar) * exponent)


def _plain_floats(data: Any, zero: float) -> Array | None:
    """The data as floats, if it holds nothing but ints, floats and None."""
    if not isinstance(data, list | tuple):
        if isinstance(data, Sequence) or not hasattr(data, "__array__"):
            return None
        array = np.asarray(data)
        if array.dtype.kind not in "iuf":
            return None
        masked = isinstance(data, np.ma.MaskedArray) and data.mask
        return np.where(masked, zero, as_doubles(array))
    try:
        # Through `list`, a row of narrow floats keeps their type.
        cells = np.array(
            [list(row) if isinstance(row, np.ndarray) and row.ndim else row for row in data], dtype=object
        )
        plain = set(map(type, cells.flat)) <= {int, float, np.int64, np.float64, type(None)}
        return np.where(np.equal(cells, np.array(None)), zero, cells).astype(np.float64) if plain else None
    except (ValueError, OverflowError):
        return None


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
    if not isinstance(name, str) or name not in _SEMIFIELDS:
        raise unknown("semifield", name, _SEMIFIELDS)
    return _SEMIFIELDS[name]
