"""The library as a newcomer meets it."""

import copy
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse

import algebraic
from algebraic import Matrix, Vector
from projectdata import PROBLEMS, InputError, Project
from tests.algebraic.plain import INF, ZERO

A = Matrix([[1, 2], [3, None]])
NAN = float("nan")


@pytest.mark.parametrize(
    "data",
    [
        [[0, None], [0.1, 2]],
        ((0, "-inf"), ("1/10", Decimal(2))),
        np.array([[0, -INF], [0.1, 2]]),
        np.array([[0, -INF], [0.1, 2]], dtype=np.float32, order="F"),
        np.ma.masked_invalid([[0, NAN], [0.1, 2]]),
        np.ma.masked_invalid(np.float32([[0, NAN], [0.1, 2]])),
        np.ma.array([[0, "?"], [Fraction(1, 10), 2]], mask=[[0, 1], [0, 0]], dtype=object),
        np.ma.array(np.array([[0, 9], [0.1, 2]]).view(np.matrix), mask=[[0, 1], [0, 0]]),
        [Vector([0, None]), Vector([0.1, 2])],
        {"shape": [2, 2], "entries": [[1, 1, 2], [0, 0, 0], [1, 0, 0.1], [1, 1, -5]]},
        scipy.sparse.csr_array(([0, 0.1, 2], ([0, 1, 1], [0, 0, 1]))),
    ],
)
def test_every_form_of_a_matrix_reads_the_same(data):
    assert Matrix(data).tolist() == [[0, ZERO], [Fraction(1, 10), 2]]
    assert Matrix.identity(2) @ data == data


def test_passing_a_matrix_or_a_vector_on_keeps_it_exact():
    numbers = [Fraction(1, 3), 2**70 + 1]
    matrix, vector = Matrix([numbers, numbers]), Vector(numbers)
    project = Project(start_start=matrix, release=vector)
    assert Matrix(matrix).tolist() == project.start_start.dense().tolist() == [numbers, numbers]
    assert Vector(vector).tolist() == project.release.tolist() == numbers
    assert pickle.loads(pickle.dumps(matrix)) == copy.deepcopy(matrix) == matrix


def test_indexing_and_floats():
    assert (A[0, 1], A[0], A[:, 1], A[:1]) == (2, [1, 2], [2, None], [[1, 2]])
    assert (Vector([1, 2, 3])[-1], Vector([1, 2, 3])[1:]) == (3, [2, 3])
    assert np.asarray(Fraction(1, 2) * A).tolist() == [[1.5, 2.5], [3.5, ZERO]]
    assert np.array([1, 2]) @ A == [5, 3]
    assert np.float64(2) * A == [[3, 4], [5, None]]


def test_an_empty_matrix():
    empty = Matrix([])
    assert (empty @ empty).shape == empty.star().shape == empty.plus().shape == (empty**3).shape == (0, 0)
    assert empty.eigenvalue() == empty.trace() == empty.power_trace() == ZERO
    assert empty.eigenvalues() == empty.cycle_times().tolist() == empty.star([]).tolist() == []
    assert Matrix(np.empty((2, 0))) @ Matrix(np.empty((0, 1))) == [[None], [None]]


def test_a_large_sparse_matrix_is_never_made_dense():
    n = 20_000
    chain, zeros = Matrix(scipy.sparse.eye_array(n, k=-1)), np.zeros(n)
    both_ways = chain + chain.conjugate()
    assert both_ways.is_irreducible()
    assert both_ways.star(zeros) == both_ways.eigenvectors()[:, 0] == np.arange(n)
    assert (2 * chain).star(zeros)[-1] == 3 * (n - 1)
    assert (zeros @ chain)[0] == 1
    assert algebraic.solve(Project(start_start=both_ways), "cycle-time").value == 0
    assert repr(chain) == "<max-plus Matrix of shape (20000, 20000)>"


def test_rounded_data_is_marked_in_every_result():
    matrix = Matrix(-np.random.default_rng(0).random((101, 101)))
    results = [matrix, matrix @ matrix, matrix.star(), matrix.cycle_times(), matrix.eigenvectors()]
    assert not any(result.exact for result in [*results, matrix.star([0] * 101), matrix.residual([0] * 101)])
    assert not Matrix(list(matrix)).exact
    assert not algebraic.solve(Project(start_start=matrix), "cycle-time").exact
    assert not algebraic.solve(Project(release=matrix[0]), "earliest").exact
    assert A.exact


