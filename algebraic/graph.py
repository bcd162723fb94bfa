"""A sparse matrix as a graph: "A* b" and "the largest cycle mean", exactly, without a dense closure."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from algebraic.errors import PositiveCycleError
from algebraic.kernels import howard, paths
from algebraic.kernels.ordering import gathered
from algebraic.kernels.walks import loops
from algebraic.layout import Layout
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
        graph = Graph(self.size, self.heads, self.tails, self.weights)
        vars(graph)["_layout"] = self._layout.reversed(self.tails, self.heads)
        return graph

    def reweighted(self, weights: Rationals) -> Graph:
        graph = Graph(self.size, self.tails, self.heads, weights)
        if "_layout" in vars(self) and self._layout.suits_any_weights():
            vars(graph)["_layout"] = self._layout
        return graph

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
    def _layout(self) -> Layout:
        return Layout.of(self.size, self.tails, self.heads, self.weights.ticks)

    @cached_property
    def components(self) -> Array:
        """Each node's strongly connected component, numbered upstream first."""
        sizes = np.diff(self._layout.bounds)
        return self._layout.by_node(np.repeat(np.arange(len(sizes)), sizes))

    @property
    def order(self) -> Array:
        """The nodes, upstream components first."""
        return self._layout.order

    @cached_property
    def _narrow_weights(self) -> Array:
        return gathered(self.weights.ticks, self._layout.arcs, np.int64)

    def _kernel_weights(self, bottom: Any) -> Array:
        if bottom == -INF:
            return _integers(self.weights, bottom).take(self._layout.arcs)
        return self._narrow_weights

    def star(self, initial: Rationals) -> Paths:
        """A* b, for b below +∞. Raises `PositiveCycleError` if a finite entry of b leads to such a cycle."""
        layout = self._layout
        initial = initial.over(math.lcm(self.weights.denominator, initial.denominator))
        if initial.magnitude > _NARROW[1] and (shifted := initial - initial.max()).magnitude <= _NARROW[1]:
            # Dates that are large only for their distance from zero, as timestamps are, need no wide labels.
            found = self.star(shifted)
            return Paths(found.weights + initial.max(), found.parents)
        factor = initial.denominator // self.weights.denominator
        for bottom, limit in (_NARROW, _WIDE):
            if max(max(self.weights.magnitude, 1) * factor, initial.magnitude) > limit:
                continue
            weights = self._kernel_weights(bottom)
            graph = (layout.first, layout.heads, weights if factor == 1 else weights * factor)
            labels = _integers(initial, bottom).take(layout.order)
            outcome, parents = paths.longest_paths(graph, layout.bounds, labels, bottom, limit)
            if outcome != paths.OVERFLOW:
                break
        if outcome != paths.SETTLED:
            cycle = loops(parents, np.array([outcome], np.int32))[::-1]
            raise PositiveCycleError(layout.order[cycle].tolist())
        grid = self.weights.grid or initial.grid
        return Paths(
            Rationals(_ticks(layout.by_node(labels), bottom), initial.denominator, grid),
            layout.by_node(np.where(parents < 0, parents, layout.order.take(parents))),
        )

    def cycle_ratios(self, transits: Array | None = None) -> CycleRatios:
        """Each component's largest cycle weight per marked arc; by default per arc, which is the mean.

        With `transits`, no unmarked cycle may be positive, and no ratio may lie below every weight.
        """
        layout = self._layout
        marked = np.ones(len(layout.arcs), np.bool_) if transits is None else gathered(transits, layout.arcs)
        floats = gathered(self.weights.ticks, layout.arcs, np.float64)
        cycles = howard.propose_cycles((layout.first, layout.heads, floats, marked), layout.bounds)
        del floats
        heaviest = self.weights.magnitude

        def decided(bottom: Any, limit: Any) -> Any:
            graph = (layout.first, layout.heads, self._kernel_weights(bottom), marked)
            return paths.largest_ratios(graph, layout.bounds, cycles, heaviest, bottom, limit)

        fits = heaviest <= _NARROW[1]
        totals, counts = (fits and decided(*_NARROW)) or decided(*_WIDE)
        return CycleRatios(layout, totals, counts, self.weights.denominator, *cycles)


@dataclass(frozen=True)
class CycleRatios:
    """The best cycle of each strongly connected component."""

    _layout: Layout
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
        if len(among) == 1:
            return int(among[0])
        rough = sign * self._totals[among].astype(np.float64) / self._counts[among]
        near = among[rough >= rough.max() - 1e-12 * abs(rough.max())]
        pairs = zip(self._totals[near].tolist(), self._counts[near].tolist(), strict=True)
        components = dict(zip(pairs, near.tolist(), strict=True))
        return int(components[max(components, key=lambda pair: sign * Fraction(*pair))])

    def largest(self) -> tuple[Number, list[int]]:
        """The largest ratio of all and a cycle that has it; −∞ and nothing if there is no cycle."""
        if not len(cyclic := self._counts.nonzero()[0]):
            return -INF, []
        best = self.extreme(cyclic, 1)
        return self.of(best), self._layout.order[self._cycles(np.array([best]))].tolist()

    def cycle_arcs(self, components: Array) -> Array:
        """The arcs along the best cycle of each of these cyclic components."""
        arcs: Array = self._layout.arcs[self._chosen[self._cycles(components)]]
        return arcs

    def _cycles(self, components: Array) -> Array:
        return loops(self._layout.heads.take(self._chosen), self._anchors[components])


def _ticks(labels: Array, bottom: Any) -> Array:
    unreached = labels == bottom
    if not unreached.any():
        return Rationals.from_ticks(labels).ticks
    return np.where(unreached, -INF, Rationals.from_ticks(np.where(unreached, 0, labels)).ticks)


def _integers(numbers: Rationals, bottom: Any) -> Array:
    if bottom == -INF:
        return numbers.ticks_over(numbers.denominator, wide=True)
    return np.asarray(np.maximum(numbers.ticks, bottom), dtype=np.int64)
