"""Number a graph's nodes so that most arcs point forward.

A graph is stored by tail: node v's arcs are the positions `first[v]` to `first[v + 1]` of `heads`.
"""

import numpy as np

from algebraic.kernels.compiler import kernel
from projectdata.rationals import Array


@kernel
def group_by_tail(size: int, tails: Array) -> tuple[Array, Array]:
    """`first`, and the arc that each position holds."""
    first = np.zeros(size + 2, np.int32)
    for tail in tails:
        first[tail + 2] += 1
    for node in range(size):
        first[node + 2] += first[node + 1]
    arcs = np.empty(len(tails), np.int32)
    for arc in range(len(tails)):
        slot = tails[arc] + 1
        arcs[first[slot]] = arc
        first[slot] += 1
    return first[: size + 1], arcs


@kernel
def strong_components(first: Array, heads: Array) -> tuple[Array, Array]:
    """The nodes grouped by strongly connected component, downstream first, and the groups' bounds.

    This is Pearce's form of Tarjan's algorithm, which leaves each group in depth-first postorder.
    """
    size = len(first) - 1
    low = np.zeros(size, np.int32)
    path = np.empty((size, 3), np.int32)  # node, its next arc, its visit number
    waiting = np.empty(size, np.int32)
    nodes = np.empty(size, np.int32)
    bounds = np.zeros(size + 1, np.int32)
    visited = waits = placed = groups = 0
    for root in range(size):
        if low[root]:
            continue
        visited += 1
        depth, node, arc, number, lowest = 0, root, first[root], visited, visited
        low[root] = visited
        while True:
            if arc < first[node + 1]:
                head = heads[arc]
                arc += 1
                if low[head]:
                    lowest = min(lowest, low[head])
                else:
                    low[node] = lowest
                    path[depth, 0], path[depth, 1], path[depth, 2] = node, arc, number
                    depth += 1
                    visited += 1
                    node, arc, number, lowest = head, first[head], visited, visited
                    low[head] = visited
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
            below = low[node]
            node, arc, number = path[depth, 0], path[depth, 1], path[depth, 2]
            lowest = min(low[node], below)
    return nodes, bounds[: groups + 1]


@kernel
def forward_order(first: Array, heads: Array, forward: Array, roots: Array) -> Array:
    """A topological order of the `forward` arcs, as far as there is one, that keeps `roots`' groups."""
    size = len(roots)
    seen = np.zeros(size, np.bool_)
    path = np.empty((size, 2), np.int32)
    order = np.empty(size, np.int32)
    free = size
    for root in roots:
        if seen[root]:
            continue
        seen[root] = True
        depth, node, arc = 0, root, first[root]
        while True:
            if arc < first[node + 1]:
                head = heads[arc]
                arc += 1
                if not seen[head] and forward[arc - 1]:
                    seen[head] = True
                    path[depth, 0], path[depth, 1] = node, arc
                    depth += 1
                    node, arc = head, first[head]
                continue
            free -= 1
            order[free] = node
            if depth == 0:
                break
            depth -= 1
            node, arc = path[depth, 0], path[depth, 1]
    return order
