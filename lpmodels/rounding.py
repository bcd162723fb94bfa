"""Guess the exact numbers behind a solver's floats. A guess counts only once `lpmodels.proofs` accepts it."""

from collections.abc import Iterable, Iterator

_TOLERANCES = (1e-11, 1e-8, 1e-6)
# Doubles cannot tell fractions with larger denominators apart.
_LARGEST_DENOMINATOR = 2**40


def denominators(values: Iterable[float]) -> Iterator[int]:
    """For each tolerance in turn, the denominator of the simplest fractions that near to the values."""
    # The smallest values are the most precise, so let them speak first.
    fractional = sorted({abs(value) for value in values if value % 1})
    for tolerance in _TOLERANCES:
        if denominator := _common_denominator(fractional, tolerance):
            yield denominator


def _common_denominator(sizes: list[float], tolerance: float) -> int | None:
    denominator = 1
    for size in sizes:
        scaled, allowed = size * denominator, (tolerance + 1e-15 * size) * denominator
        if abs(scaled - round(scaled)) > allowed:
            denominator *= _first_convergent(scaled, allowed)
            if denominator > _LARGEST_DENOMINATOR:
                return None
    return denominator


def _first_convergent(value: float, allowed: float) -> int:
    """The denominator of the first fraction in the value's continued fraction that is near enough."""
    top, bottom = value.as_integer_ratio()
    top, bottom, before, denominator = bottom, top % bottom, 0, 1
    while bottom and abs(value * denominator - round(value * denominator)) > allowed * denominator:
        times, rest = divmod(top, bottom)
        top, bottom, before, denominator = bottom, rest, denominator, times * denominator + before
    return denominator
