"""The four scheduling formulas of Krivulin's §4, exactly as the paper states them.

Two of them answer a narrower question than the one they are offered for; `algebraic.solve` answers
the question itself.
"""

from typing import Any

from algebraic.equations import Solutions, greatest_solution, second_kind_equation
from algebraic.matrix import matrix_among
from algebraic.vector import Vector


def start_to_finish(a: Any, d: Any) -> Vector | None:
    """§4.1: x = (d⁻A)⁻, the latest starts that meet the due dates exactly; None if Δ > 𝟙."""
    return greatest_solution(a, d)


def start_to_start(a: Any, b: Any = None) -> Solutions | None:
    """§4.2: x = A* b ⊕ A⁺ v, the starts at which some constraint holds with equality."""
    return second_kind_equation(a, b)


def mixed_precedence(a1: Any, a2: Any, d: Any) -> Vector:
    """§4.3: x = A₂⁺ (d⁻A₁A₂⁺)⁻, the greatest x with A₂ x = x and A₁ x ≤ d.

    The constraints only demand A₂ x ≤ x, so unless A₂ has a zero diagonal a later schedule may exist.
    """
    generators = matrix_among(a2, a1, d).plus()
    v: Vector = (matrix_among(a1, generators) @ generators).residual(d)
    return generators @ v


def minimum_flow_time(a: Any, d: Any) -> Vector:
    """§4.4: x = A_λ⁺ (d⁻A A_λ⁺)⁻, the greatest eigenvector with A x ≤ d.

    Its flow time is the least, but a later schedule often has the same:

    >>> minimum_flow_time([[2, 1], [1, 1]], [5, 5])  # (3, 4) is optimal too
    Vector([3, 2])
    """
    matrix = matrix_among(a, d)
    generators = matrix.eigenvectors()
    v: Vector = (matrix @ generators).residual(d)
    return generators @ v