@pytest.mark.parametrize("semifield", ["max-times", "min-times"])
def test_factors_keep_their_value_in_every_form(semifield):
    narrow = np.float32([[0.1, 3]])
    assert Matrix(narrow, semifield) == Matrix(list(narrow), semifield) == [[0.1, 3]]
    wide = np.full((101, 101), 1 / 3)
    wide[0, 0] = 1e-20
    assert Matrix(wide.view(np.matrix), semifield)[0, 0] == 1e-20
    assert Matrix(np.ma.array(wide, mask=np.eye(101, k=1)), semifield)[0, :2] == [1e-20, None]


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: Matrix([[1, INF]]), r"matrix\[0\]\[1\]: max-plus has no inf"),
        (lambda: Matrix([[1, ZERO]], "min-plus"), r"matrix\[0\]\[1\]: min-plus has no -inf"),
        (lambda: Matrix([[1, NAN]]), r"matrix\[0\]\[1\]: NaN"),
        (lambda: Matrix(scipy.sparse.csr_array([[0, NAN]])), r"matrix\[0\]\[1\]: NaN"),
        (lambda: Matrix(scipy.sparse.csr_array([[0, INF]])), r"matrix\[0\]\[1\]: max-plus has no inf"),
        (lambda: Matrix([[1, 2], [3]]), "this row has 1 entries"),
        (lambda: Matrix([1, 2]), "expected a row"),
        (lambda: Matrix([[1]], "maxplus"), "did you mean 'max-plus'"),
        (lambda: Matrix([[1]], []), "unknown semifield"),
        (lambda: Matrix(A, "min-plus"), "cannot mix"),
        (lambda: Matrix([Vector([0], "max-times")]), "cannot mix"),
        (lambda: Project(start_start=Matrix([[0]], "max-times")), "start_start: cannot mix"),
        (lambda: A[None], "no part of shape"),
        (lambda: Vector([1, 2])[:, None], "no part of shape"),
        (lambda: Matrix.identity(2.5), "the size must be a whole number"),
        (lambda: Matrix([[1, 2]]).eigenvalue(), "square matrix, not a 1×2"),
        (lambda: A @ [1, 2, 3], r"\(2, 2\) and \(3,\) do not fit"),
        (lambda: A + [[1]], r"\(2, 2\) and \(1, 1\) differ"),  # noqa: RUF005
        (lambda: A @ Matrix.identity(2, "min-plus"), "cannot mix max-plus with min-plus"),
        (lambda: A * A, "the scalar: .* is not a number"),
        (lambda: A**-1, "the exponent must be a whole number"),
        (lambda: A**10**400, "would pass"),
        (lambda: A.star([0, INF]), "unbounded"),
        (lambda: np.eye(2) @ Vector([1, 2]), "make that a Matrix"),
        (lambda: algebraic.solve({"release": [0]}, "earliest"), "expected a Project"),
    ],
)
def test_a_mistake_gets_its_place_and_cause(attempt, message):
    with pytest.raises(InputError, match=message):
        attempt()


@pytest.mark.parametrize("semifield", ["max-plus", "max-times"])
@pytest.mark.parametrize("dtype", [np.float64, np.int64, object])
def test_no_result_changes_or_aliases_its_input(semifield, dtype):
    data, x = np.array([[0, 0], [0, 0]], dtype), np.array([1, 2], dtype)
    a, vector = Matrix(data, semifield), Vector(x, semifield)
    results = [a, vector, a @ x, a + data, a @ data, a**1, a.transpose(), a.star(), a.star(x), a.residual(x)]
    before = [result.tolist() for result in results]
    assert (data.tolist(), x.tolist()) == ([[0, 0], [0, 0]], [1, 2])
    data += 5
    x += 5
    for result in results:
        np.asarray(result)[...] = 9
    assert [result.tolist() for result in results] == before


@pytest.mark.parametrize("problem", PROBLEMS)
def test_no_answer_changes_or_aliases_its_project(problem, engine):
    lags = scipy.sparse.coo_array(([-3.0, 1.0], ([0, 1], [1, 0])))
    fields = {"start_start": lags}
    if problem != "cycle-time":
        fields |= {"start_finish": np.eye(2), "release": np.zeros(2), "due": np.full(2, 9.0)}
    project = Project(**fields)
    described, answer = project.to_dict(), algebraic.solve(project, problem)
    answered = answer.to_dict()
    assert lags.toarray().tolist() == [[0, -3], [1, 0]]
    for array in (lags.row, lags.col, lags.data, *list(fields.values())[1:], np.asarray(answer.start)):
        array[...] = 1
    assert project.to_dict() == described
    assert answer.to_dict() == algebraic.solve(project, problem).to_dict() == answered
