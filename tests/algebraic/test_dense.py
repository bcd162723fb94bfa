"""The blocked product and star: at the edges of their blocks and of their lanes."""

import numpy as np
import pytest

from algebraic import Matrix, PositiveCycleError
from tests.algebraic.plain import ZERO, cycle_weight

LIMITS = [2**bits + step for bits in (12, 13, 14, 24, 28, 29, 30, 52, 53, 60, 61, 63) for step in (-1, 1)]


def integers(shape, largest, gaps, seed=0):
    """Python ints near ±largest, where a lane that is too narrow would round."""
    random = np.random.default_rng([seed, *shape])
    values = random.choice([-1, 1], shape).astype(object) * (
        largest - random.integers(0, 9, shape).astype(object)
    )
    values[random.random(shape) < gaps] = ZERO
    return values


def product(a, b):
    return [(row[:, None] + b).max(axis=0).tolist() for row in a]


def star(a):
    paths = a.copy()
    np.fill_diagonal(paths, 0)
    for k in range(len(a)):
        paths = np.maximum(paths, paths[:, k, None] + paths[k])
    return paths.tolist()


def without_positive_cycle(n, largest, gaps):
    potential = np.random.default_rng(n).integers(0, 9, n).astype(object)
    lags = integers((n, n), largest, gaps)
    return -abs(lags) + potential[:, None] - potential


@pytest.mark.parametrize("largest", [9, 2**24, 2**40])
@pytest.mark.parametrize(
    "shape",
    [(1, 1, 1), (1, 600, 515), (515, 1, 600), (600, 515, 1), (65, 127, 63), (66, 129, 65), (259, 258, 257)],
)
def test_products_at_the_edges_of_blocks(shape, largest, engine):
    a, b = (integers(part, largest, 0.8).astype(float) for part in (shape[:2], shape[1:]))
    assert np.array_equal(Matrix(a) @ Matrix(b), product(a, b))


@pytest.mark.parametrize("largest", LIMITS)
def test_products_at_the_limits_of_lanes(largest, engine):
    a, b = integers((11, 5), largest, 0.5), integers((5, 137), largest, 0.5)
    assert (Matrix(a.tolist()) @ b.tolist()).tolist() == product(a, b)


def test_an_unbounded_entry_loses_to_a_missing_link(engine):
    a, d = integers((9, 40), 9, 0.7).astype(float), integers((9, 41), 9, 0.3).astype(float)
    slack = [
        [min((y - x for x, y in zip(p, q, strict=True) if x > ZERO), default=-ZERO) for q in d.T] for p in a.T
    ]
    assert Matrix(a).residual(d).tolist() == slack


@pytest.mark.parametrize("largest", [9, 2**36])
@pytest.mark.parametrize("n", [1, 2, 63, 64, 65, 127, 128, 129, 259])
def test_stars_at_the_edges_of_blocks(n, largest, engine):
    a = without_positive_cycle(n, largest, 1 - 2 / n).astype(float)
    assert np.array_equal(Matrix(a).star(), star(a))


@pytest.mark.parametrize("total", LIMITS)
@pytest.mark.parametrize("sign", [1, -1])
def test_a_chain_that_adds_up_to_the_limit_of_a_lane(total, sign, engine):
    n = 70
    order, lag = np.random.default_rng(0).permutation(n), sign * (total // (n - 2) | 1)
    a = np.full((n, n), ZERO, dtype=object)
    a[order[1:], order[:-1]] = lag
    rank = np.argsort(order).tolist()
    assert Matrix(a.tolist()).star().tolist() == [
        [(i - j) * lag if i >= j else ZERO for j in rank] for i in rank
    ]


@pytest.mark.parametrize("largest", [2**13 // 3, 2**13 - 1, 2**29 // 3, 2**29 - 1, 2**53 // 9, 2**61 // 3])
def test_a_full_matrix_at_the_limit_of_a_lane(largest, engine):
    potential = integers((70,), largest // 2 - 9, 0)
    a = potential[:, None] - potential - abs(integers((70, 70), 9, 0))
    assert Matrix(a.tolist()).star().tolist() == star(a)
    with pytest.raises(PositiveCycleError):
        Matrix(np.where(np.tri(70), -largest, largest).tolist()).star()


@pytest.mark.parametrize("cycle", [[0], [129], [63, 64], [128, 129], [5, 70, 129], list(range(130))])
def test_a_barely_positive_cycle_is_found_in_any_block(cycle, engine):
    a = np.full((130, 130), -1000.0)
    a[np.roll(cycle, -1), cycle] = 0
    assert np.array_equal(Matrix(a).star(), star(a))
    a[cycle[0], cycle[-1]] = 1
    with pytest.raises(PositiveCycleError) as caught:
        Matrix(a).star()
    assert cycle_weight(a, caught.value.cycle) == 1


def test_positive_cycles_everywhere_overflow_nothing(engine):
    with pytest.raises(PositiveCycleError):
        Matrix(np.full((300, 300), 1000)).star()
