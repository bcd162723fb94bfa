"""Data on which a right routine in floats cannot go wrong, and the exact number that a float stands for."""

import math
from collections.abc import Iterator
from fractions import Fraction

from compare.referee.deciding import Referee
from compare.referee.logic import TRUE
from projectdata.numbers import Number, exact, is_finite
from theorems import Theorem
from theorems.data import Data
from theorems.tree import Node, Tree

# Sums of multiples of this step are exact, and a mean of 8 is the simplest fraction within 1e-7 of itself.
_FINEST = 256
# Where a routine divides or iterates, its rounding must stay well below the usual guard of 1e-9.
_MODEST = 20_000
_MOST_STEPS = 10**12
# Some dozens of a double's roundings.
NOISE = Fraction(1, 10**14)
# The scales of the families wide-range and fine, and what takes their place.
_SCALES = ((10**10, 1000), (10**4, 500), (1, 1))
_FINE_SCALES = ((1, 1), (Fraction(1, 10**9), Fraction(1, _FINEST)))


def simplest(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the least denominator between two numbers; of whole ones, that nearest the middle.

    >>> simplest(Fraction("0.333"), Fraction("0.334")), simplest(Fraction("-2.51"), Fraction("-2.49"))
    (Fraction(1, 3), Fraction(-5, 2))
    """
    whole = round((low + high) / 2)
    return Fraction(whole) if low <= whole <= high else _first(low, high)


def _first(low: Fraction, high: Fraction) -> Fraction:
    whole = math.ceil(low)
    if whole <= high:
        return Fraction(whole)
    return whole - 1 + 1 / _first(1 / (high - whole + 1), 1 / (low - whole + 1))


def noise(data: Data) -> Fraction:
    """What large numbers cost a float."""
    return NOISE * max([Fraction(1), *(abs(number) for number in _numbers(data))])


def is_exact(data: Data) -> bool:
    return all(Fraction(float(number)) == number for number in _numbers(data))


def is_fit(theorem: Theorem, data: Data) -> bool:
    """Whether the data meet the assumptions, are exact as floats, and leave the answers recoverable."""
    denominator, largest = _denominator(data), max(map(abs, _numbers(data)), default=0)
    most = _MOST_STEPS // denominator if _only_adds(theorem.tree) else _MODEST
    return _FINEST % denominator == 0 and largest <= most and meets_assumptions(theorem, data)


def meets_assumptions(theorem: Theorem, data: Data) -> bool:
    return Referee(data.values).translation.holds(theorem.at(data.sizes).assumptions) == TRUE


def for_floats(theorem: Theorem, data: Data) -> Data | None:
    """The data, or fit ones with the same ties and the same cycles of weight `one`, if there are such."""
    return next((variant for variant in _variants(data) if is_fit(theorem, variant)), None)


def _variants(data: Data) -> Iterator[Data]:
    yield dyadic(data)
    for scales in (_FINE_SCALES, _SCALES):
        yield dyadic(_rescaled(data, scales))
    # A theorem that names a constant does not bear scaling.
    yield data.mapped(lambda x: exact(Fraction(round(4 * x), 4)) if is_finite(x) else x)


def dyadic(data: Data) -> Data:
    """The least multiple of the data whose denominators are powers of two."""
    denominator = _denominator(data)
    odd = denominator // (denominator & -denominator)
    return data.mapped(lambda x: exact(x * odd) if is_finite(x) else x)


def _rescaled(data: Data, scales: tuple[tuple[int | Fraction, int | Fraction], ...]) -> Data:
    """Each number is a sum of small multiples of the scales, and the same sum is taken of the new ones."""

    def moved(number: Number) -> Number:
        rest, total = Fraction(number), Fraction(0)
        for old, new in scales[:-1]:
            count = round(rest / old)
            rest, total = rest - count * old, total + count * new
        return exact(total + rest / scales[-1][0] * scales[-1][1])

    return data.mapped(lambda x: moved(x) if is_finite(x) else x)


def _only_adds(tree: Tree) -> bool:
    """Whether each claim equates an output to a formula without division, which floats then give exactly."""

    def is_output(node: Node) -> bool:
        return node.op == "variable" and node.name in (output.name for output in tree.outputs)

    def divides(node: Node) -> bool:
        return any(is_output(part) or part.op == "lambda" or "/" in part.relations for part in node.walk())

    return not tree.unknowns and all(
        (node := claim.condition) is not None
        and (node.op, node.relations) == ("compare", ("=",))
        and is_output(node.args[0])
        and not divides(node.args[1])
        for claim in tree.claims
    )


def _numbers(data: Data) -> list[Fraction]:
    return [Fraction(x) for rows in data.values.values() for row in rows for x in row if is_finite(x)]


def _denominator(data: Data) -> int:
    return math.lcm(*(number.denominator for number in _numbers(data)))
