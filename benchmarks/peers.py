"""Four kinds of work beside the fastest peers that we know, from arrays in to arrays out."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_array
from scipy.sparse.csgraph import floyd_warshall

import algebraic
from algebraic import Matrix
from benchmarks import lemon
from benchmarks.measuring import UnavailableError, best, confirm, duration, factor, heading, peer, row
from benchmarks.networks import Network, network
from projectdata import Project
from projectdata.numbers import Number
from projectdata.rationals import Array

DENSE_SIZE = 1024


class Race(NamedTuple):
    ours: Callable[[], Any]
    theirs: Callable[[], Any]


def product(largest: int) -> Race:
    gemm = peer("tropical_gemm")
    a, b = np.random.default_rng(0).integers(-largest, largest, (2, DENSE_SIZE, DENSE_SIZE)).astype(float)
    return Race(lambda: np.asarray(Matrix(a) @ Matrix(b)), lambda: gemm.maxplus_matmul_2d_f64(a, b))


def star(largest: int, missing: float) -> Race:
    random = np.random.default_rng(0)
    a = -random.integers(1, largest, (DENSE_SIZE, DENSE_SIZE)).astype(float)
    a[random.random(a.shape) < missing] = -np.inf
    return Race(lambda: np.asarray(Matrix(a).star()), lambda: -floyd_warshall(-a))


def earliest(rival: Callable[[Network, Array], Array], reach: int) -> Race:
    links, release = network("deep", 10_000, reach), np.zeros(10_000)

    def ours() -> Array:
        project = Project(start_start=links.matrix(), release=release)
        return np.asarray(algebraic.solve(project, "earliest").start)

    return Race(ours, lambda: rival(links, release))


def by_rustworkx(links: Network, release: Array) -> Array:
    rustworkx, size = peer("rustworkx"), len(release)
    graph = rustworkx.PyDiGraph()
    graph.add_nodes_from(range(size + 1))
    graph.add_edges_from(zip(links.tails.tolist(), links.heads.tolist(), (-links.lags).tolist(), strict=True))
    graph.add_edges_from((size, node, cost) for node, cost in enumerate((-release).tolist()))
    lengths = rustworkx.digraph_bellman_ford_shortest_path_lengths(graph, size, float)
    start = np.empty(size)
    start[list(lengths.keys())] = list(lengths.values())
    return -start


def by_highs(links: Network, release: Array) -> Array:
    count = len(links.lags)
    cells = (np.tile(np.arange(count), 2), np.concatenate((links.tails, links.heads)))
    rows: Any = coo_array((np.repeat([1.0, -1.0], count), cells), shape=(count, len(release)))
    bounds: Any = np.column_stack((release, np.full(len(release), np.inf)))
    return np.asarray(linprog(np.ones(len(release)), rows, -links.lags, bounds=bounds).x).round()


def eigenvalue() -> Race:
    """Five graphs, because the time of either side varies threefold from one to the next."""
    lemon.library()
    size, count, random = 100_000, 500_000, np.random.default_rng(0)
    ranges = ((0, size), (0, size), (1, 10_000))
    graphs = [[random.integers(*ends, count, dtype=np.int32) for ends in ranges] for _ in range(5)]

    def ours(tails: Array, heads: Array, weights: Array) -> Number:
        return Matrix(coo_array((weights, (heads, tails)), shape=(size, size))).eigenvalue()

    return Race(
        lambda: [ours(*graph) for graph in graphs],
        lambda: [lemon.largest_cycle_mean(size, *graph) for graph in graphs],
    )


GEMM, SCIPY, RUSTWORKX = "tropical-gemm, f64", "SciPy's `floyd_warshall`", "rustworkx's Bellman–Ford"
RACES: list[tuple[str, str, Callable[[], Race]]] = [
    ("product, entries to 10³", GEMM, partial(product, 10**3)),
    ("product, entries to 10⁸", GEMM, partial(product, 10**8)),
    ("product, entries to 10¹²", GEMM, partial(product, 10**12)),
    ("star, entries to 10³", SCIPY, partial(star, 10**3, missing=0)),
    ("star, entries to 10⁵, a tenth missing", SCIPY, partial(star, 10**5, missing=0.1)),
    ("star, entries to 10¹², a tenth missing", SCIPY, partial(star, 10**12, missing=0.1)),
    ("`earliest`, links reach 20 ahead", RUSTWORKX, partial(earliest, by_rustworkx, reach=20)),
    ("`earliest`, links reach 100 ahead", RUSTWORKX, partial(earliest, by_rustworkx, reach=100)),
    ("`earliest`, links reach 100 ahead", "HiGHS", partial(earliest, by_highs, reach=100)),
    ("eigenvalue, five graphs", "LEMON's `HowardMmc`", eigenvalue),
]


def main() -> None:
    heading("Beside the peers", "work", "peer", "peer's time", "our time", "speed-up")
    for work, rival, prepare in RACES:
        try:
            race = prepare()
            theirs, ours = best(race.theirs), best(race.ours)
        except UnavailableError as error:
            row(work, rival, f"skipped: {error}", "", "")
            continue
        confirm(np.array_equal(ours.result, theirs.result), f"{work}, against {rival}")
        row(
            work,
            rival,
            duration(theirs.seconds),
            duration(ours.seconds),
            factor(theirs.seconds / ours.seconds),
        )
