"""Eigenvalues and eigenvectors in max-plus, on the graph of any square matrix."""

from functools import cached_property

import numpy as np

from algebraic.graph import Graph
from projectdata import limits
from projectdata.numbers import INF, Number
from projectdata.rationals import Array, Rationals


class Spectrum:
    """Cycle means within `tolerance` of each other count as equal."""

    def __init__(self, graph: Graph, tolerance: Number = 0) -> None:
        self.graph = graph
        self.tolerance = tolerance
        self.ratios = graph.cycle_ratios()

    @cached_property
    def _means(self) -> tuple[list[Number], Array]:
        """The components' means in rising order from −∞, and each node's place among them."""
        by_component = [self.ratios.of(component) for component in range(len(self.ratios.cyclic))]
        means = sorted({-INF, *by_component})
        places = {mean: place for place, mean in enumerate(means)}
        return means, np.array([places[mean] for mean in by_component])[self.graph.components]

    def _highest(self, graph: Graph) -> Array:
        """For each node, the place of the largest mean upstream of it in `graph`."""
        flat = graph.reweighted(Rationals.full(len(graph.tails), 0))
        return flat.star(Rationals.from_ticks(self._means[1])).weights.ticks.astype(np.int64)

    @cached_property
    def _ahead(self) -> Array:
        return self._highest(self.graph.reversed)

    def cycle_times(self) -> Rationals:
        """χ_i, the largest mean of a cycle upstream of i."""
        times = Rationals.from_numbers(self._means[0])[self._highest(self.graph)]
        return Rationals(times.ticks, times.denominator, self.graph.weights.grid)

    def eigenvalues(self) -> list[Number]:
        """From the largest: each mean that has no larger one downstream, and −∞ if a column is empty."""
        values: list[Number] = []
        for place in np.unique(self._ahead)[::-1]:
            if not values or values[-1] - self._means[0][place] > self.tolerance:
                values.append(self._means[0][place])
        return values

    def capped(self, level: Number) -> tuple[Array, Graph]:
        """The nodes that lead to no cycle of mean above `level`, and the graph of A − level on them.

        Every x with A x ≤ level + x is −∞ on all other nodes.
        """
        means = [mean for mean in self._means[0] if mean <= level + self.tolerance]
        kept = self._ahead < len(means)
        graph = self.graph.only(kept[self.graph.tails])
        # Along a long cycle, a difference within the tolerance would add up to one beyond it.
        shift = means[-1] if means[-1] >= level - self.tolerance else level
        return kept, graph.reweighted(graph.weights - shift)

    def eigenvectors(self, value: Number) -> Rationals:
        """A basis of the solutions of A x = value + x, as columns: one for each class of critical nodes."""
        size = self.graph.size
        if value == INF:
            return star_columns(self.graph, np.arange(0))
        if value == -INF:
            empty_columns = np.flatnonzero(np.bincount(self.graph.tails, minlength=size) == 0)
            return star_columns(self.graph.only(np.arange(0)), empty_columns)
        _, graph = self.capped(value)
        potential = graph.star(Rationals.full(size, 0)).weights
        tight = graph.only(
            (potential[graph.tails] + graph.weights + self.tolerance).at_least(potential[graph.heads])
        )
        critical = np.unique(tight.tails[tight.components[tight.tails] == tight.components[tight.heads]])
        _, leaders = np.unique(tight.components[critical], return_index=True)
        return star_columns(graph, np.sort(critical[leaders]))


def star_columns(graph: Graph, nodes: Array) -> Rationals:
    """The columns of A* at `nodes`."""
    limits.require_within(graph.size * len(nodes), limits.DENSE_CELLS, "cells in the generators")
    units = (Rationals(np.where(np.arange(graph.size) == node, 0.0, -INF)) for node in nodes)
    columns = [graph.star(unit).weights[:, None] for unit in units]
    return Rationals.joined([Rationals(np.empty((graph.size, 0))), *columns], axis=1)
