"""The four formulas of §4: on the paper's examples, and against the formulas written out."""

from hypothesis import given
from hypothesis import strategies as st

from algebraic import Matrix, discrepancy, paper
from tests.algebraic import plain
from tests.algebraic.plain import ZERO, finite, matrices, squares, vectors

START_FINISH = [[8, 10, None, None], [None, 5, 4, 8], [6, 12, 11, 7], [None, None, None, 12]]
START_START = [[0, -2, None, None], [None, 0, 3, -1], [-1, None, 0, -4], [2, None, None, 0]]


def test_start_to_finish_example():
    assert discrepancy(START_FINISH, [14, 11, 16, 15]) == 0
    assert paper.start_to_finish(START_FINISH, [14, 11, 16, 15]) == [6, 4, 5, 3]


def test_start_to_start_example():
    a, printed = Matrix(START_START), [[-2, 0, -3, 0], [-3, -1, -4, 0]]
    assert a.is_irreducible()
    assert a.power_trace() == 0
    assert a.star() == a.cross() == [[0, -2, 1, -3], [2, 0, 3, -1], [-1, -3, 0, -4], [2, 0, 3, 0]]
    solutions = paper.start_to_start(a, [1, 1, 2, 1])
    assert solutions.least == [3, 5, 2, 5]
    assert [plain.shift(-x[3], x) for x in plain.columns(solutions.generators.tolist())] == printed


def test_mixed_precedence_example():
    assert paper.mixed_precedence(START_FINISH, START_START, [13, 11, 15, 15]) == [1, 3, 0, 3]


def test_flow_time_example():
    a = Matrix([[2, 4, 4], [2, 3, 5], [3, 2, 3]])
    assert a.eigenvalue() == 4
    assert (-4 * a).star() == (-4 * a).cross() == [[0, 0, 1], [0, 0, 1], [-1, -1, 0]]
    assert paper.minimum_flow_time(a, [9, 8, 9]) == [4, 4, 3]


def greatest_fixed_point(fixing, bounding, d):
    """G (d⁻ A G)⁻, where G has every critical column: dependent ones change nothing."""
    critical = [column for i, column in enumerate(plain.columns(plain.cross(fixing))) if column[i] == 0]
    generators = plain.columns(critical)
    return plain.apply(generators, plain.residual(plain.multiply(bounding, generators), d))


cyclic = squares().filter(lambda a: plain.eigenvalue(a) > ZERO)


@given(st.data(), plain.with_eigenvalue([0], cyclic))
def test_mixed_precedence_formula(data, a2):
    a1, d = data.draw(matrices(3, len(a2), finite)), data.draw(vectors(3, finite))
    x = paper.mixed_precedence(a1, a2, d).tolist()
    assert x == greatest_fixed_point(a2, a1, d) == plain.apply(a2, x)
    assert plain.below(plain.apply(a1, x), d)


@given(st.data(), cyclic)
def test_flow_time_formula(data, a):
    d = data.draw(vectors(len(a), finite))
    x = paper.minimum_flow_time(a, d).tolist()
    assert x == greatest_fixed_point(plain.shift(-plain.eigenvalue(a), a), a, d)
    assert plain.below(plain.apply(a, x), d)
