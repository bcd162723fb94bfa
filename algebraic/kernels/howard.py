"""Howard's policy iteration, in floats. It only proposes cycles; `paths.largest_ratios` decides."""

import numpy as np

from algebraic.kernels.compiler import helper, kernel
from projectdata.rationals import Array

# Stop after this many rounds without a better cycle: proving is faster than converging.
_STALE_ROUNDS = 6
_ROUNDS = 200
_NO_TRANSIT = -1e300
_RATIO, _VALUE = 0, 1
_NEW, _ON_PATH, _DONE = 0, 1, 2


@kernel
def propose_cycles(
    first: Array, heads: Array, weights: Array, transits: Array, bounds: Array
) -> tuple[Array, Array]:
    """For each component a node of a good cycle, or −1; and for each node on one, the arc to follow."""
    size = len(first) - 1
    anchors = np.full(len(bounds) - 1, -1, np.int32)
    chosen, policy = np.zeros(size, np.int32), np.full(size, -1, np.int32)
    worth = np.zeros((size, 2))
    scratch = (np.empty(size, np.int8), np.empty(size, np.int32))
    graph = (first, heads, weights, transits)
    for group in range(len(anchors)):
        begin, end = int(bounds[group]), int(bounds[group + 1])
        for node in range(begin, end):
            for arc in range(first[node], first[node + 1]):
                held = policy[node]
                if heads[arc] < end and (
                    held < 0 or (transits[arc], weights[arc]) > (transits[held], weights[held])
                ):
                    policy[node] = arc
        if policy[begin] < 0:
            continue
        best, stale = _NO_TRANSIT, 0
        for _ in range(_ROUNDS):
            anchor = _evaluate(graph, policy, worth, scratch, begin, end)
            stale += 1
            if worth[anchor, _RATIO] > best:
                best, stale = worth[anchor, _RATIO], 0
                anchors[group] = anchor
                chosen[begin:end] = policy[begin:end]
            if stale == _STALE_ROUNDS or not _improve(graph, policy, worth, begin, end):
                break
    return anchors, chosen


@helper
def _evaluate(
    graph: tuple[Array, ...], policy: Array, worth: Array, scratch: tuple[Array, Array], begin: int, end: int
) -> int:
    """Give each node the ratio of the cycle that the policy leads it to, and its value on the way there.

    Returns a node of the best cycle.
    """
    _, heads, weights, transits = graph
    marks, path = scratch
    marks[begin:end] = _NEW
    anchor = -1
    for start in range(begin, end):
        node, length = start, 0
        while marks[node] == _NEW:
            marks[node], path[length] = _ON_PATH, node
            node, length = int(heads[policy[node]]), length + 1
        if marks[node] == _ON_PATH:
            total, count = 0.0, 0
            for step in range(length - 1, -1, -1):
                total += weights[policy[path[step]]]
                count += int(transits[policy[path[step]]])
                if path[step] == node:
                    break
            worth[node, _RATIO] = total / count if count else _NO_TRANSIT
            marks[node] = _DONE
            if anchor < 0 or worth[node, _RATIO] > worth[anchor, _RATIO]:
                anchor = node
        ratio = worth[node, _RATIO]
        rate = 0.0 if ratio == _NO_TRANSIT else ratio
        for step in range(length - 1, -1, -1):
            member = path[step]
            if marks[member] == _ON_PATH:
                arc = policy[member]
                worth[member, _RATIO] = ratio
                worth[member, _VALUE] = worth[heads[arc], _VALUE] + weights[arc] - rate * transits[arc]
                marks[member] = _DONE
    return anchor


@helper
def _improve(graph: tuple[Array, ...], policy: Array, worth: Array, begin: int, end: int) -> bool:
    """Turn each node towards a higher ratio or else a higher value. Returns whether any turned."""
    first, heads, weights, transits = graph
    turned = False
    for node in range(end - 1, begin - 1, -1):
        best_ratio, best_value, best_arc = worth[node, _RATIO], worth[node, _VALUE], policy[node]
        best_value += 1e-9 * (1 + abs(best_value))
        for arc in range(first[node], first[node + 1]):
            head = heads[arc]
            ratio = worth[head, _RATIO]
            if head >= end or ratio < best_ratio or ratio == _NO_TRANSIT:
                continue
            value = worth[head, _VALUE] + weights[arc] - ratio * transits[arc]
            if ratio > best_ratio or value > best_value:
                best_ratio, best_value, best_arc = ratio, value, arc
        if best_arc != policy[node]:
            policy[node], worth[node, _RATIO], worth[node, _VALUE] = best_arc, best_ratio, best_value
            turned = True
    return turned
