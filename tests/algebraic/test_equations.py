"""Lemmas 1 to 3 and Theorems 1 and 2. "These are all the solutions" is tested on a whole grid."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from algebraic import (
    Matrix,
    best_approximation,
    discrepancy,
    greatest_solution,
    second_kind_equation,
    second_kind_inequality,
)
from projectdata import InputError
from tests.algebraic import plain
from tests.algebraic.plain import INF, ZERO, finite, matrices, numbers, sizes, squares, vectors

tiny = st.sampled_from([ZERO, -1, 0, 1])


@given(st.data(), sizes, sizes)
def test_the_residual_is_the_greatest_solution_of_the_inequality(data, m, n):
    a, d = data.draw(matrices(m, n)), data.draw(matrices(2, m, numbers | st.just(INF)))
    x = Matrix(a).residual(d[0]).tolist()
    assert x == plain.residual(a, d[0])
    assert plain.below(plain.apply(a, x), d[0])
    bounds = [[min(bound, 7) for bound in row] for row in d]
    found = Matrix(a).residual(plain.columns(bounds)).transpose().tolist()
    assert found == [plain.residual(a, row) for row in bounds]


@given(matrices(3, 2, tiny), vectors(3, st.integers(0, 1)))
def test_the_first_kind_is_solvable_just_if_the_discrepancy_is_one(a, d):
    solutions = [x for x in plain.grid(2, [ZERO, -1, 0, 1, 2]) if plain.apply(a, x) == d]
    greatest = greatest_solution(a, d)
    assert (greatest is not None) == (discrepancy(a, d) == 0) == bool(solutions)
    assert all(greatest >= x and plain.apply(a, greatest) == d for x in solutions)


@given(st.data(), sizes, sizes)
def test_a_product_is_always_solved(data, m, n):
    a, x = data.draw(matrices(m, n)), data.draw(vectors(n))
    greatest = greatest_solution(a, plain.apply(a, x)).tolist()
    assert plain.below(x, greatest)
    assert plain.apply(a, greatest) == plain.apply(a, x)


@given(matrices(3, 2, tiny).filter(lambda a: min(map(max, a)) > ZERO), vectors(3, st.integers(-1, 2)))
def test_the_best_approximation_is_the_greatest_of_the_closest(a, d):
    x, error = best_approximation(a, d)
    halves = plain.grid(2, [Fraction(k, 2) for k in range(-6, 11)])
    misses = [(plain.rho(plain.apply(a, y), d), y) for y in halves]
    assert error == plain.rho(plain.apply(a, x), d) == min(misses)[0] == Fraction(discrepancy(a, d), 2)
    assert all(x >= y for miss, y in misses if miss == error)


@pytest.mark.parametrize(("a", "d"), [([[1], [None]], [2, 3]), ([[1], [2]], [2, None])])
def test_an_approximation_needs_regular_data(a, d):
    with pytest.raises(InputError, match="regular"):
        best_approximation(a, d)


SECOND_KIND = pytest.mark.parametrize(
    ("solve", "holds"), [(second_kind_equation, list.__eq__), (second_kind_inequality, plain.below)]
)


@SECOND_KIND
@given(squares(st.just(3), st.integers(-1, 1)), vectors(3, st.sampled_from([ZERO, ZERO, 0])))
def test_the_second_kind_has_just_the_claimed_solutions(solve, holds, a, b):
    claimed = solve(a, b)
    candidates = plain.grid(3, [ZERO, -1, 0, 1, 2])
    found = [x for x in candidates if holds(plain.join(plain.apply(a, x), b), x)]
    assert (claimed is None) == (not found)
    if claimed:
        least, generators = claimed.least.tolist(), plain.columns(claimed.generators.tolist())
        spanned = [
            x for x in candidates if plain.spans([[*least, 0], *([*g, ZERO] for g in generators)], [*x, 0])
        ]
        assert spanned == found
        assert all((x in claimed) == (x in found) for x in candidates[::9])


@SECOND_KIND
@given(st.data(), plain.with_eigenvalue([-1, 0, Fraction(1, 10**9)]))
def test_every_claimed_solution_of_the_second_kind_solves_it(solve, holds, data, a):
    b = data.draw(vectors(len(a), st.just(ZERO) | numbers))
    claimed = solve(a, b)
    if claimed is None:
        assert plain.power_trace(a) > 0
        return
    x = claimed.at(data.draw(vectors(claimed.generators.shape[1]))).tolist()
    assert holds(plain.join(plain.apply(a, x), b), x)
    assert x in claimed
    assert claimed.least.tolist() == plain.apply(plain.star(a), b)


@pytest.mark.parametrize("mean", [-1, 0, Fraction(1, 10**9)])
@given(st.data(), squares(entries=finite).filter(lambda a: min(map(min, plain.cross(a))) > ZERO))
def test_each_case_of_tr_for_an_irreducible_matrix(mean, data, a):
    a, b = plain.shift(mean - plain.eigenvalue(a), a), data.draw(vectors(len(a), finite))
    equation, inequality = second_kind_equation(a, b), second_kind_inequality(a, b)
    if mean > 0:
        assert equation is inequality is None
        for homogeneous in (second_kind_equation(a), second_kind_inequality(a)):
            assert homogeneous.least.tolist() == [ZERO] * len(a)
            assert homogeneous.generators.shape == (len(a), 0)
    else:
        assert equation.least.tolist() == inequality.least.tolist() == plain.apply(plain.star(a), b)
        assert (equation.generators.shape[1] > 0) == (mean == 0)
        assert inequality.generators.tolist() == plain.star(a)
