"""`python tests/algebraic/test_two_sided.py N` tries N cases against each oracle."""

import sys
from collections import Counter
from fractions import Fraction
from itertools import product
from math import inf
from random import Random

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

from algebraic import Matrix, Vector, general_equation, two_sided
from projectdata import InputError


def side(matrix, constants, x):
    return [
        max([k, *(e + v for e, v in zip(row, x, strict=True) if e > -inf)])
        for row, k in zip(matrix, constants, strict=True)
    ]


def drawn(seed, size, reach):
    """Small numbers, for ties and zero cycles. Half of the systems are made to have a solution."""
    random = Random(seed)
    m, n, gaps = random.randint(1, size), random.randint(1, size), random.choice((0, 0.3, 0.6))

    def numbers(count, chance):
        return [-inf if random.random() < chance else random.randint(-reach, reach) for _ in range(count)]

    a, c = ([numbers(n, gaps) for _ in range(m)] for _ in "ac")
    b, d = (numbers(m, random.choice((0, 0.5, 1))) for _ in "bd")
    h = numbers(n, 0.08)
    if seed % 2:
        x = list(map(min, h, numbers(n, 0.1)))
        for i, (left, right) in enumerate(zip(side(a, b, x), side(c, d, x), strict=True)):
            matrix, constants = (a, b) if left < right else (c, d)
            if x[j := random.randrange(n)] > -inf:
                matrix[i][j] = max(left, right) - x[j]
            else:
                constants[i] = max(left, right)
    return a, b, c, d, h


def floor_of(a, b, c, d, h):
    """A finite entry of the greatest solution is a bound or a constant, plus at most n differences."""
    finite = [int(e) for part in (a, b, c, d) for e in np.ravel(part) if e > -inf] + [0]
    return min([0, *(e for e in h if e > -inf)]) - len(h) * (max(finite) - min(finite))


def by_brute_force(a, b, c, d, h):
    low = floor_of(a, b, c, d, h)
    points = np.array(list(product(*([-inf, *range(low, top + 1)] if top > -inf else [top] for top in h))))
    left, right = (np.maximum((points[:, None] + np.array(m)).max(axis=2), k) for m, k in ((a, b), (c, d)))
    solutions = points[(left == right).all(axis=1)]
    return solutions.max(axis=0).tolist() if len(solutions) else None


def by_milp(a, b, c, d, h):
    """Binaries say which x_j and which rows' values y_i are finite, and which term attains each side."""
    n, m, low = len(h), len(b), floor_of(a, b, c, d, h) - 1
    x, finite, y, row_finite = (
        range(n),
        range(n, 2 * n),
        range(2 * n, 2 * n + m),
        range(2 * n + m, 2 * (n + m)),
    )
    big = 4 * (max([0, *h]) - low)
    bounds = (
        [(low, max(top, low)) for top in h]
        + [(0, top > -inf) for top in h]
        + [(-big, big)] * m
        + [(0, 1)] * m
    )
    rows = [({x[j]: 1, finite[j]: -big}, -inf, low) for j in range(n)]
    for (matrix, constants), i in product(((a, b), (c, d)), range(m)):
        terms = [({x[j]: -1}, {finite[j]: -1}, e, 0) for j, e in enumerate(matrix[i]) if e > -inf]
        terms += [({}, {}, constants[i], 1)] * (constants[i] > -inf)
        picks = range(len(bounds), len(bounds) + len(terms))
        bounds += [(0, 1)] * len(terms)
        rows.append(({row_finite[i]: -1, **dict.fromkeys(picks, 1)}, 0, 0))
        for pick, (value, live, e, always) in zip(picks, terms, strict=True):
            rows.append(
                ({y[i]: 1, **value, **dict.fromkeys(live, -2 * big)}, e - 2 * big * (1 - always), inf)
            )
            rows.append(({y[i]: 1, **value, pick: 2 * big}, -inf, e + 2 * big))
            rows += [({pick: 1, **live}, -inf, always), ({row_finite[i]: 1, **live}, always, inf)]
    table = [[row.get(k, 0) for k in range(len(bounds))] for row, _, _ in rows]
    constraints = LinearConstraint(table, [row[1] for row in rows], [row[2] for row in rows])
    cost = [-(k < 2 * n) for k in range(len(bounds))]
    options = {"mip_rel_gap": 0, "presolve": False}
    found = milp(
        cost, constraints=constraints, integrality=1, bounds=Bounds(*np.transpose(bounds)), options=options
    )
    assert found.status in (0, 2)
    return None if found.status else [round(found.x[j]) if found.x[finite[j]] > 0.5 else -inf for j in x]


def by_lowering(a, b, c, d, h):
    """The plain alternating method, which is quick while the numbers are small."""
    low, left, right = floor_of(a, b, c, d, h), np.array(a + c), np.array(c + a)
    x, before = np.array(h, dtype=float), None
    while not np.array_equal(x, before):
        sides = np.maximum((right + x).max(axis=1), d + b)
        caps = np.subtract(sides[:, None], left, out=np.full(left.shape, inf), where=left > -inf)
        x, before = np.minimum(x, caps.min(axis=0)), x
        x[x < low] = -inf
    return x.tolist() if side(a, b, x) == side(c, d, x) else None


