"""Graphs as lists of (tail, head, weight), and the textbook algorithms on them."""

from fractions import Fraction

import numpy as np

from algebraic.graph import Graph
from projectdata.rationals import Rationals
from tests.algebraic.plain import ZERO


def graph_of(n, arcs):
    tails, heads = (np.array([arc[end] for arc in arcs], np.int32) for end in (0, 1))
    return Graph(n, tails, heads, Rationals.from_numbers([arc[2] for arc in arcs]))


def bellman_ford(arcs, initial):
    labels = list(initial)
    for _ in range(len(labels) + 1):
        before = list(labels)
        for tail, head, weight in arcs:
            labels[head] = max(labels[head], labels[tail] + weight)
        if labels == before:
            return labels
    return None


def karp(n, arcs):
    walks = [[0] * n]
    for _ in range(n):
        walks.append([ZERO] * n)
        for tail, head, weight in arcs:
            walks[-1][head] = max(walks[-1][head], walks[-2][tail] + weight)
    ends = [v for v in range(n) if walks[n][v] > ZERO]
    means = (min(Fraction(walks[n][v] - walks[k][v], n - k) for k in range(n)) for v in ends)
    return max(means, default=ZERO)


def heaviest(arcs, tail, head):
    return max(weight for *ends, weight in arcs if ends == [tail, head])


def weight_of(arcs, cycle):
    return sum(heaviest(arcs, cycle[k - 1], cycle[k]) for k in range(len(cycle)))
