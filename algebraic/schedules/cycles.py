"""The problems whose optimum is a cycle mean: cycle time and flow time."""

import numpy as np

from algebraic import sparse
from algebraic.graph import Graph
from algebraic.schedules.network import Network
from projectdata.answer import Answer
from projectdata.numbers import INF, Number
from projectdata.project import Project
from projectdata.rationals import Rationals


def cycle_time(project: Project) -> Answer:
    """λ(B), attained at (λ⁻¹B)* 1 (equation 5)."""
    b = Graph.of(project.start_start)
    mean, cycle = b.cycle_ratios().largest()
    if not cycle:
        return Answer("unbounded", certificate={"order": b.order})
    start = b.reweighted(b.weights - mean).star(Rationals.full(project.n, 0)).weights
    return Answer("optimal", mean, start, certificate={"cycle": cycle})


def flow_time(network: Network) -> Answer:
    """θ = λ(M) with M = C (R* ⊕ lo hi⁻); the optimal schedules are S((θ⁻¹C ⊕ R)*)."""
    if not network.project.has_durations:
        return _two_sided_flow_time(network.project)
    theta, cycle = least_flow_time(network)
    optimal = network.with_flow_limit(theta)
    lo, hi = optimal.lo, optimal.hi
    certificate = {"cycle": cycle, "earliest": lo.tree, "latest": hi.tree}
    return Answer(
        "optimal", theta, optimal.pick(lo.starts, hi.starts), lo.starts, hi.starts, certificate=certificate
    )


def least_flow_time(network: Network) -> tuple[Number, list[int]]:
    """λ(M), as the largest weight of a cycle per step from a finish back to its own start."""
    origin = network.origin
    bounds = Rationals.joined((network.project.latest_start, network.due))
    released, bounded = np.flatnonzero(network.release.finite), np.flatnonzero(bounds.finite)
    # No cycle's weight depends on where the origin lies, and near the dates it keeps the numbers small.
    epoch = network.release[released[0]] if len(released) else bounds[bounded[0]] if len(bounded) else 0
    graph = network.with_flow_limit(0).graph.extended(
        np.concatenate((np.full(len(released), origin), bounded)),
        np.concatenate((released, np.full(len(bounded), origin))),
        Rationals.joined((network.release[released] - epoch, -(bounds[bounded] - epoch))),
        new_nodes=1,
    )
    steps_back = np.zeros(len(graph.tails), np.bool_)
    steps_back[len(network.graph.tails) :][: network.project.n] = True
    return graph.cycle_ratios(steps_back).largest()


def _two_sided_flow_time(project: Project) -> Answer:
    """min ρ(C x, x) = max |χ_i|, which is Lemma 4's λ ⊕ λ⁻¹ if C is irreducible.

    The largest χ is λ(C), and the smallest belongs to a source: a component with nothing upstream.
    """
    n, c = project.n, Graph.of(project.start_finish)
    ratios, component = c.cycle_ratios(), c.components
    is_source = np.ones(len(ratios.cyclic), np.bool_)
    is_source[component[c.heads[component[c.tails] != component[c.heads]]]] = False
    slowest = ratios.extreme(np.flatnonzero(is_source), -1)
    largest, cycle = ratios.largest()
    theta = max(largest, -ratios.of(slowest))

    # Along each source's best cycle the seed has C u ≥ u − θ, and wherever the star raises it, C x = x + θ.
    best = c.only(ratios.cycle_arcs(np.flatnonzero(is_source)))
    seed = -best.reweighted(-(best.weights + theta)).star(Rationals.full(n, 0)).weights
    seed = seed.where(np.bincount(best.heads, minlength=n) > 0, -INF)
    start = c.reweighted(c.weights - theta).star(seed).weights
    slack = (project.due - sparse.times(project.start_finish, start)).min()
    if slack < INF:
        start += slack

    if theta == largest:
        events = np.column_stack((np.add(cycle, n), cycle)).ravel()
        return Answer("optimal", theta, start, certificate={"cycle": events})
    inside = component == slowest
    source = c.only(inside[c.heads])
    potential = source.reweighted(source.weights + theta).star(Rationals.full(n, 0)).weights
    return Answer("optimal", theta, start, certificate={"potential": potential.where(inside, INF)})
