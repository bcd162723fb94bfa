"""Longest paths and largest cycle ratios, in integers.

Nodes are numbered by `ordering`: component c is the range `bounds[c]` to `bounds[c + 1]`, and arcs
that leave it go to higher numbers. A label is `bottom` for −∞, and never passes `limit`.
"""

from typing import Any

import numpy as np

from algebraic.kernels.compiler import helper, kernel
from projectdata.rationals import Array

SETTLED = -1
OVERFLOW = -2

# Each node's state. The tree of best paths is kept as rings in preorder, one ring for each root.
_NEXT, _PREVIOUS, _DEPTH, _FLAGS = 0, 1, 2, 3
_DETACHED = -1
_DIRTY, _QUEUED = 1, 2
# How many times over the ordered pass may scan the arcs behind it.
_PATIENCE = 8
# So many guesses at a ratio are tried as they come, before the search starts to leap.
_PLAIN_GUESSES = 12

# Each node's parent, the arc from it, its state, and room for a queue.
_Search = tuple[Array, Array, Array, Array]


def _new_search(size: int) -> _Search:
    # NumPy asks for huge pages and Numba does not, so kernels allocate nothing.
    vias, queue = np.empty((2, size), np.int32)
    return np.full(size, -1, np.int32), vias, np.empty((size, 4), np.int32), queue


@helper
def _settle(
    graph: tuple[Array, Array, Array],
    labels: Array,
    search: _Search,
    begin: int,
    end: int,
    bottom: Any,
    limit: Any,
) -> int:
    """Raise one component's labels until no arc can. Returns SETTLED, OVERFLOW or a node of a positive cycle.

    The first pass goes in order and steps back to mend what a backward arc spoils, which is linear on deep
    networks. What is too far back or too costly goes to a queue, as in Bellman–Ford. In both, raising a
    label cuts off the node's subtree (Tarjan), which finds a positive cycle as soon as it closes.
    """
    first, heads, weights = graph
    parents, vias, state, queue = search
    for node in range(begin, end):
        state[node, _NEXT] = state[node, _PREVIOUS] = node
        state[node, _DEPTH] = 0
        state[node, _FLAGS] = _DIRTY if labels[node] != bottom else 0
    in_order, cursor, frontier, lowest, work = True, begin, begin, end, 0
    reach = 64 + (end - begin) // 16
    taken = added = begin
    queued = 0
    while in_order or queued:
        if not in_order:
            node = queue[taken]
            taken = taken + 1 if taken + 1 < end else begin
            queued -= 1
        elif cursor < end:
            node = cursor
            cursor += 1
            frontier = max(frontier, cursor)
            work += 1
        else:
            in_order = False
            for node in range(lowest, end):
                if state[node, _FLAGS]:
                    state[node, _FLAGS] |= _QUEUED
                    queue[added] = node
                    added = added + 1 if added + 1 < end else begin
                    queued += 1
            continue
        dirty = state[node, _FLAGS] & _DIRTY
        state[node, _FLAGS] = 0
        if dirty:
            here = labels[node]
            work += int(first[node + 1] - first[node])
            for arc in range(first[node], first[node + 1]):
                head = heads[arc]
                label = here + weights[arc]
                if label <= labels[head]:
                    continue
                if abs(label) > limit:
                    return OVERFLOW
                labels[head], parents[head], vias[head] = label, node, arc
                if head >= end:
                    continue
                if head == node:
                    return int(head)
                depth = state[head, _DEPTH]
                if depth != _DETACHED:
                    after = state[head, _NEXT]
                    while state[after, _DEPTH] > depth:
                        if after == node:
                            return int(head)
                        state[after, _DEPTH] = _DETACHED
                        state[after, _FLAGS] &= _QUEUED
                        after = state[after, _NEXT]
                    before = state[head, _PREVIOUS]
                    state[before, _NEXT], state[after, _PREVIOUS] = after, before
                after = state[node, _NEXT]
                state[head, _NEXT], state[head, _PREVIOUS] = after, node
                state[node, _NEXT] = state[after, _PREVIOUS] = head
                state[head, _DEPTH] = state[node, _DEPTH] + 1
                state[head, _FLAGS] |= _DIRTY
                if in_order:
                    if head < cursor:
                        lowest = min(lowest, int(head))
                elif not state[head, _FLAGS] & _QUEUED:
                    state[head, _FLAGS] |= _QUEUED
                    queue[added] = head
                    added = added + 1 if added + 1 < end else begin
                    queued += 1
        near = in_order and 0 < cursor - lowest <= reach
        if near and work <= _PATIENCE * int(first[frontier] - first[begin]):
            cursor, lowest = lowest, end
    return SETTLED


