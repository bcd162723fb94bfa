"""Turn users' lists and NumPy arrays into `Rationals`, or say which entry is wrong."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from projectdata import limits
from projectdata.errors import InputError, LimitError, located, quoted
from projectdata.numbers import LARGEST, Number, exact
from projectdata.rationals import DOUBLE_LIMIT, Array, Rationals

Place = Callable[[int], str]

# Every decimal of this many digits survives the trip through a double.
_DOUBLE_DIGITS = 15


def read_vector(data: Any, name: str, absent: float | None) -> Rationals:
    """A vector in which None stands for `absent`; with no `absent`, None is an error."""
    if isinstance(data, Rationals) and len(data.shape) == 1:
        return data
    data = _listed(data, name, "a list of numbers")
    if isinstance(data, np.ndarray) and data.ndim != 1:
        raise InputError(f"{name}: expected a vector, got an array of shape {data.shape}")
    return read_flat(data, lambda k: f"{name}[{k}]", absent)


def read_dense(data: Any, name: str, absent: float) -> Rationals:
    """A matrix given as a list of rows or a two-dimensional array."""
    if isinstance(data, Rationals) and len(data.shape) == 2:
        return data
    rows = _listed(data, name, "a list of rows")
    flat: Any
    if isinstance(rows, np.ndarray) and rows.ndim == 2:
        width = rows.shape[1]
        limits.require_within(rows.size, limits.DENSE_CELLS, f"cells in {name}")
        flat = rows.reshape(-1)
    else:
        rows = [_listed(row, f"{name}[{i}]", "a row of numbers") for i, row in enumerate(rows)]
        width = len(rows[0]) if rows else 0
        limits.require_within(len(rows) * width, limits.DENSE_CELLS, f"cells in {name}")
        for i, row in enumerate(rows):
            if len(row) != width:
                raise InputError(f"{name}[{i}]: this row has {len(row)} entries, but the first has {width}")
        flat = [value for row in rows for value in row]
    values = read_flat(flat, lambda k: f"{name}[{k // width}][{k % width}]", absent)
    return values.with_ticks(values.ticks.reshape(len(rows), width))


def _listed(data: Any, name: str, expected: str) -> Any:
    if isinstance(data, list | tuple | range):
        return data
    if isinstance(data, np.ndarray) and data.ndim:
        plain = np.asarray(data)
        return np.ma.MaskedArray(plain, data.mask) if isinstance(data, np.ma.MaskedArray) else plain
    if getattr(data, "shape", ()) and hasattr(data, "__array__"):
        return data.tolist() if isinstance(data, Sequence) and hasattr(data, "tolist") else np.asarray(data)
    raise InputError(f"{name}: expected {expected}, got {quoted(data)}")


def read_flat(values: Any, place: Place, absent: float | None) -> Rationals:
    """A flat list or array. `place` names the entry at an index, for messages."""
    if isinstance(values, np.ma.MaskedArray):
        values = _unmasked(values, absent)
    if not isinstance(values, np.ndarray):
        if absent is not None:
            values = [absent if value is None else value for value in values]
        kinds = set(map(type, values))
        if kinds <= {int, float} and all(abs(v) < DOUBLE_LIMIT for v in values if type(v) is int):
            values = np.array(values, dtype=np.float64 if float in kinds else np.int64)
    if isinstance(values, np.ndarray):
        if values.dtype.kind in "iu":
            return Rationals.from_ticks(values)
        if values.dtype.kind == "f" and (fast := _read_floats(values)) is not None:
            return fast
    numbers = [_read_one(value, place, k, absent) for k, value in enumerate(values)]
    denominator = 1
    for k, number in enumerate(numbers):
        if (
            isinstance(number, Fraction)
            and (denominator := math.lcm(denominator, number.denominator)) > LARGEST
        ):
            raise LimitError(f"{place(k)}: the fractions' common denominator is past 10^{limits.DIGITS}")
    return Rationals.from_numbers(numbers)


def _unmasked(values: Any, absent: float | None) -> Any:
    """`tolist` would widen narrow floats and turn dates into counts, so it serves only integers."""
    if values.dtype.kind in "iu":
        return values.tolist()
    if values.dtype.kind == "f" and absent is not None:
        return values.filled(absent)
    return [None if value is np.ma.masked else value for value in values]


def _read_one(value: Any, place: Place, index: int, absent: float | None) -> Number:
    try:
        return absent if value is None and absent is not None else exact(value)
    except InputError:
        with located(place(index)):
            raise


def as_doubles(values: Array) -> Array:
    """Narrower floats become the doubles that print as they do."""
    if values.dtype.kind == "f" and values.itemsize < 8:
        plain = np.array_equal(np.rint(values), values) and Rationals(values.copy()).magnitude < 1 << 11
        values = values if plain else values.astype(str)
    return values.astype(np.float64, copy=False)


def _read_floats(values: Array) -> Rationals | None:
    """The decimals that the floats print as, or None where that must be worked out one by one."""
    if values.itemsize > 8:
        return None
    values = as_doubles(values)
    sample = values[:64]
    with np.errstate(over="ignore", invalid="ignore"):
        for places in range(_DOUBLE_DIGITS + 1):
            scale = 10**places
            if not np.array_equal(np.rint(sample * scale) / scale, sample):
                continue
            decimals = Rationals(np.rint(values * scale if places else values), scale)
            if np.array_equal(decimals.ticks / scale if places else decimals.ticks, values):
                if decimals.magnitude < (10**_DOUBLE_DIGITS if places else DOUBLE_LIMIT):
                    return decimals
                break
    return _rounded(values) if np.isfinite(values).sum() > limits.EXACT_FLOATS else None


def _rounded(values: Array) -> Rationals | None:
    largest = np.abs(values[np.isfinite(values)]).max()
    places = limits.ROUNDED_DIGITS - 1 - math.floor(math.log10(largest))
    if np.isnan(values).any() or not 0 <= places <= limits.DIGITS:
        return None
    return Rationals(np.rint(values * float(10**places)), 10**places, grid=Fraction(1, 10**places))