def listed(x):
    return None if x is None else x.tolist()


def compared(oracle, size, reach, count):
    kinds = Counter()
    for seed in range(count):
        system = drawn(seed, size, reach)
        x = listed(general_equation(*system))
        assert x == oracle(*system), system
        kinds["none" if x is None else "with zeros" if -inf in x else "finite"] += 1
    return kinds


@pytest.mark.parametrize(
    ("oracle", "size", "reach", "count"),
    [(by_brute_force, 3, 2, 200), (by_milp, 5, 6, 30), (by_lowering, 20, 9, 40)],
)
def test_it_agrees_with_an_independent_method(oracle, size, reach, count):
    assert len(compared(oracle, size, reach, count)) == 3


def mapped(function, data):
    return (
        [mapped(function, part) for part in data]
        if isinstance(data, list | tuple)
        else data and function(data)
    )


@pytest.mark.parametrize("scale", [Fraction(1, 21), 10**15 + 1, Fraction(10**40 + 1, 3)])
def test_fractions_and_huge_numbers_are_exact(scale, engine):
    for seed in range(20):
        system = drawn(seed, 6, 5)
        expected = mapped(lambda e: e * scale, listed(general_equation(*system)))
        assert listed(general_equation(*mapped(lambda e: e * scale, system))) == expected


@pytest.mark.parametrize("depth", [10, 10**12, 10**90])
def test_the_rounds_do_not_grow_with_the_numbers(depth, monkeypatch):
    rounds, outcome = [], two_sided._outcome
    monkeypatch.setattr(two_sided, "_outcome", lambda *given: rounds.append(1) or outcome(*given))
    a, c = [[0, None], [None, 0]], [[None, -1], [0, None]]
    assert general_equation(a, None, c, [-depth, None], upper=[0, 0]) == [-depth, -depth]
    assert len(rounds) == 2


def test_a_zero_cycle_holds_and_a_barely_negative_one_falls():
    a = [[0, None], [None, 0]]
    assert general_equation(a, None, [[None, 0.3], [-0.3, None]], None, [5, 5]) == [5, 4.7]
    assert general_equation(a, None, [[None, 0.3], [-0.30000000001, None]], None, [5, 5]) == [None, None]


def test_without_a_bound_an_entry_is_infinite_just_if_it_follows_the_bound():
    for seed in range(80):
        *system, h = drawn(seed, 4, 4)
        free = [j for j in range(len(h)) if (seed + j) % 3 or seed % 4 == 1]
        near, far, limit = (
            listed(general_equation(*system, [top if j in free else e for j, e in enumerate(h)]))
            for top in (10**6, 10**7, inf)
        )
        assert limit == (near and [e if e == f else inf for e, f in zip(near, far, strict=True)])
        assert len(free) < len(h) or listed(general_equation(*system)) == limit


@pytest.mark.parametrize(
    ("name", "image"),
    [("min-plus", lambda e: -e), ("max-times", lambda e: 3.0**e), ("min-times", lambda e: 3.0**-e)],
)
def test_other_semifields_give_the_image_of_the_solution(name, image):
    for seed in range(40):
        system = drawn(seed, 4, 3)
        a, b, c, d, h = (np.vectorize(image, otypes=[float])(part) for part in system)
        x, expected = general_equation(a, b, Matrix(c, name), d, h), general_equation(*system)
        assert x == (expected and Vector([image(e) for e in expected], name))


def test_a_sparse_system_stays_sparse():
    size = 20_000
    nodes = np.arange(size)
    a, c = (coo_array((np.full(size, lag), (nodes, nodes))) for lag in (0, -1))
    assert general_equation(a, None, c, nodes) == nodes


def test_rounded_data_is_marked():
    a = np.random.default_rng(0).random((101, 101))
    assert not general_equation(a, None, a, None, upper=[0] * 101).exact


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"c": [[1], [2]]}, "a is 1×2, but c is 2×1"),
        ({"b": [1, 2]}, "b has 2 entries, but the matrices have 1 rows"),
        ({"upper": [1]}, "upper has 1 entries, but the matrices have 2 columns"),
        ({"d": [inf]}, r"d\[0\]: cannot be inf"),
        ({"c": [[1, inf]]}, r"c: matrix\[0\]\[1\]"),
        ({"upper": [1, np.nan]}, r"upper: vector\[1\]"),
        ({"a": Matrix([[1, 2]]), "d": Vector([1], "min-plus")}, "d: cannot mix"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        general_equation(**{"a": [[1, 2]], "b": [0], "c": [[2, 1]], "d": [0], "upper": [5, 5], **changes})


if __name__ == "__main__":
    for oracle, size, reach in ((by_brute_force, 3, 2), (by_milp, 6, 6), (by_lowering, 30, 9)):
        print(oracle.__name__, compared(oracle, size, reach, int(sys.argv[1])), flush=True)
