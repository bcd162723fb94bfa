"""What only large or awkward graphs reach: the queue, resting nodes, prefetching, and copying in pieces."""

import math
import random
from itertools import accumulate

import numpy as np
import pytest

from algebraic import PositiveCycleError, layout
from algebraic.kernels import compiler, howard, ordering, paths
from algebraic.kernels.prefetching import LARGE
from projectdata.rationals import Rationals
from tests.algebraic.plain import ZERO
from tests.algebraic.plain_graphs import bellman_ford, graph_of, karp, weight_of


@pytest.fixture
def interpreted(monkeypatch):
    monkeypatch.setattr(compiler, "allowance", math.inf)


@pytest.fixture
def impatient(interpreted, monkeypatch):
    """Small graphs take the large ones' branches, and NumPy checks every index on the way."""
    for module in (ordering, paths, howard):
        monkeypatch.setattr(module, "LARGE", 0)
        monkeypatch.setattr(module, "_AHEAD", 4)
    monkeypatch.setattr(layout, "_SAMPLE", 4)
    monkeypatch.setattr(layout, "_FAR", 1)
    for name, value in {"_SWEEPS": 1, "_PATIENCE": 0, "_FREE_TURNS": 1}.items():
        monkeypatch.setattr(paths, name, value)


@pytest.mark.parametrize("scale", [1, 2**55, 2**70])
@pytest.mark.parametrize("seed", range(25))
def test_the_queue_and_its_rests_change_no_answer(seed, scale, impatient):
    r = random.Random(seed)
    n = r.choice([2, 5, 17, 40])
    potential = [r.randint(-20, 20) * scale for _ in range(n)]
    pairs = [(r.randrange(n), r.randrange(n)) for _ in range(3 * n)]
    arcs = [(i, j, potential[j] - potential[i] - r.randint(-(seed % 2), 6)) for i, j in pairs]
    initial = [r.choice([ZERO, 0]) for _ in range(n)]
    graph, expected = graph_of(n, arcs), bellman_ford(arcs, initial)
    assert graph.cycle_ratios().largest()[0] == karp(n, arcs)
    if expected is None:
        with pytest.raises(PositiveCycleError) as caught:
            graph.star(Rationals.from_numbers(initial))
        assert weight_of(arcs, caught.value.cycle) > 0
    else:
        assert graph.star(Rationals.from_numbers(initial)).weights.tolist() == expected


def milestone(length):
    """A chain that runs against the numbering. Each of its links delays node 0, and so all that follow it."""
    chain, after = range(2 * length, length, -1), range(1, length + 1)
    arcs = [(node, node - 1, 1) for node in chain[:-1]] + [(node, 0, 0) for node in chain]
    return arcs + [(0, node, 0) for node in after] + [(node, chain[0], -length) for node in after]


class CountedList(list):
    reads = 0

    def __getitem__(self, index):
        self.reads += 1
        return super().__getitem__(index)


def test_a_milestone_behind_a_long_chain_does_not_cost_a_pass_for_each_link(interpreted, monkeypatch):
    monkeypatch.setattr(paths, "_FREE_TURNS", 4)
    length = 600
    size = 2 * length + 1
    tails, heads, lags = zip(*sorted(milestone(length)), strict=True)
    weights, labels = CountedList(lags), np.array([-size] * (size - 1) + [0])
    graph = (np.searchsorted(tails, np.arange(size + 1)), np.array(heads), weights)
    assert paths.longest_paths(graph, np.array([0, size]), labels, -(2**63), 2**60)[0] == paths.SETTLED
    assert labels.tolist() == [length - 1] * (length + 1) + list(range(length))[::-1]
    assert weights.reads < 50 * len(lags)


@pytest.mark.parametrize("step", [9, 2**20])
@pytest.mark.parametrize("n", [LARGE, LARGE + 1])
def test_a_giant_cycle_with_a_known_schedule(n, step, monkeypatch):
    monkeypatch.setattr(compiler, "allowance", 0)
    r = random.Random(n)
    names, dates = r.sample(range(n), n), list(accumulate(r.randint(-step, 2 * step) for _ in range(n)))
    links = [(i, (i + 1) % n, 0) for i in range(n)] + [(i, (i + r.randint(2, 20)) % n, 1) for i in range(n)]
    arcs = [(names[i], names[j], dates[j] - dates[i] - slack) for i, j, slack in links]
    initial = Rationals.from_numbers([dates[0] if node == names[0] else ZERO for node in range(n)])
    assert graph_of(n, arcs).star(initial).weights[names].tolist() == dates

    tail, head, lag = arcs[n // 2]
    barely_positive = graph_of(n, [*arcs, (tail, head, lag + 1)])
    assert barely_positive.cycle_ratios().largest()[0] * n == 1
    with pytest.raises(PositiveCycleError) as caught:
        barely_positive.star(initial)
    assert len(caught.value.cycle) == n


@pytest.mark.parametrize("count", [0, 1, ordering._PIECE - 1, ordering._PIECE, 2 * ordering._PIECE + 1])
@pytest.mark.parametrize(("largest", "dtype"), [(2**53 - 1, np.float64), (2**60 - 1, object)])
def test_gathering_in_pieces_is_indexing(count, largest, dtype):
    values, indices = [largest, -largest, 0], random.Random(count).choices(range(3), k=count)
    found = ordering.gathered(np.array(values, dtype), np.array(indices, np.int32), np.int64)
    assert found.tolist() == [values[index] for index in indices]
