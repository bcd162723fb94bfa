"""The product and the star of dense arrays, in the narrowest lanes that are exact."""

import math
import os
from concurrent.futures import ThreadPoolExecutor
from typing import Self

import numpy as np

from algebraic.kernels import dense as kernels
from algebraic.kernels.compiler import compiled, should_compile
from algebraic.lanes import Lanes
from projectdata import limits
from projectdata.errors import LimitError
from projectdata.numbers import INF
from projectdata.rationals import Array, Rationals, combine

# Python cannot add a larger int to an infinity.
_LARGEST_TICKS = 10**300
# NumPy does this many additions while an interpreted kernel handles one entry.
_ADDITIONS_PER_ENTRY = 500
_ADDITIONS_PER_THREAD = 1 << 24
_BLOCK = 64


class DivergenceError(Exception):
    """The star does not exist. The sparse graph can name the cycle."""


def identity(size: int) -> Rationals:
    limits.require_within(size * size, limits.DENSE_CELLS, "cells in a dense matrix")
    ticks = np.full((size, size), -INF)
    np.fill_diagonal(ticks, 0)
    return Rationals(ticks)


def product(left: Rationals, right: Rationals) -> Rationals:
    limits.require_within(left.shape[0] * right.shape[1], limits.DENSE_CELLS, "cells in a dense product")
    denominator = math.lcm(left.denominator, right.denominator)
    largest = sum(factor.magnitude * (denominator // factor.denominator) for factor in (left, right))

    if largest > _LARGEST_TICKS:
        raise LimitError("the product's entries would pass 10^300")

    unbounded = left.max() == INF or right.max() == INF

    def multiply(a: Array, b: Array) -> Array:
        lanes = Lanes.holding(INF if unbounded else largest, a.dtype)
        out = lanes.empty((len(a), b.shape[1]))
        out.fill(lanes.zero)
        with _Workers(out.size * len(b), lanes) as workers:
            workers.accumulate(out, lanes.packed(a), lanes.packed(b))
        return lanes.unpacked(out)

    return combine(multiply, left, right)


def star(matrix: Rationals) -> Rationals:
    """Floyd–Warshall by blocks, so that nearly all of the work is products."""
    size = len(matrix)
    if matrix.max() == INF:
        raise DivergenceError
    # Until a positive cycle shows, each entry is a simple path. If no link is missing, one link closes all
    # but that path's ends into a cycle, so it weighs no more than three links.
    links = size if matrix.min() == -INF else 3

    def close(ticks: Array) -> Array:
        lanes = Lanes.holding(links * matrix.magnitude, ticks.dtype)
        paths = lanes.packed(ticks)
        np.fill_diagonal(paths, np.maximum(paths.diagonal(), 0))
        with _Workers(size**3, lanes) as workers:
            for start in range(0, size, _BLOCK):
                block = slice(start, start + _BLOCK)
                paths[block, block] = corner = workers.closed(paths[block, block].copy())
                if size > _BLOCK:
                    workers.accumulate(paths[block], corner, lanes.copy(paths[block]))
                    workers.accumulate(paths, paths[:, block].copy(), lanes.copy(paths[block]))
                    _require_no_positive_cycle(paths)
        return lanes.unpacked(paths)

    # A step adds up to three paths.
    return combine(close, matrix, terms=3 * links)


def _require_no_positive_cycle(paths: Array) -> None:
    if paths.diagonal().max() > 0:
        raise DivergenceError


class _Workers:
    """Whatever does a job of so many additions soonest: NumPy, or compiled loops on one or more threads."""

    def __init__(self, additions: int, lanes: Lanes) -> None:
        self._compiled = not lanes.dtype.hasobject and should_compile(additions // _ADDITIONS_PER_ENTRY)
        self._threads = min(_processors(), 1 + additions // _ADDITIONS_PER_THREAD)
        self._pool = ThreadPoolExecutor(self._threads)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.shutdown()

    def accumulate(self, out: Array, left: Array, right: Array) -> None:
        """out ← out ⊕ left ⊗ right."""
        if not self._compiled:
            with np.errstate(invalid="ignore"):
                for k in range(len(right)):
                    term = left[:, k, None] + right[k]
                    np.copyto(out, term, where=term > out)
            return
        run = compiled(kernels.accumulate)
        share = -(-len(out) // self._threads)
        own, *others = (slice(k * share, (k + 1) * share) for k in range(self._threads))
        shared = [self._pool.submit(run, out[rows], left[rows], right) for rows in others]
        run(out[own], left[own], right)
        for part in shared:
            part.result()

    def closed(self, paths: Array) -> Array:
        """The star of a block with no negative diagonal entry, in place."""
        if not self._compiled:
            for k in range(len(paths)):
                _require_no_positive_cycle(paths)
                np.maximum(paths, paths[:, k, None] + paths[k], out=paths)
        elif not compiled(kernels.close)(paths, np.empty_like(paths[0])):
            raise DivergenceError
        return paths


def _processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
