"""Longest paths and largest cycle ratios, in integers.

Nodes are numbered by `ordering`: component c is the range `bounds[c]` to `bounds[c + 1]`, and arcs
that leave it go to higher numbers. A label is `bottom` for −∞, and never passes `limit`.
"""

from typing import Any

import numpy as np

from algebraic.kernels.compiler import helper, kernel
from algebraic.kernels.prefetching import LARGE, prefetch
from projectdata.rationals import Array

SETTLED = -1
OVERFLOW = -2

# Each node's state. The tree of best paths is kept as rings in preorder, one ring for each root.
_NEXT, _PREVIOUS, _DEPTH, _FLAGS = 0, 1, 2, 3
_DETACHED = -1
# Above the two flags is a count of the node's turns in the queue.
_DIRTY, _QUEUED, _TURN = 1, 2, 4
_FREE_TURNS, _LEVELS = 128, 32
_AHEAD = 16
# How many times over a sweep may scan the arcs behind it.
_PATIENCE = 8
_SWEEPS = 12
# So many guesses at a ratio are tried as they come, before the search starts to leap.
_PLAIN_GUESSES = 12

# `first`, `heads` and the weights.
_Graph = tuple[Array, Array, Array]
# Each node's parent, the arc from it, its state, and room for the queue and for the nodes that rest.
_Search = tuple[Array, Array, Array, Array, Array]


def _new_search(size: int) -> _Search:
    # NumPy asks for huge pages and Numba does not, so kernels allocate nothing.
    vias, queue = np.empty((2, size), np.int32)
    resting = np.empty(size + _LEVELS, np.int32)
    return np.full(size, -1, np.int32), vias, np.empty((size, 4), np.int32), queue, resting


@helper
def _look_ahead(graph: _Graph, labels: Array, state: Array, queue: Array, taken: int) -> None:
    """Fetch in three stages what the nodes further down the queue will need."""
    first, heads, weights = graph
    far, middle, near = queue[taken + _AHEAD], queue[taken + _AHEAD // 2], queue[taken + _AHEAD // 4]
    prefetch(first, far)
    prefetch(labels, far)
    prefetch(state, far)
    prefetch(heads, first[middle])
    prefetch(weights, first[middle])
    prefetch(state, state[middle, _NEXT])
    _fetch_heads(graph, labels, state, near)


@helper
def _fetch_heads(graph: _Graph, labels: Array, state: Array, node: int) -> None:
    first, heads, _ = graph
    if state[node, _FLAGS] & _DIRTY:
        for arc in range(first[node], first[node + 1]):
            prefetch(labels, heads[arc])
            prefetch(state, heads[arc])


@helper
def _rest(resting: Array, node: int, turns: int) -> None:
    """`resting` links the nodes into one stack for each power of two, and ends with the stacks' tops."""
    top = len(resting) - _LEVELS
    while turns > _FREE_TURNS:
        top, turns = top + 1, turns // 2
    resting[node], resting[top] = resting[top], node


@helper
def _wake(resting: Array, queue: Array, begin: int) -> int:
    """Queue the resting nodes that have had the fewest turns. Returns their number."""
    top, count = len(resting) - _LEVELS, 0
    while resting[top] < 0:
        top += 1
    while resting[top] >= 0:
        node = resting[top]
        queue[begin + count], resting[top] = node, resting[node]
        count += 1
    return count


@helper
def _settle(
    graph: _Graph,
    labels: Array,
    search: _Search,
    begin: int,
    end: int,
    bottom: Any,
    limit: Any,
) -> int:
    """Raise one component's labels until no arc can. Returns SETTLED, OVERFLOW or a node of a positive cycle.

    A sweep goes in order and steps back to mend what a backward arc spoils, which is linear on deep
    networks. What a few sweeps leave undone goes to a queue, as in Bellman–Ford. In both, raising a
    label cuts off the node's subtree (Tarjan), which finds a positive cycle as soon as it closes.

    Whenever a node's turns have doubled it rests until the queue is empty. A milestone that each link of a
    long chain delays would otherwise move all its successors once for every link.
    """
    first, heads, weights = graph
    parents, vias, state, queue, resting = search
    for node in range(begin, end):
        state[node, _NEXT] = state[node, _PREVIOUS] = node
        state[node, _DEPTH] = 0
        state[node, _FLAGS] = _DIRTY if labels[node] != bottom else 0
    in_order, cursor, frontier, lowest, work = True, begin, begin, end, 0
    reach, large = 64 + (end - begin) // 16, end - begin > LARGE
    taken = added = begin
    queued, rested, sweeps = 0, 0, 1
    while in_order or queued or rested:
        if queued:
            node = queue[taken]
            if large and queued > _AHEAD and taken + _AHEAD < end:
                _look_ahead(graph, labels, state, queue, taken)
            taken = taken + 1 if taken + 1 < end else begin
            queued -= 1
            state[node, _FLAGS] += _TURN
            turns = state[node, _FLAGS] // _TURN
            if turns >= _FREE_TURNS and turns & (turns - 1) == 0:
                _rest(resting, node, turns)
                rested += 1
                continue
        elif rested:
            queued = _wake(resting, queue, begin)
            taken, added, rested = begin, begin + queued % (end - begin), rested - queued
            continue
        elif cursor < end:
            node = cursor
            cursor += 1
            frontier = max(frontier, cursor)
            work += 1
            if large and node + _AHEAD < end:
                _fetch_heads(graph, labels, state, node + _AHEAD)
        elif lowest == end:
            break
        elif sweeps < _SWEEPS:
            sweeps, cursor, frontier, lowest = sweeps + 1, lowest, lowest, end
            work = _PATIENCE * int(first[cursor] - first[begin])
            continue
        else:
            in_order = False
            for level in range(_LEVELS):
                resting[-1 - level] = -1
            for node in range(lowest, end):
                if state[node, _FLAGS]:
                    state[node, _FLAGS] |= _QUEUED
                    queue[added] = node
                    added = added + 1 if added + 1 < end else begin
                    queued += 1
            continue
        dirty = state[node, _FLAGS] & _DIRTY
        state[node, _FLAGS] &= ~(_DIRTY | _QUEUED)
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
                        state[after, _FLAGS] &= ~_DIRTY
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


def longest_paths(graph: _Graph, bounds: Array, labels: Array, bottom: Any, limit: Any) -> tuple[int, Array]:
    """Raise `labels` in place to the longest paths from them. Returns `_settle`'s outcome and the parents."""
    search = _new_search(len(labels))
    return _settle_all(graph, bounds, labels, search, bottom, limit), search[0]


@kernel
def _settle_all(graph: _Graph, bounds: Array, labels: Array, search: _Search, bottom: Any, limit: Any) -> int:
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
                    if abs(total) > limit:
                        return False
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
