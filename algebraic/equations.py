"""Linear equations and inequalities of the first and second kind (Krivulin, §3.1 and §3.2).

They hold in the matrix's semifield, and for reducible matrices too.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from algebraic.matrix import Matrix, matrix_among
from algebraic.spectra import star_columns
from algebraic.vector import Vector, distance
from projectdata.errors import InputError
from projectdata.numbers import INF, Number
from projectdata.rationals import Rationals


class Approximation(NamedTuple):
    x: Vector
    error: Number


@dataclass(frozen=True)
class Solutions:
    """The vectors `least` ⊕ `generators` v, for every v. There may be no generators."""

    least: Vector
    generators: Matrix

    def at(self, v: Any) -> Vector:
        return self.least + self.generators @ Vector._coerced(v, self.least.semifield)

    def __contains__(self, x: Any) -> bool:
        return bool(self.at(self.generators.residual(x)) == x)


def discrepancy(a: Any, d: Any) -> Number:
    """Δ = (A (d⁻A)⁻)⁻ d, which is 𝟙 just if A x = d has a solution."""
    a = matrix_among(a, d)
    return distance(a @ a.residual(d), d)


def greatest_solution(a: Any, d: Any) -> Vector | None:
    """The greatest x with A x = d, or None if there is none (Theorem 1).

    >>> greatest_solution([[2, 3], [4, 5]], [6, 8])
    Vector([4, 3])
    """
    a = matrix_among(a, d)
    x: Vector = a.residual(d)
    return x if a @ x == d else None


def best_approximation(a: Any, d: Any) -> Approximation:
    """The greatest x that brings A x closest to d in the metric ρ, and that distance (Lemma 1).

    >>> best_approximation([[1], [1]], [3, 8])
    Approximation(x=Vector([9/2]), error=Fraction(5, 2))
    """
    a = matrix_among(a, d)
    error = a.semifield.power(discrepancy(a, d), Fraction(1, 2))
    if a.semifield.image(error) == INF:
        raise InputError("no A x is at a finite distance from d: Lemma 1 needs a regular matrix and vector")
    return Approximation(a.residual(d).shifted(error), error)


def is_dependent(b: Any, vectors: Any) -> bool:
    """Whether b is a linear combination of the columns of `vectors`."""
    return greatest_solution(vectors, b) is not None


def second_kind_equation(a: Any, b: Any = None) -> Solutions | None:
    """All x with A x ⊕ b = x, which are A* b ⊕ A⁺ v (Theorem 2); None if there is none.

    Whatever leads to a cycle heavier than 𝟙 must be zero in x, and so in b.

    >>> second_kind_equation([[0, -2], [1, None]], [None, 5])
    Solutions(least=Vector([3, 5]), generators=Matrix([[0], [1]]))
    """
    a = matrix_among(a, b)
    least = _least_solution(a, b)
    return None if least is None else Solutions(least, a._matrix(a._spectrum.eigenvectors(0)))


def second_kind_inequality(a: Any, b: Any = None) -> Solutions | None:
    """All x with A x ⊕ b ≤ x, which are A* (b ⊕ v) (Lemma 3); None if there is none."""
    a = matrix_among(a, b)
    least = _least_solution(a, b)
    kept, graph = a._spectrum.capped(0)
    return None if least is None else Solutions(least, a._matrix(star_columns(graph, np.flatnonzero(kept))))


def _least_solution(a: Matrix, b: Any) -> Vector | None:
    kept, graph = a._spectrum.capped(0)
    initial = Rationals.full(len(a), -INF) if b is None else a._initial(b)
    return None if (initial.finite & ~kept).any() else a._vector(graph.star(initial).weights)
