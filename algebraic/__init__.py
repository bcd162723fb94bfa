"""Max-plus matrices, equations and spectra, and schedules in closed form. All of it is exact."""

from algebraic import paper
from algebraic.equations import (
    Approximation,
    Solutions,
    best_approximation,
    discrepancy,
    greatest_solution,
    is_dependent,
    second_kind_equation,
    second_kind_inequality,
)
from algebraic.errors import PositiveCycleError
from algebraic.matrix import Matrix
from algebraic.optimal_sets import OptimalSet, optimal_set
from algebraic.solving import solve
from algebraic.two_sided import general_equation
from algebraic.vector import Vector, distance

__all__ = [
    "Approximation",
    "Matrix",
    "OptimalSet",
    "PositiveCycleError",
    "Solutions",
    "Vector",
    "best_approximation",
    "discrepancy",
    "distance",
    "general_equation",
    "greatest_solution",
    "is_dependent",
    "optimal_set",
    "paper",
    "second_kind_equation",
    "second_kind_inequality",
    "solve",
]
