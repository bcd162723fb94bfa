"""Howard's policy iteration, in floats. It only proposes cycles; `paths.largest_ratios` decides."""

import numpy as np

from algebraic.kernels.compiler import helper, kernel
from algebraic.kernels.prefetching import LARGE, prefetch
from projectdata.rationals import Array

# Stop after this many rounds without a better cycle: proving is faster than converging.
_STALE_ROUNDS = 5
_ROUNDS = 200
_AHEAD = 16
_NO_TRANSIT = -1e300
# Each node's row: what the policy makes it worth, and a copy of its arc, which spares two cache misses.
_RATIO, _VALUE, _WEIGHT, _TRANSIT = 0, 1, 2, 3
_NEW, _ON_PATH, _DONE = 0, 1, 2

_Graph = tuple[Array, Array, Array, Array]
_Policy = tuple[Array, Array, Array]


def propose_cycles(graph: _Graph, bounds: Array) -> tuple[Array, Array]:
    """For each component a node of a good cycle, or −1; and for each node on one, the arc to follow.

    The graph is `first`, `heads`, the weights, and which arcs are transits.
    """
    size = len(graph[0]) - 1
    anchors, chosen = np.full(len(bounds) - 1, -1, np.int32), np.zeros(size, np.int32)
    policy = (np.empty(size, np.int32), np.empty(size, np.int32), np.zeros((size, 4)))
    _iterate(*graph, bounds, policy, np.empty(size, np.int8), np.empty(size, np.int32), anchors, chosen)
    return anchors, chosen


@kernel
def _iterate(
    first: Array,
    heads: Array,
    weights: Array,
    transits: Array,
    bounds: Array,
    policy: _Policy,
    marks: Array,
    path: Array,
    anchors: Array,
    chosen: Array,
) -> None:
    graph = (first, heads, weights, transits)
    arcs, successors, rows = policy
    for group in range(len(anchors)):
        begin, end = int(bounds[group]), int(bounds[group + 1])
        for node in range(begin, end):
            held = -1
            for arc in range(first[node], first[node + 1]):
                if heads[arc] < end and (
                    held < 0 or (transits[arc], weights[arc]) > (transits[held], weights[held])
                ):
                    held = arc
            if held >= 0:
                arcs[node], successors[node] = held, heads[held]
                rows[node, _WEIGHT], rows[node, _TRANSIT] = weights[held], transits[held]
        if held < 0:
            continue
        best, stale = _NO_TRANSIT, 0
        for _ in range(_ROUNDS):
            anchor = _evaluate(policy, marks, path, begin, end)
            stale += 1
            if rows[anchor, _RATIO] > best:
                best, stale = rows[anchor, _RATIO], 0
                anchors[group] = anchor
                for node in range(begin, end):
                    chosen[node] = arcs[node]
            if stale == _STALE_ROUNDS or not _improve(graph, policy, begin, end):
                break


@helper
def _evaluate(policy: _Policy, marks: Array, path: Array, begin: int, end: int) -> int:
    """Give each node the ratio of the cycle that the policy leads it to, and its value on the way there.

    Returns a node of the best cycle.
    """
    _, successors, rows = policy
    for node in range(begin, end):
        marks[node] = _NEW
    anchor = -1
    for start in range(begin, end):
        if end - begin > LARGE and start + _AHEAD < end:
            prefetch(rows, successors[start + _AHEAD])
        node, length = start, 0
        while marks[node] == _NEW:
            marks[node], path[length] = _ON_PATH, node
            node, length = int(successors[node]), length + 1
        if marks[node] == _ON_PATH:
            total = count = 0.0
            for step in range(length - 1, -1, -1):
                total += rows[path[step], _WEIGHT]
                count += rows[path[step], _TRANSIT]
                if path[step] == node:
                    break
            rows[node, _RATIO] = total / count if count else _NO_TRANSIT
            marks[node] = _DONE
            if anchor < 0 or rows[node, _RATIO] > rows[anchor, _RATIO]:
                anchor = node
        ratio = rows[node, _RATIO]
        rate = 0.0 if ratio == _NO_TRANSIT else ratio
        for step in range(length - 1, -1, -1):
            member = path[step]
            if marks[member] == _ON_PATH:
                gain = rows[member, _WEIGHT] - rate * rows[member, _TRANSIT]
                rows[member, _RATIO], rows[member, _VALUE] = ratio, rows[successors[member], _VALUE] + gain
                marks[member] = _DONE
    return anchor


@helper
def _improve(graph: _Graph, policy: _Policy, begin: int, end: int) -> bool:
    """Turn each node towards a higher ratio or else a higher value. Returns whether any turned."""
    first, heads, weights, transits = graph
    arcs, successors, rows = policy
    turned = False
    for node in range(end - 1, begin - 1, -1):
        if end - begin > LARGE and node >= _AHEAD:
            for arc in range(first[node - _AHEAD], first[node - _AHEAD + 1]):
                prefetch(rows, heads[arc])
        best_ratio, best_value, best = rows[node, _RATIO], rows[node, _VALUE], arcs[node]
        best_value += 1e-9 * (1 + abs(best_value))
        for arc in range(first[node], first[node + 1]):
            head = heads[arc]
            ratio = rows[head, _RATIO]
            if head >= end or ratio < best_ratio or ratio == _NO_TRANSIT:
                continue
            value = rows[head, _VALUE] + weights[arc] - ratio * transits[arc]
            if ratio > best_ratio or value > best_value:
                best_ratio, best_value, best = ratio, value, arc
        if best != arcs[node]:
            arcs[node], successors[node] = best, heads[best]
            rows[node, _RATIO], rows[node, _VALUE] = best_ratio, best_value
            rows[node, _WEIGHT], rows[node, _TRANSIT] = weights[best], transits[best]
            turned = True
    return turned
