"""The narrowest type in which a dense operation is exact. The narrower, the more fit one instruction."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from projectdata.numbers import INF, Number
from projectdata.rationals import Array

_LINE_BYTES = 64


class Lanes(NamedTuple):
    """In an integer type, `zero` stands for −∞: half the least integer, so that two of them can be added.

    Every true result lies within half of that either way, and any sum with a `zero` in it lies below.
    """

    dtype: np.dtype[Any]
    zero: float
    ticks_type: np.dtype[Any]

    @classmethod
    def holding(cls, largest: Number, ticks_type: np.dtype[Any]) -> Lanes:
        """Lanes for results of at most this size. Doubles beat 64-bit integers, which beat Python's."""
        for bits in (16, 32, 64) if ticks_type.hasobject else (16, 32):
            if largest < 2 ** (bits - 3):
                return cls(np.dtype(f"int{bits}"), -(2 ** (bits - 2)), ticks_type)
        return cls(ticks_type, -INF, ticks_type)

    def empty(self, shape: tuple[int, ...]) -> Array:
        """An array that begins on a cache line, so that no vector has to straddle two."""
        size = math.prod(shape)
        room = np.empty(size + _LINE_BYTES, self.dtype)
        skipped = -room.ctypes.data % _LINE_BYTES // room.itemsize
        return room[skipped : skipped + size].reshape(shape)

    def copy(self, lanes: Array) -> Array:
        copied = self.empty(lanes.shape)
        copied[...] = lanes
        return copied

    def packed(self, ticks: Array) -> Array:
        lanes = self.empty(ticks.shape)
        np.maximum(ticks, self.zero, out=lanes, casting="unsafe")
        return lanes

    def unpacked(self, lanes: Array) -> Array:
        ticks = lanes.astype(self.ticks_type, copy=False)
        if self.zero != -INF:
            np.copyto(ticks, -INF, where=lanes < self.zero // 2)
        return ticks
