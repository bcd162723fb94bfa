"""A graph as the kernels want it: renumbered so that most arcs point forward, and grouped by tail."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from algebraic.kernels.ordering import grouped, upstream_first
from projectdata.rationals import Array

_SMALL = 32
_SAMPLE = 256
# A negative lag of so many times the usual size spans a long stretch of the network.
_FAR = 64


class Layout(NamedTuple):
    """`order` maps the kernels' numbers to nodes and `ranks` maps them back; `arcs` does so for arcs.

    Strongly connected component c has the numbers `bounds[c]` to `bounds[c + 1]`.
    """

    order: Array
    ranks: Array
    bounds: Array
    first: Array
    heads: Array
    arcs: Array

    @classmethod
    def of(cls, size: int, tails: Array, heads: Array, weights: Array) -> Layout:
        nodes, ranks = np.arange(size, dtype=np.int32), np.empty(size, np.int32)
        # Links come sorted by head, so the search goes against the arcs.
        order, bounds = upstream_first(grouped(heads, tails, nodes), _directions(weights))
        ranks[order] = nodes
        return cls(order, ranks, bounds, *grouped(tails, heads, ranks))

    def reversed(self, tails: Array, heads: Array) -> Layout:
        """The layout of the same arcs turned round, which needs no new search."""
        size = len(self.order)
        ranks = size - 1 - self.ranks
        return Layout(self.order[::-1], ranks, size - self.bounds[::-1], *grouped(heads, tails, ranks))

    def suits_any_weights(self) -> bool:
        """Weights only decide the order within components, which matters little in small ones."""
        return len(self.order) <= _SMALL or bool(np.diff(self.bounds).max() <= _SMALL)

    def by_node(self, by_rank: Array) -> Array:
        return by_rank.take(self.ranks)


def _directions(weights: Array) -> Iterator[Array]:
    """The arcs that seem to point forward: all but the far maximum lags, then those that are not negative.

    A small negative lag may be a lead, which points forward too.
    """
    if len(weights) > _SAMPLE:
        sizes = np.sort(abs(weights[:: len(weights) // _SAMPLE]))
        yield weights >= -_FAR * sizes[len(sizes) // 2]
    yield weights >= 0
