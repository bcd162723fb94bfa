"""A sparse matrix as a graph: "A* b" and "the largest cycle mean", exactly, without a dense closure."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from algebraic.errors import PositiveCycleError
from algebraic.kernels import howard, ordering, paths
from projectdata.links import Links
from projectdata.numbers import INF, Number, ratio
from projectdata.rationals import Array, Rationals

# What stands for −∞, and the largest label allowed: in 64 bits, and in Python ints.
_NARROW = (-(2**63), 2**60)
_WIDE = (-INF, INF)


@dataclass(frozen=True)
class Paths:
    """The weight of the longest path to each node, and the node before it there (−1 at a path's start)."""

    weights: Rationals
    parents: Array


class _Layout(NamedTuple):
    """The graph as the kernels want it. `order` maps their numbers to nodes, and `arcs` theirs to arcs."""

    order: Array
    bounds: Array
    first: Array
    heads: Array
    arcs: Array


@dataclass(frozen=True, eq=False)
class Graph:
    """Arc k demands x[heads[k]] ≥ x[tails[k]] + weights[k]."""

    size: int
    tails: Array
    heads: Array
    weights: Rationals

    @classmethod
    def of(cls, links: Links) -> Graph:
        return cls(links.shape[0], links.columns, links.rows, links.lags)

    @cached_property
    def reversed(self) -> Graph:
        return Graph(self.size, self.heads, self.tails, self.weights)

    def reweighted(self, weights: Rationals) -> Graph:
        return Graph(self.size, self.tails, self.heads, weights)

    def only(self, arcs: Array) -> Graph:
        return Graph(self.size, self.tails[arcs], self.heads[arcs], self.weights[arcs])

    def extended(self, tails: Array, heads: Array, weights: Rationals, new_nodes: int = 0) -> Graph:
        return Graph(
            self.size + new_nodes,
            np.concatenate((self.tails, tails), dtype=np.int32),
            np.concatenate((self.heads, heads), dtype=np.int32),
            Rationals.joined((self.weights, weights)),
        )

    @cached_property
    def _layout(self) -> _Layout:
        first, arcs = ordering.group_by_tail(self.size, self.tails.copy())
        heads = self.heads.take(arcs)
        nodes, bounds = ordering.strong_components(first, heads)
        order = ordering.forward_order(first, heads, (self.weights.ticks >= 0).take(arcs), nodes)
        rank = np.empty_like(order)
        rank[order] = np.arange(self.size)
        first, arcs = ordering.group_by_tail(self.size, rank.take(self.tails))
        return _Layout(order, self.size - bounds[::-1], first, rank.take(self.heads.take(arcs)), arcs)

    @cached_property
    def components(self) -> Array:
        """Each node's strongly connected component, numbered upstream first."""
        sizes = np.diff(self._layout.bounds)
        return self._by_node(np.repeat(np.arange(len(sizes)), sizes))

    @property
    def order(self) -> Array:
        """The nodes, upstream components first."""
        return self._layout.order

    def _by_node(self, by_rank: Array) -> Array:
        by_node = np.empty_like(by_rank)
        by_node[self._layout.order] = by_rank
        return by_node

    def star(self, initial: Rationals) -> Paths:
        """A* b, for b below +∞. Raises `PositiveCycleError` if a finite entry of b leads to such a cycle."""
        layout = self._layout
        denominator = math.lcm(self.weights.denominator, initial.denominator)
        arrays = (self.weights.over(denominator), initial.over(denominator))
        for bottom, limit in (_NARROW, _WIDE):
            if max(array.magnitude for array in arrays) > limit:
                continue
            weights = _integers(arrays[0], bottom).take(layout.arcs)
            labels = _integers(arrays[1], bottom).take(layout.order)
            outcome, parents = paths.longest_paths(
                layout.first, layout.heads, weights, layout.bounds, labels, bottom, limit
            )
            if outcome != paths.OVERFLOW:
                break
        if outcome != paths.SETTLED:
            raise PositiveCycleError(
                layout.order[paths.loops(parents, np.array([outcome], np.int32))[::-1]].tolist()
            )
        labels = self._by_node(labels)
        reached = labels != bottom
        found = Rationals.from_ticks(np.where(reached, labels, 0), denominator)
        ticks = found.ticks if reached.all() else np.where(reached, found.ticks, -INF)
        return Paths(
            Rationals(ticks, denominator, self.weights.grid or initial.grid),
            self._by_node(np.where(parents < 0, parents, layout.order.take(parents))),
        )

    def downstream(self, sources: Array) -> Array:
        """Which nodes can be reached from the `sources`, themselves included."""
        flat = self.reweighted(Rationals.full(len(self.tails), 0))
        return flat.star(Rationals(np.where(sources, 0.0, -INF))).weights.finite

    def cycle_ratios(self, transits: Array | None = None) -> CycleRatios:
        """Each component's largest cycle weight per marked arc; by default per arc, which is the mean.

        With `transits`, no unmarked cycle may be positive, and no ratio may lie below every weight.
        """
        layout = self._layout
        marked = np.ones(len(layout.arcs), np.bool_) if transits is None else transits.take(layout.arcs)
        floats = self.weights.ticks.take(layout.arcs).astype(np.float64, copy=False)
        anchors, chosen = howard.propose_cycles(layout.first, layout.heads, floats, marked, layout.bounds)
        del floats
        heaviest = self.weights.magnitude
        for bottom, limit in (_NARROW, _WIDE):
            if heaviest * self.size > limit:
                continue
            graph = (layout.first, layout.heads, _integers(self.weights, bottom).take(layout.arcs), marked)
            outcome, totals, counts = paths.largest_ratios(
                *graph, layout.bounds, anchors, chosen, heaviest, bottom, limit
            )
            if outcome != paths.OVERFLOW:
                break
        return CycleRatios(layout, totals, counts, self.weights.denominator, anchors, chosen)


@dataclass(frozen=True)
class CycleRatios:
    """The best cycle of each strongly connected component."""

    _layout: _Layout
    _totals: Array
    _counts: Array
    _denominator: int
    _anchors: Array
    _chosen: Array

    @property
    def cyclic(self) -> Array:
        return self._counts > 0

    def of(self, component: int) -> Number:
        count = int(self._counts[component])
        return ratio(int(self._totals[component]), count * self._denominator) if count else -INF

    def extreme(self, among: Array, sign: int) -> int:
        """The component with the largest ratio (`sign` 1) or the smallest (−1) among some cyclic ones."""
        rough = sign * self._totals[among].astype(np.float64) / self._counts[among]
        near = among[rough >= rough.max() - 1e-12 * abs(rough.max())]
        pairs = zip(self._totals[near].tolist(), self._counts[near].tolist(), strict=True)
        components = dict(zip(pairs, near.tolist(), strict=True))
        return int(components[max(components, key=lambda pair: sign * Fraction(*pair))])

    def largest(self) -> tuple[Number, list[int]]:
        """The largest ratio of all and a cycle that has it; −∞ and nothing if there is no cycle."""
        if not self.cyclic.any():
            return -INF, []
        best = self.extreme(np.flatnonzero(self.cyclic), 1)
        return self.of(best), self._layout.order[self._cycles(np.array([best]))].tolist()

    def cycle_arcs(self, components: Array) -> Array:
        """The arcs along the best cycle of each of these cyclic components."""
        arcs: Array = self._layout.arcs[self._chosen[self._cycles(components)]]
        return arcs

    def _cycles(self, components: Array) -> Array:
        return paths.loops(self._layout.heads.take(self._chosen), self._anchors[components])


def _integers(numbers: Rationals, bottom: Any) -> Array:
    if bottom == -INF:
        return numbers.ticks_over(numbers.denominator, wide=True)
    return np.asarray(np.maximum(numbers.ticks, bottom), dtype=np.int64)
