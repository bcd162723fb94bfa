"""The operations of the paper's §2, and the three closures of its §3.2."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from algebraic import Matrix, PositiveCycleError, Vector, distance, is_dependent
from tests.algebraic import plain
from tests.algebraic.plain import ZERO, convergent, finite, matrices, numbers, sizes, squares, vectors


def sparse(a):
    entries = [[i, j, lag] for i, row in enumerate(a) for j, lag in enumerate(row) if lag != ZERO]
    return Matrix({"shape": [len(a), len(a[0])], "entries": entries})


storages = st.sampled_from([Matrix, sparse])


@given(st.integers(1, 3).flatmap(lambda n: st.tuples(*[matrices(n, n)] * 3)), numbers, storages)
def test_square_matrices_form_an_idempotent_semiring(triple, scalar, stored):
    a, b, c = map(stored, triple)
    one, zero = Matrix.identity(len(a)), a * None
    assert (a + b) + c == a + (b + c)
    assert a + b == b + a
    assert a + a == a + zero == a
    assert (a @ b) @ c == a @ (b @ c)
    assert a @ one == one @ a == a
    assert a @ zero == zero @ a == zero
    assert a @ (b + c) == a @ b + a @ c
    assert (b + c) @ a == b @ a + c @ a
    assert scalar * (a @ b) == (scalar * a) @ b == a @ (b * scalar)
    assert a <= a + b
    assert a @ c <= (a + b) @ c
    assert (a <= b) == (b >= a) == (a + b == b)


@given(st.data(), sizes, sizes, storages)
def test_entrywise_operations(data, m, n, stored):
    a, b, c = data.draw(matrices(m, n)), data.draw(matrices(m, n)), data.draw(numbers)
    inverted = [[ZERO if lag == ZERO else -lag for lag in row] for row in a]
    assert stored(a).tolist() == a
    assert (stored(a) + stored(b)).tolist() == (b + stored(a)).tolist() == plain.add(a, b)
    assert (c * stored(a)).tolist() == plain.shift(c, a)
    assert stored(a).transpose().tolist() == plain.columns(a)
    assert stored(a).conjugate().tolist() == plain.columns(inverted)
    assert stored(a).is_regular() == all(max(row) > ZERO for row in a)


@given(st.data(), sizes, sizes, sizes, storages)
def test_products(data, m, k, n, stored):
    a, b, x = data.draw(matrices(m, k)), data.draw(matrices(k, n)), data.draw(vectors(k))
    assert (stored(a) @ stored(b)).tolist() == (a @ stored(b)).tolist() == plain.multiply(a, b)
    assert (stored(a) @ x).tolist() == plain.apply(a, x)
    assert (Vector(x) @ stored(b)).tolist() == (x @ stored(b)).tolist() == plain.multiply([x], b)[0]


@given(st.data(), sizes)
def test_vector_operations(data, n):
    x, y, c = data.draw(vectors(n)), data.draw(vectors(n)), data.draw(numbers)
    assert (Vector(x) + y).tolist() == plain.join(x, y)
    assert (c * Vector(x)).tolist() == plain.shift(c, x)
    assert Vector(x) @ y == x @ Vector(y) == plain.dot(x, y)
    assert Vector(x).conjugate().tolist() == [ZERO if entry == ZERO else -entry for entry in x]
    assert Vector(x).is_regular() == (ZERO not in x)
    assert (Vector(x) <= y) == plain.below(x, y)
    assert distance(x, y) == plain.rho(x, y)


@given(sizes.flatmap(lambda n: st.tuples(*[vectors(n, finite).map(Vector)] * 2)))
def test_the_metric_is_the_papers(pair):
    a, b = pair
    assert distance(a, b) == max(b.conjugate() @ a, a.conjugate() @ b)


@given(squares(), storages)
def test_powers_traces_and_irreducibility(a, stored):
    assert [(stored(a) ** p).tolist() for p in range(len(a) + 1)] == plain.powers(a)
    assert stored(a).trace() == plain.trace(a)
    assert stored(a).power_trace() == plain.power_trace(a)
    assert stored(a).is_irreducible() == all(map(all, plain.reaches(a)))


def test_a_high_power_does_not_overflow():
    assert Matrix([[None, 3], [2, None]]) ** (2 * 10**30) == [[5 * 10**30, None], [None, 5 * 10**30]]


@given(matrices(3, 2, st.sampled_from([ZERO, 0, 1])), vectors(3, st.sampled_from([ZERO, 0, 1])))
def test_linear_dependence(a, b):
    assert is_dependent(b, a) == any(plain.apply(a, x) == b for x in plain.grid(2, [ZERO, -1, 0, 1]))


@given(st.data(), convergent, storages)
def test_star_and_cross(data, a, stored):
    b = data.draw(vectors(len(a)))
    assert stored(a).star().tolist() == plain.star(a)
    assert stored(a).cross().tolist() == plain.cross(a)
    assert stored(a).star(b).tolist() == plain.apply(plain.star(a), b)


@given(convergent)
def test_plus_is_an_independent_choice_of_the_critical_columns(a):
    critical = [column for i, column in enumerate(plain.columns(plain.cross(a))) if column[i] == 0]
    chosen = plain.columns(Matrix(a).plus().tolist())
    assert all(column in critical for column in chosen)
    assert all(plain.spans(chosen, column) for column in critical)
    assert not any(plain.spans(chosen[:k] + chosen[k + 1 :], column) for k, column in enumerate(chosen))


@given(plain.with_eigenvalue([Fraction(1, 10**12), 1]).filter(lambda a: plain.eigenvalue(a) > 0))
def test_a_closure_that_diverges_names_a_positive_cycle(a):
    matrix = Matrix(a)
    for closure in (matrix.star, matrix.cross, matrix.plus, lambda: matrix.star([None] * len(a))):
        with pytest.raises(PositiveCycleError) as caught:
            closure()
        assert plain.cycle_weight(a, caught.value.cycle) > 0


def test_the_message_shows_the_cycle_and_cuts_a_long_one():
    assert str(PositiveCycleError([4, 2])).endswith("4 → 2 → 4")
    assert str(PositiveCycleError(range(1000))).endswith("11 → ... → 0")
