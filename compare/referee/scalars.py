"""Max-plus scalars in linear real arithmetic: a number, or the maximum of guarded linear terms.

Products are multiplied out while they stay small, so that equal terms cancel before Z3 sees them. A larger
maximum gets a variable of its own.
"""

from collections.abc import Iterable
from typing import TypeAlias

from compare.referee.logic import FALSE, TRUE, Formula, Logic, Polynomial, Rational, added
from projectdata.numbers import INF, Number, ratio

Scalar: TypeAlias = Number | Polynomial

ZERO = -INF
_ALWAYS: frozenset[Formula] = frozenset()
# Past so many pairs of terms, two maxima are compared through a variable.
_MOST_PAIRS = 12


def polynomial(a: Scalar) -> Polynomial:
    return a if isinstance(a, dict) else {} if isinstance(a, float) else {((), _ALWAYS): a}


def _plain(terms: Polynomial) -> Scalar:
    return terms.get(((), _ALWAYS), terms) if len(terms) == 1 else terms or ZERO


def _times(number: Rational, factor: Rational) -> Rational:
    return ratio(number.numerator * factor.numerator, number.denominator * factor.denominator)


class Scalars:
    """`most_terms` is the size up to which a product is multiplied out."""

    def __init__(self, logic: Logic, most_terms: int) -> None:
        self.logic, self.most_terms = logic, most_terms
        self._finite: dict[int, Formula] = {}

    def variable(self, name: str, *, with_zeros: bool) -> Scalar:
        guard = frozenset([self.logic.flag(f"{name} is finite")] if with_zeros else ())
        return {(((self.logic.real(name), 1),), guard): 0}

    def named(self, a: Scalar) -> Scalar:
        """The same scalar as a single term."""
        if not isinstance(a, dict) or len(a) == 1:
            return a
        variable = self.logic.maximum(a)
        if variable not in self._finite:
            self._finite[variable] = self.logic.is_finite(a)
        return self.only_if(self._finite[variable], {(((variable, 1),), _ALWAYS): 0})

    def only_if(self, condition: Formula, a: Scalar) -> Scalar:
        """The scalar where the condition holds, and zero elsewhere."""
        if condition in (TRUE, FALSE):
            return a if condition == TRUE else ZERO
        return self.product(a, {((), frozenset([condition])): 0})

    def maximum(self, scalars: Iterable[Scalar]) -> Scalar:
        number: Number = ZERO
        terms: Polynomial = {}
        for a in scalars:
            if isinstance(a, dict):
                for key, constant in a.items():
                    if terms.setdefault(key, constant) is not constant and terms[key] < constant:
                        terms[key] = constant
            elif not isinstance(a, float) and (isinstance(number, float) or a > number):
                number = a
        if not terms or isinstance(number, float):
            return terms or number
        return terms | {((), _ALWAYS): max(number, terms.get(((), _ALWAYS), number))}

    def product(self, a: Scalar, b: Scalar) -> Scalar:
        if isinstance(a, float) or isinstance(b, float):
            return ZERO
        if not isinstance(a, dict) and not isinstance(b, dict):
            return a + b
        if not isinstance(a, dict) or not isinstance(b, dict):
            number, shifted = (b, polynomial(a)) if isinstance(a, dict) else (a, polynomial(b))
            if len(shifted) <= self.most_terms:
                return {key: constant + number for key, constant in shifted.items()}  # type: ignore[operator]
        small, large = sorted((polynomial(a), polynomial(b)), key=len)
        if len(small) * len(large) > self.most_terms:
            return self.product(small, self.named(large))
        self.logic.spend(len(small) * len(large))
        terms: Polynomial = {}
        for (form, guard), constant in small.items():
            for (other, more), shift in large.items():
                key, total = (added(other, form), guard | more), constant + shift
                terms[key] = max(total, terms.get(key, total))
        return _plain(terms)

    def power(self, a: Scalar, exponent: Rational) -> Scalar:
        """Zero stays zero, unless the exponent is 0."""
        if not exponent:
            return 0
        terms = polynomial(self.named(a) if exponent < 0 else a).items()
        return _plain(
            {
                (tuple((variable, _times(weight, exponent)) for variable, weight in form), guard): _times(
                    c, exponent
                )
                for (form, guard), c in terms
            }
        )

    def minimum(self, scalars: Iterable[Scalar]) -> Scalar:
        named = list(map(self.named, scalars))
        least = self.power(self.maximum(self.power(a, -1) for a in named), -1)
        return self.only_if(self.logic.all(map(self.is_finite, named)), least)

    def is_finite(self, a: Scalar) -> Formula:
        return self.logic.is_finite(a) if isinstance(a, dict) else FALSE if isinstance(a, float) else TRUE

    def at_most(self, a: Scalar, b: Scalar) -> Formula:
        if not isinstance(a, dict) and not isinstance(b, dict):
            return TRUE if a <= b else FALSE
        logic, high = self.logic, polynomial(b)
        low = {key: constant for key, constant in polynomial(a).items() if high.get(key, ZERO) < constant}
        if len(low) * len(high) > _MOST_PAIRS:
            high = polynomial(self.named(b))
        logic.spend(len(low) * len(high))

        def is_matched(form: tuple[tuple[int, Rational], ...], guard: frozenset[int], c: Rational) -> Formula:
            matches = (
                logic.all([*more - guard, logic.at_least_0(added(other, form, -1), shift - c)])
                for (other, more), shift in high.items()
            )
            return logic.any([-logic.all(guard), *matches])

        return logic.all(is_matched(form, guard, constant) for (form, guard), constant in low.items())

    def equal(self, a: Scalar, b: Scalar) -> Formula:
        return self.logic.all([self.at_most(a, b), self.at_most(b, a)])
