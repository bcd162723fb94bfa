"""Number a graph's nodes so that most arcs point forward.

Arcs are grouped by one end: node v's have their other ends at `others[first[v] : first[v + 1]]`.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from algebraic.kernels.compiler import kernel
from algebraic.kernels.prefetching import LARGE, prefetch
from projectdata.rationals import Array

_PIECE = 1 << 13
_AHEAD = 12


class Adjacency(NamedTuple):
    """`arcs` says which arc each position holds."""

    first: Array
    others: Array
    arcs: Array


def grouped(ends: Array, others: Array, numbers: Array) -> Adjacency:
    """The arcs grouped by their `ends`, with node v renamed to `numbers[v]`."""
    first = np.zeros(len(numbers) + 2, np.int32)
    placed, arcs = np.empty((2, len(ends)), np.int32)
    _group(_read_only(ends), _read_only(others), numbers, first, placed, arcs)
    return Adjacency(first[:-1], placed, arcs)


def gathered(values: Array, indices: Array, dtype: DTypeLike | None = None) -> Array:
    """`values[indices]` as another type, in pieces: whole temporary arrays would cost more than the work."""
    if len(indices) <= _PIECE:
        return values.take(indices).astype(dtype or values.dtype, copy=False)
    found = np.empty(len(indices), dtype or values.dtype)
    for start in range(0, len(indices), _PIECE):
        found[start : start + _PIECE] = values.take(indices[start : start + _PIECE])
    return found


def _read_only(array: Array) -> Array:
    """Numba would otherwise compile once for arrays that can be written and once for the others."""
    view = array.view()
    view.setflags(write=False)
    return view


@kernel
def _group(ends: Array, others: Array, numbers: Array, first: Array, placed: Array, arcs: Array) -> None:
    """A counting sort. Each loop has one scattered access, so that its cache misses overlap."""
    for arc in range(len(ends)):
        placed[arc] = numbers[ends[arc]] + 1
    for slot in placed:
        first[slot + 1] += 1
    for node in range(2, len(first)):
        first[node] += first[node - 1]
    for arc in range(len(ends)):
        slot = placed[arc]
        placed[arc] = first[slot]
        first[slot] += 1
    for arc in range(len(ends)):
        arcs[placed[arc]] = arc
    for position in range(len(ends)):
        placed[position] = others[arcs[position]]
    for position in range(len(ends)):
        placed[position] = numbers[placed[position]]


def upstream_first(incoming: Adjacency, directions: Iterable[Array]) -> tuple[Array, Array]:
    """The nodes by strongly connected component, upstream first, and the components' bounds in that order.

    Each of the `directions` marks some arcs. In turn, each makes the order within components topological
    for its arcs, as far as they allow one, and otherwise keeps it.
    """
    first, tails, arcs = incoming
    size = len(first) - 1
    marks, waiting, nodes, bounds = np.zeros((4, size + 1), np.int32)
    path = np.empty((size, 3), np.int32)
    count = _strong_components(first, tails, marks, path, waiting, nodes, bounds)
    order = nodes[:size].copy()
    for forward in directions if count < size else ():
        if not forward.all():
            roots, order = order, np.empty_like(order)
            _postorder(first, tails, gathered(forward, arcs), roots, np.zeros(size, np.bool_), path, order)
    return order, bounds[: count + 1].copy()


@kernel
def _strong_components(
    first: Array, tails: Array, low: Array, path: Array, waiting: Array, nodes: Array, bounds: Array
) -> int:
    """Pearce's form of Tarjan's algorithm, which leaves each component in depth-first postorder.

    A step of the `path` is a node, its next arc and its visit number. Returns the number of components.
    """
    size = len(first) - 1
    visited = waits = placed = groups = 0
    for root in range(size):
        if low[root]:
            continue
        visited += 1
        depth, node, arc, number, lowest = 0, root, first[root], visited, visited
        low[root] = visited
        while True:
            if arc < first[node + 1]:
                tail = tails[arc]
                arc += 1
                if low[tail]:
                    lowest = min(lowest, low[tail])
                else:
                    low[node] = lowest
                    path[depth, 0], path[depth, 1], path[depth, 2] = node, arc, number
                    depth += 1
                    visited += 1
                    node, arc, number, lowest = tail, first[tail], visited, visited
                    low[tail] = visited
                    for ahead in range(arc, first[node + 1] if size > LARGE else 0):
                        prefetch(low, tails[ahead])
                        prefetch(tails, first[tails[ahead]])
                continue
            low[node] = lowest
            waiting[waits] = node
            waits += 1
            if lowest == number:
                members = waits
                while waits and low[waiting[waits - 1]] >= number:
                    waits -= 1
                for member in range(waits, members):
                    nodes[placed] = waiting[member]
                    low[waiting[member]] = size + 1
                    placed += 1
                groups += 1
                bounds[groups] = placed
            if depth == 0:
                break
            depth -= 1
            if depth > _AHEAD and size > LARGE:
                prefetch(first, path[depth - _AHEAD, 0])
                prefetch(low, path[depth - _AHEAD, 0])
                prefetch(tails, path[depth - _AHEAD, 1])
            below = low[node]
            node, arc, number = path[depth, 0], path[depth, 1], path[depth, 2]
            lowest = min(low[node], below)
    return groups


@kernel
def _postorder(
    first: Array, tails: Array, followed: Array, roots: Array, seen: Array, path: Array, order: Array
) -> None:
    size, placed = len(roots), 0
    for k in range(size):
        if size > LARGE and k + 2 * _AHEAD < size:
            prefetch(first, roots[k + 2 * _AHEAD])
            prefetch(tails, first[roots[k + _AHEAD]])
            prefetch(followed, first[roots[k + _AHEAD]])
        root = roots[k]
        if seen[root]:
            continue
        seen[root] = True
        depth, node, arc = 0, root, first[root]
        while True:
            if arc < first[node + 1]:
                tail = tails[arc]
                arc += 1
                if followed[arc - 1] > seen[tail]:  # followed and not seen, in one branch
                    seen[tail] = True
                    path[depth, 0], path[depth, 1] = node, arc
                    depth += 1
                    node, arc = tail, first[tail]
                    for ahead in range(arc, first[node + 1] if size > LARGE else 0):
                        prefetch(tails, first[tails[ahead]])
                        prefetch(followed, first[tails[ahead]])
                continue
            order[placed] = node
            placed += 1
            if depth == 0:
                break
            depth -= 1
            if depth > _AHEAD and size > LARGE:
                prefetch(first, path[depth - _AHEAD, 0])
                prefetch(tails, path[depth - _AHEAD, 1])
                prefetch(followed, path[depth - _AHEAD, 1])
            node, arc = path[depth, 0], path[depth, 1]
