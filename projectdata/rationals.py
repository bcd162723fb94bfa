"""Arrays of exact numbers: whole "ticks" over one denominator."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from projectdata.errors import InputError
from projectdata.numbers import INF, Number, exact, is_finite, is_plain, ratio

Array: TypeAlias = NDArray[Any]

# Doubles hold every whole number below this.
DOUBLE_LIMIT = 2**53
# Plain Python gets through so many entries before NumPy has started.
_FEW = 24


class Rationals(Sequence[Any]):
    """An immutable array of rationals and infinities, equal to `ticks / denominator`.

    The ticks are doubles while those are exact, and Python ints beyond, so nothing overflows.
    `grid` is the step that the input was rounded to, or None if it was not.
    """

    __array_ufunc__ = None

    def __init__(self, ticks: Array, denominator: int = 1, grid: Fraction | None = None) -> None:
        ticks.setflags(write=False)
        self.ticks = ticks
        self.denominator = denominator
        self.grid = grid

    @classmethod
    def from_numbers(cls, numbers: Sequence[Number]) -> Rationals:
        denominator = math.lcm(*{x.denominator for x in numbers if not isinstance(x, float)})
        ticks = [x if isinstance(x, float) else x.numerator * (denominator // x.denominator) for x in numbers]
        fits = _largest_listed(ticks) < DOUBLE_LIMIT
        return cls(np.array(ticks, dtype=np.float64 if fits else object), denominator)

    @classmethod
    def from_ticks(cls, ticks: Array, denominator: int = 1) -> Rationals:
        """From integers of any type, with infinities if the array holds objects."""
        fits = _largest(ticks) < DOUBLE_LIMIT
        return cls(ticks.astype(np.float64 if fits else object), denominator)

    @classmethod
    def full(cls, shape: int | tuple[int, ...], number: Number) -> Rationals:
        one = cls.from_numbers([number])
        return cls(np.full(shape, one.ticks[0], dtype=one.ticks.dtype), one.denominator)

    @classmethod
    def joined(cls, parts: Sequence[Rationals], axis: int = 0) -> Rationals:
        return combine(lambda *ticks: np.concatenate(ticks, axis=axis), *parts)

    @property
    def shape(self) -> tuple[int, ...]:
        return self.ticks.shape

    @property
    def finite(self) -> Array:
        return np.asarray(abs(self.ticks) != INF)

    @cached_property
    def magnitude(self) -> int:
        """The largest finite tick, in absolute value."""
        return _largest(self.ticks)

    def ticks_over(self, denominator: int, *, wide: bool = False) -> Array:
        """The ticks over a multiple of the denominator: Python ints if `wide` or if doubles would round."""
        factor = denominator // self.denominator
        ticks = self.ticks
        if ticks.dtype != object and (wide or max(self.magnitude, 1) * factor >= DOUBLE_LIMIT):
            finite = self.finite
            ticks = ticks.astype(object)
            ticks[finite] = self.ticks[finite].astype(np.int64).astype(object)
        return ticks if factor == 1 else ticks * factor

    def over(self, denominator: int) -> Rationals:
        if denominator == self.denominator:
            return self
        return Rationals(self.ticks_over(denominator), denominator, self.grid)

    def with_ticks(self, ticks: Array) -> Rationals:
        """Other ticks on the same scale: a selection or a rearrangement of these."""
        return Rationals(ticks, self.denominator, self.grid)

    def __neg__(self) -> Rationals:
        return self.with_ticks(0 - self.ticks)

    def __add__(self, other: Rationals | Number) -> Rationals:
        """The sum, in which −∞ absorbs +∞."""
        if is_plain(other) and not self.ticks.dtype.hasobject:
            # The common case, at a fraction of the cost: a finite shift whose result doubles hold.
            denominator = math.lcm(self.denominator, other.denominator)
            factor, shift = denominator // self.denominator, int(other * denominator)
            if 2 * max(max(self.magnitude, 1) * factor, abs(shift)) < DOUBLE_LIMIT:
                return Rationals(self.ticks_over(denominator) + float(shift), denominator, self.grid)
        return combine(_add, self, other)

    def __sub__(self, other: Rationals | Number) -> Rationals:
        return self + -(other if is_plain(other) else _as_array(other))

    def halved(self) -> Rationals:
        return Rationals(self.ticks, 2 * self.denominator, self.grid)

    def maximum(self, other: Rationals | Number) -> Rationals:
        return combine(np.maximum, self, other)

    def minimum(self, other: Rationals | Number) -> Rationals:
        return combine(np.minimum, self, other)

    def where(self, keep: Array, other: Rationals | Number) -> Rationals:
        """These entries where `keep` holds, and the other's elsewhere."""
        return combine(lambda mine, theirs: np.asarray(np.where(keep, mine, theirs)), self, other)

    def at_least(self, other: Rationals | Number) -> Array:
        (mine, theirs), _ = aligned(self, _as_array(other))
        return np.asarray(mine >= theirs)

    def max(self) -> Number:
        return self._number(self.ticks.max(initial=-INF))

    def min(self) -> Number:
        return self._number(self.ticks.min(initial=INF))

    def sum(self) -> Number:
        """The total of a finite vector."""
        fits = self.magnitude * len(self) < DOUBLE_LIMIT
        return self._number(self.ticks.sum() if fits else sum(self.whole_ticks()))

    def argmax(self) -> int:
        return int(self.ticks.argmax())

    def argmin(self) -> int:
        return int(self.ticks.argmin())

    def _number(self, tick: Any) -> Number:
        return ratio(int(tick), self.denominator) if is_finite(tick) else float(tick)

    def __len__(self) -> int:
        return len(self.ticks)

    def __getitem__(self, index: Any) -> Any:
        ticks = self.ticks[index]
        return self.with_ticks(ticks) if isinstance(ticks, np.ndarray) else self._number(ticks)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.tolist())

    def tolist(self) -> list[Any]:
        """Ints and Fractions, with floats for the infinities."""
        if self.ticks.ndim > 1:
            return [self[row].tolist() for row in range(len(self))]
        if self.denominator == 1:
            return self.whole_ticks()
        return [self._number(tick) for tick in self.ticks.tolist()]

    def whole_ticks(self) -> list[Any]:
        """The ticks of a vector as Python ints, with floats for the infinities."""
        if self.ticks.dtype == object:
            return list(self.ticks)
        if len(self.ticks) > _FEW and np.isfinite(self.ticks).all():
            return cast(list[int], self.ticks.astype(np.int64).tolist())
        try:
            return list(map(int, self.ticks.tolist()))
        except OverflowError:
            return [int(tick) if is_finite(tick) else tick for tick in self.ticks.tolist()]

    def to_json(self) -> list[int | str]:
        return [_written(tick, self.denominator) for tick in self.whole_ticks()]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        # Integers must not pass through doubles, and neither can a denominator beyond their range.
        if np.dtype(dtype).kind in "iuO" or self.denominator > sys.float_info.max:
            return np.array(self.tolist(), dtype=np.dtype(dtype)).reshape(self.shape)
        return np.asarray(self.ticks / self.denominator, dtype=dtype or np.float64)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Rationals):
            (mine, theirs), _ = aligned(self, other)
            return np.array_equal(mine, theirs)
        if not isinstance(other, list | tuple | np.ndarray):
            return NotImplemented
        try:
            numbers = [exact(value) for value in np.array(other, dtype=object).flat]
        except InputError:
            return False
        return self.shape == np.shape(other) and self.with_ticks(self.ticks.ravel()).tolist() == numbers

    def __repr__(self) -> str:
        if self.ticks.size > 1000:
            return f"<{' × '.join(map(str, self.shape))} exact numbers>"
        return f"[{', '.join(str(self[index]) for index in range(len(self)))}]"


