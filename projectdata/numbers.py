"""Single exact numbers: reading them, and writing them for JSON and for people."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Integral, Rational, Real
from typing import TypeAlias, TypeGuard

from projectdata import limits
from projectdata.errors import InputError, LimitError, quoted

# A float stands only for an infinity.
Number: TypeAlias = int | Fraction | float

INF = math.inf
LARGEST = 10**limits.DIGITS

_INFINITY = re.compile(r"[+-]?(inf|infinity|∞)", re.IGNORECASE)
_DECIMAL = re.compile(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]{1,9})?")
_FRACTION = re.compile(r"([+-]?[0-9]{1,400}) */ *([0-9]{1,400})")


def ratio(numerator: int, denominator: int) -> int | Fraction:
    """The quotient, as an int where it is whole."""
    whole, rest = divmod(numerator, denominator)
    return Fraction(numerator, denominator) if rest else whole


def is_finite(number: Number) -> bool:
    return type(number) is Fraction or abs(number) != INF


def is_plain(value: object) -> TypeGuard[int | Fraction]:
    """Whether it is made of Python's own integers. A Fraction may hold NumPy's, which overflow."""
    if type(value) is Fraction:
        return type(value.numerator) is type(value.denominator) is int
    return type(value) is int


def exact(value: object) -> Number:
    """The exact number that `value` stands for. A float means the decimal that it prints as.

    >>> exact(0.1), exact("10/3"), exact("−2.0"), exact("-inf")
    (Fraction(1, 10), Fraction(10, 3), -2, -inf)
    """
    if isinstance(value, str):
        return _parse(value)
    if is_plain(value):
        _require_bounded(value.numerator, value.denominator)
        return value.numerator if value.denominator == 1 else value
    if isinstance(value, bool) or not isinstance(value, Decimal | Real):
        raise InputError(f"{quoted(value)} is not a number")
    if isinstance(value, Integral):
        # NumPy's time spans pass for integers, whatever their unit.
        if not hasattr(value, "__index__"):
            raise InputError(f"{quoted(value)} is not a number; divide it by the unit of time")
        return _bounded(int(value), 1)
    if isinstance(value, Rational):
        return _bounded(int(value.numerator), int(value.denominator))
    return _parse(str(value))


# A file repeats the same few lags.
@lru_cache(maxsize=1 << 12)
def _parse(text: str) -> Number:
    text = text.strip().replace("−", "-")
    if _DECIMAL.fullmatch(text):
        decimal = Decimal(text)
        if decimal and (abs(decimal.adjusted()) > limits.DIGITS or len(text) > 4 * limits.DIGITS):
            raise _out_of_range()
        return _bounded(*decimal.as_integer_ratio()) if decimal else 0
    if _INFINITY.fullmatch(text):
        return -INF if text.startswith("-") else INF
    if (parts := _FRACTION.fullmatch(text)) and int(parts[2]):
        return _bounded(int(parts[1]), int(parts[2]))
    if text.lower() == "nan":
        raise InputError("NaN is not a number; write null for no link or no bound")
    raise InputError(f"{quoted(text)} is not a number")


def _bounded(numerator: int, denominator: int) -> Number:
    _require_bounded(numerator, denominator)
    return ratio(numerator, denominator)


def _require_bounded(numerator: int, denominator: int) -> None:
    if abs(numerator) >= LARGEST * denominator or denominator > LARGEST:
        raise _out_of_range()


def _out_of_range() -> LimitError:
    return LimitError(f"the number is too large or too fine: the limit is {limits.DIGITS} digits either way")


def to_json(number: Number) -> int | str:
    """An integer, or a string such as "10/3", "inf" or "-inf"."""
    return int(number) if is_finite(number) and number == int(number) else str(number)


def to_text(number: Number) -> str:
    """The number as a decimal where that is exact, else as a fraction.

    >>> to_text(Fraction(-5, 2)), to_text(Fraction(10, 3))
    ('-2.5', '10/3')
    """
    if isinstance(number, int) or not is_finite(number):
        return str(number)
    value = Fraction(number)
    for places in range(value.denominator.bit_length()):
        if 10**places % value.denominator == 0:
            return f"{Decimal(f'{int(value * 10**places)}e-{places}'):f}"
    return str(value)
