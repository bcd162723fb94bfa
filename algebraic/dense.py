"""The product and the star of dense arrays, in the narrowest lanes that are exact."""

import math
import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from algebraic.kernels.compiler import compiled
from algebraic.kernels.dense import accumulate
from projectdata import limits
from projectdata.errors import LimitError
from projectdata.numbers import INF
from projectdata.rationals import Array, Rationals, combine

# Single floats hold every whole number below this.
_SINGLE_LIMIT = 2**24
# Python cannot add a larger int to an infinity.
_LARGEST_TICKS = 10**300
# Below this many additions, NumPy alone is as good.
_COMPILED_FROM = 1 << 18
_THREADS_FROM = 1 << 23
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

    def multiply(a: Array, b: Array) -> Array:
        lanes = _lanes(a, largest)
        out = np.full((len(a), b.shape[1]), -INF, dtype=lanes)
        _accumulate(out, a.astype(lanes, order="C"), b.astype(lanes, order="C"))
        return out.astype(a.dtype, copy=False)

    return combine(multiply, left, right)


def star(matrix: Rationals) -> Rationals:
    """Floyd–Warshall by blocks, so that nearly all of the work is products."""
    size = len(matrix)
    # Until a positive cycle shows, each entry is a simple path; a step adds up to three of them.
    terms = 3 * size

    def close(ticks: Array) -> Array:
        paths = ticks.astype(_lanes(ticks, terms * matrix.magnitude), order="C")
        np.fill_diagonal(paths, np.maximum(paths.diagonal(), 0))
        for start in range(0, size, _BLOCK):
            block = slice(start, start + _BLOCK)
            _close_block(paths[block, block])
            if size > _BLOCK:
                _accumulate(paths[block], paths[block, block].copy(), paths[block].copy())
                _accumulate(paths, paths[:, block].copy(), paths[block].copy())
                _require_no_positive_cycle(paths)
        return paths.astype(ticks.dtype, copy=False)

    return combine(close, matrix, terms=terms)


def _close_block(block: Array) -> None:
    for k in range(len(block)):
        _require_no_positive_cycle(block)
        np.maximum(block, block[:, k, None] + block[k], out=block)


def _require_no_positive_cycle(paths: Array) -> None:
    if paths.diagonal().max() > 0:
        raise DivergenceError


def _lanes(ticks: Array, largest: int) -> np.dtype[np.generic]:
    return np.dtype(np.float32) if ticks.dtype != object and largest < _SINGLE_LIMIT else ticks.dtype


def _accumulate(out: Array, left: Array, right: Array) -> None:
    """out ← out ⊕ left ⊗ right."""
    additions = out.size * len(right)
    if out.dtype == object or additions < _COMPILED_FROM:
        with np.errstate(invalid="ignore"):
            for k in range(len(right)):
                term = left[:, k, None] + right[k]
                np.copyto(out, term, where=term > out)
        return
    run = compiled(accumulate)
    threads = min(os.cpu_count() or 1, 1 + additions // _THREADS_FROM)
    if threads == 1:
        run(out, left, right)
        return
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(run, np.array_split(out, threads), np.array_split(left, threads), [right] * threads))
