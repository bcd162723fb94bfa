"""Exact numbers on an axis of floats."""

import math
from collections.abc import Iterable
from fractions import Fraction

from projectdata.numbers import Number, is_finite, to_text


class Scale:
    """Numbers that lie far from 0 and close together, as timestamps do, are counted from a round origin.

    >>> scale = Scale([10**17 + 3, 10**17 + 8])
    >>> scale(10**17 + 3), scale.label("Time")
    (3.0, 'Time − 100,000,000,000,000,000')
    """

    def __init__(self, numbers: Iterable[Number]) -> None:
        finite = [number for number in numbers if is_finite(number)] or [0]
        least, span = min(finite), max(finite) - min(finite) or 1
        self.origin = Fraction(0)
        if max(least, -least) > 10_000 * span:
            unit = Fraction(10) ** math.ceil(math.log10(span))
            self.origin = math.floor(least / unit) * unit
        self.low, self.high = self(least), self(least + span)

    def __call__(self, number: Number) -> float:
        return float(number - self.origin)

    def label(self, quantity: str) -> str:
        if not self.origin:
            return quantity
        size = abs(self.origin)
        amount = f"{int(size):,}" if size.denominator == 1 else to_text(size)
        return f"{quantity} {'−' if self.origin > 0 else '+'} {amount}"
