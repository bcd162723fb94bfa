"""The sparse kernels, interpreted and compiled, against Bellman–Ford and Karp."""

import random
from fractions import Fraction

import numpy as np
import pytest

from algebraic import PositiveCycleError
from algebraic.kernels import howard
from projectdata.rationals import Rationals
from tests.algebraic.plain import ZERO
from tests.algebraic.plain_graphs import bellman_ford, graph_of, heaviest, karp, weight_of

pytestmark = pytest.mark.usefixtures("engine")

SHAPES = {
    "random": lambda r, n: [(r.randrange(n), r.randrange(n)) for _ in range(r.randrange(4 * n))],
    "acyclic": lambda r, n: [(i, r.randrange(i + 1, n)) for i in range(n - 1) for _ in range(2)],
    "ring": lambda r, n: [(i, (i + 1) % n) for i in range(n)],
    "band": lambda r, n: [(i, j) for i in range(n) for j in range(n) if abs(i - j) <= 2 and r.random() < 0.7],
    "full": lambda r, n: [(i, j) for i in range(n) for j in range(n) if n < 15 or r.random() < 0.2],
}
# Single lags and sums of them fall on both sides of 2³¹, 2⁵³, 2⁶⁰ and 2⁶³.
SCALES = [1, 1, 1, 2**27, 2**48, 2**52, 2**55, 2**57, 2**60, 2**100]
each_shape = pytest.mark.parametrize("shape", SHAPES)


def networks(shape, count=40):
    for seed in range(count):
        r = random.Random(f"{shape} {seed}")
        n = r.choice([1, 2, 3, 5, 8, 13, 30])
        names = r.sample(range(n), n)
        yield r, n, [(names[i], names[j]) for i, j in SHAPES[shape](r, n)], SCALES[seed % len(SCALES)]


@each_shape
def test_components_are_the_classes_of_mutual_reach_upstream_first(shape):
    for _, n, pairs, _ in networks(shape, 20):
        arcs = [(tail, head, 0) for tail, head in pairs]
        reach = [bellman_ford(arcs, [0 if v == source else ZERO for v in range(n)]) for source in range(n)]
        component = graph_of(n, arcs).components
        assert all(component[tail] <= component[head] for tail, head in pairs)
        for u in range(n):
            assert [component[u] == component[v] for v in range(n)] == [
                reach[u][v] == reach[v][u] == 0 for v in range(n)
            ]


@each_shape
@pytest.mark.parametrize("excess", [0, 1])
def test_longest_paths_come_with_a_tight_tree_or_a_positive_cycle(shape, excess):
    for r, n, pairs, scale in networks(shape):
        potential = [r.randint(-9, 9) * scale + r.randint(0, 3) for _ in range(n)]
        slacks = [0, 0, 1, 2 * scale, 7 * scale, -excess]
        arcs = [(i, j, potential[j] - potential[i] - r.choice(slacks)) for i, j in pairs]
        initial = [r.choice([ZERO, ZERO, 0, r.randint(-9, 9) * scale]) for _ in range(n)]
        expected, graph = bellman_ford(arcs, initial), graph_of(n, arcs)
        if expected is None:
            with pytest.raises(PositiveCycleError) as caught:
                graph.star(Rationals.from_numbers(initial))
            assert weight_of(arcs, caught.value.cycle) > 0
            continue
        found = graph.star(Rationals.from_numbers(initial))
        assert found.weights.tolist() == expected
        parents = found.parents.tolist()
        for node, parent in enumerate(parents):
            source = initial[node] if parent < 0 else expected[parent] + heaviest(arcs, parent, node)
            assert expected[node] == source
        ancestors = parents
        for _ in range(n):
            ancestors = [parents[node] for node in ancestors if node >= 0]
        assert not ancestors


@each_shape
def test_the_largest_mean_is_karps(shape):
    for r, n, pairs, scale in networks(shape):
        arcs = [(i, j, r.randint(-3, 3) * scale + r.randint(-2, 2)) for i, j in pairs]
        mean, cycle = graph_of(n, arcs).cycle_ratios().largest()
        assert mean == karp(n, arcs)
        assert mean == (Fraction(weight_of(arcs, cycle), len(cycle)) if cycle else ZERO)


@each_shape
def test_the_largest_ratio_is_the_least_price_that_leaves_no_positive_cycle(shape):
    for r, n, pairs, scale in networks(shape):
        potential = [r.randint(-9, 9) * scale for _ in range(n)]
        free = [(i, j, potential[j] - potential[i] - r.randint(0, 2)) for i, j in pairs]
        priced = [(0, 0, 0), *((r.randrange(n), r.randrange(n), r.randint(-3, 3) * scale) for _ in range(n))]
        transits = np.arange(len(free) + len(priced)) >= len(free)
        ratio, _ = graph_of(n, free + priced).cycle_ratios(transits).largest()
        for price, converges in ((ratio, True), (ratio - Fraction(1, 2 * n * n), False)):
            arcs = free + [(i, j, weight - price) for i, j, weight in priced]
            assert (bellman_ford(arcs, [0] * n) is not None) == converges


@pytest.mark.parametrize("sign", [1, -1])
def test_many_cycles_that_floats_cannot_tell_apart(sign):
    """Howard's guess is blind here, so the exact search has to climb, and leaps."""
    n, base = 300, 2**70
    arcs = [(i, i, base + sign * i) for i in range(n)] + [(i, (i + 1) % n, 0) for i in range(n)]
    assert graph_of(n, arcs).cycle_ratios().largest()[0] == base + max(0, sign * (n - 1))


def test_the_exact_search_needs_no_guess(monkeypatch):
    def no_cycles(graph, bounds):
        return np.full(len(bounds) - 1, -1, np.int32), np.zeros(len(graph[0]) - 1, np.int32)

    monkeypatch.setattr(howard, "propose_cycles", no_cycles)
    r, n = random.Random(0), 60
    for growth in (1, -1, 2**45, -(2**45)):
        pairs = [(i, j) for i in range(n) for j in range(n) if abs(i - j) == 1]
        arcs = [(i, j, growth * i + r.randint(0, 1)) for i, j in pairs]
        assert graph_of(n, arcs).cycle_ratios().largest()[0] == karp(n, arcs)


def test_a_maximum_lag_that_reaches_far_back():
    n = 400
    arcs = [(i, i + 1, 1) for i in range(n - 1)] + [(i, i // 2, -i) for i in range(1, n)]
    initial = [7 * i if i % 50 == 49 else ZERO for i in range(n)]
    found = graph_of(n, arcs).star(Rationals.from_numbers(initial))
    assert found.weights.tolist() == bellman_ford(arcs, initial)


@pytest.mark.parametrize("lag", [2**53 - 1, 2**58, 2**60, -(2**60), 2**63])
def test_a_long_chain_of_large_lags_is_summed_exactly(lag):
    n = 40
    chain = [(i, i + 1, lag) for i in range(n - 1)]
    found = graph_of(n, chain).star(Rationals.from_numbers([1] + [ZERO] * (n - 1)))
    assert found.weights.tolist() == [1 + i * lag for i in range(n)]
    assert graph_of(n, [*chain, (n - 1, 0, 1)]).cycle_ratios().largest()[0] == Fraction((n - 1) * lag + 1, n)
