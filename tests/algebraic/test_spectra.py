from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from algebraic import Matrix, distance
from tests.algebraic import plain
from tests.algebraic.plain import ZERO, finite, squares, vectors


@given(squares())
def test_the_eigenvalue_is_equation_5_and_a_critical_cycle_has_it(a):
    value, cycle = Matrix(a).eigenvalue(), Matrix(a).critical_cycle()
    assert value == plain.eigenvalue(a)
    assert value == (Fraction(plain.cycle_weight(a, cycle), len(cycle)) if cycle else ZERO)
    assert len(set(cycle)) == len(cycle)


@given(squares())
def test_each_eigenvalue_has_an_independent_basis_of_eigenvectors(a):
    matrix = Matrix(a)
    values = matrix.eigenvalues()
    assert values == sorted(set(values), reverse=True)
    assert values[0] == matrix.eigenvalue()
    assert matrix.eigenvectors() == matrix.eigenvectors(values[0])
    for value in values:
        basis = plain.columns(matrix.eigenvectors(value).tolist())
        assert basis
        for k, x in enumerate(basis):
            assert plain.apply(a, x) == plain.shift(value, x)
            assert not plain.spans(basis[:k] + basis[k + 1 :], x)


@given(squares(st.just(3), st.sampled_from([0, 6])))
def test_no_eigenvalue_or_eigenvector_is_missed(a):
    """With these lags every mean is whole, and each basis vector lies on the grid."""
    matrix, found = Matrix(a), {}
    for x in plain.grid(3, [ZERO, *range(-12, 1)]):
        if max(x) == 0:
            image = plain.apply(a, x)
            if image == plain.shift(max(image), x):
                found.setdefault(max(image), []).append(x)
    assert matrix.eigenvalues() == sorted(found, reverse=True)
    for value, eigenvectors in found.items():
        basis = plain.columns(matrix.eigenvectors(value).tolist())
        assert all(plain.spans(basis, x) for x in eigenvectors)
    assert all(matrix.eigenvectors(value).shape == (3, 0) for value in {ZERO, *range(7)} - set(found))


@given(squares())
def test_the_cycle_time_is_the_largest_mean_upstream(a):
    means = plain.means_through(a)
    upstream = [max(mean for mean, led in zip(means, row, strict=True) if led) for row in plain.reaches(a)]
    assert Matrix(a).cycle_times().tolist() == upstream


@given(squares(st.integers(1, 4), st.integers(-2, 2)))
def test_the_cycle_time_is_the_rate_of_growth(a):
    period, x = 12, [0] * len(a)
    orbit = [x := plain.apply(a, x) for _ in range(200)]
    steps = zip(orbit[-1 - period], orbit[-1], strict=True)
    rates = [ZERO if late == ZERO else Fraction(late - early, period) for early, late in steps]
    assert Matrix(a).cycle_times().tolist() == rates


@given(st.data(), squares().filter(lambda a: min(map(min, plain.cross(a))) > ZERO))
def test_an_eigenvector_of_an_irreducible_matrix_is_closest_to_its_image(data, a):
    matrix, other = Matrix(a), data.draw(vectors(len(a), finite))
    x = matrix.eigenvectors()[:, 0]
    assert x.is_regular()
    assert distance(matrix @ x, x) == abs(matrix.eigenvalue()) <= plain.rho(plain.apply(a, other), other)


def test_means_that_doubles_cannot_tell_apart():
    big = 2**60
    matrix = Matrix([[None, big, None], [big + 1, None, None], [None, None, big]])
    assert matrix.eigenvalues() == [big + Fraction(1, 2), big]


def test_infinity_is_no_eigenvalue():
    assert Matrix([[1, 2], [3, 4]]).eigenvectors(-ZERO).shape == (2, 0)