def longest_paths(
    graph: tuple[Array, Array, Array], bounds: Array, labels: Array, bottom: Any, limit: Any
) -> tuple[int, Array]:
    """Raise `labels` in place to the longest paths from them. Returns `_settle`'s outcome and the parents."""
    search = _new_search(len(labels))
    return _settle_all(graph, bounds, labels, search, bottom, limit), search[0]


@kernel
def _settle_all(
    graph: tuple[Array, Array, Array], bounds: Array, labels: Array, search: _Search, bottom: Any, limit: Any
) -> int:
    first = graph[0]
    for group in range(len(bounds) - 1):
        begin, end = int(bounds[group]), int(bounds[group + 1])
        if first[begin] < first[end]:
            outcome = _settle(graph, labels, search, begin, end, bottom, limit)
            if outcome != SETTLED:
                return outcome
    return SETTLED


def largest_ratios(
    graph: tuple[Array, Array, Array, Array],
    bounds: Array,
    cycles: tuple[Array, Array],
    heaviest: int,
    bottom: Any,
    limit: Any,
) -> tuple[Array, Array] | None:
    """Each component's largest weight per transit, as a total weight and a count of transits (0: no cycle).

    `cycles` are first guesses, as `howard.propose_cycles` gives them, and end as the best. While some cycle
    is positive at the guess's ratio it becomes the guess, so the result is exact. None means an overflow.
    """
    size, weights = len(graph[0]) - 1, graph[2]
    ratios = (np.zeros(len(bounds) - 1, weights.dtype), np.zeros(len(bounds) - 1, np.int64))
    room = (np.empty_like(weights), np.zeros(size, weights.dtype))
    fits = _raise_ratios(graph, bounds, cycles, ratios, room, _new_search(size), heaviest, bottom, limit)
    return ratios if fits else None


@kernel
def _raise_ratios(
    graph: tuple[Array, Array, Array, Array],
    bounds: Array,
    cycles: tuple[Array, Array],
    ratios: tuple[Array, Array],
    room: tuple[Array, Array],
    search: _Search,
    heaviest: Any,
    bottom: Any,
    limit: Any,
) -> bool:
    first, heads, weights, transits = graph
    (anchors, chosen), (totals, counts), (reduced, labels) = cycles, ratios, room
    parents, vias = search[0], search[1]
    for group in range(len(anchors)):
        begin, end = int(bounds[group]), int(bounds[group + 1])
        # Many cycles, each barely better than the last, would cost a pass each. A leap asks for more.
        guesses = leap = 0
        while True:
            total, count, node = -heaviest - 1, 1, anchors[group]
            if node >= 0:
                total, count = 0, 0
                while True:
                    total += weights[chosen[node]]
                    count += int(transits[chosen[node]])
                    node = heads[chosen[node]]
                    if node == anchors[group]:
                        break
                totals[group], counts[group] = total, count
            if count > limit / (2 * heaviest + 2):
                return False
            for arc in range(first[begin], first[end]):
                reduced[arc] = count * weights[arc] - (total + leap if transits[arc] else 0)
            for member in range(begin, end):
                labels[member] = 0
            outcome = _settle((first, heads, reduced), labels, search, begin, end, bottom, limit)
            if outcome == OVERFLOW:
                return False
            if outcome == SETTLED:
                if leap == 0:
                    break
                leap //= 4
                continue
            guesses += 1
            if guesses > _PLAIN_GUESSES:
                leap = min(2 * leap + 1, limit)
            anchors[group] = member = outcome
            while True:
                chosen[parents[member]] = vias[member]
                member = parents[member]
                if member == outcome:
                    break
    return True


def loops(successors: Array, starts: Array) -> Array:
    """From each start, the nodes met until it comes round again or the successor is out of range."""
    nodes = np.empty(len(successors), np.int32)
    return nodes[: _follow(successors, starts, nodes)]


@kernel
def _follow(successors: Array, starts: Array, nodes: Array) -> int:
    count = 0
    for start in starts:
        node = start
        while 0 <= node < len(successors):
            nodes[count] = node
            count += 1
            node = successors[node]
            if node == start:
                break
    return count
