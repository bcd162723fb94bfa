"""Each other semifield against its own ⊕ and ⊗, with no mapping."""

import operator
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import coo_array

import algebraic
from algebraic import Matrix, PositiveCycleError, Vector
from projectdata import InputError, LimitError
from tests.algebraic.plain import INF, columns, finite, matrices, vectors


@dataclass(frozen=True)
class Field:
    name: str
    best: object
    worst: object
    zero: float
    one: int

    def times(self, a, b):
        return self.zero if self.zero in (a, b) else a * b if self.one else a + b

    def inverse(self, a):
        return 1 / Fraction(a) if self.one else -a

    def apply(self, a, x):
        return [self.best(map(self.times, row, x)) for row in a]

    def multiply(self, a, b):
        return [self.apply(columns(b), row) for row in a]

    def add(self, a, b):
        return [list(map(self.best, *rows)) for rows in zip(a, b, strict=True)]

    def powers(self, a):
        found = [[[self.one if i == j else self.zero for j in range(len(a))] for i in range(len(a))]]
        for _ in a:
            found.append(self.multiply(found[-1], a))
        return found

    def traces(self, a):
        return [self.best(power[i][i] for i in range(len(a))) for power in self.powers(a)[1:]]

    def root(self, a, k):
        return a if a == self.zero else float(a) ** (1 / k) if self.one else Fraction(a, k)

    @property
    def regular(self):
        return st.builds(Fraction, st.integers(1, 6), st.integers(1, 6)) if self.one else finite

    @property
    def numbers(self):
        return st.one_of(self.regular, self.regular, st.just(self.zero))

    def same(self, found, expected):
        found = found.tolist() if isinstance(found, Matrix | Vector) else found
        if not self.one:
            return found == expected
        return np.allclose(found, np.array(expected, dtype=float), rtol=1e-10, atol=0)


FIELDS = [
    Field("min-plus", min, max, INF, 0),
    Field("max-times", max, min, 0, 1),
    Field("min-times", min, max, INF, 1),
]
each_field = pytest.mark.parametrize("field", FIELDS, ids=operator.attrgetter("name"))
sizes = st.integers(1, 4)


@each_field
@given(st.data(), sizes)
def test_operations(field, data, n):
    a, b = (data.draw(matrices(n, n, field.numbers)) for _ in "ab")
    matrix, c = Matrix(a, field.name), data.draw(field.regular)
    assert matrix.exact == (field.name == "min-plus")
    assert field.same(matrix + b, field.add(a, b))
    assert field.same(matrix @ b, field.multiply(a, b))
    assert field.same(matrix @ b[0], field.apply(a, b[0]))
    assert field.same(c * matrix, [[field.times(c, x) for x in row] for row in a])
    assert field.same(matrix**n, field.powers(a)[n])
    assert field.same(
        matrix.conjugate()[0], [x if x == field.zero else field.inverse(x) for x in columns(a)[0]]
    )
    assert field.same(matrix.power_trace(), field.best(field.traces(a)))
    assert matrix <= matrix + b


@each_field
@given(st.data(), sizes, sizes)
def test_the_first_kind(field, data, m, n):
    a, d = data.draw(matrices(m, n, field.regular)), data.draw(vectors(m, field.regular))
    matrix = Matrix(a, field.name)
    x = [field.worst(map(field.times, d, map(field.inverse, column))) for column in columns(a)]
    delta = field.best(map(field.times, d, map(field.inverse, field.apply(a, x))))
    assert field.same(matrix.residual(d), x)
    assert field.same(algebraic.discrepancy(matrix, d), delta)
    assert (algebraic.greatest_solution(a, Vector(d, field.name)) is not None) == (delta == field.one)
    best, error = algebraic.best_approximation(matrix, d)
    assert field.same(error, field.root(delta, 2))
    assert field.same(algebraic.distance(matrix @ best, d), error)


@each_field
@given(st.data(), sizes)
def test_the_star_and_the_second_kind(field, data, n):
    a, b = data.draw(matrices(n, n, field.numbers)), data.draw(vectors(n, field.regular))
    matrix = Matrix(a, field.name)
    solutions = algebraic.second_kind_equation(matrix, b)
    if field.best(*field.traces(a), field.one) != field.one:
        assert solutions is None
        with pytest.raises(PositiveCycleError):
            matrix.star()
        return
    star = reduce(field.add, field.powers(a))
    assert field.same(matrix.star(), star)
    assert field.same(matrix.star(b), field.apply(star, b))
    assert field.same(solutions.least, field.apply(star, b))
    assert field.same(algebraic.second_kind_inequality(matrix, b).generators, star)
    assert (solutions.generators.shape[1] > 0) == (field.one in field.traces(a))


@each_field
@given(st.data(), sizes)
def test_eigenvalues_and_eigenvectors(field, data, n):
    a = data.draw(matrices(n, n, field.numbers))
    matrix = Matrix(a, field.name)
    roots = [field.root(trace, k) for k, trace in enumerate(field.traces(a), 1)]
    assert field.same(matrix.eigenvalue(), field.best(roots))
    for value in matrix.eigenvalues():
        basis = columns(matrix.eigenvectors(value).tolist())
        assert basis
        assert all(field.same(field.apply(a, x), [field.times(value, entry) for entry in x]) for x in basis)


@each_field
def test_sparse_duplicates_are_joined_by_the_semifields_sum(field):
    matrix = Matrix(coo_array(([2, 3], ([0, 0], [1, 1])), shape=(1, 2)), field.name)
    assert matrix.tolist() == [[field.zero, field.best(2, 3)]]


def test_twelve_digits_come_back_at_any_scale():
    numbers = [0.1, 0.5, 3.0, 0.999999999999, 1.23456789012e-300, 1e308]
    assert Vector(numbers, "max-times").tolist() == numbers


def test_the_tolerance_is_about_one_part_in_a_billion():
    assert Vector([1], "max-times") == [1 + 5e-10]
    assert Vector([1], "max-times") != [1 + 2e-9]


def test_an_eigenvalue_that_was_rounded_still_finds_a_long_cycle():
    n = 3000
    weights = np.random.default_rng(1).uniform(1, 1.1, n)
    matrix = Matrix(coo_array((weights, (np.roll(np.arange(n), 1), np.arange(n)))), "max-times")
    for error in (1 - 1e-11, 1 + 1e-11):
        assert matrix.eigenvectors(matrix.eigenvalue() * error).shape == (n, 1)


@pytest.mark.parametrize("entry", [-1, float("nan"), True, 1j, "x", Fraction(1, 10**400), "1e-400"])
def test_max_times_refuses_what_is_no_positive_number(entry):
    with pytest.raises(InputError, match=r"matrix\[0\]\[1\]"):
        Matrix([[1, entry]], "max-times")


def test_a_masked_entry_is_no_link():
    assert Matrix(np.ma.array([[1, 2]], mask=[[0, 1]]), "max-times").tolist() == [[1, 0]]


@pytest.mark.parametrize("base", [2, 0.5])
def test_a_result_past_the_floats_is_refused(base):
    with pytest.raises(LimitError, match="range of floats"):
        (Matrix([[base]], "max-times") ** 5000).tolist()