def aligned(*arrays: Rationals, terms: int = 2) -> tuple[list[Array], int]:
    """Ticks over one denominator, of a type in which a sum of `terms` of them is exact."""
    denominator = math.lcm(*(array.denominator for array in arrays))
    wide = any(
        array.ticks.dtype.hasobject
        or terms * max(array.magnitude, 1) * (denominator // array.denominator) >= DOUBLE_LIMIT
        for array in arrays
    )
    return [array.ticks_over(denominator, wide=wide) for array in arrays], denominator


def combine(operation: Callable[..., Array], *operands: Rationals | Number, terms: int = 2) -> Rationals:
    """Apply to the ticks an operation that selects among them and adds at most `terms` of them."""
    arrays = [_as_array(operand) for operand in operands]
    ticks, denominator = aligned(*arrays, terms=terms)
    grid = max((array.grid for array in arrays if array.grid), default=None)
    return Rationals(operation(*ticks), denominator, grid)


def _as_array(operand: Rationals | Number) -> Rationals:
    if isinstance(operand, Rationals):
        return operand
    # Users shift schedules by floats too, and a finite float is no whole tick.
    known = is_plain(operand) or (isinstance(operand, float) and not is_finite(operand))
    return Rationals.from_numbers([operand if known else exact(operand)])


def _written(tick: Any, denominator: int) -> int | str:
    """As `numbers.to_json` writes it, without the cost of a Fraction."""
    if not is_finite(tick):
        return str(tick)
    common = math.gcd(tick := int(tick), denominator)
    return tick // common if common == denominator else f"{tick // common}/{denominator // common}"


def _add(left: Array, right: Array) -> Array:
    with np.errstate(invalid="ignore"):
        total: Array = left + right
        total[total != total] = -INF
    return total


def _largest_listed(ticks: list[Any]) -> int:
    return int(max([size for size in map(abs, ticks) if size != INF], default=0))


def _largest(ticks: Array) -> int:
    if ticks.size <= _FEW:
        return _largest_listed(ticks.ravel().tolist())
    low, high = ticks.min(initial=0), ticks.max(initial=0)
    if low == -INF or high == INF:
        return _largest(ticks[abs(ticks) != INF])
    return max(-int(low), int(high))
